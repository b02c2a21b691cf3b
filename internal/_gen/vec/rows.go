package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/reg"
)

// rows runs body on each of the parameter rows' number of rows, passing the
// row's number and its first element.
func rows(body func(row, element reg.Register)) {
	row, element := counter(), counter()
	repeat(integer("rows"), func() {
		body(row, element)
		build.INCQ(row)
		advance(element, blockLanes)
	})
}

// accumulate adds a·b to a row of the vector sums.
func (t target) accumulate(sums, element reg.Register, a, b op) {
	sum := t.load(t.row(sums, element))
	t.mulAdd(sum, a, b)
	t.store(sum, t.row(sums, element))
}

func (t target) weigh() {
	t.begin("weigh", "func(sums, x, weights []T, rows, stride int)")
	weights, sums, x := t.load(at(base("weights"), 0)), base("sums"), base("x")
	rows(func(_, element reg.Register) { t.accumulate(sums, element, weights, t.row(x, element)) })
	t.end()
}

func (t target) movement() {
	t.begin("movement", "func(sums, x, y, weights []T, rows, stride int)")
	weights, sums, x, y := t.load(at(base("weights"), 0)), base("sums"), base("x"), base("y")
	rows(func(_, element reg.Register) {
		d := t.sub(t.load(t.row(x, element)), t.row(y, element))
		t.accumulate(sums, element, t.mul(weights, d), d)
	})
	t.end()
}

func (t target) rescale() {
	t.begin("rescale", "func(sums, stiffness, x, y, weights, unit []T, least, most T, rows, stride int)")
	weights, least, most, sign := t.load(at(base("weights"), 0)), t.number("least"), t.number("most"), t.signBit()
	one := t.constant(1)
	sums, stiffness, x, y, unit := base("sums"), base("stiffness"), base("x"), base("y"), base("unit")
	rows(func(row, element reg.Register) {
		moved := t.load(least)
		t.mulAdd(moved, t.abs(sign, t.sub(t.load(t.row(x, element)), t.row(y, element))), t.broadcast(t.row(unit, row)))
		softness := t.sqrt(t.div(t.sqrt(t.min(moved, most)), t.row(stiffness, element)))
		t.store(t.div(one, softness), t.row(stiffness, element))
		t.accumulate(sums, element, weights, softness)
	})
	t.end()
}
