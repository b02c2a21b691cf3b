package kron

import (
	"slices"

	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A bin is a run of Factors.Parts that one worker multiplies. maxBins is fixed, so
// that sums are taken in the same order however many workers there are.
const maxBins = 16

// A plan is one player's product, cut into groups of terminals for the kernels.
type plan[T vec.Float] struct {
	ranks         vec.Ranks[T]
	own, opposing vec.Layout
	weights       []T // the opponent's, padded
	bins          [][]step[T]
	// shared lists the sequences that several bins add to. Each bin sums them in its
	// own spill, a vector with only those rows, and the spills are added last.
	shared    []int32
	untouched []int32 // the sequences that no terminal adds to
	massRows  int
}

// A step is a group of terminals under one board.
type step[T vec.Float] struct {
	vec.Group[T]
	view   *view
	spills bool
	// What a segment's opposing mass is multiplied by: weaker for the own hands of a
	// stronger segment, and other for all the rest.
	weaker, other []T
}

// What planner.owner holds for a sequence, besides the number of a bin.
const (
	noBin = -1 - iota
	manyBins
)

type planner[T vec.Float] struct {
	*plan[T]
	player   int
	owner    []int32
	spillRow []int32
	written  []bool
	scratch  []Terminal
}

func newPlan[T vec.Float](f Factors, player int) *plan[T] {
	p := planner[T]{
		plan: &plan[T]{
			ranks:    vec.NewRanks[T](),
			own:      f.layout(player),
			opposing: f.layout(1 - player),
			bins:     make([][]step[T], min(len(f.Parts), maxBins)),
		},
		player:  player,
		owner:   slices.Repeat([]int32{noBin}, f.Sequences[player]),
		written: make([]bool, f.Sequences[player]),
	}
	p.weights = make([]T, p.opposing.PaddedLanes())
	for lane, w := range f.Weights[1-player] {
		p.weights[lane] = vec.Flush[T](w)
	}
	p.eachBoard(f, p.claim)
	p.spillRow = make([]int32, len(p.owner))
	for sequence, owner := range p.owner {
		switch owner {
		case noBin:
			p.untouched = append(p.untouched, int32(sequence))
		case manyBins:
			p.spillRow[sequence] = int32(len(p.shared))
			p.shared = append(p.shared, int32(sequence))
		}
	}
	p.eachBoard(f, p.cut)
	return p.plan
}

func (p *planner[T]) eachBoard(f Factors, visit func(bin int, b Block)) {
	for bin := range p.bins {
		from, to := pool.Span(len(f.Parts), bin, len(p.bins))
		for _, part := range f.Parts[from:to] {
			for _, board := range part {
				visit(bin, board)
			}
		}
	}
}

func (p *planner[T]) claim(bin int, b Block) {
	for _, t := range b.Terminals {
		if owner := &p.owner[t.Sequences[p.player]]; *owner == noBin {
			*owner = int32(bin)
		} else if *owner != int32(bin) {
			*owner = manyBins
		}
	}
}

func (p *planner[T]) spills(t Terminal) bool { return p.owner[t.Sequences[p.player]] == manyBins }

// cut makes the steps of one board. Showdowns go first, so that the last groups
// hold only folds and need no order of strength.
func (p *planner[T]) cut(bin int, b Block) {
	view := &b.Deal.views()[p.player]
	p.massRows = max(p.massRows, view.massRows)
	for _, spills := range [...]bool{false, true} {
		chosen := p.scratch[:0]
		for _, isShowdown := range [...]bool{true, false} {
			for _, t := range b.Terminals {
				if p.spills(t) == spills && (t.Showdown != 0) == isShowdown {
					chosen = append(chosen, t)
				}
			}
		}
		for group := range slices.Chunk(chosen, p.ranks.Columns()) {
			p.bins[bin] = append(p.bins[bin], p.newStep(view, group))
		}
		p.scratch = chosen
	}
}

func (p *planner[T]) newStep(view *view, terminals []Terminal) step[T] {
	n := p.ranks.Columns()
	offsets, factors := make([]int32, 3*n), make([]T, 4*n)
	s := step[T]{view: view, spills: p.spills(terminals[0]), weaker: factors[:n], other: factors[n : 2*n]}
	s.Group = vec.Group[T]{
		Sources: offsets[:n], Targets: offsets[n : 2*n], Keep: offsets[2*n:][:len(terminals)],
		Showdown: factors[2*n : 3*n], Fold: factors[3*n:],
		HasShowdown: terminals[0].Showdown != 0,
	}
	for column := range n {
		// Spare columns read a row that is in cache anyway.
		s.Sources[column] = terminals[min(column, len(terminals)-1)].Sequences[1-p.player] * int32(p.opposing.Width)
	}
	for column, t := range terminals {
		row := t.Sequences[p.player]
		if s.spills || p.written[row] {
			s.Keep[column] = -1
		}
		p.written[row] = true
		if s.spills {
			row = p.spillRow[row]
		}
		s.Targets[column] = row * int32(p.own.Width)
		// W changes sign with the player and so does the payoff; C does not.
		fold := t.Fold * float64(1-2*p.player)
		s.Showdown[column], s.Fold[column] = T(t.Showdown), T(fold)
		s.weaker[column], s.other[column] = T(fold+t.Showdown), T(fold-t.Showdown)
	}
	return s
}
