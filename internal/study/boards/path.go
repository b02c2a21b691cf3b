package boards

import (
	"cmp"
	"slices"

	"github.com/metanash/metanash/efg/poker"
)

// Compare orders boards so that neighbours are alike: by their suits and pairs, and then by
// their ranks. The boards must have their cards in order, the highest first.
func Compare(a, b poker.Board) int {
	x, y := shapeOf(a), shapeOf(b)
	higherFirst := slices.CompareFunc(a, b, func(c, d poker.Card) int { return d.Rank() - c.Rank() })
	return cmp.Or(x.suit-y.suit, slices.Compare(x.ranks, y.ranks), higherFirst, slices.Compare(a, b))
}
