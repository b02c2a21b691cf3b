package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The byte offsets in a decision point of vec.Shape.
const (
	pointParent = 4 * iota
	pointFirst
	pointEnd
	pointSibling
	pointBytes
)

// The registers in a slot: one for a value, four for the lines of a projection.
const (
	valueSlot = 1
	lineSlot  = 4
)

// A walk is a position in a pass over the decision points.
type walk struct {
	target
	point     reg.Register // the current decision point
	sums      reg.Register // slot 0, in passes that have slots
	slot      reg.Register // the current point's slot
	slotBytes int
}

// An action is a position in a loop over the actions of a decision point.
type action struct {
	sequence, element scalar
}

// upward runs body on the decision points, children before parents.
func (t target) upward(sums reg.Register, slotRegisters int, body func(w walk)) {
	w := walk{t, base("points"), sums, length("points"), slotRegisters * t.bytes}
	build.LEAQ(indexed(w.point, w.slot, 4), w.point)
	scaleBy(w.slot, w.slotBytes*4/pointBytes)
	build.ADDQ(sums, w.slot)
	top, test := newLabel("point"), newLabel("test")
	build.JMP(operand.LabelRef(test))
	build.Label(top)
	advance(w.point, -pointBytes)
	body(w)
	advance(w.slot, -w.slotBytes)
	build.Label(test)
	build.CMPQ(w.slot, sums)
	build.JNE(operand.LabelRef(top))
}

// downward runs body on the decision points, parents before children. sums is nil,
// or points to slots of lineSlot registers and is overwritten.
func (t target) downward(sums reg.Register, body func(w walk)) {
	w := walk{target: t, point: base("points"), slot: sums}
	count := length("points")
	build.SHRQ(operand.U8(2), count)
	repeat(count, func() {
		if sums != nil {
			advance(w.slot, lineSlot*t.bytes)
		}
		body(w)
		advance(w.point, pointBytes)
	})
}

// actions runs body on each action of the current point.
func (w walk) actions(body func(a action)) {
	a := action{loadInt32(at(w.point, pointFirst)), build.GP64()}
	build.MOVQ(a.sequence, a.element)
	scaleBy(a.element, blockLanes)
	top := newLabel("action")
	build.Label(top)
	body(a)
	advance(a.element, blockLanes)
	build.INCQ(a.sequence)
	build.CMPL(a.sequence.As32(), at(w.point, pointEnd))
	build.JLT(operand.LabelRef(top))
}

// prefetch asks for an action's rows of the vectors, offset by the kernel's
// parameter "ahead". The hardware cannot predict a walk that goes by depth.
func (w walk) prefetch(a action, vectors ...reg.Register) {
	element := integer("ahead")
	build.ADDQ(a.element, element)
	for _, v := range vectors {
		build.PREFETCHT0(w.row(v, element))
	}
}

// parent addresses the parent sequence of the current point in a vector.
func (w walk) parent(v reg.Register) operand.Mem {
	element := loadInt32(at(w.point, pointParent))
	scaleBy(element, blockLanes)
	return w.row(v, element)
}

// own addresses a register of the current point's slot.
func (w walk) own(register int) operand.Mem { return at(w.slot, register*w.bytes) }

func (w walk) slotAt(number operand.Mem) operand.Mem {
	offset := loadInt32(number)
	scaleBy(offset, w.slotBytes)
	return indexed(w.sums, offset, 1)
}

// sibling addresses the slot that the current point adds its own term to.
func (w walk) sibling() operand.Mem { return w.slotAt(at(w.point, pointSibling)) }

// below addresses the slot that sums the decisions after an action.
func (w walk) below(slots reg.Register, a action) operand.Mem {
	return w.slotAt(indexed(slots, a.sequence, 4))
}

// root addresses the slot of a value that sums the first decisions.
func (t target) root(sums, slots reg.Register) operand.Mem {
	return walk{target: t, sums: sums, slotBytes: valueSlot * t.bytes}.slotAt(at(slots, 0))
}

// pair addresses the first of an action's two scratch registers.
func (t target) pair(pairs reg.Register, a action) operand.Mem {
	return indexed(pairs, a.element, 2*t.bytes/blockLanes)
}
