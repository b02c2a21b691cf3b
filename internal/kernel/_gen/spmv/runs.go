package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of spmv.run.
const (
	runRow, runCol, runChunks = 0, 2, 4
	runSize                   = 6
	chunk                     = 16
)

const (
	runsSignature = "func(runs *uint16, n int, values, y, x *byte, alpha float64)"
	cacheLine     = 64
	prefetchAhead = 4096 // the hardware's own prefetching stops at the end of a page
	accumulators  = 4
)

// A runsKernel is the parameters of a function that loops over runs.
type runsKernel struct{ runs, n, values, y, x, alpha reg.Register }

// beginRuns opens the function and its loop.
func beginRuns(name, formula string, p precision, s instructionSet) runsKernel {
	TEXT(name+p.name+s.name, NOSPLIT, runsSignature)
	Doc("For each of n > 0 runs: " + formula)
	Pragma("noescape")
	k := runsKernel{param("runs"), param("n"), param("values"), param("y"), param("x"), p.loadAlpha()}
	Label("run")
	return k
}

func (k runsKernel) end() {
	advance(k.runs, runSize)
	repeat("run", k.n)
	VZEROUPPER()
	RET()
}

func dotRuns(p precision, s instructionSet) {
	k := beginRuns("dotRuns", "y[row] += alpha * Σ values[k] * x[col+k].", p, s)
	in := GP64()
	LEAQ(p.element(k.x, index(k.runs, runCol)), in)
	var sums [accumulators]reg.VecVirtual
	for i := range sums {
		sums[i] = zeroed(s.vector())
	}
	overRun(p, s, k.runs, k.values, in, func(i int, value, at Mem) {
		v := s.vector()
		VMOVUPS(value, v)
		p.fma(at, v, sums[i%accumulators])
	})
	p.add(sums[1], sums[0], sums[0])
	p.add(sums[3], sums[2], sums[2])
	p.add(sums[2], sums[0], sums[0])
	total := sumLanes(p, s, sums[0])
	p.mulOne(k.alpha, total, total)
	p.accumulate(total, p.element(k.y, index(k.runs, runRow)))
	k.end()
}

func axpyRuns(p precision, s instructionSet) {
	k := beginRuns("axpyRuns", "y[col+k] += alpha * x[row] * values[k].", p, s)
	out, scale := GP64(), s.vector()
	LEAQ(p.element(k.y, index(k.runs, runCol)), out)
	p.mulOne(p.element(k.x, index(k.runs, runRow)), k.alpha, scale.AsX())
	p.broadcast(scale.AsX(), scale)
	overRun(p, s, k.runs, k.values, out, func(_ int, value, at Mem) {
		v := s.vector()
		VMOVUPS(at, v)
		p.fma(value, scale, v)
		VMOVUPS(v, at)
	})
	k.end()
}

// overRun emits step for each vector of the current run's values and the vector
// at cursor that goes with it, unrolled, and moves both pointers past the run.
func overRun(p precision, s instructionSet, runs, values, cursor reg.Register, step func(i int, value, at Mem)) {
	chunkBytes := chunk * p.size
	chunks := index(runs, runChunks)
	loop := func(label string, unroll int) {
		Label(label)
		CMPQ(chunks, U8(unroll))
		JB(LabelRef(label + "_done"))
		for offset := 0; offset < unroll*chunkBytes; offset += s.bytes {
			if offset%cacheLine == 0 {
				PREFETCHT0(Mem{Base: values, Disp: offset + prefetchAhead})
			}
			step(offset/s.bytes, Mem{Base: values, Disp: offset}, Mem{Base: cursor, Disp: offset})
		}
		advance(values, unroll*chunkBytes)
		advance(cursor, unroll*chunkBytes)
		SUBQ(U8(unroll), chunks)
		JMP(LabelRef(label))
		Label(label + "_done")
	}
	loop("wide", accumulators*cacheLine/chunkBytes)
	loop("narrow", 1)
}

// sumLanes returns a register whose first lane is the sum of v's lanes.
func sumLanes(p precision, s instructionSet, v reg.VecVirtual) reg.Register {
	upper := YMM()
	if s.bytes == avx512.bytes {
		VEXTRACTF64X4(U8(1), v, upper)
		p.add(upper, v.AsY(), v.AsY())
	}
	sum, rest := v.AsX(), upper.AsX()
	VEXTRACTF128(U8(1), v.AsY(), rest)
	p.add(rest, sum, sum)
	VMOVHLPS(sum, sum, rest)
	p.add(rest, sum, sum)
	if p.size == single.size {
		VMOVSHDUP(sum, rest)
		p.add(rest, sum, sum)
	}
	return sum
}
