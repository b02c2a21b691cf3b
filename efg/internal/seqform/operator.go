package seqform

import (
	"fmt"
	"math"
	"sync"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/sparse"
)

// An operator presents a sparse matrix as the payoffs of a game with one lane. It
// builds the float32 matrix and the matrix of magnitudes only for a solver that
// asks for them.
type operator struct {
	double     *sparse.Matrix[float64]
	single     func() *sparse.Matrix[float32]
	magnitudes func() *sparse.Matrix[float64]
}

// NewOperator returns the operator whose first player has rows sequences and
// receives the entries, summed where they share a place.
func NewOperator(rows, cols int, entries []sparse.Entry) (efg.Operator, error) {
	m, err := sparse.New[float64](rows, cols, entries)
	if err != nil {
		return nil, err
	}
	m.DoNonZero(func(i, j int, v float64) {
		if math.IsInf(v, 0) || math.IsNaN(v) {
			err = fmt.Errorf("the payoff of sequences %d and %d is %v", i, j, v)
		}
	})
	if err != nil {
		return nil, err
	}
	return &operator{
		double:     m,
		single:     sync.OnceValue(func() *sparse.Matrix[float32] { return mapped[float32](m, func(v float64) float64 { return v }) }),
		magnitudes: sync.OnceValue(func() *sparse.Matrix[float64] { return mapped[float64](m, math.Abs) }),
	}, nil
}

// mapped applies f to each nonzero of m.
func mapped[T sparse.Float](m *sparse.Matrix[float64], f func(float64) float64) *sparse.Matrix[T] {
	entries := make([]sparse.Entry, 0, m.Nonzeros())
	m.DoNonZero(func(i, j int, v float64) {
		entries = append(entries, sparse.Entry{Row: int32(i), Col: int32(j), Value: f(v)})
	})
	rows, cols := m.Dims()
	result, err := sparse.New[T](rows, cols, entries)
	if err != nil {
		panic(err) // the places come from a matrix of the same shape
	}
	return result
}

func (o *operator) Mul32(player int, dst, src []float32, w efg.Workers) {
	mul(o.single(), player, dst, src, w)
}

func (o *operator) Mul64(player int, dst, src []float64, w efg.Workers) {
	mul(o.double, player, dst, src, w)
}

func (o *operator) MulBound(player int, dst, src []float64) {
	if player == 0 {
		o.magnitudes().Mul(dst, 1, src, nil)
	} else {
		o.magnitudes().MulTrans(dst, 1, src, nil)
	}
}

func mul[T sparse.Float](m *sparse.Matrix[T], player int, dst, src []T, w efg.Workers) {
	if player == 0 {
		m.Mul(dst, 1, src, w)
	} else {
		m.MulTrans(dst, -1, src, w)
	}
}
