package kron

import (
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/vec"
)

const maxSegments = 2

// A product is one multiplication under way, with its scratch memory. Each step
// first sums the opposing mass (weight times reach) in every segment, then writes
// the utilities of the player's own lanes.
type product[T vec.Float] struct {
	*plan[T]
	dst, src []T
	parts    int // of the own lanes, when one bin is shared between workers

	columns int
	sums    []sums[T]
	tables  [][]T // for each worker: a zero row, then a table of cards for each segment
	spills  []T

	// Bound once: a method value made for each loop would allocate.
	runBin, sumSegment, finishPart func(item, worker int)
}

// sums is what the first half of a step leaves for the second.
type sums[T vec.Float] struct {
	mass, beaten []T
	cards        [maxSegments][]T
}

func newProduct[T vec.Float]() *product[T] {
	p := &product[T]{}
	p.runBin = func(bin, worker int) {
		clear(p.spill(bin))
		for i := range p.bins[bin] {
			s := &p.bins[bin][i]
			for segment := range s.view.segments {
				p.sum(s, &p.sums[worker], segment)
			}
			p.finish(s, &p.sums[worker], p.tables[worker], bin, 0, p.own.Blocks)
		}
	}
	p.sumSegment = func(item, _ int) {
		steps := p.bins[0]
		if segment, i := item/len(steps), item%len(steps); segment < len(steps[i].view.segments) {
			p.sum(&steps[i], &p.sums[i], segment)
		}
	}
	p.finishPart = func(part, worker int) {
		from, to := pool.Span(p.own.Blocks, part, p.parts)
		p.clearUntouched(from, to)
		if len(p.bins) == 1 {
			for i := range p.bins[0] {
				p.finish(&p.bins[0][i], &p.sums[i], p.tables[worker], 0, from, to)
			}
		} else {
			p.mergeSpills(from, to)
		}
	}
	return p
}

// maxSharedSteps caps the memory spent on sharing a single bin.
const maxSharedSteps = 256

func (p *product[T]) run(plan *plan[T], dst, src []T, workers efg.Workers) {
	p.plan, p.dst, p.src = plan, dst, src
	p.parts = min(workers.Count(), p.own.Blocks)
	switch {
	case len(p.bins) != 1:
		p.reserve(workers.Count(), workers.Count())
		workers.Run(len(p.bins), p.runBin)
		workers.Run(p.parts, p.finishPart)
	case p.parts > 1 && len(p.bins[0]) <= maxSharedSteps:
		p.reserve(len(p.bins[0]), workers.Count())
		workers.Run(maxSegments*len(p.bins[0]), p.sumSegment)
		workers.Run(p.parts, p.finishPart)
	default:
		p.reserve(1, 1)
		p.clearUntouched(0, p.own.Blocks)
		p.runBin(0, 0)
	}
	p.plan, p.dst, p.src = nil, nil, nil
}

// reserve makes room for the given numbers of steps and workers at once.
func (p *product[T]) reserve(steps, workers int) {
	if p.columns != p.ranks.Columns() {
		p.columns = p.ranks.Columns()
		p.sums, p.tables = nil, nil
	}
	for len(p.sums) < steps {
		p.sums = append(p.sums, sums[T]{})
	}
	for len(p.tables) < workers {
		p.tables = append(p.tables, nil)
	}
	for i := range steps {
		s := &p.sums[i]
		p.reserveRows(&s.mass, p.massRows)
		p.reserveRows(&s.beaten, 1+p.own.PaddedLanes())
		for k := range s.cards {
			p.reserveRows(&s.cards[k], cards.DeckSize)
		}
	}
	for worker := range workers {
		p.reserveRows(&p.tables[worker], 1+maxSegments*cards.DeckSize)
	}
	if n := len(p.bins) * p.spillLen(); len(p.spills) < n {
		p.spills = make([]T, n)
	}
}

// reserveRows makes room in a table, whose row 0 starts as zero.
func (p *product[T]) reserveRows(table *[]T, rows int) {
	if n := rows * p.columns; len(*table) < n {
		vec.Put(table)
		*table = vec.Zeros[T](n)
	}
}

func strip[T vec.Float](v []T, l vec.Layout, from, to int) vec.Strip[T] {
	stride := l.BlockLen()
	return vec.Strip[T]{Entries: v[from*stride : to*stride], Blocks: to - from, Width: l.Width, Stride: stride}
}

func (p *product[T]) sum(s *step[T], to *sums[T], segment int) {
	seg := &s.view.segments[segment]
	p.ranks.Gather(to.mass[seg.firstMassRow*p.ranks.Columns():],
		strip(p.src, p.opposing, seg.firstBlock, seg.firstBlock+seg.blocks),
		p.weights[seg.firstBlock*p.opposing.Width:], &s.Group)
	order := &seg.foldOrder
	if s.HasShowdown {
		order = &seg.showdownOrder
	}
	p.ranks.RankSums(to.beaten, to.cards[segment], to.mass, order)
}

// finish writes the blocks [from, to) of a step's utilities. With m the opposing
// mass, RankSums has left m(weaker) + m(weaker or tied) within a hand's segment.
// Wins less losses are that, plus twice the mass of the weaker segments, less all
// the mass. The tables hold those last terms by card, together with the mass that
// a fold is paid on.
func (p *product[T]) finish(s *step[T], sums *sums[T], tables []T, bin, from, to int) {
	n := p.ranks.Columns()
	if len(s.view.segments) == 1 {
		p.ranks.Mix(tables[n:], s.other, sums.cards[0], tables[:n], sums.cards[0])
	} else {
		p.ranks.Mix(tables[n:], s.other, sums.cards[0], s.other, sums.cards[1])
		p.ranks.Mix(tables[(1+cards.DeckSize)*n:], s.weaker, sums.cards[0], s.other, sums.cards[1])
	}
	dst := strip(p.dst, p.own, from, to)
	if s.spills {
		dst = strip(p.spill(bin), vec.NewLayout(len(p.shared), p.own.Lanes), from, to)
	}
	p.ranks.Scatter(dst, from, sums.beaten, sums.mass, tables, s.view.lanes, &s.Group)
}

func (p *product[T]) spillLen() int { return len(p.shared) * p.own.PaddedLanes() }

func (p *product[T]) spill(bin int) []T { return p.spills[bin*p.spillLen():][:p.spillLen()] }

func (p *product[T]) row(block int, sequence int32) []T {
	return p.dst[p.own.Index(int(sequence), block*p.own.Width):][:p.own.Width]
}

func (p *product[T]) mergeSpills(from, to int) {
	if len(p.shared) == 0 {
		return
	}
	stride := len(p.shared) * p.own.Width
	total := p.spill(0)[from*stride : to*stride]
	for bin := 1; bin < len(p.bins); bin++ {
		vec.Combine(total, 1, total, 1, p.spill(bin)[from*stride:])
	}
	for block := from; block < to; block++ {
		for _, sequence := range p.shared {
			total = total[copy(p.row(block, sequence), total):]
		}
	}
}

func (p *product[T]) clearUntouched(from, to int) {
	for block := from; block < to; block++ {
		for _, sequence := range p.untouched {
			clear(p.row(block, sequence))
		}
	}
}
