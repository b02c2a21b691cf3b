package drive

import (
	"math"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/solver/support"
)

// A finish is the state of a solve's tries at solving exactly.
type finish struct {
	finisher *support.Finisher
	nextTry  int        // the iterations after which to try again
	exact    efg.Result // the best that a try gave
	// startWorth is about the iterations that a cold solve would take to get as near as the start, or zero.
	startWorth int
}

const (
	firstTry = 128
	// mostStartWorth bounds what a try may waste on a start that needs only a few iterations.
	mostStartWorth = 1024
	// What an iteration costs for each sequence, each entry of a bundle and each payoff, in the
	// operations of a factorization.
	sequenceCost, bundledCost, payoffCost = 60, 10, 1
	// stagesCost is what an iteration in bundles spends on going from stage to stage, however small the game.
	stagesCost = 20_000
)

// iterationsToNarrow estimates the iterations that take a gap to a smaller one. At first a gap falls about as 1/t².
func iterationsToNarrow(from, to float64) int {
	const firstIterations = 8
	if !(from > to) {
		return 0
	}
	return int(min(firstIterations*math.Sqrt(from/to), mostStartWorth))
}

// finishStart tries to finish a start before any iteration, if it is as near as a solve is at its first try.
func (s *solve) finishStart() (result efg.Result, ok bool) {
	if s.startWorth < firstTry {
		return result, false
	}
	s.tryToFinish(s.startWorth, func() efg.Profile { return s.proveStart().Strategy })
	if !s.exact.Converged {
		return result, false
	}
	if s.settings.Progress != nil {
		s.settings.Progress(efg.Progress{Gap: s.exact.Gap()})
	}
	result = s.exact
	result.Scales = efg.Profile{slices.Clone(s.start.Scales[0]), slices.Clone(s.start.Scales[1])}
	return result, true
}

// finishExactly tries whenever the iterations have doubled, and may spend as much as they have cost.
// So at worst the tries triple the time of a solve, and most are refused at once.
func (p *phase[T]) finishExactly() {
	if p.done < max(firstTry, p.nextTry) {
		return
	}
	p.nextTry = 2 * p.done
	p.tryToFinish(p.done, func() efg.Profile { return p.run.InFloat64(p.checked) })
}

// tryToFinish may spend what some iterations cost.
func (s *solve) tryToFinish(iterations int, near func() efg.Profile) {
	if !s.algorithm.FinishesExactly || s.settings.Target == 0 || HasLanes(s.game) {
		return
	}
	if s.finisher == nil {
		s.finisher = support.NewFinisher(s.game, 2*s.settings.Target)
	}
	budget := support.Budget{Operations: float64(iterations) * s.iterationCost(), Bytes: s.settings.MaxMemory / 2}
	if s.finisher.Try(s.ctx, near, budget) {
		s.exact.Strategy = s.finisher.Best
		s.judge(&s.exact)
	}
}

func (s *solve) iterationCost() float64 {
	cost := sequenceCost * (s.game.Players[0].Tree.Sequences() + s.game.Players[1].Tree.Sequences())
	if s.bundled != nil {
		cost = stagesCost + bundledCost*(s.bundled.Layouts[0].Len()+s.bundled.Layouts[1].Len())
	}
	if listed, ok := s.game.Payoff.(bundle.Listed); ok {
		cost += payoffCost * len(listed.Entries())
	}
	return float64(cost)
}
