package main

const rowBytes = 64 // of a table of package street

// slotSquares runs body on each square of lanes and slots. It passes the square's
// byte offset in a row of a table, and the address of its part of each slot.
func (t target) slotSquares(lanes scalar, body func(offset int, slot func(i int) address), advanceRows func()) {
	slots, end := base("slots"), cpu.NewScalar()
	cpu.Point(end, t.row(slots, lanes))
	span(slots, end, t.bytes, func() {
		for offset := 0; offset < rowBytes; offset += t.bytes {
			body(offset, func(i int) address { return at(slots, (offset+i*t.element)*slotLen) })
		}
		advanceRows()
	})
}

func (t target) toTable() {
	t.begin("toTable", "func(table, slots []T, lanes int)")
	table := base("table")
	t.slotSquares(integer("lanes"), func(offset int, slot func(int) address) {
		cpu.TransposeLoads(slot, func(lane int, v vector) { t.store(v, at(table, lane*rowBytes+offset)) })
	}, func() { advance(table, t.lanes()*rowBytes) })
	t.end()
}

func (t target) fromTable() {
	t.begin("fromTable", "func(slots, table []T, lanes int)")
	table := base("table")
	t.slotSquares(integer("lanes"), func(offset int, slot func(int) address) {
		row := func(lane int) address { return at(table, lane*rowBytes+offset) }
		cpu.TransposeLoads(row, func(i int, v vector) { t.store(v, slot(i)) })
	}, func() { advance(table, t.lanes()*rowBytes) })
	t.end()
}

// tableRow addresses the row of a table whose scaled number is at word.
func tableRow(table scalar, word address) address {
	return indexed(table, loadUint16(word), rowBytes/rowUnit)
}

func (t target) gatherLanes() {
	t.begin("gather", "func(slots, table []T, rows []uint16)")
	table, rows := base("table"), base("rows")
	t.slotSquares(length("rows"), func(offset int, slot func(int) address) {
		row := func(lane int) address { return tableRow(table, at(rows, 2*lane)).Offset(offset) }
		cpu.TransposeLoads(row, func(i int, v vector) { t.store(v, slot(i)) })
	}, func() { advance(rows, 2*t.lanes()) })
	t.end()
}

func (t target) scatterLanes() {
	t.begin("scatter", "func(table, slots, weights []T, rows []uint16)")
	restore := cpu.FlushDenormals()
	table, rows, weights := base("table"), base("rows"), base("weights")
	t.slotSquares(length("rows"), func(offset int, slot func(int) address) {
		cpu.TransposeLoads(slot, func(lane int, v vector) {
			row := tableRow(table, at(rows, 2*lane)).Offset(offset)
			t.store(t.mulAddOver(v, t.broadcast(at(weights, lane*t.element)), row), row)
		})
	}, func() {
		advance(rows, 2*t.lanes())
		advance(weights, t.bytes)
	})
	restore()
	t.end()
}
