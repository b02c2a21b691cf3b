package arm64

import (
	"fmt"
	"math"
	"slices"

	. "github.com/metanash/metanash/internal/kernel/_gen/machine"
)

func (m *machine) NewVector() Vector { return m.names.YMM() }

// parts returns the registers that hold a vector operand.
func (f *function) parts(o Operand) []*register {
	fresh := make([]*register, f.Bytes/registerBytes)
	for i := range fresh {
		fresh[i] = newVector()
	}
	if from, ok := o.(Address); ok {
		f.loadParts(from, fresh)
		return fresh
	}
	id := o.(Vector).ID()
	if f.registers[id] == nil {
		f.registers[id] = fresh
		if f.isUniform[id] && f.changes[id] == 0 {
			f.registers[id] = slices.Repeat(fresh[:1], len(fresh))
		}
	}
	return f.registers[id]
}

// number returns the register that holds a number, or a Number's address.
func (f *function) number(o Operand) *register {
	if from, ok := o.(Address); ok {
		return f.loadBytes(f.Element, from)
	}
	return f.parts(o)[0]
}

// fill returns a new vector, whose registers emit is to write.
func (m *machine) fill(emit func(parts []*register)) Vector {
	v := m.NewVector()
	m.later(func() { emit(m.parts(v)) })
	return v
}

// uniform returns a vector whose registers are all the same.
func (m *machine) uniform(emit func(first *register)) Vector {
	v := m.fill(func(parts []*register) {
		emit(parts[0])
		for _, part := range parts[1:] {
			m.move(parts[0], part)
		}
	})
	m.isUniform[v.ID()] = true
	return v
}

// laneName spells the size of a lane for Go's assembler, and arrangement a register of them.
func laneName(bytes int) string    { return map[int]string{2: "H", 4: "S", 8: "D"}[bytes] }
func arrangement(bytes int) string { return fmt.Sprint(laneName(bytes), registerBytes/bytes) }

func (m *machine) Zero() Vector {
	return m.uniform(func(first *register) { m.set("VMOVI $0, V{0}.B16", first) })
}

func (f *function) integer(value uint64) *register {
	return f.set(fmt.Sprintf("MOVD $%#x, R{0}", value), new(register))
}

func (m *machine) Constant(value float64) Vector {
	bits := math.Float64bits(value)
	if m.IsSingle() {
		bits = uint64(math.Float32bits(float32(value)))
	}
	return m.uniform(func(first *register) { m.set("VDUP R{1}, V{0}."+arrangement(m.Element), first, m.integer(bits)) })
}

func (m *machine) Broadcast(from Operand) Vector     { return m.replicate(m.Element, from) }
func (m *machine) BroadcastWord(from Address) Vector { return m.replicate(4, from) }

func (m *machine) replicate(bytes int, from Operand) Vector {
	return m.uniform(func(first *register) {
		if place, ok := from.(Address); ok && place.Symbol.Name == "" {
			m.set("VLD1R (R{1}), [V{0}."+arrangement(bytes)+"]", first, m.pointer(place))
		} else {
			m.set(fmt.Sprintf("VDUP V{1}.%s[0], V{0}.%s", laneName(bytes), arrangement(bytes)), first, m.number(from))
		}
	})
}

func (m *machine) Copy(from, to Operand) {
	if place, ok := to.(Address); ok {
		m.later(func() { m.storeParts(m.parts(from), place) })
		return
	}
	m.changes[to.(Vector).ID()]++
	m.later(func() {
		if place, ok := from.(Address); ok {
			m.loadParts(place, m.parts(to))
			return
		}
		for i, part := range m.parts(from) {
			m.move(part, m.parts(to)[i])
		}
	})
}

// apply emits an instruction for each register of the vectors.
func (m *machine) apply(e encoding, to Vector, from ...Operand) Vector {
	m.changes[to.ID()]++
	m.later(func() {
		operands := make([][]*register, m.Bytes/registerBytes)
		for _, o := range append([]Operand{to}, from...) {
			for i, part := range m.parts(o) {
				operands[i] = append(operands[i], part)
			}
		}
		for _, list := range operands {
			m.encode(e.in(m.Element), list...)
		}
	})
	return to
}

func (m *machine) Combine(to, a Vector, op Operation, b Operand) {
	if op == AndNot {
		m.apply(bic, to, b, a)
		return
	}
	encodings := map[Operation]encoding{
		Add: fadd, Sub: fsub, Mul: fmul, Div: fdiv, Min: fmin, Max: fmax, And: and, Or: orr, Xor: eor,
	}
	m.apply(encodings[op], to, a, b)
}

func (m *machine) Sqrt(a Operand) Vector           { return m.apply(fsqrt, m.NewVector(), a) }
func (m *machine) MulAdd(sum, a Vector, b Operand) { m.apply(fmla, sum, a, b) }

func (m *machine) MulAddOver(a Vector, b, c Operand) Vector {
	sum := m.NewVector()
	m.Copy(c, sum)
	return m.apply(fmla, sum, a, b)
}

// FlushDenormals does nothing: these CPUs take denormal numbers at full speed, and changing their mode is slow.
func (*machine) FlushDenormals() (restore func()) { return func() {} }

func (m *machine) NumberFromDouble(from Address) Number {
	return m.fill(func(parts []*register) {
		m.load("FMOVD", 8, from, parts[0])
		if m.IsSingle() {
			m.update("FCVTDS F{0}, F{0}", parts[0])
		}
	})
}

func (m *machine) MulNumbers(a Number, b Operand) Number {
	return m.fill(func(parts []*register) {
		m.set("FMUL"+laneName(m.Element)+" F{2}, F{1}, F{0}", parts[0], m.number(a), m.number(b))
	})
}

func (m *machine) Accumulate(n Number, to Address) {
	m.later(func() {
		total := m.set("FADD"+laneName(m.Element)+" F{2}, F{1}, F{0}", newVector(), m.number(n), m.number(to))
		m.storeBytes(m.Element, total, to)
	})
}

func (m *machine) SumLanes(v Vector) Number {
	return m.fill(func(parts []*register) {
		sum := m.encode(fadd.in(m.Element), parts[0], m.parts(v)[0], m.parts(v)[1])
		for lanes := registerBytes / m.Element; lanes > 1; lanes /= 2 {
			m.encode(faddp.in(m.Element), sum, sum, sum)
		}
	})
}
