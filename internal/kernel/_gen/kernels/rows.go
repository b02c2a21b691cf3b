package main

// rows emits a loop over as many rows as the kernel's parameter "rows" says. It
// passes body the index of each row's first element.
func rows(body func(element scalar)) {
	element := counter()
	repeat(integer("rows"), func() {
		body(element)
		advance(element, blockLanes)
	})
}

// accumulate adds a·b to a row of the vector sums.
func (t target) accumulate(sums, element scalar, a vector, b op) {
	sum := t.load(t.row(sums, element))
	t.mulAdd(sum, a, b)
	t.store(sum, t.row(sums, element))
}

func (t target) weigh() {
	t.begin("weigh", "func(sums, x, laneWeights []T, rows, stride int)")
	laneWeights, sums, x := t.load(at(base("laneWeights"), 0)), base("sums"), base("x")
	rows(func(element scalar) { t.accumulate(sums, element, laneWeights, t.row(x, element)) })
	t.end()
}

func (t target) movement() {
	t.begin("movement", "func(sums, x, y, laneWeights []T, rows, stride int)")
	laneWeights, sums, x, y := t.load(at(base("laneWeights"), 0)), base("sums"), base("x"), base("y")
	rows(func(element scalar) {
		d := t.sub(t.load(t.row(x, element)), t.row(y, element))
		t.accumulate(sums, element, t.mul(laneWeights, d), d)
	})
	t.end()
}

func (t target) rescale() {
	t.begin("rescale", "func(sums, weight, x, y, laneWeights, unit []T, points []int32, "+
		"least, most, mixing, idle T, stride int)")
	laneWeights, sign, one := t.load(at(base("laneWeights"), 0)), t.signBit(), t.constant(1)
	least, most, mixing, idle := t.number("least"), t.number("most"), t.number("mixing"), t.number("idle")
	sums, weight, x, y, unit := base("sums"), base("weight"), base("x"), base("y"), base("unit")
	t.downward(nil, func(w walk) {
		reach := t.load(w.parent(x))
		w.actions(func(a action) {
			scale, here := t.broadcast(t.row(unit, a.sequence)), t.load(t.row(x, a.element))
			moved := t.mul(scale, t.abs(sign, t.sub(here, t.row(y, a.element))))
			mixed := t.mul(scale, t.min(here, t.sub(reach, here)))
			activity := t.add(least, moved)
			t.mulAdd(activity, mixing, mixed)
			inverseWeight := t.sqrt(t.div(t.sqrt(t.sqrt(t.min(activity, most))), t.row(weight, a.element)))
			t.store(t.div(one, inverseWeight), t.row(weight, a.element))
			share := t.min(one, t.add(t.add(idle, moved), mixed))
			t.accumulate(sums, a.element, t.mul(laneWeights, share), inverseWeight)
		})
	})
	t.end()
}
