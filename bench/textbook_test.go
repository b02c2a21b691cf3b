package bench

import (
	"slices"
	"sort"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/sparse"
)

// textbookCSR is the baseline for package sparse: three arrays and two loops.
type textbookCSR[T sparse.Float] struct {
	cols    int
	starts  []int
	columns []int32
	values  []T
}

func newTextbookCSR[T sparse.Float](rows, cols int, each func(visit func(i, j int, v float64))) *textbookCSR[T] {
	m := &textbookCSR[T]{cols: cols, starts: make([]int, rows+1)}
	each(func(i, _ int, _ float64) { m.starts[i+1]++ })
	for i := range rows {
		m.starts[i+1] += m.starts[i]
	}
	m.columns, m.values = make([]int32, m.starts[rows]), make([]T, m.starts[rows])
	next := slices.Clone(m.starts)
	each(func(i, j int, v float64) {
		m.columns[next[i]], m.values[next[i]] = int32(j), T(v)
		next[i]++
	})
	return m
}

func (m *textbookCSR[T]) rows() int { return len(m.starts) - 1 }

func (m *textbookCSR[T]) row(i int) ([]int32, []T) {
	return m.columns[m.starts[i]:m.starts[i+1]], m.values[m.starts[i]:m.starts[i+1]]
}

// transpose returns the transpose, with the columns of each row ascending.
func (m *textbookCSR[T]) transpose() *textbookCSR[T] {
	return newTextbookCSR[T](m.cols, m.rows(), func(visit func(i, j int, v float64)) {
		for i := range m.rows() {
			columns, values := m.row(i)
			for k, j := range columns {
				visit(int(j), i, float64(values[k]))
			}
		}
	})
}

// mul gives each worker an equal share of the nonzeros.
func (m *textbookCSR[T]) mul(dst, src []T, workers efg.Workers) {
	workers.Run(workers.Count(), func(part, _ int) {
		from, to := pool.Span(len(m.values)+1, part, workers.Count())
		starts := m.starts[:m.rows()]
		for i, end := sort.SearchInts(starts, from), sort.SearchInts(starts, to); i < end; i++ {
			columns, values := m.row(i)
			var sum T
			for k, v := range values {
				sum += v * src[columns[k]]
			}
			dst[i] = sum
		}
	})
}

func TestTextbookCSRDoesAllTheWork(t *testing.T) {
	// [ 1 0 2 ]
	// [ 0 3 0 ]
	// [ 0 0 0 ]
	m := &textbookCSR[float64]{3, []int{0, 2, 3, 3}, []int32{0, 2, 1}, []float64{1, 2, 3}}
	team := pool.New(2)
	defer team.Close()
	got, src := []float64{-1, -1, -1}, []float64{1, 10, 100}
	if m.mul(got, src, team); !slices.Equal(got, []float64{201, 30, 0}) {
		t.Errorf("the product is %v", got)
	}
	if m.transpose().mul(got, src, team); !slices.Equal(got, []float64{1, 30, 2}) {
		t.Errorf("the transposed product is %v", got)
	}
}
