package kron

import (
	"sync"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/sparse"
)

// The running sums subtract the blocked hands from the whole range, which loses as
// many digits as the ranges' overlap has leading zeros. Below these overlaps a
// product needs float64, and then mulPairwise.
const (
	overlapForFloat32 = 0.05
	overlapForSums    = 1e-3
)

// Sweep is the matrix-free operator, which --engine calls kron. With hands sorted
// by strength, the opposing reach that a hand beats is a running total less a
// running total for each of its cards, so a product takes time linear in the
// number of hands.
//
// For ranges that block each other almost wholly, rounding would swamp those
// differences, so the operator visits every pair of hands instead.
type Sweep struct {
	factors Factors
	overlap float64
	single  [2]lazyPlan[float32]
	double  [2]lazyPlan[float64]
}

// NewSweep returns the operator for f.
func NewSweep(f Factors) (*Sweep, error) {
	if err := f.validate(); err != nil {
		return nil, err
	}
	s := &Sweep{factors: f}
	for board := range f.blocks {
		if s.overlap < overlapForFloat32 {
			s.overlap = max(s.overlap, board.Deal.overlap(f.Weights))
		}
	}
	return s, nil
}

// sumByCard returns the weight of the hands that are present, and of those that hold each card.
func sumByCard(hands []Hand, weights []float64) (total float64, byCard [cards.DeckSize]float64) {
	for lane, h := range hands {
		if !h.absent() {
			total += weights[lane]
			byCard[h.Cards[0]] += weights[lane]
			byCard[h.Cards[1]] += weights[lane]
		}
	}
	return total, byCard
}

// overlap returns the probability that hands drawn independently are compatible.
func (d *Deal) overlap(weights [2][]float64) (sum float64) {
	total, byCard := sumByCard(d.hands[1], weights[1])
	// Leaving out the hand with both cards, which is taken away twice, makes a
	// lower bound; that errs toward more precision.
	for lane, h := range d.hands[0] {
		if !h.absent() {
			sum += weights[0][lane] * max(total-byCard[h.Cards[0]]-byCard[h.Cards[1]], 0)
		}
	}
	return sum
}

// Precise reports that float32 is too coarse for these ranges.
func (s *Sweep) Precise() bool { return s.overlap < overlapForFloat32 }

// Mul32 implements efg.Operator.
func (s *Sweep) Mul32(player int, dst, src []float32, workers sparse.Workers) {
	multiply(s, &s.single[player], &products32, player, dst, src, workers)
}

// Mul64 implements efg.Operator.
func (s *Sweep) Mul64(player int, dst, src []float64, workers sparse.Workers) {
	multiply(s, &s.double[player], &products64, player, dst, src, workers)
}

// MulBound implements efg.Operator.
func (s *Sweep) MulBound(player int, dst, src []float64) { s.factors.mulBound(player, dst, src) }

// The scratch memory outlives operators, as a sweep builds one for each stack.
var products32, products64 sync.Pool

type lazyPlan[T float32 | float64] struct {
	once sync.Once
	plan *plan[T]
}

func multiply[T float32 | float64](s *Sweep, lazy *lazyPlan[T], products *sync.Pool,
	player int, dst, src []T, workers sparse.Workers) {
	if len(dst) != s.factors.layout(player).Len() || len(src) != s.factors.layout(1-player).Len() {
		panic("kron: a vector has the wrong length")
	}
	if s.overlap < overlapForSums {
		mulPairwise(s.factors, player, dst, src)
		return
	}
	if workers == nil {
		workers = pool.Serial
	}
	lazy.once.Do(func() { lazy.plan = newPlan[T](s.factors, player) })
	p, ok := products.Get().(*product[T])
	if !ok {
		p = newProduct[T]()
	}
	p.run(lazy.plan, dst, src, workers)
	products.Put(p)
}
