package runout

import (
	"cmp"
	"context"

	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A Source is a strategy to start from, with as many streets.
type Source struct {
	Strategy *Strategy
	Share    float64 // the shares of all sources sum to 1
	Matches  []Match // for each node of the new plan
	Bridge   *Bridge // nil if the strategy has the same boards and lanes
}

// has reports whether the source has a decision for a new one to imitate.
func (s Source) has(b *Board, node int32) bool {
	return s.Matches[node].Found && b.street < s.Strategy.Streets
}

// sharesAt sums the shares of the sources that have a decision for a new one to imitate.
func sharesAt(sources []Source, b *Board, node int32) (shares float64) {
	for _, source := range sources {
		if source.has(b, node) {
			shares += source.Share
		}
	}
	return shares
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
	crossing
	totals totals
	last   *Board
	room   buffers
}

func (r *sourceReader) open(p *Plan, b *Board) error {
	r.crossing.open(p, b, r.Source)
	s, b := r.Strategy, r.board
	if s.file == nil || b.street >= s.Streets {
		s.ready()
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
func (r *sourceReader) readRow(dst []float64, node int32, action int) {
	match := &r.Matches[node]
	switch old, inherited := &r.Strategy.nodes[match.Node], match.Inherited[action]; inherited {
	case 0:
		clear(dst)
	case old.actions():
		vec.Fill(dst, 1)
	default:
		clear(dst)
		r.add(dst, r.Source, old.Actor, func(row []float64) {
			r.totals.readRow(row, r.board, old.Actor, r.Strategy.rows[match.Node].average+inherited-1)
		})
	}
}

// eachBoard shares out the boards among the threads. Each thread calls newVisitor once,
// and its visitor on a run of boards in order.
func (p *Plan) eachBoard(ctx context.Context, team *pool.Team, newVisitor func() func(b *Board) error) error {
	errs := make([]error, team.Count())
	team.Run(len(errs), func(part, _ int) {
		visit := newVisitor()
		for i, end := pool.Span(len(p.deck.boards), part, len(errs)); i < end && errs[part] == nil; i++ {
			errs[part] = cmp.Or(ctx.Err(), visit(p.deck.boards[i]))
		}
	})
	return cmp.Or(errs...)
}

// blend sets the store to the mean of the sources' strategies.
func (store rowStore[S]) blend(ctx context.Context, p *Plan, sources []Source, team *pool.Team) error {
	return p.eachBoard(ctx, team, func() func(*Board) error {
		room, readers := make([]float64, 2*street.MaxLanes), make([]sourceReader, len(sources))
		return func(b *Board) error { return store.blendBoard(p, b, sources, readers, room) }
	})
}

func (store rowStore[S]) blendBoard(p *Plan, b *Board, sources []Source, readers []sourceReader, room []float64) error {
	for i := range readers {
		readers[i].Source = sources[i]
		if err := readers[i].open(p, b); err != nil {
			return err
		}
	}
	for _, node := range p.streets[b.street].decisions {
		n := &p.nodes[node]
		lanes, shares := street.Padded(b.lanes[n.Actor]), sharesAt(sources, b, node)
		sum, row := room[:lanes], room[street.MaxLanes:][:lanes]
		for a := range n.actions() - 1 {
			clear(sum)
			for i := range readers {
				if r := &readers[i]; r.has(b, node) && r.Share > 0 {
					r.readRow(row, node, a)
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
	unit, to := street.Unit[S](), store.row(b, player, row)
	for lane, total := range totals {
		if total > 1 {
			total = 1
		}
		to[lane] = roundTotal[S](total * unit)
	}
}

// roundTotal returns the stored total that is nearest to a number in its units.
func roundTotal[S street.Stored](total float64) S {
	if widthOf[S]() == Half {
		total += 0.5
	}
	return S(total)
}
