package sparse

import (
	"cmp"
	"slices"

	"github.com/metanash/metanash/sparse/internal/spmv"
)

const (
	densePanel      = 1 << 11 // columns in a tile: its part of a vector stays in the L1 cache
	denseBandChunks = 1 << 15 // a band of rows ends once it holds this many chunks
)

type denseTile[T Float] struct {
	row, col int
	spmv.Runs[T]
}

// denseTiles is the part of a matrix that is stored as runs. Tiles that write
// the same entries of dst form a group: a band of rows for the plain product,
// a panel of columns for the transposed one.
type denseTiles[T Float] struct {
	groups [2][][]*denseTile[T] // by direction
}

func (d *denseTiles[T]) mulAdd(group int, op *operands[T]) {
	for _, t := range d.groups[op.direction][group] {
		if op.direction == plain {
			t.MulAdd(op.dst[t.row:], op.alpha, op.src[t.col:])
		} else {
			t.MulTransAdd(op.dst[t.col:], op.alpha, op.src[t.row:])
		}
	}
}

func (d *denseTiles[T]) at(i, j int) T {
	for _, band := range slices.Backward(d.groups[plain]) {
		if band[0].row > i {
			continue
		}
		for _, t := range band {
			if t.col == j-j%densePanel {
				return t.At(i-t.row, j-t.col)
			}
		}
		break
	}
	return 0
}

func (d *denseTiles[T]) each(visit func(i, j int, v T)) {
	for _, band := range d.groups[plain] {
		for _, t := range band {
			t.Each(func(i, j int, v T) { visit(t.row+i, t.col+j, v) })
		}
	}
}

func (d *denseTiles[T]) bytes() (n int64) {
	for _, band := range d.groups[plain] {
		n += groupBytes(band)
	}
	return n
}

func groupBytes[T Float](group []*denseTile[T]) (n int64) {
	for _, t := range group {
		n += t.Bytes()
	}
	return n
}

// denseBuilder gathers chunks, given in row-major order, one band at a time.
type denseBuilder[T Float] struct {
	bands       [][]*denseTile[T]
	open        []*spmv.Runs[T] // the current band's tile in each panel, or nil
	spare       []*spmv.Runs[T]
	used        []int // the panels that have an open tile
	row, chunks int   // the current band's first row and size
	lastRow     int
}

func newDenseBuilder[T Float](cols int) *denseBuilder[T] {
	return &denseBuilder[T]{open: make([]*spmv.Runs[T], cols/densePanel+1)}
}

func (b *denseBuilder[T]) add(row, col int, chunk *[spmv.Chunk]T) {
	if row != b.lastRow && (b.chunks >= denseBandChunks || row-b.row >= spmv.MaxExtent) {
		b.endBand()
		b.row = row
	}
	panel := col / densePanel
	if b.open[panel] == nil {
		if len(b.used) == len(b.spare) {
			b.spare = append(b.spare, new(spmv.Runs[T]))
		}
		b.open[panel] = b.spare[len(b.used)]
		b.used = append(b.used, panel)
	}
	b.open[panel].Append(uint16(row-b.row), uint16(col%densePanel), chunk)
	b.lastRow = row
	b.chunks++
}

func (b *denseBuilder[T]) endBand() {
	var band []*denseTile[T]
	for _, panel := range b.used {
		band = append(band, &denseTile[T]{row: b.row, col: panel * densePanel, Runs: b.open[panel].Take()})
		b.open[panel] = nil
	}
	if band != nil {
		b.bands = append(b.bands, band)
	}
	b.used, b.chunks = b.used[:0], 0
}

func (b *denseBuilder[T]) finish() denseTiles[T] {
	b.endBand()
	panels := make([][]*denseTile[T], len(b.open))
	for _, band := range b.bands {
		for _, t := range band {
			panels[t.col/densePanel] = append(panels[t.col/densePanel], t)
		}
	}
	panels = slices.DeleteFunc(panels, func(p []*denseTile[T]) bool { return p == nil })
	// Panels differ in size. Workers end together if the large ones go first.
	slices.SortStableFunc(panels, func(p, q []*denseTile[T]) int { return cmp.Compare(groupBytes(q), groupBytes(p)) })
	return denseTiles[T]{groups: [2][][]*denseTile[T]{plain: b.bands, transposed: panels}}
}
