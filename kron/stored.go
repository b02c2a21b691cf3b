package kron

import (
	"fmt"
	"math"
	"sort"
	"sync"

	"github.com/metanash/metanash/sparse"
)

// A Stored is a payoff operator that keeps K in sparse matrices, as M + L·R:
// M holds entries as they are, and the thin product holds the rank-one terms
// that were peeled off, if any. The matrices of each precision are built by the
// first product in that precision, so Memory can be consulted beforehand.
type Stored struct {
	factors Factors
	cells   []cell
	peeled  map[*Deal]peeledDeal // a deal that is missing is stored whole
	terms   []termGroup          // in the order of the cells
	rank    int                  // the columns of L
	single  func() *matrices[float32]
	double  func() *matrices[float64]
}

// A termGroup is the rank-one terms of one peeling at one leaf.
type termGroup struct {
	*peeling
	sequences [2]int32
	payoff    float64
	first     int // its first column of L and row of R
}

// NewFull returns the operator that stores every nonzero of K.
func NewFull(f Factors) (*Stored, error) {
	if err := f.validate(); err != nil {
		return nil, err
	}
	return newStored(f, nil)
}

// NewSparsified returns the operator that stores K by Technique A of Farina
// and Sandholm: C and W each become a sparse residual plus rank-one terms. A
// deal is peeled once, however many operators share it. One in which a hand
// blocks nearly all of the opposing range is stored whole, for accuracy.
func NewSparsified(f Factors) (*Stored, error) {
	if err := f.validate(); err != nil {
		return nil, err
	}
	peeled := map[*Deal]peeledDeal{}
	for board := range f.blocks {
		if _, known := peeled[board.Deal]; !known && !board.Deal.cancels(f.Weights) {
			peeled[board.Deal] = board.Deal.peeled()
		}
	}
	return newStored(f, peeled)
}

func newStored(f Factors, peeled map[*Deal]peeledDeal) (*Stored, error) {
	s := &Stored{factors: f, cells: f.cells(), peeled: peeled}
	for _, c := range s.cells {
		for _, l := range c {
			if p, ok := peeled[l.deal]; ok {
				s.addTerms(p.fold, l.Sequences, l.Fold)
				s.addTerms(p.showdown, l.Sequences, l.Showdown)
			}
		}
	}
	if size := max(f.layout(0).Len(), f.layout(1).Len()+s.rank); size > math.MaxInt32 {
		return nil, fmt.Errorf("kron: a stored matrix would have %d rows or columns; the limit is %d",
			size, math.MaxInt32)
	}
	s.single = sync.OnceValue(func() *matrices[float32] { return newMatrices[float32](s) })
	s.double = sync.OnceValue(func() *matrices[float64] { return newMatrices[float64](s) })
	return s, nil
}

func (s *Stored) addTerms(p *peeling, sequences [2]int32, payoff float64) {
	if payoff != 0 && len(p.right) > 0 {
		s.terms = append(s.terms, termGroup{peeling: p, sequences: sequences, payoff: payoff, first: s.rank})
		s.rank += len(p.right)
	}
}

// Mul32 implements efg.Operator.
func (s *Stored) Mul32(player int, dst, src []float32, workers sparse.Workers) {
	s.single().mul(player, dst, src, workers)
}

// Mul64 implements efg.Operator.
func (s *Stored) Mul64(player int, dst, src []float64, workers sparse.Workers) {
	s.double().mul(player, dst, src, workers)
}

// MulBound implements efg.Operator.
func (s *Stored) MulBound(player int, dst, src []float64) { s.factors.mulBound(player, dst, src) }

// Precise reports whether the payoffs are so large that float32 could overflow
// or lose the weights that offset them. It is meant for efg.Game.Precise.
func (s *Stored) Precise() bool {
	const limit = 1e20
	for _, c := range s.cells {
		for _, l := range c {
			if math.Abs(l.Fold)+math.Abs(l.Showdown) > limit {
				return true
			}
		}
	}
	return false
}

// Nonzeros counts the entries of M, L and R without building them. It is an
// upper bound where several payoffs fall on one pair of sequences.
func (s *Stored) Nonzeros() int64 {
	dense, scattered := s.count()
	return dense + scattered
}

// Memory estimates the bytes that products in both precisions will need.
func (s *Stored) Memory() int64 {
	const (
		bothFloats    = 4 + 8
		denseEntry    = bothFloats * 5 / 4      // with the holes in its run
		scatteredCopy = bothFloats + 2*2 + 2    // with its indices and padding
		scattered     = 2*scatteredCopy + 4 + 8 // by row, by column, and while transposing
		vectorEntry   = 2*bothFloats + 8 + 8    // scratch, row numbers, and counts while transposing
		buffers       = 8 << 20                 // the band being packed
	)
	inRuns, elsewhere := s.count()
	vectors := int64(s.factors.layout(0).Len() + s.factors.layout(1).Len() + s.rank)
	return inRuns*denseEntry + elsewhere*scattered + vectors*vectorEntry + buffers
}

// count divides the nonzeros into those of cells that are stored whole and the rest.
func (s *Stored) count() (dense, scattered int64) {
	pairs := int64(len(s.factors.Weights[0]) * len(s.factors.Weights[1]))
	for _, c := range s.cells {
		var whole cell
		var inWhole, inResiduals int64
		for _, l := range c {
			p, ok := s.peeled[l.deal]
			if !ok {
				whole = append(whole, l)
				continue
			}
			if l.Fold != 0 {
				inResiduals += p.fold.residualNonzeros
			}
			if l.Showdown != 0 {
				inResiduals += p.showdown.residualNonzeros
			}
		}
		if whole != nil {
			inWhole = whole.nonzeros()
		}
		dense += inWhole
		scattered += min(inResiduals, pairs-inWhole)
	}
	for _, g := range s.terms {
		scattered += g.termNonzeros
	}
	return dense, scattered
}

// cellsAt returns the cells of one of the first player's sequences.
func (s *Stored) cellsAt(sequence int) []cell {
	return equalRange(s.cells, sequence, func(c cell) int { return c.sequence(0) })
}

// termsAt returns the terms of one of the first player's sequences.
func (s *Stored) termsAt(sequence int) []termGroup {
	return equalRange(s.terms, sequence, func(g termGroup) int { return int(g.sequences[0]) })
}

// equalRange returns the elements with a given key, of a list sorted by key.
func equalRange[E any](list []E, want int, key func(E) int) []E {
	list = list[sort.Search(len(list), func(i int) bool { return key(list[i]) >= want }):]
	return list[:sort.Search(len(list), func(i int) bool { return key(list[i]) > want })]
}
