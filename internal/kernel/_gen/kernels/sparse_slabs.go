package main

// The layout of spmv.slab.
const (
	slabHeight = 8
	slabWidth  = 2 * slabHeight
	slabSize   = slabWidth + 2
)

// quad is the number of rows that share an accumulator.
const quad = 4

// dotSlabs takes n > 0 slabs, and a target of quad lanes.
func (t target) dotSlabs() {
	t.begin("dotSlabs", "func(slabs *uint16, n int, columns *uint16, values, y, x *byte, alpha float64)")
	slab, n, columns := integer("slabs"), integer("n"), integer("columns")
	values, y, x := integer("values"), integer("y"), integer("x")
	alpha := t.broadcast(cpu.NumberFromDouble(cpu.Parameter("alpha")))

	cpu.Label("slab")
	width := loadUint16(at(slab, slabWidth))
	sums := [slabHeight / quad]vector{t.zero(), t.zero()}
	cpu.Label("step")
	cpu.Prefetch(at(values, prefetchAhead/2), 1)
	for i, sum := range sums {
		entry := func(lane int) address { return t.row(x, loadUint16(at(columns, 2*(i*quad+lane)))) }
		t.mulAdd(sum, cpu.LoadQuad(entry), at(values, i*t.bytes))
	}
	advance(columns, 2*slabHeight)
	advance(values, t.element*slabHeight)
	cpu.CountDown(width, "step")

	// One lane at a time, since a row may occur twice.
	for i, sum := range sums {
		for lane, number := range cpu.SplitQuad(t.mul(sum, alpha)) {
			cpu.Accumulate(number, t.row(y, loadUint16(at(slab, 2*(i*quad+lane)))))
		}
	}
	advance(slab, slabSize)
	cpu.CountDown(n, "slab")
	t.end()
}
