// Package cfr solves zero-sum games by counterfactual regret minimization, on
// the same operators and vector kernels as package ogd, so that the two can be
// compared fairly.
//
// Each method is an efg.Method with no parameters. All alternate between the
// players, and answer with a weighted average of their iterates. A warm start
// seeds the regrets so that play begins at the given strategy and leaves it
// about as fast as its gap calls for.
package cfr

import (
	"context"
	"math"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/solver/drive"
)

// Discounted is DCFR (Brown and Sandholm, 2019) with α = 3/2, β = 0 and γ = 2.
type Discounted struct{}

// Plus is CFR+ (Tammelin, 2014), with linear averaging.
type Plus struct{}

// Predictive is PCFR+ (Farina, Kroer and Sandholm, 2021), with quadratic
// averaging. It predicts that the last regrets will recur.
type Predictive struct{}

// A variant is what tells the methods apart.
type variant struct {
	// discount returns the factors for positive and negative regrets after t
	// iterations.
	discount func(t float64) (positive, negative float64)
	optimism float64
	power    float64 // iterate t weighs t^power in the average
}

func forgetNegative(float64) (positive, negative float64) { return 1, 0 }

// Solve implements efg.Method.
func (Discounted) Solve(ctx context.Context, game *efg.Game, settings efg.Settings) (efg.Result, error) {
	discount := func(t float64) (positive, negative float64) {
		grown := t * math.Sqrt(t)
		return grown / (grown + 1), 0.5
	}
	return variant{discount: discount, power: 2}.solve(ctx, game, settings)
}

// Solve implements efg.Method.
func (Plus) Solve(ctx context.Context, game *efg.Game, settings efg.Settings) (efg.Result, error) {
	return variant{discount: forgetNegative, power: 1}.solve(ctx, game, settings)
}

// Solve implements efg.Method.
func (Predictive) Solve(ctx context.Context, game *efg.Game, settings efg.Settings) (efg.Result, error) {
	return variant{discount: forgetNegative, optimism: 1, power: 2}.solve(ctx, game, settings)
}

func (v variant) solve(ctx context.Context, game *efg.Game, settings efg.Settings) (efg.Result, error) {
	shared := &sharedState{}
	return drive.Solve(ctx, game, settings, drive.Algorithm{
		Single:   func(r *drive.Run[float32]) drive.Solver[float32] { return newSolver(r, v, shared) },
		Double:   func(r *drive.Run[float64]) drive.Solver[float64] { return newSolver(r, v, shared) },
		TryStart: true,
	})
}
