package kron

import (
	"github.com/metanash/metanash/internal/kernel/freelist"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/sparse"
)

// matrices is a Stored in one precision. Its rows and columns go sequence by
// sequence, unlike a solver's vectors, so that a row holds all the opposing
// hands of a terminal in one run.
type matrices[T sparse.Float] struct {
	wide    *sparse.Matrix[T] // M, with L to its right
	thin    *sparse.Matrix[T] // R
	layouts [2]vec.Layout
	weights [2][]T // padded with zeros to a whole number of blocks
	scratch freelist.List[storedScratch[T]]
}

type storedScratch[T sparse.Float] struct{ rows, cols, extra []T }

func newMatrices[T sparse.Float](s *Stored) *matrices[T] {
	m := new(matrices[T])
	for player, weights := range s.factors.Weights {
		m.layouts[player] = s.factors.layout(player)
		m.weights[player] = make([]T, m.layouts[player].PaddedLanes())
		vec.Convert(m.weights[player][:len(weights)], weights)
	}
	rows, cols := m.layouts[0].Len(), m.layouts[1].Len()
	w := rowWriter[T]{
		Stored: s,
		stride: [2]int{len(m.weights[0]), len(m.weights[1])},
		sums:   make([]float64, len(s.factors.Weights[1])),
	}
	m.wide = mustBuild(sparse.FromRows(rows, cols+s.rank, w.wideRow))
	m.thin = mustBuild(sparse.FromRows(s.rank, cols, w.thinRow))
	return m
}

func mustBuild[T sparse.Float](m *sparse.Matrix[T], err error) *sparse.Matrix[T] {
	if err != nil {
		panic(err) // newStored has checked the sizes, and rowWriter ascends
	}
	return m
}

func (m *matrices[T]) mul(player int, dst, src []T, w sparse.Workers) {
	if len(dst) != m.layouts[player].Len() || len(src) != m.layouts[1-player].Len() {
		panic("kron: a vector has the wrong length")
	}
	v := m.scratch.Get()
	defer m.scratch.Put(v)
	rank, cols := m.thin.Dims()
	if v.rows == nil {
		v.rows, v.cols, v.extra = make([]T, m.layouts[0].Len()), make([]T, cols+rank), make([]T, cols)
	}
	direct, terms := v.cols[:cols], v.cols[cols:]
	if player == 0 {
		m.weigh(1, direct, src)
		m.thin.Mul(terms, 1, direct, w)
		m.wide.Mul(v.rows, 1, v.cols, w)
		m.unpack(0, dst, v.rows)
		return
	}
	m.weigh(0, v.rows, src)
	m.wide.MulTrans(v.cols, -1, v.rows, w)
	if rank > 0 {
		m.thin.MulTrans(v.extra, 1, terms, w)
		for i, x := range v.extra {
			direct[i] += x
		}
	}
	m.unpack(1, dst, direct)
}

// weigh reorders a player's vector for the matrices and applies the weights.
func (m *matrices[T]) weigh(player int, dst, src []T) {
	l, weights := m.layouts[player], m.weights[player]
	for hand := 0; hand < len(weights); hand += l.Width {
		for sequence := range l.Rows {
			out, in := dst[sequence*len(weights)+hand:][:l.Width], src[:l.Width]
			for lane, w := range weights[hand:][:l.Width] {
				out[lane] = w * in[lane]
			}
			src = src[l.Width:]
		}
	}
}

// unpack restores the order of a player's vector.
func (m *matrices[T]) unpack(player int, dst, src []T) {
	l, stride := m.layouts[player], len(m.weights[player])
	for hand := 0; hand < stride; hand += l.Width {
		for sequence := range l.Rows {
			dst = dst[copy(dst[:l.Width], src[sequence*stride+hand:]):]
		}
	}
}

// A rowWriter produces the rows of the matrices, reusing its buffers.
type rowWriter[T sparse.Float] struct {
	*Stored
	stride  [2]int
	sums    []float64 // one for each opposing hand, zero between cells
	group   int       // the termGroup that thinRow has reached
	columns []int32
	values  []T
}

func (w *rowWriter[T]) add(column int, value float64) {
	w.columns, w.values = append(w.columns, int32(column)), append(w.values, T(value))
}

func (w *rowWriter[T]) wideRow(row int) ([]int32, []T) {
	sequence, hand := row/w.stride[0], row%w.stride[0]
	if hand >= len(w.factors.Weights[0]) {
		return nil, nil
	}
	w.columns, w.values = w.columns[:0], w.values[:0]
	for _, c := range w.cellsAt(sequence) {
		w.addCell(c, hand)
	}
	firstTerm := w.factors.Sequences[1] * w.stride[1]
	for _, g := range w.termsAt(sequence) {
		for _, e := range g.left[hand] {
			w.add(firstTerm+g.first+int(e.index), g.payoff*float64(e.value))
		}
	}
	return w.columns, w.values
}

func (w *rowWriter[T]) addCell(c cell, hand int) {
	for _, l := range c {
		if p, ok := w.peeled[l.deal]; ok {
			p.fold.addResidual(w.sums, hand, l.Fold)
			p.showdown.addResidual(w.sums, hand, l.Showdown)
		} else {
			l.addRow(w.sums, hand)
		}
	}
	first := c.sequence(1) * w.stride[1]
	for other, sum := range w.sums {
		if sum != 0 {
			w.add(first+other, sum)
		}
	}
	clear(w.sums)
}

func (w *rowWriter[T]) thinRow(row int) ([]int32, []T) {
	if g := w.terms[w.group]; row == g.first+len(g.right) {
		w.group++
	}
	g := w.terms[w.group]
	w.columns, w.values = w.columns[:0], w.values[:0]
	for _, hand := range g.right[row-g.first] {
		w.add(int(g.sequences[1])*w.stride[1]+int(hand), 1)
	}
	return w.columns, w.values
}
