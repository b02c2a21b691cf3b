package report

import (
	"cmp"
	"slices"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/study"
)

const (
	fullBoard = 5
)

// A spot is what the stacks of a poker sweep share. Cards are poker.Card numbers.
type spot struct {
	Board   []int        `json:"board"`
	Deck    []int        `json:"deck"` // the cards that can come; empty on a river
	Pot     float64      `json:"pot"`
	Hands   [2][][2]int  `json:"hands"`
	Weights [2][]float64 `json:"weights"`
	// Floors holds the least strength of a pair, two pair, and so on up.
	Floors    []int32 `json:"floors"`
	RakeShare float64 `json:"rakeShare"`
	RakeCap   float64 `json:"rakeCap"` // 0 for none
	// Worth is the pot in the unit of the EVs. Stakes is nil unless those are prizes.
	Worth  float64       `json:"worth"`
	Stakes []poker.Stake `json:"stakes"`
	// Rare is the chance under which a line's EVs mean little.
	Rare float64 `json:"rare"`
}

func newSpot(game *study.Game) *spot {
	s, rake := &game.Setup.Spot, game.Setup.Betting.Rake
	out := &spot{Board: cardNumbers(s.Board), Deck: cardNumbers(deckOf(s.Board)), Pot: game.Pot, Floors: classFloors(), RakeShare: rake.Share.Fraction(), RakeCap: rake.Cap}
	out.Worth = game.PotWorth()
	if game.Setup.Betting.Tournament != nil {
		out.Stakes = game.Tree.Stakes()
	}
	if game.Setup.Betting.Tremble == 0 {
		out.Rare = poker.RareChance
	}
	hands := handsOf(s)
	for p := range hands {
		for _, h := range hands[p] {
			out.Hands[p] = append(out.Hands[p], [2]int{int(h[0]), int(h[1])})
			out.Weights[p] = append(out.Weights[p], s.Ranges[p][h.Index()])
		}
	}
	return out
}

// handsOf lists each player's hands in the page's order: strongest first, since
// hands of like strength play alike, and so compress well.
func handsOf(s *poker.Spot) (hands [2][]poker.Hand) {
	type ranked struct {
		hand     poker.Hand
		strength int32
	}
	var all []ranked
	for high := range poker.Card(cards.DeckSize) {
		for low := range high {
			h := poker.Hand{high, low}
			if high.Rank() == low.Rank() {
				h = poker.Hand{low, high} // a pair is named with its suits in order
			}
			if strength := strengthOf(h, s.Board); strength >= 0 {
				all = append(all, ranked{h, strength})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b ranked) int { return cmp.Compare(b.strength, a.strength) })
	for p := range hands {
		for _, r := range all {
			if s.Ranges[p][r.hand.Index()] > 0 {
				hands[p] = append(hands[p], r.hand)
			}
		}
	}
	return hands
}

func deckOf(board poker.Board) (deck []poker.Card) {
	for card := range poker.Card(cards.DeckSize) {
		if len(board) < fullBoard && !slices.Contains(board, card) {
			deck = append(deck, card)
		}
	}
	return deck
}

func strengthOf(h poker.Hand, board poker.Board) int32 {
	if slices.Contains(board, h[0]) || slices.Contains(board, h[1]) {
		return -1
	}
	cards := append(make([]poker.Card, 0, 2+fullBoard), h[:]...)
	return poker.Strength(append(cards, board...)...)
}

func classFloors() (floors []int32) {
	for _, weakest := range []string{
		"2s2h3d4c5s", "3s3h2d2c4s", "2s2h2d3c4s", "As2h3d4c5s",
		"2s3s4s5s7s", "2s2h2d3c3s", "2s2h2d2c3s", "As2s3s4s5s",
	} {
		cards, _ := poker.ParseBoard(weakest) // constants that a test reads too
		floors = append(floors, poker.Strength(cards...))
	}
	return floors
}

// cardNumbers widens cards, which as bytes would be base64 in JSON.
func cardNumbers(cards []poker.Card) []int {
	numbers := make([]int, len(cards))
	for i, card := range cards {
		numbers[i] = int(card)
	}
	return numbers
}
