// Package support solves a game with one lane exactly, on the sequences that a
// first-order method has found to matter.
//
// First-order methods crawl where actions are nearly alike, and Newton's method
// does not care. It takes time cubic in the sequences, though. So this package
// keeps to the supports, and adds the best responses to its own answer until none
// gains: the double oracle of McMahan, Gordon and Blum.
package support

import (
	"context"
	"math"

	"github.com/metanash/metanash/efg"
)

// A Budget is what a try may spend.
type Budget struct {
	Operations float64
	Bytes      int64 // if positive
}

// mostUnknowns bounds the time between two looks at the context.
const mostUnknowns = 1500

// usualSteps is about the number of Newton's steps in a solve.
const usualSteps = 20

// spend takes the cost of one restricted game from the budget, and reports whether it could.
func (b *Budget) spend(unknowns int) bool {
	n := float64(unknowns)
	cost := usualSteps * n * n * (2*n/3 + 50)
	lacksMemory := b.Bytes > 0 && 3*8*n*n > float64(b.Bytes) // for three dense matrices
	if cost > b.Operations || unknowns > mostUnknowns || lacksMemory {
		return false
	}
	b.Operations -= cost
	return true
}

// Allows is a quick look at whether Solve has any chance. A support has an action of each of the
// first decisions.
func (b Budget) Allows(game *efg.Game) bool {
	decisions := len(game.Players[0].Tree.Decisions()) + len(game.Players[1].Tree.Decisions())
	return b.spend(int(2*math.Sqrt(float64(decisions)))) && decisions <= 8*mostUnknowns
}

// Solve returns the best profile that it finds, starting from the supports of near. It stops
// at the given gap. It returns false if the budget does not cover one restricted game.
func Solve(ctx context.Context, game *efg.Game, near efg.Profile, gap float64,
	budget Budget) (best efg.Profile, bracket efg.Bracket, ok bool) {
	var kept [2][]bool
	whole := 0
	for player, p := range game.Players {
		kept[player] = make([]bool, p.Tree.Sequences())
		whole += p.Tree.Sequences() + len(p.Tree.Decisions())
	}
	if trial := budget; trial.spend(whole) {
		near = game.Uniform()
	}
	for widen(game, kept, near) && ctx.Err() == nil {
		r := restrict(game, kept)
		if !budget.spend(r.unknowns()) {
			break
		}
		for candidate := range r.solutions(ctx) {
			if proved, err := game.Evaluate(candidate); err == nil && (!ok || proved.Gap() < bracket.Gap()) {
				best, bracket, ok = candidate, proved, true
			}
			near = candidate
		}
		if ok && bracket.Gap() <= gap {
			break
		}
	}
	return best, bracket, ok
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
