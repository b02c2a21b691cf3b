package boards

import (
	"math/bits"
	"slices"

	"github.com/metanash/metanash/efg/poker"
)

// A Trait is one way to sort boards, and the group that a board falls in.
type Trait struct {
	Name  string `json:"trait"`
	Group string `json:"group"`
	Order int    `json:"order"` // of the group among the trait's
}

// Texture returns a board's high card, pairs, suits and connectedness.
func Texture(board poker.Board) []Trait {
	s := shapeOf(board)
	high := slices.Max(board)
	pairs := map[[2]int]int{{1, 1}: 0, {2, 1}: 1, {2, 2}: 2, {3, 1}: 3, {3, 2}: 4}
	pairing, ok := pairs[[2]int{s.ranks[0], max(s.ranks[1], 1)}]
	if !ok {
		pairing = 5
	}
	suits := []string{"rainbow", "two-tone", "three of a suit", "four of a suit", "five of a suit"}[s.suit-1]
	if s.suit == len(board) {
		suits = "monotone"
	}
	connection := min(s.inStraight, 4) - 1
	pairings := []string{"unpaired", "paired", "two pair", "trips", "full house", "quads"}
	connections := []string{"disconnected", "straight draws", "straights", "one-card straights"}
	return []Trait{
		{Name: "high card", Group: high.String()[:1], Order: -high.Rank()},
		{Name: "pairs", Group: pairings[pairing], Order: pairing},
		{Name: "suits", Group: suits, Order: s.suit},
		{Name: "connectedness", Group: connections[connection], Order: connection},
	}
}

// A shape is what the texture of a board depends on.
type shape struct {
	ranks      []int // how many cards each rank has, the most first
	suit       int   // the most cards of one suit
	inStraight int   // the most ranks that lie in one straight
	straights  int   // how many straights two cards can complete
	draws      int   // how many straights have two ranks of the board
}

func shapeOf(board poker.Board) shape {
	s := shape{ranks: make([]int, 13)}
	var suits [4]int
	var held uint
	for _, c := range board {
		s.ranks[c.Rank()]++
		suits[c.Suit()]++
		held |= 2 << c.Rank()
	}
	slices.SortFunc(s.ranks, func(a, b int) int { return b - a })
	s.suit = slices.Max(suits[:])
	held = held | held>>13 // the ace also plays below the two
	for low := range 10 {
		n := bits.OnesCount(held >> low & 0b11111)
		s.inStraight = max(s.inStraight, n)
		if n > 2 {
			s.straights++
		} else if n == 2 {
			s.draws++
		}
	}
	return s
}
