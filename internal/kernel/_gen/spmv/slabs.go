package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// The layout of spmv.slab.
const (
	height    = 8
	slabWidth = 2 * height
	slabSize  = slabWidth + 2
)

// quad is the number of rows that share an accumulator.
const quad = 4

// dotSlabs serves AVX-512 too: it is bound by one load for each entry of x,
// which wider vectors do not spare.
func dotSlabs(p precision) {
	TEXT("dotSlabs"+p.name+avx2.name, NOSPLIT, "func(slabs *uint16, n int, columns *uint16, values, y, x *byte, alpha float64)")
	Doc("For each of n > 0 slabs and each lane: y[rows[lane]] += alpha * Σ values[k][lane] * x[columns[k][lane]].")
	Pragma("noescape")
	slabs, n, columns, values, y, x := param("slabs"), param("n"), param("columns"), param("values"), param("y"), param("x")
	vector := YMM
	if p.size == single.size {
		vector = XMM
	}
	alpha := vector()
	p.broadcast(p.loadAlpha(), alpha)

	Label("slab")
	width := index(slabs, slabWidth)
	sums := [height / quad]reg.VecVirtual{zeroed(vector()), zeroed(vector())}
	Label("step")
	PREFETCHT0(Mem{Base: values, Disp: prefetchAhead / 2})
	for i, sum := range sums {
		v := loadQuad(p, func(lane int) Mem { return p.element(x, index(columns, 2*(i*quad+lane))) })
		p.fma(Mem{Base: values, Disp: i * quad * p.size}, v, sum)
	}
	advance(columns, 2*height)
	advance(values, p.size*height)
	repeat("step", width)

	Comment("One lane at a time, since a row may occur twice.")
	for i, sum := range sums {
		p.mul(alpha, sum, sum)
		for lane, v := range splitQuad(p, sum) {
			p.accumulate(v, p.element(y, index(slabs, 2*(i*quad+lane))))
		}
	}
	advance(slabs, slabSize)
	repeat("slab", n)
	VZEROUPPER()
	RET()
}

// loadQuad fills four lanes by plain loads. The gather instructions are
// microcoded on AMD processors, and on Intel ones patched against Downfall.
func loadQuad(p precision, address func(lane int) Mem) reg.Register {
	if p.size == single.size {
		v := XMM()
		VMOVSS(address(0), v)
		for lane := 1; lane < quad; lane++ {
			VINSERTPS(U8(lane<<4), address(lane), v, v)
		}
		return v
	}
	v, upper := YMM(), XMM()
	VMOVSD(address(0), v.AsX())
	VMOVHPD(address(1), v.AsX(), v.AsX())
	VMOVSD(address(2), upper)
	VMOVHPD(address(3), upper, upper)
	VINSERTF128(U8(1), upper, v, v)
	return v
}

// splitQuad returns registers whose first lanes are the four lanes of v.
func splitQuad(p precision, v reg.VecVirtual) [quad]reg.Register {
	lanes := [quad]reg.Register{v.AsX(), XMM(), XMM(), XMM()}
	if p.size == single.size {
		for lane := 1; lane < quad; lane++ {
			VPERMILPS(U8(lane), v, lanes[lane])
		}
		return lanes
	}
	VEXTRACTF128(U8(1), v, lanes[2])
	VPERMILPD(U8(1), lanes[0], lanes[1])
	VPERMILPD(U8(1), lanes[2], lanes[3])
	return lanes
}
