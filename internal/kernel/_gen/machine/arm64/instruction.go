package arm64

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A register is virtual until allocate gives it a number.
type register struct {
	isVector bool
	number   uint32
}

func newVector() *register { return &register{isVector: true} }

// An instruction is a line of assembly.
type instruction struct {
	// text has {0} for the number of the first operand, and so on. It is in Go's syntax or, if
	// opcode is not zero, in Arm's.
	text     string
	opcode   uint32 // lacks the operands, which are Rd, Rn and Rm
	operands []*register

	// The first writes operands are written, and the others read. With readsAll those are read too.
	writes   int
	readsAll bool
	isMove   bool

	label, target string
	endsFlow      bool
}

func (i *instruction) reads() []*register {
	if i.readsAll {
		return i.operands
	}
	return i.operands[i.writes:]
}

var placeholder = regexp.MustCompile(`\{\d\}`)

func (i *instruction) String() string {
	text := placeholder.ReplaceAllStringFunc(i.text, func(p string) string {
		return strconv.Itoa(int(i.operands[p[1]-'0'].number))
	})
	switch {
	case i.label != "":
		return "\n" + i.label + ":\n"
	case i.isMove && i.operands[0].number == i.operands[1].number:
		return ""
	case i.opcode == 0:
		return "\t" + strings.TrimSpace(text+" "+i.target) + "\n"
	}
	word := i.opcode
	for k, r := range i.operands {
		word |= r.number << [...]int{0, 5, 16}[k]
	}
	return fmt.Sprintf("\tWORD $0x%08x // %s\n", word, text)
}

func (f *function) add(i instruction) {
	for _, r := range i.operands[:i.writes] {
		for s := range f.sums {
			if s.base == r || s.index == r {
				delete(f.sums, s)
			}
		}
	}
	if i.label != "" {
		clear(f.sums)
	}
	f.code = append(f.code, i)
}

// set emits an instruction that writes its first operand, and returns that.
func (f *function) set(text string, operands ...*register) *register {
	f.add(instruction{text: text, operands: operands, writes: 1})
	return operands[0]
}

// update emits one that reads it too.
func (f *function) update(text string, operands ...*register) {
	f.add(instruction{text: text, operands: operands, writes: 1, readsAll: true})
}

// use emits one that writes no register.
func (f *function) use(text string, operands ...*register) {
	f.add(instruction{text: text, operands: operands})
}

func (f *function) move(from, to *register) {
	text := "MOVD R{1}, R{0}"
	if to.isVector {
		text = "VMOV V{1}.B16, V{0}.B16"
	}
	f.add(instruction{text: text, operands: []*register{to, from}, writes: 1, isMove: true})
}
