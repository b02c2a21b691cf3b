package main

// The kernels of this file take vectors of a positive multiple of blockLanes.

func (t target) combine() {
	t.begin("combine", "func(dst, x, y []T, a, b T)")
	t.weightedSum(t.number("a"), t.number("b"))
}

// weightedSum ends a kernel that sets its parameter dst to a·x + b·y.
func (t target) weightedSum(a, b vector) {
	dst, x, y, i := base("dst"), base("x"), base("y"), counter()
	span(i, length("dst"), t.lanes(), func() {
		sum := t.mul(a, t.row(x, i))
		t.mulAdd(sum, b, t.row(y, i))
		t.store(sum, t.row(dst, i))
	})
	t.end()
}

func (t target) reflect() {
	t.begin("reflect", "func(z, mirror, x, anchor []T, damping, weight, tiny T)")
	tiny := t.number("tiny")
	retreat, weight := t.sub(t.zero(), t.number("damping")), t.number("weight")
	z, mirror, x, anchor, i := base("z"), base("mirror"), base("x"), base("anchor"), counter()
	span(i, length("z"), t.lanes(), func() {
		point := t.load(t.row(x, i))
		step := t.sub(point, t.row(z, i))
		image := t.add(point, step)
		t.store(image, t.row(mirror, i))
		t.mulAdd(image, retreat, step)
		next := t.load(t.row(anchor, i))
		t.mulAdd(next, weight, t.sub(image, next))
		t.store(t.sub(t.add(next, tiny), tiny), t.row(z, i))
	})
	t.end()
}

func (t target) hypot() {
	t.begin("hypot", "func(norm, x, y []T)")
	norm, x, y, i := base("norm"), base("x"), base("y"), counter()
	span(i, length("norm"), t.lanes(), func() {
		before, step := t.load(t.row(norm, i)), t.sub(t.load(t.row(x, i)), t.row(y, i))
		squares := t.mul(before, before)
		t.mulAdd(squares, step, step)
		t.store(t.sqrt(squares), t.row(norm, i))
	})
	t.end()
}

func (t target) widen() {
	t.begin("widen", "func(dst []float64, src []float32)")
	dst, src, i := base("dst"), base("src"), counter()
	span(i, length("dst"), t.lanes()/2, func() {
		t.store(cpu.LoadSingles(indexed(src, i, 4)), indexed(dst, i, 8))
	})
	t.end()
}

func (t target) narrow() {
	t.begin("narrow", "func(dst []float32, src []float64)")
	dst, src, i := base("dst"), base("src"), counter()
	span(i, length("dst"), t.lanes()/2, func() {
		cpu.NarrowToSingles(indexed(src, i, 8), indexed(dst, i, 4))
	})
	t.end()
}
