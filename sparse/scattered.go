package sparse

import (
	"slices"
	"sort"

	"github.com/metanash/metanash/sparse/internal/spmv"
)

const (
	scatteredPanel = 1 << 15 // columns in a tile: its part of src stays in the L2 cache
	bandNonzeros   = 1 << 15 // a band ends once it holds this many entries,
	bandRows       = 1 << 12 // or this many rows
	maxPiece       = 128     // longer rows are cut, which bounds a tile's padding
)

type scatteredTile[T Float] struct {
	col int
	spmv.Slabs[T]
}

// A scatteredBand is the rows [first, end), which one worker multiplies.
type scatteredBand[T Float] struct {
	first, end int
	tiles      []scatteredTile[T]
}

// scatteredTiles is the part of a matrix that lies outside its runs. The bands
// cover every row, empty ones included.
type scatteredTiles[T Float] []scatteredBand[T]

func (b *scatteredBand[T]) mul(op *operands[T]) {
	dst := op.dst[b.first:b.end]
	clear(dst)
	for i := range b.tiles {
		t := &b.tiles[i]
		t.MulAdd(dst, op.alpha, op.src[t.col:])
	}
}

func (s scatteredTiles[T]) at(i, j int) T {
	band := s[sort.Search(len(s), func(b int) bool { return s[b].end > i })]
	for _, t := range band.tiles {
		if t.col == j-j%scatteredPanel {
			return t.At(i-band.first, j-t.col)
		}
	}
	return 0
}

func (s scatteredTiles[T]) each(visit func(i, j int, v T)) {
	for _, band := range s {
		for _, t := range band.tiles {
			t.Each(func(i, j int, v T) { visit(band.first+i, t.col+j, v) })
		}
	}
}

func (s scatteredTiles[T]) bytes() (n int64) {
	for _, band := range s {
		for _, t := range band.tiles {
			n += t.Bytes()
		}
	}
	return n
}

// transpose returns the tiles of the transpose of s, which has cols columns.
func (s scatteredTiles[T]) transpose(cols int) scatteredTiles[T] {
	next := make([]int, cols+1) // where each column's next entry goes
	s.each(func(_, j int, _ T) { next[j+1]++ })
	for j := range cols {
		next[j+1] += next[j]
	}
	rows, values := make([]int32, next[cols]), make([]T, next[cols])
	s.each(func(i, j int, v T) {
		rows[next[j]], values[next[j]] = int32(i), v
		next[j]++
	})
	var b scatteredBuilder[T]
	start := 0
	for _, end := range next[:cols] {
		b.add(rows[start:end], values[start:end])
		b.endRow()
		start = end
	}
	return b.finish()
}

// scatteredBuilder gathers rows one band at a time.
type scatteredBuilder[T Float] struct {
	bands   scatteredTiles[T]
	first   int   // the current band's first row
	ends    []int // where each of its rows ends in columns and values
	columns []int32
	values  []T

	pieces, sorted []spmv.Piece[T]
	keys           []uint64
}

// add extends the current row. Any order of columns is right; ascending is fastest.
func (b *scatteredBuilder[T]) add(columns []int32, values []T) {
	b.columns, b.values = append(b.columns, columns...), append(b.values, values...)
}

func (b *scatteredBuilder[T]) endRow() {
	b.ends = append(b.ends, len(b.columns))
	if len(b.columns) >= bandNonzeros || len(b.ends) == bandRows {
		b.endBand()
	}
}

func (b *scatteredBuilder[T]) finish() scatteredTiles[T] {
	if len(b.ends) > 0 {
		b.endBand()
	}
	return b.bands
}

func (b *scatteredBuilder[T]) endBand() {
	b.cutRows()
	band := scatteredBand[T]{first: b.first, end: b.first + len(b.ends)}
	for pieces := b.sortPieces(); len(pieces) > 0; {
		panel := panelOf(pieces[0])
		n := sort.Search(len(pieces), func(i int) bool { return panelOf(pieces[i]) > panel })
		col := panel * scatteredPanel
		band.tiles = append(band.tiles, scatteredTile[T]{col, spmv.NewSlabs(pieces[:n], col)})
		pieces = pieces[n:]
	}
	b.bands = append(b.bands, band)
	b.first = band.end
	b.ends, b.columns, b.values = b.ends[:0], b.columns[:0], b.values[:0]
}

func panelOf[T Float](p spmv.Piece[T]) int { return int(p.Columns[0]) / scatteredPanel }

// cutRows cuts the band's rows into pieces that each lie in one panel.
func (b *scatteredBuilder[T]) cutRows() {
	b.pieces = b.pieces[:0]
	start := 0
	for row, end := range b.ends {
		for start < end {
			panel, stop := b.columns[start]/scatteredPanel, start+1
			for stop < min(end, start+maxPiece) && b.columns[stop]/scatteredPanel == panel {
				stop++
			}
			piece := spmv.Piece[T]{Row: uint16(row), Columns: b.columns[start:stop], Values: b.values[start:stop]}
			b.pieces = append(b.pieces, piece)
			start = stop
		}
	}
}

// sortPieces orders the pieces by panel, then from long to short, then by row.
func (b *scatteredBuilder[T]) sortPieces() []spmv.Piece[T] {
	b.keys, b.sorted = b.keys[:0], b.sorted[:0]
	for i, p := range b.pieces {
		b.keys = append(b.keys, uint64(panelOf(p))<<48|uint64(maxPiece-len(p.Columns))<<32|uint64(i))
	}
	slices.Sort(b.keys)
	for _, key := range b.keys {
		b.sorted = append(b.sorted, b.pieces[uint32(key)])
	}
	return b.sorted
}
