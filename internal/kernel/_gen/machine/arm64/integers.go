package arm64

import (
	"fmt"

	. "github.com/metanash/metanash/internal/kernel/_gen/machine"
)

func (m *machine) NewScalar() Scalar { return m.names.GP64() }

// scalar returns a register that holds an integer operand.
func (f *function) scalar(o Operand) *register {
	switch o := o.(type) {
	case Address:
		return f.load("MOVD", 8, o, new(register))
	case Int32At:
		return f.load("MOVW", 4, o.Address, new(register))
	case ByteAt:
		return f.load("MOVBU", 1, o.Address, new(register))
	}
	id := o.(Scalar).ID()
	if f.registers[id] == nil {
		f.registers[id] = []*register{new(register)}
	}
	return f.registers[id][0]
}

func (m *machine) Move(from, to Operand) {
	m.later(func() {
		if place, ok := to.(Address); ok {
			m.store("MOVD", 8, m.scalar(from), place)
		} else {
			m.move(m.scalar(from), m.scalar(to))
		}
	})
}

func (m *machine) loadInteger(mnemonic string, bytes int, from Address) Scalar {
	r := m.NewScalar()
	m.later(func() { m.load(mnemonic, bytes, from, m.scalar(r)) })
	return r
}

func (m *machine) LoadInt32(from Address) Scalar  { return m.loadInteger("MOVW", 4, from) }
func (m *machine) LoadUint16(from Address) Scalar { return m.loadInteger("MOVHU", 2, from) }

// compute sets r, which is operand 0, from others.
func (m *machine) compute(text string, r Scalar, from ...Operand) {
	m.later(func() {
		operands := []*register{m.scalar(r)}
		for _, o := range from {
			operands = append(operands, m.scalar(o))
		}
		m.set(text, operands...)
	})
}

func (m *machine) Clear(r Scalar)                    { m.compute("MOVD ZR, R{0}", r) }
func (m *machine) Advance(r Scalar, by int)          { m.compute(addition(by), r, r) }
func (m *machine) Increment(r Scalar)                { m.Advance(r, 1) }
func (m *machine) AddInteger(r Scalar, term Operand) { m.compute("ADD R{2}, R{1}, R{0}", r, r, term) }
func (m *machine) MulInteger(r, factor Scalar)       { m.compute("MUL R{2}, R{1}, R{0}", r, r, factor) }

func (m *machine) MulConstant(r Scalar, factor int) {
	constant := m.NewScalar()
	m.compute(fmt.Sprintf("MOVD $%d, R{0}", factor), constant)
	m.MulInteger(r, constant)
}

func (m *machine) Point(r Scalar, at Address) {
	if at.Index != nil {
		m.compute(fmt.Sprintf("ADD R{2}<<%d, R{1}, R{0}", shiftOf(at)), r, at.Base, at.Index)
		at.Base = r
	}
	if at.Disp != 0 {
		m.compute(addition(at.Disp), r, at.Base)
	} else {
		m.Move(at.Base, r)
	}
}

func (m *machine) Shift(r Scalar, bits int) {
	if bits < 0 {
		m.compute(fmt.Sprintf("LSR $%d, R{1}, R{0}", -bits), r, r)
	} else {
		m.compute(fmt.Sprintf("LSL $%d, R{1}, R{0}", bits), r, r)
	}
}

func (m *machine) compare(a, b Operand) {
	m.later(func() {
		if constant, ok := b.(Constant); ok {
			m.use(fmt.Sprintf("CMP $%d, R{0}", constant), m.scalar(a))
		} else {
			m.use("CMP R{1}, R{0}", m.scalar(a), m.scalar(b))
		}
	})
}

func (m *machine) MoveIfAtMost(a Scalar, most Constant, from, to Scalar) {
	m.compare(a, most)
	m.compute("CSEL LE, R{1}, R{2}, R{0}", to, from, to)
}

func (m *machine) Prefetch(line Address, cache int) {
	m.later(func() { m.use(fmt.Sprintf("PRFM %d(R{0}), PLDL%dKEEP", line.Disp, cache), m.origin(line)) })
}

func (m *machine) Label(name string) { m.later(func() { m.add(instruction{label: name}) }) }
func (*machine) Pad()                {}

func (m *machine) Jump(label string) {
	m.later(func() { m.add(instruction{text: "B", target: label, endsFlow: true}) })
}

func (m *machine) JumpIf(a Operand, is Relation, b Operand, label string) {
	m.compare(a, b)
	m.later(func() {
		m.add(instruction{
			text: map[Relation]string{Equal: "BEQ", NotEqual: "BNE", Less: "BLT", Below: "BLO"}[is], target: label,
		})
	})
}

func (m *machine) jumpOn(text string, o Operand, label string) {
	m.later(func() { m.add(instruction{text: text, operands: []*register{m.scalar(o)}, target: label}) })
}

func (m *machine) JumpIfZero(r Scalar, label string) { m.jumpOn("CBZ R{0},", r, label) }

func (m *machine) JumpIfClear(flags ByteAt, bit int, label string) {
	m.jumpOn(fmt.Sprintf("TBZ $%d, R{0},", bit), flags, label)
}

func (m *machine) CountDown(r Scalar, label string) {
	m.Advance(r, -1)
	m.jumpOn("CBNZ R{0},", r, label)
}
