package drive

import (
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/solver/support"
)

// A finish is the state of a solve's tries at solving exactly on the supports.
type finish struct {
	nextTry int        // the iterations after which to try again
	exact   efg.Result // the best that a try gave
}

const (
	firstTry = 128
	// What an iteration costs for each sequence and each payoff, in the operations of a factorization.
	sequenceCost, bundledCost, payoffCost = 60, 6, 1
)

// finishExactly tries whenever the iterations have doubled, and may spend as much as they have cost.
// So at worst the tries triple the time of a solve, and most are refused at once.
func (p *phase[T]) finishExactly() {
	players := &p.game.Players
	hasLanes := players[0].Tree.Lanes() > 1 || players[1].Tree.Lanes() > 1
	isDue := p.done >= max(firstTry, p.nextTry)
	if !p.algorithm.FinishesExactly || p.goal == 0 || hasLanes || !isDue {
		return
	}
	p.nextTry = 2 * p.done
	sequences := players[0].Tree.Sequences() + players[1].Tree.Sequences()
	cost := sequenceCost * sequences
	if p.bundled != nil {
		cost = bundledCost * sequences
	}
	if listed, ok := p.game.Payoff.(bundle.Listed); ok {
		cost += payoffCost * len(listed.Entries())
	}
	budget := support.Budget{Operations: float64(p.done) * float64(cost), Bytes: p.settings.MaxMemory / 2}
	if !budget.Allows(p.game) {
		return
	}
	strategy, bracket, ok := support.Solve(p.ctx, p.game, p.run.InFloat64(p.checked), p.goal, budget)
	if ok && (p.exact.Strategy[0] == nil || bracket.Gap() < p.exact.Gap()) {
		p.exact.Strategy = strategy
		p.judge(&p.exact)
	}
}
