package main

import (
	"fmt"

	"github.com/metanash/metanash/internal/kernel/_gen/machine"
)

// The byte offsets in a hand of vec.Hands.
const (
	handLow = 2 * iota
	handHigh
	handRow
	handSame
	handBytes
)

const (
	cards = 52
	// rowUnit is what vec.Hands multiplies row numbers by, so that an address
	// can scale them to bytes.
	rowUnit = 8
	// blocksAhead is how far the transposing kernels prefetch: their stride
	// through a vector is too long for the hardware to follow.
	blocksAhead = 2
)

// field addresses the row of a table that a field of a hand names.
func (t target) field(table, hand scalar, offset int) address {
	return indexed(table, loadUint16(at(hand, offset)), t.bytes/rowUnit)
}

// tiles emits a loop over the blocks of a vector, as many as the kernel's
// parameter "blocks" says, and runs body on each register-wide part of a block.
// row(column) addresses that part in the row that the parameter "rows" gives for
// the column, and prefetches the same row of a later block.
func (t target) tiles(vectorName string, body func(part int, row func(column int) address)) {
	block, ahead, stride, offsets := base(vectorName), cpu.NewScalar(), integer("stride"), base("rows")
	scaleBy(stride, t.element)
	left := integer("blocks")
	repeat(left, func() {
		// The blocks past the last may be another core's.
		cpu.Point(ahead, indexed(block, stride, blocksAhead))
		cpu.MoveIfAtMost(left, blocksAhead, block, ahead)
		for part := range blockLanes / t.lanes() {
			body(part, func(column int) address {
				element := loadInt32(at(offsets, 4*column))
				if part*t.bytes%64 == 0 {
					cpu.Prefetch(t.row(ahead, element).Offset(part*t.bytes), 1)
				}
				return t.row(block, element).Offset(part * t.bytes)
			})
		}
		cpu.AddInteger(block, stride)
	})
}

func (t target) gather() {
	t.begin("gather", "func(mass, src, weights []T, rows []int32, blocks, stride int)")
	mass, weights := base("mass"), base("weights")
	t.tiles("src", func(_ int, row func(int) address) {
		weight := t.load(at(weights, 0))
		square := make([]vector, t.lanes())
		for column := range square {
			square[column] = t.mul(weight, row(column))
		}
		for lane, v := range cpu.Transpose(square) {
			t.store(v, at(mass, lane*t.bytes))
		}
		advance(mass, t.lanes()*t.bytes)
		advance(weights, t.bytes)
	})
	t.end()
}

func (t target) rankSums() {
	t.begin("rankSums", "func(beaten, table, mass []T, classes, own, opposing []uint16)")
	beaten, table, mass := base("beaten"), base("table"), base("mass")
	class, own, opposing := base("classes"), base("own"), base("opposing")
	total := t.zero()
	for card := range cards {
		t.store(total, at(table, card*t.bytes))
	}
	met := func(hand scalar) vector {
		return t.sub(t.sub(total, t.field(table, hand, handLow)), t.field(table, hand, handHigh))
	}
	classes := length("classes")
	cpu.Shift(classes, -1)
	repeat(classes, func() {
		hand := cpu.NewScalar()
		cpu.Move(own, hand)
		repeat(loadUint16(at(class, 0)), func() {
			t.store(met(hand), t.field(beaten, hand, handRow))
			advance(hand, handBytes)
		})
		repeat(loadUint16(at(class, 2)), func() {
			m := t.load(t.field(mass, opposing, handRow))
			t.addTo(total, m)
			// Both loads go first: the CPU cannot know that the cards differ.
			low, high := t.field(table, opposing, handLow), t.field(table, opposing, handHigh)
			lowSum, highSum := t.add(m, low), t.add(m, high)
			t.store(lowSum, low)
			t.store(highSum, high)
			advance(opposing, handBytes)
		})
		repeat(loadUint16(at(class, 0)), func() {
			row := t.field(beaten, own, handRow)
			t.store(t.add(met(own), row), row)
			advance(own, handBytes)
		})
		advance(class, 4)
	})
	half := t.mul(total, t.constant(0.5))
	for card := range cards {
		t.store(t.sub(half, at(table, card*t.bytes)), at(table, card*t.bytes))
	}
	t.end()
}

func (t target) mix() {
	t.begin("mix", "func(dst, x, y, a, b []T)")
	t.weightedSum(t.load(at(base("a"), 0)), t.load(at(base("b"), 0)))
}

func (t target) scatter() {
	t.begin("scatter", "func(dst, beaten, mass, table, showdown, fold []T, hands []uint16, "+
		"rows, keep []int32, hasShowdown bool, blocks, stride int)")
	fold, showdown := t.load(at(base("fold"), 0)), t.load(at(base("showdown"), 0))
	beaten, mass, table, hand := base("beaten"), base("mass"), base("table"), base("hands")
	keep, columns := base("keep"), length("keep")
	variant := func(name string, addShowdown func(sum vector, hand int)) {
		cpu.Label(name)
		t.tiles("dst", func(part int, row func(int) address) {
			square := make([]vector, t.lanes())
			for lane := range square {
				h := lane * handBytes
				sum := t.add(t.load(t.field(table, hand, h+handLow)), t.field(table, hand, h+handHigh))
				t.mulAdd(sum, fold, t.field(mass, hand, h+handSame))
				addShowdown(sum, h)
				square[lane] = sum
			}
			advance(hand, t.lanes()*handBytes)
			stored := fmt.Sprint(name, "Stored", part)
			for column, v := range cpu.Transpose(square) {
				to := row(column)
				old := t.combined(cpu.BroadcastWord(at(keep, 4*column)), machine.And, to)
				t.store(t.add(v, old), to)
				if column+1 < len(square) {
					cpu.JumpIf(columns, machine.Equal, constant(column+1), stored)
				}
			}
			cpu.Label(stored)
		})
		t.end()
	}
	cpu.JumpIf(machine.ByteAt{Address: cpu.Parameter("hasShowdown")}, machine.Equal, constant(0), "folds")
	variant("showdowns", func(sum vector, h int) { t.mulAdd(sum, showdown, t.field(beaten, hand, h+handRow)) })
	variant("folds", func(vector, int) {})
}
