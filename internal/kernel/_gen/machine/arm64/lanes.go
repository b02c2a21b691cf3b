package arm64

import (
	"fmt"

	. "github.com/metanash/metanash/internal/kernel/_gen/machine"
)

// widen fills a vector from the two halves of the register that narrow returns.
func (m *machine) widen(pair [2]encoding, narrow func() *register) Vector {
	return m.fill(func(parts []*register) {
		from := narrow()
		for i, part := range parts {
			m.encode(pair[i], part, from)
		}
	})
}

func (m *machine) narrow(pair [2]encoding, from Operand, to Address) {
	m.later(func() {
		parts := m.parts(from)
		m.storeBytes(registerBytes, m.encode(pair[1], m.encode(pair[0], newVector(), parts[0]), parts[1]), to)
	})
}

func (m *machine) loadWidened(pair [2]encoding, from Address) Vector {
	return m.widen(pair, func() *register { return m.loadBytes(registerBytes, from) })
}

func (m *machine) LoadHalves(from Address) Vector   { return m.loadWidened(fromHalves, from) }
func (m *machine) LoadSingles(from Address) Vector  { return m.loadWidened(fromSingles, from) }
func (m *machine) StoreHalves(v Vector, to Address) { m.narrow(toHalves, v, to) }
func (m *machine) NarrowToSingles(from, to Address) { m.narrow(toSingles, from, to) }

func (m *machine) LoadUint16s(from Address) Vector {
	if m.IsSingle() {
		return m.apply(ucvtf, m.NewVector(), m.loadWidened(fromUint16s, from))
	}
	return m.widen(fromSingles, func() *register {
		return m.encode(ucvtf, newVector(), m.encode(fromUint16s[0], newVector(), m.loadBytes(8, from)))
	})
}

func (m *machine) StoreUint16s(v Vector, to Address) {
	words := m.apply(fcvtzu, m.NewVector(), v)
	m.later(func() {
		m.storeBytes(registerBytes, m.encode(lowWords, newVector(), m.parts(words)[0], m.parts(words)[1]), to)
	})
}

// turn transposes a square of one register's width, by swapping ever larger corners.
func (f *function) turn(rows, columns []*register) {
	for distance := 1; distance < len(rows); distance *= 2 {
		next := columns
		if 2*distance < len(rows) {
			next = []*register{newVector(), newVector(), newVector(), newVector()}
		}
		for i := range rows {
			if i&distance == 0 {
				f.encode(trn1.in(distance*f.Element), next[i], rows[i], rows[i+distance])
				f.encode(trn2.in(distance*f.Element), next[i+distance], rows[i], rows[i+distance])
			}
		}
		rows = next
	}
}

// Transpose turns each quarter of the square, and swaps the two that are off the diagonal.
func (m *machine) Transpose(square []Vector) []Vector {
	columns, side := make([]Vector, len(square)), registerBytes/m.Element
	for i := range columns {
		columns[i] = m.NewVector()
	}
	m.later(func() {
		for quarter := range 4 {
			var from, to []*register
			down, across := quarter%2, quarter/2
			for i := range side {
				from = append(from, m.parts(square[down*side+i])[across])
				to = append(to, m.parts(columns[across*side+i])[down])
			}
			m.turn(from, to)
		}
	})
	return columns
}

func (m *machine) TransposeLoads(row func(i int) Address, emit func(column int, v Vector)) {
	square := make([]Vector, m.Lanes())
	for i := range square {
		square[i] = m.NewVector()
		m.Copy(row(i), square[i])
	}
	for column, v := range m.Transpose(square) {
		emit(column, v)
	}
}

func (m *machine) LoadQuad(place func(lane int) Address) Vector {
	v, side := m.NewVector(), registerBytes/m.Element
	for lane := range 4 {
		from := place(lane)
		m.later(func() {
			part := m.parts(v)[lane/side]
			if lane%side == 0 {
				m.load(floatMoves[m.Element], m.Element, from, part)
			} else {
				m.update(fmt.Sprintf("VLD1 (R{1}), V{0}.%s[%d]", laneName(m.Element), lane%side), part, m.pointer(from))
			}
		})
	}
	return v
}

func (m *machine) SplitQuad(v Vector) (lanes [4]Number) {
	side := registerBytes / m.Element
	for lane := range lanes {
		lanes[lane] = m.fill(func(parts []*register) {
			text := fmt.Sprintf("VDUP V{1}.%s[%d], V{0}.%s", laneName(m.Element), lane%side, arrangement(m.Element))
			m.set(text, parts[0], m.parts(v)[lane/side])
		})
	}
	return lanes
}
