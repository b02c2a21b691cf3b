package amd64

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	. "github.com/metanash/metanash/internal/kernel/_gen/machine"
)

type instruction = func(...Operand)

func (m *machine) pick(single, double instruction) instruction {
	if m.IsSingle() {
		return single
	}
	return double
}

func registerOf(bytes int) Vector {
	return map[int]func() reg.VecVirtual{16: build.XMM, 32: build.YMM, 64: build.ZMM}[bytes]()
}

func asX(v Operand) Vector { return v.(reg.Vec).AsX() }

func (m *machine) NewVector() Vector { return registerOf(m.Bytes) }

// apply emits an instruction with its operands in Go's order, which is the
// reverse of the formula's, into a new register.
func (m *machine) apply(i instruction, operands ...Operand) Vector {
	v := m.NewVector()
	i(append(operands, v)...)
	return v
}

func (*machine) Copy(from, to Operand) { build.VMOVUPS(from, to) }

func (m *machine) Zero() Vector {
	v := m.NewVector()
	build.VXORPS(v, v, v)
	return v
}

func (m *machine) Constant(value float64) Vector {
	word, low := build.GP64(), build.XMM()
	if m.IsSingle() {
		build.MOVL(operand.U32(math.Float32bits(float32(value))), word.As32())
	} else {
		build.MOVQ(operand.U64(math.Float64bits(value)), word)
	}
	build.VMOVQ(word, low)
	return m.Broadcast(low)
}

func (m *machine) Broadcast(from Operand) Vector {
	return m.apply(m.pick(build.VBROADCASTSS, build.VBROADCASTSD), from)
}

func (m *machine) BroadcastWord(from Address) Vector { return m.apply(build.VBROADCASTSS, from) }

func (m *machine) Combine(to, a Vector, op Operation, b Operand) {
	pair := map[Operation][2]instruction{
		Add: {build.VADDPS, build.VADDPD}, Sub: {build.VSUBPS, build.VSUBPD},
		Mul: {build.VMULPS, build.VMULPD}, Div: {build.VDIVPS, build.VDIVPD},
		Min: {build.VMINPS, build.VMINPD}, Max: {build.VMAXPS, build.VMAXPD},
		And: {build.VANDPS, build.VANDPS}, AndNot: {build.VANDNPS, build.VANDNPS},
	}[op]
	m.pick(pair[0], pair[1])(b, a, to)
}

func (m *machine) Sqrt(a Operand) Vector { return m.apply(m.pick(build.VSQRTPS, build.VSQRTPD), a) }

func (m *machine) MulAdd(sum, a Vector, b Operand) {
	m.pick(build.VFMADD231PS, build.VFMADD231PD)(b, a, sum)
}

func (m *machine) MulAddOver(a Vector, b, c Operand) Vector {
	if operand.IsMem(c) {
		m.pick(build.VFMADD213PS, build.VFMADD213PD)(c, b, a)
	} else {
		m.pick(build.VFMADD132PS, build.VFMADD132PD)(b, c, a)
	}
	return a
}

func (*machine) FlushDenormals() (restore func()) {
	const flushToZero, denormalsAreZero = 1 << 15, 1 << 6
	saved, mode := build.AllocLocal(8), build.GP32()
	build.VSTMXCSR(saved)
	build.MOVL(saved, mode)
	build.ORL(operand.U32(flushToZero|denormalsAreZero), mode)
	build.MOVL(mode, saved.Offset(4))
	build.VLDMXCSR(saved.Offset(4))
	return func() { build.VLDMXCSR(saved) }
}

func (m *machine) NumberFromDouble(from Address) Number {
	n := build.XMM()
	build.VMOVSD(from, n)
	if m.IsSingle() {
		build.VCVTSD2SS(n, n, n)
	}
	return n
}

func (m *machine) MulNumbers(a Number, b Operand) Number {
	product := build.XMM()
	m.pick(build.VMULSS, build.VMULSD)(b, a, product)
	return product
}

func (m *machine) Accumulate(n Number, to Address) {
	sum := build.XMM()
	m.pick(build.VADDSS, build.VADDSD)(to, n, sum)
	m.pick(build.VMOVSS, build.VMOVSD)(sum, to)
}

func (m *machine) SumLanes(v Vector) Number {
	add, upper, half := m.pick(build.VADDPS, build.VADDPD), build.YMM(), v.(reg.Vec).AsY()
	if m.isAVX512() {
		build.VEXTRACTF64X4(operand.U8(1), v, upper)
		add(upper, half, half)
	}
	sum, rest := asX(v), upper.AsX()
	build.VEXTRACTF128(operand.U8(1), half, rest)
	add(rest, sum, sum)
	build.VMOVHLPS(sum, sum, rest)
	add(rest, sum, sum)
	if m.IsSingle() {
		build.VMOVSHDUP(sum, rest)
		add(rest, sum, sum)
	}
	return sum
}

func (m *machine) LoadHalves(from Address) Vector  { return m.apply(build.VCVTPH2PS, from) }
func (m *machine) LoadSingles(from Address) Vector { return m.apply(build.VCVTPS2PD, from) }

func (*machine) StoreHalves(v Vector, to Address) {
	const toNearest = 0
	build.VCVTPS2PH(operand.U8(toNearest), v, to)
}

func (m *machine) LoadUint16s(from Address) Vector {
	if m.IsSingle() {
		return m.apply(build.VCVTDQ2PS, m.apply(build.VPMOVZXWD, from))
	}
	words := registerOf(m.Bytes / 2)
	build.VPMOVZXWD(from, words)
	return m.apply(build.VCVTDQ2PD, words)
}

func (m *machine) StoreUint16s(v Vector, to Address) {
	words := m.apply(build.VCVTTPS2DQ, v)
	if m.isAVX512() {
		build.VPMOVDW(words, to)
		return
	}
	packed := build.XMM()
	build.VEXTRACTI128(operand.U8(1), words, packed)
	build.VPACKUSDW(packed, asX(words), packed)
	build.VMOVDQU(packed, to)
}

func (m *machine) NarrowToSingles(from, to Address) {
	half, convert := registerOf(m.Bytes/2), build.VCVTPD2PSY
	if m.isAVX512() {
		convert = build.VCVTPD2PS
	}
	convert(from, half)
	m.Copy(half, to)
}
