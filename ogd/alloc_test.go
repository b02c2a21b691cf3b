//go:build !race

// The race detector makes sync.Pool drop what it holds.

package ogd_test

import (
	"testing"

	"github.com/metanash/metanash/efg"
)

func TestVariantsAllocateNothingInAnIteration(t *testing.T) {
	game := narrowRiver(t)
	for i, method := range gradientMethods {
		// The last method would run out of float32's digits, and make a second solver.
		game.Precise = i == len(gradientMethods)-1
		allocations := func(iterations int) float64 {
			return testing.AllocsPerRun(3, func() { _, _ = method.Solve(t.Context(), game, efg.Settings{Iterations: iterations}) })
		}
		// Recycled buffers come and go with the collector, by far less than one in ten iterations.
		if short, long := allocations(200), allocations(1200); long > short+50 {
			t.Errorf("%#v: %v allocations in 200 iterations, %v in 1200", method, short, long)
		}
	}
}
