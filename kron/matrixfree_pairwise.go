package kron

import "cmp"

// mulPairwise multiplies by visiting every pair of hands, which subtracts
// nothing and so is accurate whatever the weights.
func mulPairwise[T float32 | float64](f Factors, player int, dst, src []T) {
	own, opposing := f.layout(player), f.layout(1-player)
	sign := float64(1 - 2*player)
	clear(dst)
	for board := range f.blocks {
		for i, mine := range board.Deal.hands[player] {
			utilities := dst[own.Index(0, i):]
			for j, theirs := range board.Deal.hands[1-player] {
				if !mine.compatible(theirs) {
					continue
				}
				reaches, weight := src[opposing.Index(0, j):], f.Weights[1-player][j]
				fold, showdown := sign*weight, float64(cmp.Compare(mine.Strength, theirs.Strength))*weight
				for _, t := range board.Terminals {
					reach := float64(reaches[int(t.Sequences[1-player])*opposing.Width])
					utilities[int(t.Sequences[player])*own.Width] += T((fold*t.Fold + showdown*t.Showdown) * reach)
				}
			}
		}
	}
}
