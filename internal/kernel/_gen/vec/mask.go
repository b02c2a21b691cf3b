package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A mask is a condition in each lane: an opmask register under AVX-512, and a
// vector of all-zero and all-one lanes under AVX2.
type mask = reg.Register

// The predicates of VCMPPS.
const (
	equal   = 0x00
	greater = 0x1e
)

func (t target) newMask() mask {
	if t.avx512() {
		return build.K()
	}
	return t.register()
}

func (t target) compare(a op, predicate uint8, b op) mask {
	m := t.newMask()
	t.pick(build.VCMPPS, build.VCMPPD)(operand.U8(predicate), b, a, m)
	return m
}

func (t target) logic(opmask func(a, b, to op), packed instruction, a, b mask) mask {
	m := t.newMask()
	if t.avx512() {
		opmask(a, b, m)
	} else {
		packed(a, b, m)
	}
	return m
}

func (t target) both(a, b mask) mask   { return t.logic(build.KANDW, build.VANDPS, a, b) }
func (t target) either(a, b mask) mask { return t.logic(build.KORW, build.VORPS, a, b) }
func (t target) differ(a, b mask) mask { return t.logic(build.KXORW, build.VXORPS, a, b) }

// where is v in the lanes of m, and zero in the others.
func (t target) where(m mask, v op) vector {
	if !t.avx512() {
		return t.apply(build.VANDPS, v, m)
	}
	r := t.register()
	if t.single() {
		build.VMOVUPS_Z(v, m, r)
	} else {
		build.VMOVUPD_Z(v, m, r)
	}
	return r
}

// maskReader returns a function that loads a mask from a uint16.
func (t target) maskReader() func(from operand.Mem) mask {
	if t.avx512() {
		return func(from operand.Mem) mask {
			m := build.K()
			build.KMOVW(from, m)
			return m
		}
	}
	// Each 32-bit word of the register tests the bit of its lane.
	var bytes uint64
	for word := range 8 {
		bytes |= 1 << (word * 4 / t.element) << (8 * word)
	}
	word, low := build.GP64(), build.XMM()
	build.MOVQ(operand.U64(bytes), word)
	build.VMOVQ(word, low)
	bit := t.apply(build.VPMOVZXBD, low)
	return func(from operand.Mem) mask {
		m := t.apply(build.VPBROADCASTW, from)
		build.VPAND(bit, m, m)
		build.VPCMPEQD(bit, m, m)
		return m
	}
}

func (t target) maskBits(m mask) scalar {
	r := build.GP64()
	switch {
	case t.avx512():
		build.KMOVW(m, r.As32())
	case t.single():
		build.VMOVMSKPS(m, r.As32())
	default:
		build.VMOVMSKPD(m, r.As32())
	}
	return r
}

func (t target) storeMask(m mask, to operand.Mem) {
	if t.avx512() {
		build.KMOVW(m, to)
	} else {
		build.MOVW(t.maskBits(m).As16(), to)
	}
}
