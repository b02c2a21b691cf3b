package street

import (
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A Table has a row of Columns entries for each lane, after a row of zeros that
// stands for hands which are absent.
type Table[T vec.Float] []T

// TableLen returns the number of entries in a table over the given number of lanes.
func TableLen[T vec.Float](lanes int) int { return (1 + Padded(lanes)) * Columns[T]() }

// rowScale is what row numbers are multiplied by in the lists that the kernels
// read, so that one address can scale them to bytes.
const rowScale = 8

func scaledRow(lane int) uint16 { return uint16((1 + lane) * rowScale) }

// Absent is the lane of a hand that is not there.
const Absent = -1

// A LaneMap relates the lanes of a board to those of the board before it, which
// has one card fewer.
type LaneMap struct {
	rows        []uint16 // of the earlier board's table, for each padded lane
	parentLanes int
}

// NewLaneMap takes the earlier lane of each lane.
func NewLaneMap(parents []int) LaneMap {
	m := LaneMap{rows: make([]uint16, Padded(len(parents)))}
	for lane, parent := range parents {
		m.rows[lane] = scaledRow(parent)
		m.parentLanes = max(m.parentLanes, parent+1)
	}
	return m
}

// Parent returns the earlier lane of a lane.
func (m LaneMap) Parent(lane int) int { return int(m.rows[lane])/rowScale - 1 }

// Tables is the kernels on tables, with the scratch memory of a showdown. Each
// goroutine needs its own.
type Tables[T vec.Float] struct {
	kernels tableKernels[T]
	scratch []T
	idle    Ahead // fetches nothing
}

type tableKernels[T vec.Float] struct {
	ToTable   func(table, slots []T, lanes int)
	FromTable func(slots, table []T, lanes int)
	Gather    func(slots, table []T, rows []uint16)
	Scatter   func(table, slots, weights []T, rows []uint16)

	Showdown, ShowdownOfBuckets             showdownKernel[T]
	UnevenShowdown, UnevenShowdownOfBuckets showdownKernel[T]

	Expand                       func(dst []T, entries []uint16)
	Multiply, MultiplyTransposed func(dst, src, panel []T, dstRows, srcRows int)
	AddRows                      func(dst, src, factors, weights []T, to, from []uint16)
}

// The rows at which the tables of a showdown's scratch memory begin.
const (
	reachTable  = 0
	paidTable   = reachTable + 1 + MaxLanes
	valueTable  = paidTable + 1 + MaxLanes
	cardTable   = valueTable + 1 + MaxLanes
	comboTable  = cardTable + deckSize
	scratchRows = comboTable + comboRows
)

const deckSize = cards.DeckSize

// NewTables returns the kernels in force. Free releases them.
func NewTables[T vec.Float]() *Tables[T] {
	t := &Tables[T]{kernels: tableKernelsOf[T](current()), scratch: vec.Zeros[T](scratchRows * Columns[T]())}
	fillCombos(t.scratch[comboTable*Columns[T]():])
	return t
}

// TablesBytes is the memory that NewTables takes.
const TablesBytes = scratchRows * rowBytes

// Free gives the scratch memory back.
func (t *Tables[T]) Free() { vec.Put(&t.scratch) }

// ToTable transposes one plane of the Columns slots from first on into a table.
func (t *Tables[T]) ToTable(table Table[T], slots Slots[T], first int, plane Plane, lanes int) {
	lanes = Padded(lanes)
	t.kernels.ToTable(table[Columns[T]():TableLen[T](lanes)], slots.group(first, plane, lanes), lanes)
}

// FromTable undoes ToTable.
func (t *Tables[T]) FromTable(slots Slots[T], first int, plane Plane, table Table[T], lanes int) {
	lanes = Padded(lanes)
	t.kernels.FromTable(slots.group(first, plane, lanes), table[Columns[T]():TableLen[T](lanes)], lanes)
}

// Gather is FromTable for a table over the lanes of the earlier board.
func (t *Tables[T]) Gather(slots Slots[T], first int, plane Plane, table Table[T], m LaneMap) {
	t.kernels.Gather(slots.group(first, plane, len(m.rows)), table[:TableLen[T](m.parentLanes)], m.rows)
}

// Scatter adds the Value of each lane, times the lane's weight, to a table over
// the lanes of the earlier board. The padding goes to the table's first row.
func (t *Tables[T]) Scatter(table Table[T], slots Slots[T], first int, weights []T, m LaneMap) {
	lanes := len(m.rows)
	t.kernels.Scatter(table[:TableLen[T](m.parentLanes)], slots.group(first, Value, lanes), weights[:lanes], m.rows)
}
