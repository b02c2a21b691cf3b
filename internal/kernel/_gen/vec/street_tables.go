package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	rowBytes   = 64 // of a table of package street
	pieceBytes = 16 // shuffles are cheap within so many bytes of a register
)

// transposeLoads turns a square in memory, of a register's width, about its
// diagonal. The loads themselves move each piece to its place in a register, which
// leaves only the cheap shuffles.
func (t target) transposeLoads(row func(i int) operand.Mem, emit func(column int, v vector)) {
	side := pieceBytes / t.element
	for piece := range t.bytes / pieceBytes {
		square := make([]vector, side)
		for i := range square {
			v := t.register()
			if from := row(i).Offset(piece * pieceBytes); t.avx512() {
				build.VBROADCASTF32X4(from, v)
			} else {
				build.VBROADCASTF128(from, v)
			}
			for place := 1; place < t.bytes/pieceBytes; place++ {
				from := row(i + place*side).Offset(piece * pieceBytes)
				if t.avx512() {
					build.VINSERTF32X4(operand.U8(place), from, v, v)
				} else {
					build.VINSERTF128(operand.U8(place), from, v, v)
				}
			}
			square[i] = v
		}
		if t.single() {
			a, b, c, d := square[0], square[1], square[2], square[3]
			square = []vector{t.apply(build.VUNPCKLPS, b, a), t.apply(build.VUNPCKLPS, d, c), t.apply(build.VUNPCKHPS, b, a), t.apply(build.VUNPCKHPS, d, c)}
		}
		for i := 0; i < side; i += 2 {
			emit(piece*side+i, t.apply(build.VUNPCKLPD, square[i+1], square[i]))
			emit(piece*side+i+1, t.apply(build.VUNPCKHPD, square[i+1], square[i]))
		}
	}
}

// slotSquares runs body on each square of lanes and slots. It passes the square's
// byte offset in a row of a table, and the address of its part of each slot.
func (t target) slotSquares(lanes reg.Register, body func(offset int, slot func(i int) operand.Mem), advanceRows func()) {
	slots, end := base("slots"), build.GP64()
	build.LEAQ(t.row(slots, lanes), end)
	span(slots, end, t.bytes, func() {
		for offset := 0; offset < rowBytes; offset += t.bytes {
			body(offset, func(i int) operand.Mem { return at(slots, (offset+i*t.element)*slotLen) })
		}
		advanceRows()
	})
}

func (t target) toTable() {
	t.begin("toTable", "func(table, slots []T, lanes int)")
	table := base("table")
	t.slotSquares(integer("lanes"), func(offset int, slot func(int) operand.Mem) {
		t.transposeLoads(slot, func(lane int, v vector) { t.store(v, at(table, lane*rowBytes+offset)) })
	}, func() { advance(table, t.lanes()*rowBytes) })
	t.end()
}

func (t target) fromTable() {
	t.begin("fromTable", "func(slots, table []T, lanes int)")
	table := base("table")
	t.slotSquares(integer("lanes"), func(offset int, slot func(int) operand.Mem) {
		t.transposeLoads(func(lane int) operand.Mem { return at(table, lane*rowBytes+offset) }, func(i int, v vector) { t.store(v, slot(i)) })
	}, func() { advance(table, t.lanes()*rowBytes) })
	t.end()
}

// tableRow addresses the row of a table whose scaled number is at word.
func tableRow(table reg.Register, word operand.Mem) operand.Mem {
	return indexed(table, loadUint16(word), rowBytes/rowUnit)
}

func (t target) gatherLanes() {
	t.begin("gather", "func(slots, table []T, rows []uint16)")
	table, rows := base("table"), base("rows")
	t.slotSquares(length("rows"), func(offset int, slot func(int) operand.Mem) {
		t.transposeLoads(func(lane int) operand.Mem { return tableRow(table, at(rows, 2*lane)).Offset(offset) }, func(i int, v vector) { t.store(v, slot(i)) })
	}, func() { advance(rows, 2*t.lanes()) })
	t.end()
}

func (t target) scatterLanes() {
	t.begin("scatter", "func(table, slots, weights []T, rows []uint16)")
	restore := flushDenormals()
	table, rows, weights := base("table"), base("rows"), base("weights")
	t.slotSquares(length("rows"), func(offset int, slot func(int) operand.Mem) {
		t.transposeLoads(slot, func(lane int, v vector) {
			row := tableRow(table, at(rows, 2*lane)).Offset(offset)
			t.pick(build.VFMADD213PS, build.VFMADD213PD)(row, t.broadcast(at(weights, lane*t.element)), v)
			t.store(v, row)
		})
	}, func() {
		advance(rows, 2*t.lanes())
		advance(weights, t.bytes)
	})
	restore()
	t.end()
}
