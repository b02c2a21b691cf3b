package runout

import (
	"math"
	"slices"
	"sync"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// A solve learns on coarse rivers first, where an iteration costs a fraction of the time. Each hand then takes
// over from its bucket, and the solve goes on in the real game. So coarse rivers change how soon an answer
// comes, and never what is proved of it.
const (
	// Coarse rivers do not pay if they have more than this share of the real ones' lanes.
	mostCoarseShare = 0.6
	// Solved exactly, they leave an exploitability of about this many pots, over the root of the hands in a range.
	coarseError = 0.035
	// A warm start that is exploitable for fewer pots than this would lose more in buckets than it gains.
	leastCoarseStart = 0.015
	// mostCoarseIterations leaves the real game half of those that half precision has room for.
	mostCoarseIterations = halfIterations / 2
)

// coarseGoal returns the gap at which to leave the coarse rivers, or 0 if they should not be played.
func (s *solve) coarseGoal() float64 {
	hasRiverLocks := len(s.streets[len(s.streets)-1].locked) > 0
	isBrief := s.settings.Iterations > 0 && s.settings.Iterations < 2*firstCheck
	canPlay := s.method == Weighted && s.settings.predecessor == nil && s.firstWidth(s.settings) != Double
	pot := s.nodes[0].Pot
	if !canPlay || s.settings.SkipsCoarse || hasRiverLocks || isBrief || s.best.startGap/2 < leastCoarseStart*pot {
		return 0
	}
	share := s.deck.coarseShare()
	floor := coarseError * pot / math.Sqrt(s.deck.effectiveHands())
	// The cheaper they are, the longer it pays to stay.
	exploitability := max(s.settings.Target, floor) * min(1.5*math.Sqrt(share), 0.9)
	if share > mostCoarseShare || s.best.startGap/2 < 3*exploitability {
		return 0
	}
	return 2 * exploitability
}

// isBetterOffCold reports that every start is from another board, and that a cold solve would begin on coarse
// rivers. Reading and checking such a start then takes longer than the iterations that it saves.
func (s *solve) isBetterOffCold() bool {
	isOwn := func(source Source) bool { return !source.isForeign() }
	hasOwnStart := slices.ContainsFunc(s.settings.Start, isOwn) || slices.ContainsFunc(s.settings.Rival, isOwn)
	return s.isWarm() && !hasOwnStart && s.settings.Iterations == 0 && s.coarseGoal() > 0
}

// learnCoarsely runs the first iterations of a solve on coarse rivers, if that pays. It reports whether it did.
func (p *phase[T, S]) learnCoarsely() bool {
	goal := p.coarseGoal()
	if goal == 0 {
		return false
	}
	turns := p.deck.newCoarseTurns(p.team)
	if turns == nil {
		return false
	}
	p.learner.playCoarsely(turns)
	if p.rounds > 0 {
		p.learner.coarsen(turns)
		p.gap() // measures the average's reach
	}
	p.coarseGap = p.iterateCoarsely(goal)

	p.learner.playCoarsely(nil)
	turns.keepOnlyLanes()
	vec.Collect() // the real rivers are about to be ranked
	p.learner.refine(turns)
	vec.Collect() // the proof can reuse the memory of the coarse ones
	return true
}

// iterateCoarsely returns the last gap that it measured.
func (p *phase[T, S]) iterateCoarsely(goal float64) (gap float64) {
	last := mostCoarseIterations
	if p.settings.Iterations > 0 {
		last = min(last, p.settings.Iterations/2)
	}
	schedule := checkSchedule{goal: goal, headStart: p.rounds}
	p.advance() // so that even an interrupted solve has an iteration to show for its changed start
	for until := firstCheck; p.runUntil(min(until, last)); until = schedule.next() {
		gap = p.gap()
		if p.interrupted() || math.IsNaN(gap) {
			break
		}
		p.report(gap)
		schedule.checks = append(schedule.checks, check{done: p.done, gap: gap})
		if gap <= goal || p.done == last || schedule.hasStalled(methodPatience) {
			break
		}
	}
	return gap
}

// A coarseCheckpoint refines a solve's rows only if the hook that is offered them reads them.
type coarseCheckpoint struct {
	once      sync.Once
	isRefined bool
}

// refineForCheckpoint may be called by several goroutines, while the solve waits.
func (p *phase[T, S]) refineForCheckpoint() {
	p.checkpoint.once.Do(func() {
		if p.learner.coarse != nil {
			p.learner.refine(p.learner.coarse.turns)
			p.checkpoint.isRefined = true
		}
	})
}

// offerCheckpoint hands the strategy as it stands to the hook. Whether that reads it changes no later iteration.
func (p *phase[T, S]) offerCheckpoint() {
	p.live.Plan, p.live.Streets = p.Plan, len(p.streets)
	p.live.totals, p.live.regrets = p.learner.average, p.learner.regrets
	p.live.history = history{rounds: p.rounds, gap: math.Inf(1)}
	p.checkpoint = coarseCheckpoint{}
	p.settings.Checkpoint(p.done, &p.live)
	if p.checkpoint.isRefined {
		p.learner.coarsen(p.learner.coarse.turns)
	}
}
