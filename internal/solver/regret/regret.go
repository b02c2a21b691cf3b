// Package regret is counterfactual regret minimization over whole vectors. Package
// cfr exports it, and the adaptive method of package ogd falls back on it.
package regret

import (
	"math"

	"github.com/metanash/metanash/internal/solver/drive"
)

// A variant is what tells the methods apart.
type variant struct {
	// discount returns the factors for positive and negative regrets after t
	// iterations.
	discount func(t float64) (positive, negative float64)
	optimism float64
	power    float64 // iterate t weighs t^power in the average
	// heldGaps, if positive, caps the regrets that hold a warm start at heldGaps times its gap.
	heldGaps float64
}

func forgetNegative(float64) (positive, negative float64) { return 1, 0 }

// Discounted returns DCFR, for one solve.
func Discounted() drive.Algorithm {
	discount := func(t float64) (positive, negative float64) {
		grown := t * math.Sqrt(t)
		return grown / (grown + 1), 0.5
	}
	return variant{discount: discount, power: 2}.algorithm(drive.RegretFootprint)
}

// Plus returns CFR+, for one solve.
func Plus() drive.Algorithm {
	return variant{discount: forgetNegative, power: 1}.algorithm(drive.RegretFootprint)
}

// Predictive returns PCFR+, for one solve.
func Predictive() drive.Algorithm {
	return variant{discount: forgetNegative, optimism: 1, power: 2}.algorithm(drive.PredictiveFootprint)
}

// Fallback returns PCFR+ for a game on which another method has stalled. That is often
// one whose largest payoffs are not in play, and regrets of their size would never move.
func Fallback() drive.Algorithm {
	return variant{discount: forgetNegative, optimism: 1, power: 2, heldGaps: 100}.algorithm(drive.PredictiveFootprint)
}

func (v variant) algorithm(footprint drive.Footprint) drive.Algorithm {
	shared := &sharedState{}
	return drive.Algorithm{
		Single:    func(r *drive.Run[float32]) drive.Solver[float32] { return newSolver(r, v, shared) },
		Double:    func(r *drive.Run[float64]) drive.Solver[float64] { return newSolver(r, v, shared) },
		Footprint: footprint, TakesBundles: true,
	}
}
