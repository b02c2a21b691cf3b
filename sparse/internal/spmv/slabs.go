package spmv

import "unsafe"

// Height is the number of rows in a slab.
const Height = 8

// A slab is Height rows stored side by side, each padded with zeros to the same
// width. A row may occur more than once. The kernels know its layout.
type slab struct {
	rows  [Height]uint16
	width uint16
}

// Slabs is a tile of scattered entries. Its rows are multiplied Height at a
// time, which hides the latency of their sums; when they also come in order of
// length, there is little padding and the loop's exit is predictable. The zero
// value is an empty tile.
type Slabs[T Float] struct {
	slabs      []slab
	columns    [][Height]uint16
	values     [][Height]T
	rows, cols int
}

// A Piece is a part of a row, with at least one entry and fewer than MaxExtent.
type Piece[T Float] struct {
	Row     uint16
	Columns []int32
	Values  []T
}

// NewSlabs returns the sum of the pieces, which are best ordered by length.
// Their column origin becomes the tile's column 0.
func NewSlabs[T Float](pieces []Piece[T], origin int) Slabs[T] {
	t := Slabs[T]{slabs: make([]slab, (len(pieces)+Height-1)/Height)}
	steps := 0
	for i, p := range pieces {
		s := &t.slabs[i/Height]
		if width := uint16(len(p.Columns)); width > s.width {
			steps += int(width - s.width)
			s.width = width
		}
		s.rows[i%Height] = p.Row
		t.rows = max(t.rows, int(p.Row)+1)
	}
	t.columns, t.values = make([][Height]uint16, steps), make([][Height]T, steps)
	first := 0
	for i, p := range pieces {
		for k, c := range p.Columns {
			col := uint16(int(c) - origin)
			t.columns[first+k][i%Height], t.values[first+k][i%Height] = col, p.Values[k]
			t.cols = max(t.cols, int(col)+1)
		}
		if i%Height == Height-1 {
			first += int(t.slabs[i/Height].width)
		}
	}
	return t
}

// Bytes returns the size of what a product reads from t.
func (t *Slabs[T]) Bytes() int64 {
	return int64(len(t.slabs))*int64(unsafe.Sizeof(slab{})) + int64(len(t.values))*Height*int64(2+unsafe.Sizeof(T(0)))
}

// MulAdd computes y += alpha·t·x.
func (t *Slabs[T]) MulAdd(y []T, alpha T, x []T) {
	if len(t.slabs) == 0 {
		return
	}
	_, _ = y[t.rows-1], x[t.cols-1]
	if k := current[T](); k == nil {
		dotSlabsGo(t, y, alpha, x)
	} else {
		k.DotSlabs(&t.slabs[0].rows[0], len(t.slabs), &t.columns[0][0], address(t.values),
			address(y), address(x), float64(alpha))
	}
}

// At returns the entry at (row, col).
func (t *Slabs[T]) At(row, col int) (sum T) {
	first := 0
	for _, s := range t.slabs {
		for lane, r := range s.rows {
			for k := first; int(r) == row && k < first+int(s.width); k++ {
				if int(t.columns[k][lane]) == col {
					sum += t.values[k][lane]
				}
			}
		}
		first += int(s.width)
	}
	return sum
}

// Each calls visit for every nonzero.
func (t *Slabs[T]) Each(visit func(row, col int, v T)) {
	k := 0
	for _, s := range t.slabs {
		for range s.width {
			for lane, v := range &t.values[k] {
				if v != 0 {
					visit(int(s.rows[lane]), int(t.columns[k][lane]), v)
				}
			}
			k++
		}
	}
}

func dotSlabsGo[T Float](t *Slabs[T], y []T, alpha T, x []T) {
	columns, values := t.columns, t.values
	for i := range t.slabs {
		s := &t.slabs[i]
		var s0, s1, s2, s3, s4, s5, s6, s7 T
		for k := range s.width {
			c, v := &columns[k], &values[k]
			s0 += v[0] * x[c[0]]
			s1 += v[1] * x[c[1]]
			s2 += v[2] * x[c[2]]
			s3 += v[3] * x[c[3]]
			s4 += v[4] * x[c[4]]
			s5 += v[5] * x[c[5]]
			s6 += v[6] * x[c[6]]
			s7 += v[7] * x[c[7]]
		}
		for lane, sum := range [Height]T{s0, s1, s2, s3, s4, s5, s6, s7} {
			y[s.rows[lane]] += alpha * sum
		}
		columns, values = columns[s.width:], values[s.width:]
	}
}
