package sparse

import (
	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/freelist"
)

// Float is the element type of a Matrix.
type Float interface{ float32 | float64 }

// Workers shares a loop between goroutines.
type Workers = efg.Workers

// A Matrix is an immutable sparse matrix. It is a gonum mat.Matrix and a
// mat.NonZeroDoer.
type Matrix[T Float] struct {
	rows, cols int
	nonzeros   int64
	dense      denseTiles[T]
	scattered  [2]scatteredTiles[T] // by direction
	products   freelist.List[product[T]]
}

// Dims returns the numbers of rows and columns.
func (m *Matrix[T]) Dims() (rows, cols int) { return m.rows, m.cols }

// At returns the entry in row i and column j. It searches a tile, so prefer
// DoNonZero for reading many entries.
func (m *Matrix[T]) At(i, j int) float64 {
	if i < 0 || i >= m.rows {
		panic(mat.ErrRowAccess)
	}
	if j < 0 || j >= m.cols {
		panic(mat.ErrColAccess)
	}
	return float64(m.dense.at(i, j) + m.scattered[plain].at(i, j))
}

// T returns a view of the transpose.
func (m *Matrix[T]) T() mat.Matrix { return mat.Transpose{Matrix: m} }

// DoNonZero calls fn once for each nonzero, in no particular order.
func (m *Matrix[T]) DoNonZero(fn func(i, j int, v float64)) {
	visit := func(i, j int, v T) { fn(i, j, float64(v)) }
	m.dense.each(visit)
	m.scattered[plain].each(visit)
}

// Nonzeros returns the number of nonzero entries.
func (m *Matrix[T]) Nonzeros() int64 { return m.nonzeros }

// Bytes returns the memory that the entries and their indices take.
func (m *Matrix[T]) Bytes() int64 {
	return m.dense.bytes() + m.scattered[plain].bytes() + m.scattered[transposed].bytes()
}
