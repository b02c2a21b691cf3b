package arm64

import . "github.com/metanash/metanash/internal/kernel/_gen/machine"

// A mask is a vector of all-zero and all-one lanes.

func (m *machine) Compare(a Vector, is Relation, b Operand) Mask {
	return m.apply(map[Relation]encoding{Equal: fcmeq, Greater: fcmgt}[is], m.NewVector(), a, b)
}

func (m *machine) Join(a Mask, op Operation, b Mask) Mask {
	mask := m.NewVector()
	m.Combine(mask, a, op, b)
	return mask
}

func (m *machine) Where(mask Mask, v Operand) Vector { return m.apply(and, m.NewVector(), mask, v) }

func (m *machine) MaskReader() func(from Address) Mask {
	m.fill(func(parts []*register) {
		m.laneBits = parts
		for i, part := range parts {
			var words [2]uint64
			for offset := 0; offset < registerBytes; offset += m.Element {
				words[offset/8] |= 1 << ((i*registerBytes + offset) / m.Element) << (8 * (offset % 8))
			}
			m.set("FMOVD R{1}, F{0}", part, m.integer(words[0]))
			m.update("VMOV R{1}, V{0}.D[1]", part, m.integer(words[1]))
		}
	})
	return func(from Address) Mask {
		bits := m.replicate(2, from)
		return m.fill(func(parts []*register) {
			for i, part := range parts {
				m.encode(cmtst.in(m.Element), part, m.parts(bits)[i], m.laneBits[i])
			}
		})
	}
}

func (m *machine) MaskBits(mask Mask) Scalar {
	r := m.NewScalar()
	m.later(func() {
		low := m.encode(and, newVector(), m.parts(mask)[0], m.laneBits[0])
		high := m.encode(and, newVector(), m.parts(mask)[1], m.laneBits[1])
		m.set("FMOVS F{1}, R{0}", m.scalar(r), m.encode(addv, newVector(), m.encode(orr, newVector(), low, high)))
	})
	return r
}

func (m *machine) StoreMask(mask Mask, to Address) {
	bits := m.MaskBits(mask)
	m.later(func() { m.store("MOVH", 2, m.scalar(bits), to) })
}
