// Package amd64 is the machine.Machine for AVX-512 and AVX2, on top of avo. It takes
// avo's flags for where to write.
package amd64

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	. "github.com/metanash/metanash/internal/kernel/_gen/machine"
)

type machine struct{ Shape }

// New returns the machine. There can be only one, since avo's state is global.
func New() Machine {
	build.ConstraintExpr("!noasm")
	return new(machine)
}

func (*machine) Widths() []int { return []int{64, 32} }

func (*machine) SetName(bytes int) string {
	if bytes == 64 {
		return "AVX512"
	}
	return "AVX2"
}

func (m *machine) isAVX512() bool { return m.Bytes == 64 }

func (m *machine) Begin(name, signature string, shape Shape) {
	m.Shape = shape
	build.TEXT(name, build.NOSPLIT, signature)
	build.Pragma("noescape")
}

func (*machine) Return() {
	build.VZEROUPPER()
	build.RET()
}

func (*machine) Write() { build.Generate() }

func (*machine) Parameter(name string) Address {
	parameter, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return parameter.Addr
}

func (*machine) Integer(name string) Scalar { return build.Load(build.Param(name), build.GP64()) }
func (*machine) Base(name string) Scalar    { return build.Load(build.Param(name).Base(), build.GP64()) }
func (*machine) Length(name string) Scalar  { return build.Load(build.Param(name).Len(), build.GP64()) }
func (*machine) Local(bytes int) Address    { return build.AllocLocal(bytes) }

func (*machine) SetResult(index int, value Scalar) {
	build.Store(low32(value), build.ReturnIndex(index))
}

func low32(r Operand) Scalar { return r.(reg.GP).As32() }

func (*machine) NewScalar() Scalar                 { return build.GP64() }
func (*machine) Clear(r Scalar)                    { build.XORQ(r, r) }
func (*machine) Move(from, to Operand)             { build.MOVQ(from, to) }
func (*machine) Point(r Scalar, at Address)        { build.LEAQ(at, r) }
func (*machine) Advance(r Scalar, by int)          { build.ADDQ(operand.I32(int32(by)), r) }
func (*machine) Increment(r Scalar)                { build.INCQ(r) }
func (*machine) AddInteger(r Scalar, term Operand) { build.ADDQ(term, r) }
func (*machine) MulInteger(r, factor Scalar)       { build.IMULQ(factor, r) }
func (*machine) MulConstant(r Scalar, factor int)  { build.IMUL3Q(operand.U32(factor), r, r) }

func (*machine) LoadInt32(from Address) Scalar {
	r := build.GP64()
	build.MOVLQSX(from, r)
	return r
}

func (*machine) LoadUint16(from Address) Scalar {
	r := build.GP64()
	build.MOVWQZX(from, r)
	return r
}

func (*machine) Shift(r Scalar, bits int) {
	if bits < 0 {
		build.SHRQ(operand.U8(-bits), r)
	} else {
		build.SHLQ(operand.U8(bits), r)
	}
}

func (*machine) MoveIfAtMost(a Scalar, most Constant, from, to Scalar) {
	build.CMPQ(a, most)
	build.CMOVQLE(from, to)
}

func (*machine) Prefetch(line Address, cache int) {
	if cache == 1 {
		build.PREFETCHT0(line)
	} else {
		build.PREFETCHT1(line)
	}
}

func (*machine) Label(name string) { build.Label(name) }
func (*machine) Pad()              { build.NOP() }
func (*machine) Jump(label string) { build.JMP(operand.LabelRef(label)) }

func (*machine) JumpIf(a Operand, is Relation, b Operand, label string) {
	if word, ok := a.(Int32At); ok {
		build.CMPL(word.Address, b)
	} else if word, ok := b.(Int32At); ok {
		build.CMPL(low32(a), word.Address)
	} else if flag, ok := a.(ByteAt); ok {
		build.CMPB(flag.Address, b)
	} else {
		build.CMPQ(a, b)
	}
	jumps := map[Relation]func(Operand){Equal: build.JEQ, NotEqual: build.JNE, Less: build.JLT, Below: build.JCS}
	jumps[is](operand.LabelRef(label))
}

func (*machine) JumpIfZero(r Scalar, label string) {
	build.TESTQ(r, r)
	build.JZ(operand.LabelRef(label))
}

func (*machine) JumpIfClear(flags ByteAt, bit int, label string) {
	build.TESTB(operand.U8(1<<bit), flags.Address)
	build.JZ(operand.LabelRef(label))
}

func (*machine) CountDown(r Scalar, label string) {
	build.DECQ(r)
	build.JNZ(operand.LabelRef(label))
}
