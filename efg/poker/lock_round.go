package poker

import (
	"cmp"
	"math"
	"slices"
)

// Round returns the node's Lock with each hand's probabilities moved to the nearest multiples of 1/parts
// that sum to 1. With 4 parts, 62% and 38% become 50% and 50%. A hand that is locked already keeps its play.
func (n *Node) Round(parts int) Lock {
	lock, mix := n.Lock(), make([]float64, len(n.Actions))
	for h := range n.Hands {
		if n.Locked != nil && n.Locked[h] {
			continue
		}
		for a := range mix {
			mix[a] = n.Probabilities[a][h]
		}
		roundMix(mix, float64(max(parts, 1)))
		for a, probability := range mix {
			lock.Probabilities[a][h] = probability
		}
	}
	return lock
}

// roundMix rounds down, and gives the parts that are left to the largest remainders.
func roundMix(mix []float64, parts float64) {
	remainders, left := make([]float64, len(mix)), parts
	for a, probability := range mix {
		// Hands that differ only in their last digits must round alike, or their suits could not be merged.
		const digits = 1e9
		mix[a], remainders[a] = math.Modf(math.Round(probability*parts*digits) / digits)
		left -= mix[a]
	}
	order := indices(len(mix))
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(remainders[b], remainders[a]) })
	for rank, a := range order {
		if float64(rank) < left {
			mix[a]++
		}
		mix[a] /= parts
	}
}
