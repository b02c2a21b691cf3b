package runout

import (
	"cmp"
	"context"
	"slices"

	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A Source is a strategy to start from, on the same boards and lanes.
type Source struct {
	Strategy *Strategy
	Share    float64 // the shares of all sources sum to 1
	Matches  []Match // for each node of the new plan
}

// has reports whether the source has a decision for a new one to imitate.
func (s Source) has(b *Board, node int32) bool {
	return s.Matches[node].Found && b.street < s.Strategy.Streets
}

// A Match says which decision of a source a new decision imitates.
type Match struct {
	Found bool
	Node  int32
	// Inherited holds, for each action but the last, how many of the source's
	// actions it and those before it take the place of.
	Inherited []int
}

// A sourceReader takes a source's boards in turn. It keeps only one board of a
// source that is in a file, so such a source adds nothing to a solve's memory.
type sourceReader struct {
	Source
	totals totals
	last   *Board
	room   buffers
}

func (r *sourceReader) open(b *Board) error {
	s := r.Strategy
	if s.file == nil || b.street >= s.Streets {
		if r.last == nil {
			r.totals = s.totals
		}
		return nil
	}
	if r.last == nil {
		r.totals = s.totals.blank()
	} else {
		r.totals.handOver(r.last, b)
	}
	r.last = b
	return s.readBoard(r.totals, b, &r.room)
}

// readRow sets dst to the source's running total up to an action of a new decision.
func (r *sourceReader) readRow(dst []float64, b *Board, node int32, action int) {
	match := &r.Matches[node]
	switch old, inherited := &r.Strategy.nodes[match.Node], match.Inherited[action]; inherited {
	case 0:
		clear(dst)
	case old.actions():
		vec.Fill(dst, 1)
	default:
		r.totals.readRow(dst, b, old.Actor, r.Strategy.rows[match.Node].average+inherited-1)
	}
}

// blend sets the store to the mean of the sources.
func (store rowStore[S]) blend(ctx context.Context, p *Plan, sources []Source, team *pool.Team) error {
	errs := make([]error, team.Count())
	team.Run(len(errs), func(part, _ int) {
		sums, rows := make([]float64, street.MaxLanes), make([]float64, street.MaxLanes)
		readers := make([]sourceReader, len(sources))
		for i, source := range sources {
			readers[i].Source = source
		}
		for i, end := pool.Span(len(p.deck.boards), part, len(errs)); i < end && errs[part] == nil; i++ {
			errs[part] = cmp.Or(ctx.Err(), store.blendBoard(p, p.deck.boards[i], readers, sums, rows))
		}
	})
	return cmp.Or(errs...)
}

func (store rowStore[S]) blendBoard(p *Plan, b *Board, readers []sourceReader, sums, rows []float64) error {
	for i := range readers {
		if err := readers[i].open(b); err != nil {
			return err
		}
	}
	for _, node := range p.streets[b.street].decisions {
		n := &p.nodes[node]
		sum, row := sums[:street.Padded(b.lanes[n.Actor])], rows[:street.Padded(b.lanes[n.Actor])]
		shares := 0.0
		for i := range readers {
			if readers[i].has(b, node) {
				shares += readers[i].Share
			}
		}
		for a := range n.actions() - 1 {
			clear(sum)
			for i := range readers {
				if r := &readers[i]; r.has(b, node) && r.Share > 0 {
					r.readRow(row, b, node, a)
					vec.Combine(sum, 1, sum, r.Share/shares, row)
				}
			}
			// Most decisions that no source has come after a bet which used to be all-in.
			// Little is left to play for there, so checking and calling is nearly right.
			if shares == 0 && (a > 0 || !n.CanFold) {
				vec.Fill(sum, 1)
			}
			store.writeRow(b, n.Actor, p.rows[node].average+a, sum[:b.lanes[n.Actor]])
		}
	}
	return nil
}

func (store rowStore[S]) writeRow(b *Board, player, row int, totals []float64) {
	unit, rounding := street.Unit[S](), 0.0
	if widthOf[S]() == Half {
		rounding = 0.5
	}
	to := store.row(b, player, row)
	for lane, total := range totals {
		if total > 1 {
			total = 1
		}
		to[lane] = S(total*unit + rounding)
	}
}

// How a warm start is held to. The numbers come from a search over sweeps of turns.
const (
	// warmRounds is the number of iterations that the start stands for.
	warmRounds = 30
	// firmness is the sum of a decision's regrets, over the chips at stake there.
	firmness = 2
	// leastReach is added to the opponent's, so that a line which the opponent never
	// takes still keeps its strategy.
	leastReach = 0.01
)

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
		n, rows := &w.nodes[s.node], w.rows[s.node]
		if !slices.ContainsFunc(w.sources, func(source Source) bool { return source.has(b, s.node) }) {
			continue // with no regrets it learns as from a cold start
		}
		size := mass * T(firmness*w.scale()*(n.Invested[0]+n.Invested[1])/street.Unit[S]())
		previous := previousRoom[:b.lanes[w.player]]
		clear(previous)
		for a := range n.actions() {
			regrets := w.regrets.row(b, w.player, rows.regret+a)
			for lane := range regrets {
				total := T(street.Unit[S]())
				if a < n.actions()-1 {
					total = T(w.average.row(b, w.player, rows.average+a)[lane])
				}
				regrets[lane], previous[lane] = street.StoreRegret[S](size*(total-previous[lane])), total
			}
		}
	}
}
