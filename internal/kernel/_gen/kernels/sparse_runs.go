package main

import "github.com/metanash/metanash/internal/kernel/_gen/machine"

// The layout of spmv.run.
const (
	runRow, runCol, runChunks = 0, 2, 4
	runSize                   = 6
	chunk                     = 16
)

const (
	cacheLine     = 64
	prefetchAhead = 4096 // the hardware's own prefetching stops at the end of a page
	accumulators  = 4
)

// sparseKernels emits the kernels of package spmv for one target.
func (t target) sparseKernels() {
	t.dotRuns()
	t.axpyRuns()
	// This one is bound by a load for each entry of x, which wider vectors do not spare.
	if t.bytes == 32 {
		target{quad * t.element, t.element}.dotSlabs()
	} else {
		t.dispatch(t.fieldFor("dotSlabs"), target{32, t.element}.symbol("dotSlabs"))
	}
}

// A runLoop is the parameters of a kernel that loops over n > 0 runs.
type runLoop struct {
	target
	run, values, y, x scalar
	alpha             machine.Number
}

func (t target) eachRun(name string, body func(l runLoop)) {
	t.begin(name, "func(runs *uint16, n int, values, y, x *byte, alpha float64)")
	run, n := integer("runs"), integer("n")
	l := runLoop{
		target: t, run: run, values: integer("values"), y: integer("y"), x: integer("x"),
		alpha: cpu.NumberFromDouble(cpu.Parameter("alpha")),
	}
	cpu.Label("run")
	body(l)
	advance(run, runSize)
	cpu.CountDown(n, "run")
	t.end()
}

// entry addresses the entry of a vector that a field of the run names.
func (l runLoop) entry(v scalar, field int) address { return l.row(v, loadUint16(at(l.run, field))) }

func (t target) dotRuns() {
	t.eachRun("dotRuns", func(l runLoop) {
		in := cpu.NewScalar()
		cpu.Point(in, l.entry(l.x, runCol))
		var sums [accumulators]vector
		for i := range sums {
			sums[i] = t.zero()
		}
		l.along(in, func(i int, value, x address) { t.mulAdd(sums[i%accumulators], t.load(value), x) })
		t.addTo(sums[0], sums[1])
		t.addTo(sums[2], sums[3])
		t.addTo(sums[0], sums[2])
		cpu.Accumulate(cpu.MulNumbers(cpu.SumLanes(sums[0]), l.alpha), l.entry(l.y, runRow))
	})
}

func (t target) axpyRuns() {
	t.eachRun("axpyRuns", func(l runLoop) {
		out := cpu.NewScalar()
		cpu.Point(out, l.entry(l.y, runCol))
		scale := t.broadcast(cpu.MulNumbers(l.alpha, l.entry(l.x, runRow)))
		l.along(out, func(_ int, value, y address) {
			sum := t.load(y)
			t.mulAdd(sum, scale, value)
			t.store(sum, y)
		})
	})
}

// along emits step for each vector of the run's values and the vector at cursor that goes
// with it, unrolled, and moves both pointers past the run.
func (l runLoop) along(cursor scalar, step func(i int, value, other address)) {
	chunkBytes, chunks := chunk*l.element, loadUint16(at(l.run, runChunks))
	for _, unroll := range []int{accumulators * cacheLine / chunkBytes, 1} {
		top, done := newLabel("chunks"), newLabel("done")
		cpu.Label(top)
		cpu.JumpIf(chunks, machine.Below, constant(unroll), done)
		for offset := 0; offset < unroll*chunkBytes; offset += l.bytes {
			if offset%cacheLine == 0 {
				cpu.Prefetch(at(l.values, offset+prefetchAhead), 1)
			}
			step(offset/l.bytes, at(l.values, offset), at(cursor, offset))
		}
		advance(l.values, unroll*chunkBytes)
		advance(cursor, unroll*chunkBytes)
		advance(chunks, -unroll)
		cpu.Jump(top)
		cpu.Label(done)
	}
}
