package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// transpose turns a square of registers about its diagonal, by rounds that
// interleave ever larger pieces of registers ever further apart.
func (t target) transpose(square []vector) []vector {
	quarters := func(selector uint8) instruction {
		return func(o ...op) { build.VSHUFF32X4(operand.U8(selector), o[0], o[1], o[2]) }
	}
	halves := func(selector uint8) instruction {
		return func(o ...op) { build.VPERM2F128(operand.U8(selector), o[0], o[1], o[2]) }
	}
	var rounds [][2]instruction
	if t.single() {
		rounds = append(rounds, [2]instruction{build.VUNPCKLPS, build.VUNPCKHPS})
	}
	rounds = append(rounds, [2]instruction{build.VUNPCKLPD, build.VUNPCKHPD})
	if t.avx512() {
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
				square[i], square[i+distance] = t.apply(pair[0], b, a), t.apply(pair[1], b, a)
			}
		}
	}
	if t.single() { // the first two rounds leave columns in the order 0, 2, 1, 3
		for i := 1; i < len(square); i += 4 {
			square[i], square[i+1] = square[i+1], square[i]
		}
	}
	return square
}
