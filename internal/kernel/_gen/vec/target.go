package main

import (
	"fmt"
	"math"
	"math/bits"
	"strings"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// blockLanes is the number of lanes in a row of a vector.
const blockLanes = 16

type (
	op     = operand.Op
	vector = reg.VecVirtual
	scalar = reg.GPVirtual
)

// A target is a register width and a precision, both in bytes.
type target struct{ bytes, element int }

func (t target) avx512() bool { return t.bytes == 64 }
func (t target) single() bool { return t.element == 4 }
func (t target) lanes() int   { return t.bytes / t.element }

// begin opens a kernel whose signature spells the element type T.
func (t target) begin(name, signature string) {
	set := "AVX2"
	if t.avx512() {
		set = "AVX512"
	}
	precision := fmt.Sprint(8 * t.element)
	build.TEXT(name+set+"F"+precision, build.NOSPLIT, strings.ReplaceAll(signature, "T", "float"+precision))
	build.Pragma("noescape")
	labels = 0
}

func (t target) end() {
	build.VZEROUPPER()
	build.RET()
}

func (t target) register() vector {
	if t.avx512() {
		return build.ZMM()
	}
	return build.YMM()
}

type instruction = func(...op)

func (t target) pick(single, double instruction) instruction {
	if t.single() {
		return single
	}
	return double
}

// apply emits an instruction with its operands in Go's order, which is the
// reverse of the formula's, into a new register.
func (t target) apply(i instruction, operands ...op) vector {
	v := t.register()
	i(append(operands, v)...)
	return v
}

func (t target) load(from op) vector { return t.apply(build.VMOVUPS, from) }
func (t target) store(v, to op)      { build.VMOVUPS(v, to) }

func (t target) broadcast(from op) vector {
	return t.apply(t.pick(build.VBROADCASTSS, build.VBROADCASTSD), from)
}

func (t target) zero() vector {
	v := t.register()
	build.VXORPS(v, v, v)
	return v
}

// constant broadcasts a number.
func (t target) constant(value float64) vector {
	word, low := build.GP64(), build.XMM()
	if t.single() {
		build.MOVL(operand.U32(math.Float32bits(float32(value))), word.As32())
	} else {
		build.MOVQ(operand.U64(math.Float64bits(value)), word)
	}
	build.VMOVQ(word, low)
	return t.broadcast(low)
}

// number broadcasts a parameter of type T.
func (t target) number(name string) vector { return t.broadcast(address(name)) }

// In these, only the last operand may be in memory.
func (t target) add(a, b op) vector { return t.apply(t.pick(build.VADDPS, build.VADDPD), b, a) }
func (t target) sub(a, b op) vector { return t.apply(t.pick(build.VSUBPS, build.VSUBPD), b, a) }
func (t target) mul(a, b op) vector { return t.apply(t.pick(build.VMULPS, build.VMULPD), b, a) }
func (t target) div(a, b op) vector { return t.apply(t.pick(build.VDIVPS, build.VDIVPD), b, a) }
func (t target) min(a, b op) vector { return t.apply(t.pick(build.VMINPS, build.VMINPD), b, a) }
func (t target) max(a, b op) vector { return t.apply(t.pick(build.VMAXPS, build.VMAXPD), b, a) }
func (t target) sqrt(a op) vector   { return t.apply(t.pick(build.VSQRTPS, build.VSQRTPD), a) }

// abs needs a register that holds negative zero.
func (t target) abs(sign, a op) vector { return t.apply(build.VANDNPS, a, sign) }

func (t target) signBit() vector { return t.constant(math.Copysign(0, -1)) }

// These update their first operand.
func (t target) addTo(sum, a op)     { t.pick(build.VADDPS, build.VADDPD)(a, sum, sum) }
func (t target) minTo(least, a op)   { t.pick(build.VMINPS, build.VMINPD)(a, least, least) }
func (t target) maxTo(most, a op)    { t.pick(build.VMAXPS, build.VMAXPD)(a, most, most) }
func (t target) mulAdd(sum, a, b op) { t.pick(build.VFMADD231PS, build.VFMADD231PD)(b, a, sum) }

// row addresses the register of a vector that starts at the given element.
func (t target) row(base, element reg.Register) operand.Mem {
	return indexed(base, element, t.element)
}

func indexed(base, index reg.Register, scale int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: uint8(scale)}
}

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

func address(name string) operand.Mem {
	parameter, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return parameter.Addr
}

func base(name string) reg.Register    { return build.Load(build.Param(name).Base(), build.GP64()) }
func length(name string) reg.Register  { return build.Load(build.Param(name).Len(), build.GP64()) }
func integer(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

func loadInt32(from operand.Mem) scalar {
	r := build.GP64()
	build.MOVLQSX(from, r)
	return r
}

func loadUint16(from operand.Mem) scalar {
	r := build.GP64()
	build.MOVWQZX(from, r)
	return r
}

// scaleBy multiplies r by a power of two.
func scaleBy(r reg.Register, factor int) {
	build.SHLQ(operand.U8(bits.TrailingZeros(uint(factor))), r)
}

func advance(r reg.Register, by int) { build.ADDQ(operand.I32(int32(by)), r) }

var labels int

func newLabel(stem string) string {
	labels++
	return fmt.Sprint(stem, labels)
}

// repeat runs body count times, which may be zero, and consumes count.
func repeat(count reg.Register, body func()) {
	top, done := newLabel("loop"), newLabel("done")
	build.TESTQ(count, count)
	build.JZ(operand.LabelRef(done))
	build.Label(top)
	body()
	build.DECQ(count)
	build.JNZ(operand.LabelRef(top))
	build.Label(done)
}

// span runs body at least once, adding step to index until it reaches end.
func span(index, end reg.Register, step int, body func()) {
	top := newLabel("span")
	build.Label(top)
	body()
	advance(index, step)
	build.CMPQ(index, end)
	build.JLT(operand.LabelRef(top))
}

func counter() scalar {
	r := build.GP64()
	build.XORQ(r, r)
	return r
}
