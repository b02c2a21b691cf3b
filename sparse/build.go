package sparse

import (
	"errors"
	"fmt"
	"math"

	"github.com/metanash/metanash/sparse/internal/spmv"
)

// An Entry is a value and its place in a matrix.
type Entry struct {
	Row, Col int32
	Value    float64
}

// New returns the rows × cols matrix with the given entries, which may come in
// any order. Entries that share a place are summed in float64. It takes time
// linear in the dimensions and the number of entries.
func New[T Float](rows, cols int, entries []Entry) (*Matrix[T], error) {
	if err := checkDims(rows, cols); err != nil {
		return nil, err
	}
	for k, e := range entries {
		if e.Row < 0 || int(e.Row) >= rows || e.Col < 0 || int(e.Col) >= cols {
			return nil, fmt.Errorf("sparse: entry %d at (%d, %d) lies outside a %d×%d matrix",
				k, e.Row, e.Col, rows, cols)
		}
	}
	entries = sortedBy(entries, cols, func(e Entry) int32 { return e.Col })
	entries = sortedBy(entries, rows, func(e Entry) int32 { return e.Row })
	var columns []int32
	var values []T
	return FromRows(rows, cols, func(i int) ([]int32, []T) {
		columns, values = columns[:0], values[:0]
		for len(entries) > 0 && int(entries[0].Row) == i {
			col, sum := entries[0].Col, 0.0
			for ; len(entries) > 0 && int(entries[0].Row) == i && entries[0].Col == col; entries = entries[1:] {
				sum += entries[0].Value
			}
			columns, values = append(columns, col), append(values, T(sum))
		}
		return columns, values
	})
}

// sortedBy is a stable counting sort by a key in [0, keys).
func sortedBy(entries []Entry, keys int, key func(Entry) int32) []Entry {
	next := make([]int, keys+1)
	for _, e := range entries {
		next[key(e)+1]++
	}
	for k := range keys {
		next[k+1] += next[k]
	}
	sorted := make([]Entry, len(entries))
	for _, e := range entries {
		k := key(e)
		sorted[next[k]] = e
		next[k]++
	}
	return sorted
}

// FromRows returns the rows × cols matrix whose row i is row(i). It asks for
// each row once, in order, and packs them as they come, so that a large matrix
// never exists in a looser form. Columns must ascend strictly. Zero values are
// dropped, and row may reuse its slices.
func FromRows[T Float](rows, cols int, row func(i int) (columns []int32, values []T)) (*Matrix[T], error) {
	if err := checkDims(rows, cols); err != nil {
		return nil, err
	}
	if row == nil {
		return nil, errors.New("sparse: there is no function for the rows")
	}
	b := builder[T]{cols: cols, dense: newDenseBuilder[T](cols)}
	for i := range rows {
		columns, values := row(i)
		if err := b.readRow(columns, values); err != nil {
			return nil, fmt.Errorf("sparse: row %d: %w", i, err)
		}
		b.packRow(i)
	}
	m := &Matrix[T]{rows: rows, cols: cols, nonzeros: b.nonzeros, dense: b.dense.finish()}
	m.scattered[plain] = b.scattered.finish()
	m.scattered[transposed] = m.scattered[plain].transpose(cols)
	return m, nil
}

func checkDims(rows, cols int) error {
	if rows < 0 || cols < 0 || rows > math.MaxInt32 || cols > math.MaxInt32 {
		return fmt.Errorf("sparse: dimensions %d×%d are not between 0 and %d", rows, cols, math.MaxInt32)
	}
	return nil
}

// A builder divides each row between the two formats.
type builder[T Float] struct {
	cols      int
	nonzeros  int64
	dense     *denseBuilder[T]
	scattered scatteredBuilder[T]
	columns   []int32 // the current row's nonzeros
	values    []T
}

func (b *builder[T]) readRow(columns []int32, values []T) error {
	if len(columns) != len(values) {
		return fmt.Errorf("%d columns but %d values", len(columns), len(values))
	}
	kept, keptValues := b.columns[:0], b.values[:0]
	previous := int32(-1)
	for k, col := range columns {
		if col <= previous || int(col) >= b.cols {
			return fmt.Errorf("column %d is out of order or outside [0, %d)", col, b.cols)
		}
		previous = col
		if values[k] != 0 {
			kept, keptValues = append(kept, col), append(keptValues, values[k])
		}
	}
	b.columns, b.values = kept, keptValues
	b.nonzeros += int64(len(kept))
	return nil
}

// packRow stores the chunks that are at least half full as runs. A last chunk
// that the edge of the matrix cuts short is scattered, however full.
func (b *builder[T]) packRow(i int) {
	for columns, values := b.columns, b.values; len(columns) > 0; {
		first := int(columns[0]) / spmv.Chunk * spmv.Chunk
		var chunk [spmv.Chunk]T
		n := 0
		for ; n < len(columns) && int(columns[n]) < first+spmv.Chunk; n++ {
			chunk[uint32(columns[n])%spmv.Chunk] = values[n]
		}
		if n >= spmv.Chunk/2 && first+spmv.Chunk <= b.cols {
			b.dense.add(i, first, &chunk)
		} else {
			b.scattered.add(columns[:n], values[:n])
		}
		columns, values = columns[n:], values[n:]
	}
	b.scattered.endRow()
}
