// Command vec generates the assembly of package internal/kernel/vec. Each kernel is
// written once, against a target, and emitted for AVX-512 and AVX2 in float32
// and float64. The Go twin of each kernel says what it computes.
package main

import "github.com/mmcloughlin/avo/build"

func main() {
	build.ConstraintExpr("!noasm")
	for _, t := range []target{{64, 4}, {64, 8}, {32, 4}, {32, 8}} {
		t.proxUp()
		t.proxDown()
		t.bestResponse()
		t.realize()
		t.regret()
		t.weigh()
		t.movement()
		t.rescale()
		t.combine()
		t.reflect()
		t.hypot()
		t.gather()
		t.rankSums()
		t.mix()
		t.scatter()
		if t.single() {
			t.widen()
			t.narrow()
		}
	}
	build.Generate()
}
