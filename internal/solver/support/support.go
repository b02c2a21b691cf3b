// Package support solves a game with one lane exactly, by an interior-point method.
//
// First-order methods crawl where actions are nearly alike, and Newton's method does not care. Where the
// sparse factors of the whole game are small, this package solves that, from where a first-order method has got to.
// Dense factors take time cubic in the sequences. So with those it keeps to the supports, and adds the best
// responses to its own answer until none gains: the double oracle of McMahan, Gordon and Blum.
package support

import (
	"context"
	"math"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/solver/ldl"
)

// sparseAim is the share of the wanted gap at which a sparse solve stops. The last steps gain two decades each.
const sparseAim = 1e-3

// A Finisher makes the tries at one game, and keeps the best answer.
type Finisher struct {
	game *efg.Game
	gap  float64 // at which to stop

	// Best is nil until a try has found a profile.
	Best    efg.Profile
	bracket efg.Bracket

	// whole is nil until a budget could cover it. Its factors are nil if they would pass their limit.
	whole   *restricted
	system  *system
	factors *ldl.Factorization
}

// NewFinisher returns a Finisher that aims at a gap.
func NewFinisher(game *efg.Game, gap float64) *Finisher {
	return &Finisher{game: game, gap: gap, bracket: efg.Bracket{Upper: math.Inf(1)}}
}

// Try spends up to a budget, and reports whether it has found a better answer. near returns the profile to
// start from, and is called only if the budget has room for a solve.
func (f *Finisher) Try(ctx context.Context, near func() efg.Profile, budget Budget) (isBetter bool) {
	before := f.bracket.Gap()
	if f.affordsWhole(ctx, &budget) {
		jacobian := newSparseJacobian(f.system, f.factors)
		start := f.whole.startNear(f.system, near())
		f.consider(f.whole, followPath(ctx, f.system, jacobian, start, sparseAim*f.gap/f.system.unit))
	}
	if _, decisions := f.size(); f.bracket.Gap() > f.gap && budget.allowsSupports(decisions) {
		f.solveSupports(ctx, near(), budget)
	}
	return f.bracket.Gap() < before
}

func (f *Finisher) size() (sequences, decisions int) {
	for _, p := range f.game.Players {
		sequences += p.Tree.Sequences()
		decisions += len(p.Tree.Decisions())
	}
	return sequences, decisions
}

// affordsWhole takes the cost of a sparse solve from the budget, and reports whether it could.
func (f *Finisher) affordsWhole(ctx context.Context, budget *Budget) bool {
	sequences, decisions := f.size()
	unknowns := sequences + decisions
	if f.whole == nil {
		listed, ok := f.game.Payoff.(bundle.Listed)
		if !ok || decisions == 0 || unknowns > mostSparseUnknowns {
			return false
		}
		least, limit := ldl.Cost{Nonzeros: len(listed.Entries()) + unknowns}, budget.sparseLimit()
		if least.Nonzeros > limit.Nonzeros || sparseCost(unknowns, least) > budget.Operations {
			return false
		}
		f.whole = restrict(f.game, f.marks(true))
		f.system = f.whole.system()
		f.factors = ldl.New(ctx, len(f.system.q), f.system.entries, limit)
	}
	if f.factors == nil {
		f.system = nil
		return false
	}
	cost := sparseCost(unknowns, f.factors.Cost)
	if cost > budget.Operations {
		return false
	}
	budget.Operations -= cost
	return true
}

// marks returns a mark for each sequence.
func (f *Finisher) marks(value bool) (marks [2][]bool) {
	for player, p := range f.game.Players {
		marks[player] = slices.Repeat([]bool{value}, p.Tree.Sequences())
	}
	return marks
}

// consider keeps the profiles of a point if they are the best, and returns the last.
func (f *Finisher) consider(r *restricted, end point) (last efg.Profile) {
	for last = range r.profiles(end) {
		if bracket, err := f.game.Evaluate(last); err == nil && bracket.Gap() < f.bracket.Gap() {
			f.Best = last
			f.bracket = bracket
		}
	}
	return last
}

func (f *Finisher) solveSupports(ctx context.Context, near efg.Profile, budget Budget) {
	sequences, decisions := f.size()
	if trial := budget; trial.spendOnDense(sequences + decisions) {
		near = f.game.Uniform()
	}
	kept := f.marks(false)
	for f.bracket.Gap() > f.gap && ctx.Err() == nil && widen(f.game, kept, near) {
		r := restrict(f.game, kept)
		if r.unknowns() == 0 || !budget.spendOnDense(r.unknowns()) {
			return
		}
		s := r.system()
		near = f.consider(r, followPath(ctx, s, newDenseJacobian(s), centre(s), 0))
	}
}

// widen keeps what a profile plays, and the best responses to it. It reports whether any is new.
func widen(game *efg.Game, kept [2][]bool, profile efg.Profile) (isWider bool) {
	responses, err := game.BestResponses(profile)
	if err != nil {
		return false
	}
	for player := range kept {
		for s, was := range kept[player] {
			if !was && (profile[player][s] > 0 || responses[player][s] > 0) {
				kept[player][s] = true
				isWider = true
			}
		}
	}
	return isWider
}
