package main

import "github.com/metanash/metanash/internal/kernel/_gen/machine"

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
	point     scalar // the current decision point
	sums      scalar // slot 0, in passes that have slots
	slot      scalar // the current point's slot
	slotBytes int
}

// An action is a position in a loop over the actions of a decision point.
type action struct {
	sequence, element scalar
}

// upward runs body on the decision points, children before parents.
func (t target) upward(sums scalar, slotRegisters int, body func(w walk)) {
	w := walk{target: t, point: base("points"), sums: sums, slot: length("points"), slotBytes: slotRegisters * t.bytes}
	cpu.Point(w.point, indexed(w.point, w.slot, 4))
	scaleBy(w.slot, w.slotBytes*4/pointBytes)
	cpu.AddInteger(w.slot, sums)
	top, test := newLabel("point"), newLabel("test")
	cpu.Jump(test)
	cpu.Label(top)
	advance(w.point, -pointBytes)
	body(w)
	advance(w.slot, -w.slotBytes)
	cpu.Label(test)
	cpu.JumpIf(w.slot, machine.NotEqual, sums, top)
}

// downward runs body on the decision points, parents before children. sums is nil,
// or points to slots of lineSlot registers and is overwritten.
func (t target) downward(sums scalar, body func(w walk)) {
	w := walk{target: t, point: base("points"), slot: sums}
	count := length("points")
	cpu.Shift(count, -2)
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
	a := action{loadInt32(at(w.point, pointFirst)), cpu.NewScalar()}
	cpu.Move(a.sequence, a.element)
	scaleBy(a.element, blockLanes)
	top := newLabel("action")
	cpu.Label(top)
	body(a)
	advance(a.element, blockLanes)
	cpu.Increment(a.sequence)
	cpu.JumpIf(a.sequence, machine.Less, int32At(w.point, pointEnd), top)
}

// prefetch asks for an action's rows of the vectors, offset by the kernel's
// parameter "ahead". The hardware cannot predict a walk that goes by depth.
func (w walk) prefetch(a action, vectors ...scalar) {
	element := integer("ahead")
	cpu.AddInteger(element, a.element)
	for _, v := range vectors {
		cpu.Prefetch(w.row(v, element), 1)
	}
}

// parent addresses the parent sequence of the current point in a vector.
func (w walk) parent(v scalar) address {
	element := loadInt32(at(w.point, pointParent))
	scaleBy(element, blockLanes)
	return w.row(v, element)
}

// own addresses a register of the current point's slot.
func (w walk) own(register int) address { return at(w.slot, register*w.bytes) }

func (w walk) slotAt(number address) address {
	offset := loadInt32(number)
	scaleBy(offset, w.slotBytes)
	return indexed(w.sums, offset, 1)
}

// sibling addresses the slot that the current point adds its own term to.
func (w walk) sibling() address { return w.slotAt(at(w.point, pointSibling)) }

// below addresses the slot that sums the decisions after an action.
func (w walk) below(slots scalar, a action) address {
	return w.slotAt(indexed(slots, a.sequence, 4))
}

// root addresses the slot of a value that sums the first decisions.
func (t target) root(sums, slots scalar) address {
	return walk{target: t, sums: sums, slotBytes: valueSlot * t.bytes}.slotAt(at(slots, 0))
}

// pair addresses the first of an action's two scratch registers.
func (t target) pair(pairs scalar, a action) address {
	return indexed(pairs, a.element, 2*t.bytes/blockLanes)
}
