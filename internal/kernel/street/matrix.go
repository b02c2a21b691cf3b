package street

import "github.com/metanash/metanash/internal/kernel/vec"

// A Matrix holds an int16 for each pair of a first player's lane and a second player's.
type Matrix struct {
	entries []uint16 // by rows, each plus matrixBias
	lanes   [2]int   // padded
}

const (
	matrixBias = 1 << 15
	// panelRows is how many rows of a Matrix are converted at once. They lie MaxLanes apart.
	panelRows = vec.Lanes
)

// NewMatrix returns a matrix of zeros.
func NewMatrix(rows, columns int) Matrix {
	m := Matrix{lanes: [2]int{Padded(rows), Padded(columns)}}
	m.entries = make([]uint16, m.lanes[0]*m.lanes[1])
	for i := range m.entries {
		m.entries[i] = matrixBias
	}
	return m
}

// MatrixBytes returns the memory that NewMatrix takes.
func MatrixBytes(rows, columns int) int64 { return 2 * int64(Padded(rows)) * int64(Padded(columns)) }

// Add adds to an entry.
func (m *Matrix) Add(row, column, term int) { m.entries[row*m.lanes[1]+column] += uint16(term) }

// At returns an entry.
func (m *Matrix) At(row, column int) int { return int(m.entries[row*m.lanes[1]+column]) - matrixBias }

// PanelLen is the length of the scratch memory that Multiply needs.
const PanelLen = panelRows * MaxLanes

// Multiply adds to each of a run of tables over a player's lanes the product of the matrix and the
// matching table over the other player's lanes. For the second player that takes the transpose.
func (t *Tables[T]) Multiply(dst, src []T, tables int, m *Matrix, player int, panel []T) {
	n, columns := Columns[T](), m.lanes[1]
	dstLen, srcLen := TableLen[T](m.lanes[player]), TableLen[T](m.lanes[1-player])
	panel = panel[:PanelLen]
	for first := 0; first < m.lanes[0] && columns > 0; first += panelRows {
		for row := range panelRows {
			t.kernels.Expand(panel[row*MaxLanes:][:columns], m.entries[(first+row)*columns:][:columns])
		}
		for i := range tables {
			to, from := dst[i*dstLen:][n:dstLen], src[i*srcLen:][n:srcLen]
			if player == 0 {
				t.kernels.Multiply(to[first*n:], from, panel, panelRows, columns)
			} else {
				t.kernels.MultiplyTransposed(to, from[first*n:], panel, columns, panelRows)
			}
		}
	}
}

// AddRows adds, for each lane of two maps of one length, the row of src that from names to the row of dst
// that to names. It multiplies the row by the lane's weight, and each column by its factor. The tables may
// be one, if the maps are.
func (t *Tables[T]) AddRows(dst Table[T], to LaneMap, src Table[T], from LaneMap, weights, factors []T) {
	dst, src = dst[:TableLen[T](to.parentLanes)], src[:TableLen[T](from.parentLanes)]
	t.kernels.AddRows(dst, src, factors[:Columns[T]()], weights[:len(to.rows)], to.rows, from.rows[:len(to.rows)])
}
