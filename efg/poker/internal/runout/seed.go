package runout

import (
	"context"
	"math"
	"slices"

	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/solver/warmstart"
)

// How a warm start is held to. The numbers come from a search over turns.
const (
	// The iterations that a start stands for go as this power of its gap.
	roundsPower = -0.55
	// The iterations that a start without regrets stands for at an exploitability of 1% of the pot, and at most.
	roundsAtOnePercent, mostRounds = 25, 1000
	// A start from another board stands for this share of those iterations. Its regrets would
	// do harm, except on a river.
	foreignRounds = 0.6
	// regretPerStake is the sum of the regrets that a start is given at a decision, over the chips at stake there.
	regretPerStake = 0.35
	// leastReach is added to the opponent's reach, so that a line which the opponent never
	// takes still keeps its strategy.
	leastReach = 0.01
)

func (s *solve) sourcesWithRegrets() (sources []Source) {
	for _, source := range s.settings.Start {
		wouldHarm := source.isForeign() && len(s.streets) > 1
		if source.Strategy.history.rounds > 0 && source.Share > 0 && !wouldHarm {
			sources = append(sources, source)
		}
	}
	return sources
}

// isWorthless reports that a start with the given gap would take more iterations than none.
func (s *solve) isWorthless(gap float64) bool {
	kind := warmstart.SameBoard
	if slices.ContainsFunc(s.settings.Start, Source.isForeign) {
		kind = warmstart.OtherBoard
	}
	return kind.IsHarmful(gap, 2*s.nodes[0].Pot)
}

// startRounds returns the iterations that a start with the given gap stands for.
func (s *solve) startRounds(gap float64) float64 {
	if gap = max(gap, s.allowance()); s.isWorthless(gap) {
		return 0
	}
	sources := s.sourcesWithRegrets()
	if before := s.settings.predecessor; before != nil && before.history.rounds > 0 {
		sources = []Source{{Strategy: before}}
	}
	if sources == nil {
		rounds := min(roundsAtOnePercent*math.Pow(100*gap/2/s.nodes[0].Pot, roundsPower), mostRounds)
		if slices.ContainsFunc(s.settings.Start, Source.isForeign) {
			rounds *= foreignRounds
		}
		return rounds
	}
	rounds := math.Inf(1)
	for _, source := range sources {
		h := source.Strategy.history
		rounds = min(rounds, h.rounds*math.Pow(max(gap/h.gap, 1), roundsPower))
	}
	return max(rounds, 1)
}

// makeRegrets readies the first iteration.
func (p *phase[T, S]) makeRegrets() error {
	if p.settings.predecessor != nil {
		p.rounds = p.startRounds(p.best.startGap)
		p.takeOver()
		return nil
	}
	p.learner.regrets = newRowStore[S](p.Plan, regretRows)
	if !p.isWarm() || p.isWorthless(p.best.startGap) {
		return nil
	}
	p.rounds = p.startRounds(p.best.startGap)
	sources := p.sourcesWithRegrets()
	if sources == nil {
		p.learner.sources = p.settings.Start
		p.learner.pass(seeding, 0, 0)
		p.learner.pass(seeding, 1, 0)
		return nil
	}
	return p.eachBoard(context.Background(), p.team, func() func(*Board) error {
		readers := make([]regretReader, len(sources))
		return func(b *Board) error { return p.learner.regrets.inheritBoard(p.Plan, b, sources, readers) }
	})
}

// A seed is one of the player's decisions, with the slot that holds the opponent's
// reach there.
type seed struct {
	node int32
	slot int
}

// seedRegrets makes the player's regrets in a batch proportional to the average. Their
// size decides how firmly play holds to it, and follows what is at stake: the pot
// times the opponent's reach.
func (w *worker[T, S]) seedRegrets(b *Board, batch *batchProgram[T]) {
	slots, sizes := w.scratch[b.street].slots, b.ranking().sizes[w.opponent]
	var previousRoom [street.MaxLanes]T
	for _, s := range batch.seeds {
		mass := T(leastReach)
		for lane, reach := range slots.Lanes(s.slot, street.Reach, len(sizes)) {
			mass += reach * T(sizes[lane])
		}
		n, rows := &w.plan.nodes[s.node], w.plan.rows[s.node]
		if !slices.ContainsFunc(w.sources, func(source Source) bool { return source.has(b, s.node) }) {
			continue // with no regrets it learns as from a cold start
		}
		size := mass * T(regretPerStake*w.plan.scale()*n.Pot/street.Unit[S]())
		previous := previousRoom[:b.lanes[w.player]]
		clear(previous)
		for a := range n.rowCounts().regret {
			regrets := w.regrets.row(b, w.player, rows.regret+a)
			for lane := range regrets {
				total := T(street.Unit[S]())
				if a < n.actions()-1 {
					total = T(w.average.row(b, w.player, rows.average+a)[lane])
				}
				regrets[lane] = street.StoreRegret[S](size * (total - previous[lane]))
				previous[lane] = total
			}
		}
	}
}
