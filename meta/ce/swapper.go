package ce

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A swapper is one player's learner of swap regret. Row a of its Markov chain is
// the strategy of the learner for action a, and it plays the chain's stationary
// distribution.
type swapper struct {
	chain, anchors    [][]float64 // optimistic mirror descent's primary and secondary iterates
	strategy, utility []float64   // its parts of the profile and of the utilities
	rate              float64
	scratch           [][]float64
}

// newSwapper works in the slices that it is given. chain holds the start.
func newSwapper(chain [][]float64, strategy, utility []float64, rate float64) *swapper {
	s := &swapper{chain: chain, strategy: strategy, utility: utility, rate: rate}
	for _, row := range chain {
		s.anchors, s.scratch = append(s.anchors, slices.Clone(row)), append(s.scratch, slices.Clone(row))
	}
	stationary(strategy, chain, s.scratch)
	return s
}

// play chooses a strategy, predicting that the last utilities come again.
func (s *swapper) play() {
	for a, row := range s.chain {
		barrierStep(row, s.anchors[a], s.rate*s.strategy[a], s.utility)
	}
	stationary(s.strategy, s.chain, s.scratch)
}

// observe gives each learner the utilities, weighted by its action's probability.
func (s *swapper) observe() {
	for a, anchor := range s.anchors {
		barrierStep(anchor, anchor, s.rate*s.strategy[a], s.utility)
	}
}

// barrierStep sets dst to the x on the simplex that maximizes rate×⟨x, u⟩ less
// the divergence of -Σ log x from the point from, which dst may alias. That is
// x = 1/(1/from - rate×u + λ), for the λ at which it sums to 1.
func barrierStep(dst, from []float64, rate float64, u []float64) {
	for i, v := range from {
		dst[i] = 1/v - rate*u[i]
	}
	floats.AddConst(-floats.Min(dst), dst)
	// 1/Σx is concave in λ, and at most 1 at λ = 1: Newton's method climbs to
	// the root without passing it.
	lambda, sum := 1.0, 0.0
	for {
		squares := 0.0
		sum = 0
		for _, c := range dst {
			x := 1 / (c + lambda)
			sum += x
			squares = squares + x*x
		}
		if !(sum > 1+1e-12) {
			break
		}
		lambda += sum * (sum - 1) / squares
	}
	for i, c := range dst {
		dst[i] = 1 / ((c + lambda) * sum)
	}
}

// barrierDivergence is the Bregman divergence of -Σ log x.
func barrierDivergence(x, from []float64) float64 {
	total := 0.0
	for i, v := range x {
		total += v/from[i] - 1 - math.Log(v/from[i])
	}
	return total
}

// stationary sets dst to the stationary distribution of a positive chain, by
// the elimination of Grassmann, Taksar and Heyman. It never subtracts, so it
// stays accurate when the chain all but falls apart, as it does near the end.
func stationary(dst []float64, chain, scratch [][]float64) {
	for a, row := range chain {
		copy(scratch[a], row)
	}
	for last := len(chain) - 1; last > 0; last-- {
		exits := scratch[last][:last]
		leaving := floats.Sum(exits)
		for _, row := range scratch[:last] {
			row[last] /= leaving
			floats.AddScaled(row[:last], row[last], exits)
		}
	}
	dst[0] = 1
	for b := 1; b < len(dst); b++ {
		dst[b] = 0
		for a := range b {
			dst[b] += dst[a] * scratch[a][b]
		}
	}
	floats.Scale(1/floats.Sum(dst), dst)
}
