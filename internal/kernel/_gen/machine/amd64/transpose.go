package amd64

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	. "github.com/metanash/metanash/internal/kernel/_gen/machine"
)

// Transpose works by rounds that
// interleave ever larger pieces of registers ever further apart.
func (m *machine) Transpose(square []Vector) []Vector {
	quarters := func(selector uint8) instruction {
		return func(o ...Operand) { build.VSHUFF32X4(operand.U8(selector), o[0], o[1], o[2]) }
	}
	halves := func(selector uint8) instruction {
		return func(o ...Operand) { build.VPERM2F128(operand.U8(selector), o[0], o[1], o[2]) }
	}
	var rounds [][2]instruction
	if m.IsSingle() {
		rounds = append(rounds, [2]instruction{build.VUNPCKLPS, build.VUNPCKHPS})
	}
	rounds = append(rounds, [2]instruction{build.VUNPCKLPD, build.VUNPCKHPD})
	if m.isAVX512() {
		evenOdd := [2]instruction{quarters(0x88), quarters(0xdd)}
		rounds = append(rounds, evenOdd, evenOdd)
	} else {
		rounds = append(rounds, [2]instruction{halves(0x20), halves(0x31)})
	}
	for round, pair := range rounds {
		distance := 1 << round
		for i := range square {
			if i&distance == 0 {
				a, b := square[i], square[i+distance]
				square[i], square[i+distance] = m.apply(pair[0], b, a), m.apply(pair[1], b, a)
			}
		}
	}
	if m.IsSingle() { // the first two rounds leave columns in the order 0, 2, 1, 3
		for i := 1; i < len(square); i += 4 {
			square[i], square[i+1] = square[i+1], square[i]
		}
	}
	return square
}

const pieceBytes = 16 // shuffles are cheap within each piece of a register

// TransposeLoads has the loads themselves move each piece to its place in a register, which
// leaves only the cheap shuffles.
func (m *machine) TransposeLoads(row func(i int) Address, emit func(column int, v Vector)) {
	side := pieceBytes / m.Element
	for piece := range m.Bytes / pieceBytes {
		square := make([]Vector, side)
		for i := range square {
			v := m.NewVector()
			from := row(i).Offset(piece * pieceBytes)
			if m.isAVX512() {
				build.VBROADCASTF32X4(from, v)
			} else {
				build.VBROADCASTF128(from, v)
			}
			for place := 1; place < m.Bytes/pieceBytes; place++ {
				from := row(i + place*side).Offset(piece * pieceBytes)
				if m.isAVX512() {
					build.VINSERTF32X4(operand.U8(place), from, v, v)
				} else {
					build.VINSERTF128(operand.U8(place), from, v, v)
				}
			}
			square[i] = v
		}
		if m.IsSingle() {
			a, b, c, d := square[0], square[1], square[2], square[3]
			square = []Vector{
				m.apply(build.VUNPCKLPS, b, a), m.apply(build.VUNPCKLPS, d, c),
				m.apply(build.VUNPCKHPS, b, a), m.apply(build.VUNPCKHPS, d, c),
			}
		}
		for i := 0; i < side; i += 2 {
			emit(piece*side+i, m.apply(build.VUNPCKLPD, square[i+1], square[i]))
			emit(piece*side+i+1, m.apply(build.VUNPCKHPD, square[i+1], square[i]))
		}
	}
}

// LoadQuad uses plain loads. The gather instructions are microcoded on AMD
// processors, and on Intel ones patched against Downfall.
func (m *machine) LoadQuad(place func(lane int) Address) Vector {
	v := m.NewVector()
	if m.IsSingle() {
		build.VMOVSS(place(0), v)
		for lane := 1; lane < 4; lane++ {
			build.VINSERTPS(operand.U8(lane<<4), place(lane), v, v)
		}
		return v
	}
	upper := build.XMM()
	build.VMOVSD(place(0), asX(v))
	build.VMOVHPD(place(1), asX(v), asX(v))
	build.VMOVSD(place(2), upper)
	build.VMOVHPD(place(3), upper, upper)
	build.VINSERTF128(operand.U8(1), upper, v, v)
	return v
}

func (m *machine) SplitQuad(v Vector) [4]Number {
	lanes := [4]Number{asX(v), build.XMM(), build.XMM(), build.XMM()}
	if m.IsSingle() {
		for lane := 1; lane < 4; lane++ {
			build.VPERMILPS(operand.U8(lane), v, lanes[lane])
		}
		return lanes
	}
	build.VEXTRACTF128(operand.U8(1), v, lanes[2])
	build.VPERMILPD(operand.U8(1), lanes[0], lanes[1])
	build.VPERMILPD(operand.U8(1), lanes[2], lanes[3])
	return lanes
}
