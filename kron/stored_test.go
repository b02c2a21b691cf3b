package kron_test

import (
	"math/rand/v2"
	"runtime"
	"testing"

	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/kron"
)

func TestNonzerosEqualThoseOfTheMatrixWrittenOut(t *testing.T) {
	for i, r := range recipes {
		g := r.game(rand.New(rand.NewPCG(uint64(i), 99)))
		full, err := kron.NewFull(g.Factors)
		if err != nil {
			t.Fatal(err)
		}
		if g.Nonzeros() != g.nonzeros || full.Nonzeros() != g.nonzeros {
			t.Errorf("%s: the factors count %d and the operator %d, want %d", r.name, g.Nonzeros(), full.Nonzeros(), g.nonzeros)
		}
	}
}

// wideRiver has a fold and a showdown for each sequence, over wide ranges.
func wideRiver() game {
	g := recipe{hands: [2]int{700, 900}, cards: 47, ranks: 120, parts: 1, leaves: 1}.game(rand.New(rand.NewPCG(1, 1)))
	g.Sequences = [2]int{6, 12}
	block := &g.Parts[0][0]
	block.Terminals = nil
	for s := range int32(6) {
		block.Terminals = append(block.Terminals,
			kron.Terminal{Sequences: [2]int32{s, 2 * s}, Fold: 1},
			kron.Terminal{Sequences: [2]int32{s, 2*s + 1}, Showdown: 2})
	}
	return g
}

func TestSparsifiedHoldsAnEighth(t *testing.T) {
	g := wideRiver()
	op, err := kron.NewSparsified(g.Factors)
	if err != nil {
		t.Fatal(err)
	}
	if got, full := op.Nonzeros(), g.Nonzeros(); got > full/8 {
		t.Errorf("%d nonzeros of %d", got, full)
	}
	if built := op.BuiltNonzeros(); built != op.Nonzeros() {
		t.Errorf("counted %d nonzeros but built %d", op.Nonzeros(), built)
	}
}

func TestADealIsPeeledOnce(t *testing.T) {
	g := wideRiver()
	// Peeling allocates several times for each of the 700 hands.
	if n := testing.AllocsPerRun(1, func() { _, _ = kron.NewSparsified(g.Factors) }); n > 100 {
		t.Errorf("a second operator on the same deal allocates %v times", n)
	}
}

func TestMemoryCoversWhatIsBuilt(t *testing.T) {
	live := func() int64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int64(stats.HeapAlloc)
	}
	g := wideRiver()
	for _, build := range []func(kron.Factors) (*kron.Stored, error){kron.NewFull, kron.NewSparsified} {
		op, err := build(g.Factors)
		if err != nil {
			t.Fatal(err)
		}
		estimate, before := op.Memory(), live()
		op.Mul32(0, make([]float32, g.length(0)), make([]float32, g.length(1)), pool.Serial)
		op.Mul64(0, make([]float64, g.length(0)), make([]float64, g.length(1)), pool.Serial)
		if used := live() - before; used > estimate || used < estimate/3 {
			t.Errorf("estimated %d bytes, used %d", estimate, used)
		}
		runtime.KeepAlive(op)
	}
}
