package arm64

import (
	"fmt"
	"strings"
)

// An encoding is a vector instruction, as in the Arm Architecture Reference Manual.
type encoding struct {
	mnemonic string
	opcode   uint32
	// forms spells Rd, Rn and any Rm. # is the register's number.
	forms string
}

// isDouble is the bit that turns an instruction on four float32 into one on two float64.
const isDouble = 1 << 22

const (
	twoSingles   = "v#.4s v#.4s"
	threeSingles = "v#.4s v#.4s v#.4s"
	threeBytes   = "v#.16b v#.16b v#.16b"
)

// These are for float32. In applies them to either precision.
var (
	fadd  = encoding{mnemonic: "fadd", opcode: 0x4e20d400, forms: threeSingles}
	fsub  = encoding{mnemonic: "fsub", opcode: 0x4ea0d400, forms: threeSingles}
	fmul  = encoding{mnemonic: "fmul", opcode: 0x6e20dc00, forms: threeSingles}
	fdiv  = encoding{mnemonic: "fdiv", opcode: 0x6e20fc00, forms: threeSingles}
	fmin  = encoding{mnemonic: "fmin", opcode: 0x4ea0f400, forms: threeSingles}
	fmax  = encoding{mnemonic: "fmax", opcode: 0x4e20f400, forms: threeSingles}
	fmla  = encoding{mnemonic: "fmla", opcode: 0x4e20cc00, forms: threeSingles}
	faddp = encoding{mnemonic: "faddp", opcode: 0x6e20d400, forms: threeSingles}
	fcmeq = encoding{mnemonic: "fcmeq", opcode: 0x4e20e400, forms: threeSingles}
	fcmgt = encoding{mnemonic: "fcmgt", opcode: 0x6ea0e400, forms: threeSingles}
	fsqrt = encoding{mnemonic: "fsqrt", opcode: 0x6ea1f800, forms: twoSingles}
	cmtst = encoding{mnemonic: "cmtst", opcode: 0x4ea08c00, forms: threeSingles}
	trn1  = encoding{mnemonic: "trn1", opcode: 0x4e802800, forms: threeSingles}
	trn2  = encoding{mnemonic: "trn2", opcode: 0x4e806800, forms: threeSingles}
)

func (e encoding) in(element int) encoding {
	if element == 4 || e.forms == threeBytes {
		return e
	}
	return encoding{mnemonic: e.mnemonic, opcode: e.opcode | isDouble, forms: strings.ReplaceAll(e.forms, "4s", "2d")}
}

var (
	and = encoding{mnemonic: "and", opcode: 0x4e201c00, forms: threeBytes}
	bic = encoding{mnemonic: "bic", opcode: 0x4e601c00, forms: threeBytes}
	eor = encoding{mnemonic: "eor", opcode: 0x6e201c00, forms: threeBytes}
	orr = encoding{mnemonic: "orr", opcode: 0x4ea01c00, forms: threeBytes}

	addv     = encoding{mnemonic: "addv", opcode: 0x4eb1b800, forms: "s# v#.4s"}
	ucvtf    = encoding{mnemonic: "ucvtf", opcode: 0x6e21d800, forms: twoSingles}
	fcvtzu   = encoding{mnemonic: "fcvtzu", opcode: 0x6ea1b800, forms: twoSingles}
	lowWords = encoding{mnemonic: "uzp1", opcode: 0x4e401800, forms: "v#.8h v#.8h v#.8h"}

	// Each of these pairs works on the lower half of the narrow side, and then on the upper.
	fromUint16s = [2]encoding{
		{mnemonic: "uxtl", opcode: 0x2f10a400, forms: "v#.4s v#.4h"},
		{mnemonic: "uxtl2", opcode: 0x6f10a400, forms: "v#.4s v#.8h"},
	}
	fromHalves = [2]encoding{
		{mnemonic: "fcvtl", opcode: 0x0e217800, forms: "v#.4s v#.4h"},
		{mnemonic: "fcvtl2", opcode: 0x4e217800, forms: "v#.4s v#.8h"},
	}
	fromSingles = [2]encoding{
		{mnemonic: "fcvtl", opcode: 0x0e617800, forms: "v#.2d v#.2s"},
		{mnemonic: "fcvtl2", opcode: 0x4e617800, forms: "v#.2d v#.4s"},
	}
	toHalves = [2]encoding{
		{mnemonic: "fcvtn", opcode: 0x0e216800, forms: "v#.4h v#.4s"},
		{mnemonic: "fcvtn2", opcode: 0x4e216800, forms: "v#.8h v#.4s"},
	}
	toSingles = [2]encoding{
		{mnemonic: "fcvtn", opcode: 0x0e616800, forms: "v#.2s v#.2d"},
		{mnemonic: "fcvtn2", opcode: 0x4e616800, forms: "v#.4s v#.2d"},
	}
)

// encode emits an instruction, and returns its first operand.
func (f *function) encode(e encoding, operands ...*register) *register {
	forms := strings.Fields(e.forms)
	for i := range forms {
		forms[i] = strings.Replace(forms[i], "#", fmt.Sprintf("{%d}", i), 1)
	}
	keepsSome := e.mnemonic == "fmla" || e.mnemonic == "fcvtn2"
	f.add(instruction{
		text: e.mnemonic + " " + strings.Join(forms, ", "), opcode: e.opcode,
		operands: operands, writes: 1, readsAll: keepsSome,
	})
	return operands[0]
}
