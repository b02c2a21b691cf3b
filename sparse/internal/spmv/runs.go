package spmv

import (
	"slices"
	"sort"
	"unsafe"
)

// Chunk is the number of consecutive columns that Runs stores together.
const Chunk = 16

// A run is a stretch of consecutive chunks in one row. The kernels know its layout.
type run struct{ row, col, chunks uint16 }

// Runs is a tile of long stretches of consecutive columns, holes stored as
// zeros. It needs no index for each entry, and no gather or scatter in either
// direction. The zero value is an empty tile.
type Runs[T Float] struct {
	runs       []run
	values     []T
	rows, cols int
}

// Append adds a chunk whose first entry is at (row, col). Chunks must arrive in
// row-major order.
func (t *Runs[T]) Append(row, col uint16, chunk *[Chunk]T) {
	last := len(t.runs) - 1
	if last >= 0 && t.runs[last].row == row && t.runs[last].end() == int(col) {
		t.runs[last].chunks++
	} else {
		t.runs = append(t.runs, run{row: row, col: col, chunks: 1})
	}
	t.values = append(t.values, chunk[:]...)
	t.rows, t.cols = max(t.rows, int(row)+1), max(t.cols, int(col)+Chunk)
}

func (r run) len() int { return int(r.chunks) * Chunk }
func (r run) end() int { return int(r.col) + r.len() }

// Take returns a copy of t with no spare capacity, and empties t for reuse.
func (t *Runs[T]) Take() Runs[T] {
	taken := Runs[T]{runs: slices.Clone(t.runs), values: slices.Clone(t.values), rows: t.rows, cols: t.cols}
	*t = Runs[T]{runs: t.runs[:0], values: t.values[:0]}
	return taken
}

// Bytes returns the size of what a product reads from t.
func (t *Runs[T]) Bytes() int64 {
	return int64(len(t.runs))*int64(unsafe.Sizeof(run{})) + int64(len(t.values))*int64(unsafe.Sizeof(T(0)))
}

// MulAdd computes y += alpha·t·x.
func (t *Runs[T]) MulAdd(y []T, alpha T, x []T) {
	if len(t.runs) == 0 {
		return
	}
	_, _ = y[t.rows-1], x[t.cols-1]
	if k := current[T](); k == nil {
		dotRunsGo(t, y, alpha, x)
	} else {
		k.DotRuns(&t.runs[0].row, len(t.runs), address(t.values), address(y), address(x), float64(alpha))
	}
}

// MulTransAdd computes y += alpha·tᵀ·x.
func (t *Runs[T]) MulTransAdd(y []T, alpha T, x []T) {
	if len(t.runs) == 0 {
		return
	}
	_, _ = y[t.cols-1], x[t.rows-1]
	if k := current[T](); k == nil {
		axpyRunsGo(t, y, alpha, x)
	} else {
		k.AxpyRuns(&t.runs[0].row, len(t.runs), address(t.values), address(y), address(x), float64(alpha))
	}
}

// At returns the entry at (row, col).
func (t *Runs[T]) At(row, col int) T {
	first := sort.Search(len(t.runs), func(i int) bool {
		r := t.runs[i]
		return int(r.row) > row || int(r.row) == row && r.end() > col
	})
	if first == len(t.runs) || int(t.runs[first].row) != row || int(t.runs[first].col) > col {
		return 0
	}
	offset := col - int(t.runs[first].col)
	for _, r := range t.runs[:first] {
		offset += r.len()
	}
	return t.values[offset]
}

// Each calls visit for every nonzero.
func (t *Runs[T]) Each(visit func(row, col int, v T)) {
	values := t.values
	for _, r := range t.runs {
		for k, v := range values[:r.len()] {
			if v != 0 {
				visit(int(r.row), int(r.col)+k, v)
			}
		}
		values = values[r.len():]
	}
}

func dotRunsGo[T Float](t *Runs[T], y []T, alpha T, x []T) {
	values := t.values
	for _, r := range t.runs {
		var s0, s1, s2, s3 T
		for v, in := values[:r.len()], x[r.col:]; len(v) >= 4 && len(in) >= 4; v, in = v[4:], in[4:] {
			s0 += v[0] * in[0]
			s1 += v[1] * in[1]
			s2 += v[2] * in[2]
			s3 += v[3] * in[3]
		}
		y[r.row] += alpha * (s0 + s1 + (s2 + s3))
		values = values[r.len():]
	}
}

func axpyRunsGo[T Float](t *Runs[T], y []T, alpha T, x []T) {
	values := t.values
	for _, r := range t.runs {
		scale := alpha * x[r.row]
		for v, out := values[:r.len()], y[r.col:]; len(v) >= 4 && len(out) >= 4; v, out = v[4:], out[4:] {
			out[0] += scale * v[0]
			out[1] += scale * v[1]
			out[2] += scale * v[2]
			out[3] += scale * v[3]
		}
		values = values[r.len():]
	}
}
