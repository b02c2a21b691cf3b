package arm64

import (
	"fmt"
	"math/bits"

	"github.com/mmcloughlin/avo/reg"

	. "github.com/metanash/metanash/internal/kernel/_gen/machine"
)

const registerBytes = 16

// A sum is base + index<<shift, or base + offset.
type sum struct {
	base, index   *register
	shift, offset int
}

// summed returns a register that holds a sum, and adds it up only if none does yet.
func (f *function) summed(s sum) *register {
	if f.sums[s] == nil {
		if s.index != nil {
			f.sums[s] = f.set(fmt.Sprintf("ADD R{2}<<%d, R{1}, R{0}", s.shift), new(register), s.base, s.index)
		} else {
			f.sums[s] = f.set(addition(s.offset), new(register), s.base)
		}
	}
	return f.sums[s]
}

func addition(offset int) string {
	if offset < 0 {
		return fmt.Sprintf("SUB $%d, R{1}, R{0}", -offset)
	}
	return fmt.Sprintf("ADD $%d, R{1}, R{0}", offset)
}

func shiftOf(a Address) int { return bits.TrailingZeros8(a.Scale) }

// origin returns a register that holds an address, but for its offset.
func (f *function) origin(a Address) *register {
	if a.Index == nil {
		return f.scalar(a.Base)
	}
	return f.summed(sum{base: f.scalar(a.Base), index: f.scalar(a.Index), shift: shiftOf(a)})
}

// pointer returns a register that holds an address.
func (f *function) pointer(a Address) *register {
	if a.Disp == 0 {
		return f.origin(a)
	}
	return f.summed(sum{base: f.origin(a), offset: a.Disp})
}

// place spells an address for an access of the given size. The registers of the address are
// operands from the given one on.
func (f *function) place(a Address, bytes, first int) (text string, operands []*register) {
	const page = 4096
	switch {
	case a.Base == reg.FramePointer:
		return a.Asm(), nil
	case a.Base == reg.StackPointer:
		return fmt.Sprintf("%d(RSP)", a.Disp), nil
	case a.Index != nil && a.Disp == 0 && int(a.Scale) == bytes && bytes < registerBytes:
		return fmt.Sprintf("(R{%d})(R{%d}<<%d)", first, first+1, shiftOf(a)), []*register{f.scalar(a.Base), f.scalar(a.Index)}
	case a.Disp >= page*bytes:
		pageStart := f.summed(sum{base: f.origin(a), offset: a.Disp - a.Disp%page})
		return fmt.Sprintf("%d(R{%d})", a.Disp%page, first), []*register{pageStart}
	}
	return fmt.Sprintf("%d(R{%d})", a.Disp, first), []*register{f.origin(a)}
}

func prefix(r *register) string {
	if r.isVector {
		return "F"
	}
	return "R"
}

func (f *function) load(mnemonic string, bytes int, from Address, to *register) *register {
	place, operands := f.place(from, bytes, 1)
	return f.set(fmt.Sprintf("%s %s, %s{0}", mnemonic, place, prefix(to)), append([]*register{to}, operands...)...)
}

func (f *function) store(mnemonic string, bytes int, from *register, to Address) {
	place, operands := f.place(to, bytes, 1)
	f.use(fmt.Sprintf("%s %s{0}, %s", mnemonic, prefix(from), place), append([]*register{from}, operands...)...)
}

var floatMoves = map[int]string{4: "FMOVS", 8: "FMOVD", registerBytes: "FMOVQ"}

// loadBytes fills the start of a new vector register.
func (f *function) loadBytes(bytes int, from Address) *register {
	return f.load(floatMoves[bytes], bytes, from, newVector())
}

func (f *function) storeBytes(bytes int, from *register, to Address) {
	f.store(floatMoves[bytes], bytes, from, to)
}

// fitsPair reports whether one instruction can reach both registers of a vector.
func fitsPair(parts []*register, a Address) bool {
	return len(parts) == 2 && a.Disp%registerBytes == 0 && a.Disp >= -1024 && a.Disp < 1024
}

func (f *function) loadParts(from Address, parts []*register) {
	if fitsPair(parts, from) {
		place, operands := f.place(from, registerBytes, 2)
		f.add(instruction{
			text:     "FLDPQ " + place + ", (F{0}, F{1})",
			operands: append([]*register{parts[0], parts[1]}, operands...), writes: 2,
		})
		return
	}
	for i, part := range parts {
		f.load("FMOVQ", registerBytes, from.Offset(i*registerBytes), part)
	}
}

func (f *function) storeParts(parts []*register, to Address) {
	if fitsPair(parts, to) {
		place, operands := f.place(to, registerBytes, 2)
		f.use("FSTPQ (F{0}, F{1}), "+place, append([]*register{parts[0], parts[1]}, operands...)...)
		return
	}
	for i, part := range parts {
		f.storeBytes(registerBytes, part, to.Offset(i*registerBytes))
	}
}
