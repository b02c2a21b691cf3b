package ogd

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/solver/drive"
)

// Optimistic is optimistic gradient descent as the paper defines it. With Π the
// Euclidean projection in sequence form, u a player's gradient of the payoff
// xᵀAy, and the last u as the prediction m, each player plays and learns by
//
//	x = Π(x̂ + η·m),  then  x̂ = Π(x̂ + η·u).
type Optimistic struct {
	// Eta is the learning rate η, per unit of payoff. Zero stands for
	// 1/(4·Norm), the largest that the paper's theorems allow.
	Eta        float64
	Rate       Rate
	Updates    Updates
	Averaging  Averaging
	Prediction Prediction
}

// Solve implements efg.Method.
func (o Optimistic) Solve(ctx context.Context, game *efg.Game, settings efg.Settings) (efg.Result, error) {
	v := variant{eta: o.Eta, rate: o.Rate, updates: o.Updates, averaging: o.Averaging, prediction: o.Prediction}
	return v.solve(ctx, game, settings)
}

// ExtraGradient is Korpelevich's method: Optimistic with the gradient at x̂ as
// the prediction, at twice the products. It averages the points x at which it
// looks ahead, and its last iterate is x̂. With Alternating updates the second
// player's x and x̂ coincide, and it plays just as Optimistic does.
type ExtraGradient struct {
	// Eta is as in Optimistic.
	Eta       float64
	Rate      Rate
	Updates   Updates
	Averaging Averaging
}

// Solve implements efg.Method.
func (e ExtraGradient) Solve(ctx context.Context, game *efg.Game, settings efg.Settings) (efg.Result, error) {
	v := variant{scheme: extraGradient, eta: e.Eta, rate: e.Rate, updates: e.Updates, averaging: e.Averaging}
	return v.solve(ctx, game, settings)
}

// AdaGrad is the paper's OptAdaGrad: Optimistic with steps and projections in
// the norm of a diagonal Q. The paper leaves Q open; here each entry is
//
//	√(δ² + Σ (u - m)²) / η
//
// over the iterations so far. δ is the entry's lane weight times a share of the
// most that its sequence can win or lose at once against uniform play.
type AdaGrad struct {
	// Eta is η, which has no unit and so suits payoffs of any scale. Zero stands
	// for 1/4.
	Eta        float64
	Updates    Updates
	Averaging  Averaging
	Prediction Prediction
}

// Solve implements efg.Method.
func (a AdaGrad) Solve(ctx context.Context, game *efg.Game, settings efg.Settings) (efg.Result, error) {
	v := variant{scheme: adaGrad, eta: a.Eta, updates: a.Updates, averaging: a.Averaging, prediction: a.Prediction}
	return v.solve(ctx, game, settings)
}

func (v variant) solve(ctx context.Context, game *efg.Game, settings efg.Settings) (efg.Result, error) {
	if err := v.validate(); err != nil {
		return efg.Result{}, err
	}
	if err := game.Validate(); err != nil {
		return efg.Result{}, err
	}
	if v.eta == 0 {
		v.eta = v.defaultEta(ctx, game, settings.Threads)
	} else if overflows(game, v.eta) {
		return efg.Result{}, fmt.Errorf("ogd: the learning rate %v is so large that a step would overflow", v.eta)
	}
	shared := &gradientState{variant: v}
	return drive.Solve(ctx, game, settings, func() drive.Algorithm {
		return drive.Algorithm{
			Single:    func(r *drive.Run[float32]) drive.Solver[float32] { return newGradient(r, shared) },
			Double:    func(r *drive.Run[float64]) drive.Solver[float64] { return newGradient(r, shared) },
			Footprint: drive.GradientFootprint,
		}
	})
}

// overflows reports whether η times a utility could leave too little room in
// the game's precision for the sums of a projection.
func overflows(game *efg.Game, eta float64) bool {
	limit := 1e30
	if game.Precise {
		limit = 1e300
	}
	magnitudes := make([]float64, game.Players[0].Tree.Sequences())
	game.Payoff.MulBound(0, magnitudes, slices.Repeat([]float64{1}, game.Players[1].Tree.Sequences()))
	return eta*max(1, slices.Max(magnitudes)) > limit
}

const (
	adaGradEta = 0.25
	// The doubling trick begins at the rate doublingLead/norm, with a norm that is
	// estimated from roughProducts products and errs low.
	doublingLead  = 16
	roughProducts = 4
)

func (v variant) defaultEta(ctx context.Context, game *efg.Game, threads int) float64 {
	if v.scheme == adaGrad {
		return adaGradEta
	}
	if v.isEntropic {
		return 0.25 / cmp.Or(largestPayoff(game), 1)
	}
	share, products := 0.25, normProducts
	if v.rate == Doubling {
		share, products = doublingLead, roughProducts
	}
	team := pool.New(max(threads, 0))
	defer team.Close()
	if norm := estimateNorm(ctx, game, products, team); norm > 0 {
		return share / norm
	}
	return 1 // every payoff is zero, so any rate will do
}
