package seqform

import (
	"fmt"
	"math"
	"sync"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/sparse"
)

// An Entry is a nonzero of the first player's payoff matrix.
type Entry = bundle.Entry

// An Operator presents a list of entries as the payoffs of a game with one lane. It
// builds a sparse matrix only for a solver that asks for products.
type Operator struct {
	entries []Entry
	double  func() *sparse.Matrix[float64]
	single  func() *sparse.Matrix[float32]

	// extraBound covers a known rounding error of the expected payoffs. A bracket is widened
	// in proportion to MulBound's figures, so MulBound adds it, at the pair of empty sequences.
	// That pair is always played, and affects no solver's step size.
	extraBound float64
	blur       float64
}

// NewOperator returns the operator whose first player has rows sequences and
// receives the entries, which should each have a place of their own. It keeps the slice.
func NewOperator(rows, cols int, entries []Entry) (*Operator, error) {
	for _, e := range entries {
		if e.Value-e.Value != 0 || uint(e.Row) >= uint(rows) || uint(e.Col) >= uint(cols) {
			return nil, fmt.Errorf("the payoff of sequences %d and %d is %v, in a game that has %d and %d",
				e.Row, e.Col, e.Value, rows, cols)
		}
	}
	return newOperator(rows, cols, entries), nil
}

func newOperator(rows, cols int, entries []Entry) *Operator {
	return &Operator{
		entries: entries,
		double:  lazyMatrix[float64](rows, cols, entries),
		single:  lazyMatrix[float32](rows, cols, entries),
	}
}

func lazyMatrix[T sparse.Float](rows, cols int, entries []Entry) func() *sparse.Matrix[T] {
	return sync.OnceValue(func() *sparse.Matrix[T] {
		listed := make([]sparse.Entry, len(entries))
		for i, e := range entries {
			listed[i] = sparse.Entry(e)
		}
		m, err := sparse.New[T](rows, cols, listed)
		if err != nil {
			panic(err) // NewOperator has checked the places
		}
		return m
	})
}

// Entries implements bundle.Listed.
func (o *Operator) Entries() []Entry { return o.entries }

// Blur returns the blur that Builder.Finish was given.
func (o *Operator) Blur() float64 { return o.blur }

// Mul32 implements efg.Operator.
func (o *Operator) Mul32(player int, dst, src []float32, w efg.Workers) {
	mul(o.single(), player, dst, src, w)
}

// Mul64 implements efg.Operator.
func (o *Operator) Mul64(player int, dst, src []float64, w efg.Workers) {
	mul(o.double(), player, dst, src, w)
}

// MulOnce implements runner.Sparing.
func (o *Operator) MulOnce(player int, dst, src []float64) {
	clear(dst)
	for _, e := range o.entries {
		if player == 0 {
			dst[e.Row] += e.Value * src[e.Col]
		} else {
			dst[e.Col] -= e.Value * src[e.Row]
		}
	}
}

// MulBound implements efg.Operator.
func (o *Operator) MulBound(player int, dst, src []float64) {
	clear(dst)
	if player == 0 {
		// A row's entries come together, so their sum can stay in a register.
		row, sum := int32(0), 0.0
		for _, e := range o.entries {
			if e.Row != row {
				dst[row] += sum
				row, sum = e.Row, 0
			}
			sum += math.Abs(e.Value) * src[e.Col]
		}
		dst[row] += sum
	} else {
		for _, e := range o.entries {
			dst[e.Col] += math.Abs(e.Value) * src[e.Row]
		}
	}
	dst[0] += o.extraBound * src[0]
}

func mul[T sparse.Float](m *sparse.Matrix[T], player int, dst, src []T, w efg.Workers) {
	if player == 0 {
		m.Mul(dst, 1, src, w)
	} else {
		m.MulTrans(dst, -1, src, w)
	}
}

// Relist implements reduce.Operator.
func (o *Operator) Relist(rows, cols int, entries []Entry) efg.Operator {
	return newOperator(rows, cols, entries)
}
