package boards

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cards"
)

// Name returns the same text for a board whatever the order of its cards.
func Name(board string) string {
	parsed, _ := poker.ParseBoard(board) // what is no board has no cards
	slices.Sort(parsed)
	return parsed.String()
}

// AreSame reports whether two boards have the same cards.
func AreSame(a, b poker.Board) bool { return Name(a.String()) == Name(b.String()) }

// Chance returns the share of the deals of two hands from the ranges that leave a board's cards
// in the deck. A board comes in proportion to it.
func Chance(board poker.Board, ranges *[2]poker.Range) float64 {
	all := pairs(nil, ranges)
	if !(all > 0) {
		return 0
	}
	return max(pairs(board, ranges)/all, 0)
}

// pairs sums the products of the weights of two hands that share no card with each other or the board.
func pairs(board poker.Board, ranges *[2]poker.Range) (sum float64) {
	var isDealt [cards.DeckSize]bool
	for _, card := range board {
		isDealt[card] = true
	}
	scales := [2]float64{slices.Max(ranges[0][:]), slices.Max(ranges[1][:])} // no product may overflow
	var totals [2]float64
	var holding [2][cards.DeckSize]float64
	for h := range cards.AllHands {
		if isDealt[h[0]] || isDealt[h[1]] {
			continue
		}
		var weights [2]float64
		for player := range weights {
			weights[player] = ranges[player][h.Index()] / scales[player]
			totals[player] += weights[player]
			holding[player][h[0]] += weights[player]
			holding[player][h[1]] += weights[player]
		}
		sum += weights[0] * weights[1] // a hand that meets itself is taken off twice below
	}
	return sum + totals[0]*totals[1] - floats.Dot(holding[0][:], holding[1][:])
}
