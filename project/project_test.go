package project

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/isa"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/testing/gametest"
)

func randomProblem[T vec.Float](t *testing.T, random *rand.Rand) (*efg.Treeplex, Objective[T]) {
	tree := gametest.Treeplex(t, random, random.IntN(25), []int{1, 2, 16, 37}[random.IntN(4)])
	spread := []float64{0.1, 1, 10}[random.IntN(3)]
	draw := func(n int, value func() float64) []T {
		v := make([]T, n)
		for i := range v {
			v[i] = T(value())
		}
		return v
	}
	signed := func() float64 { return spread * random.NormFloat64() }
	if random.IntN(4) == 0 {
		signed = func() float64 { return float64(random.IntN(3)) / 2 } // ties
	}
	positive := func() float64 { return math.Exp(random.NormFloat64()) }
	f := Objective[T]{Center: draw(tree.Len(), signed)}
	if random.IntN(4) > 0 {
		f.Utility, f.Weight = draw(tree.Len(), signed), draw(tree.Len(), positive)
		f.Scale, f.Gain = draw(tree.Sequences(), positive), draw(tree.Len()/tree.Sequences(), positive)
	}
	return tree, f
}

// suboptimality is the most that the linearized objective falls from x to any
// vertex of the treeplex, relative to the gradient. By convexity a feasible x is
// the minimum if and only if that is zero.
func suboptimality(tree *efg.Treeplex, f Objective[float64], x []float64) (worst float64) {
	or := func(v []float64, i int, otherwise float64) float64 {
		if v == nil {
			return otherwise
		}
		return v[i]
	}
	for lane := range tree.Lanes() {
		gradient, here, size := make([]float64, tree.Sequences()), 0.0, 1.0
		for s := 1; s < tree.Sequences(); s++ {
			i := tree.Index(s, lane)
			gradient[s] = or(f.Scale, s, 1)*or(f.Weight, i, 1)*(x[i]-f.Center[i]) - or(f.Gain, lane, 1)*or(f.Utility, i, 0)
			here += gradient[s] * x[i]
			size = max(size, math.Abs(gradient[s]))
		}
		for _, d := range slices.Backward(tree.Decisions()) {
			gradient[d.Parent] += slices.Min(gradient[d.First : d.First+d.Actions])
		}
		worst = max(worst, (here-gradient[0])/size)
	}
	return worst
}

func TestExactMeetsTheOptimalityConditions(t *testing.T) {
	for seed := range uint64(400) {
		tree, f := randomProblem[float64](t, rand.New(rand.NewPCG(seed, 1)))
		x := make([]float64, tree.Len())
		if err := Exact(tree, x, f); err != nil {
			t.Fatal(err)
		}
		if flow, slack := gametest.FlowError(tree, x), suboptimality(tree, f, x); !(flow <= 1e-14 && slack <= 1e-11) {
			t.Fatalf("seed %d: flow error %g, suboptimality %g", seed, flow, slack)
		}
	}
}

func TestFastPathEqualsExact(t *testing.T) {
	for _, level := range isa.Levels() {
		// One pass leaves most lanes to the fallback.
		for _, passes := range []int{maxPasses, 1} {
			t.Run(fmt.Sprint(level, "/", passes), func(t *testing.T) {
				defer isa.Force(level)()
				testFastPath[float32](t, passes, 2e-4)
				testFastPath[float64](t, passes, 1e-11)
			})
		}
	}
}

func testFastPath[T vec.Float](t *testing.T, passes int, tolerance float64) {
	team := pool.New(2)
	defer team.Close()
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 2))
		tree, f := randomProblem[T](t, random)
		serial, parallel := New[T](tree, nil), New[T](tree, team)
		serial.passes, parallel.passes = passes, passes
		want, got, streamed := make([]T, tree.Len()), make([]T, tree.Len()), make([]T, tree.Len())
		for call := range 4 {
			for _, err := range []error{
				Exact(tree, want, f), serial.Project(got, f),
				parallel.Stream(f, func(offset int, x []T) { copy(streamed[offset:], x) }),
			} {
				if err != nil {
					t.Fatal(err)
				}
			}
			if !slices.Equal(got, streamed) {
				t.Fatalf("seed %d: two workers give another result than one", seed)
			}
			for i := range want {
				if !(math.Abs(float64(got[i]-want[i])) <= tolerance) {
					t.Fatalf("seed %d, call %d: entry %d is %v, want %v", seed, call, i, got[i], want[i])
				}
				f.Center[i] += T(0.05 * random.NormFloat64())
			}
		}
		serial.Close()
		parallel.Close()
	}
}

func TestMisuseIsAnError(t *testing.T) {
	tree := gametest.Treeplex(t, rand.New(rand.NewPCG(1, 1)), 3, 5)
	right, short := make([]float64, tree.Len()), make([]float64, 1)
	p := New[float64](tree, nil)
	for _, f := range []Objective[float64]{{}, {Center: short}, {Center: right, Utility: short}, {Center: right, Gain: short}} {
		if Exact(tree, right, f) == nil || p.Project(right, f) == nil {
			t.Errorf("%+v was accepted", f)
		}
	}
	if f := (Objective[float64]{Center: right}); Exact(tree, short, f) == nil || p.Project(short, f) == nil {
		t.Error("a short result was accepted")
	}
	if Exact(tree, right, Objective[float64]{Center: right, Weight: right}) == nil {
		t.Error("weights of zero were accepted")
	}
	if p.Close(); p.Project(right, Objective[float64]{Center: right}) == nil {
		t.Error("a closed projector projected")
	}
}

func TestAToleranceKeepsTheFlowAndConverges(t *testing.T) {
	for seed := range uint64(100) {
		tree, f := randomProblem[float64](t, rand.New(rand.NewPCG(seed, 3)))
		p, x := New[float64](tree, nil), make([]float64, tree.Len())
		p.Tolerance = 0.05
		for range 20 {
			if err := p.Project(x, f); err != nil || gametest.FlowError(tree, x) > 1e-12 {
				t.Fatalf("seed %d: flow error %g, %v", seed, gametest.FlowError(tree, x), err)
			}
		}
		if slack := suboptimality(tree, f, x); !(slack <= 1e-11) {
			t.Errorf("seed %d: suboptimality %g after the guess has had time to settle", seed, slack)
		}
	}
}
