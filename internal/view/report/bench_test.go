package report

import (
	"io"
	"testing"

	"github.com/metanash/metanash/internal/study/store"
)

// riverSweep is the built-in river at the stacks 100:20000:100.
func riverSweep(b *testing.B) *store.Set {
	stacks := make([]float64, 200)
	for i := range stacks {
		stacks[i] = float64(100 * (i + 1))
	}
	return solveStacksTo(b, riverModel(b), 0.001, stacks)
}

func BenchmarkWrite(b *testing.B) {
	set := riverSweep(b)
	b.ReportAllocs()
	for b.Loop() {
		must(Write(b.Context(), io.Discard, asFolder(b, set), Options{}))(b)
	}
}
