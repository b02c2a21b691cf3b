package ldl

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

var unlimited = Cost{Products: math.Inf(1), Nonzeros: math.MaxInt32}

// quasiDefinite joins even unknowns to odd ones, each pair with a given chance.
func quasiDefinite(random *rand.Rand, n int, chance float64) (entries []Entry) {
	for row := range int32(n) {
		for col := row + 1; int(col) < n; col += 2 {
			if random.Float64() < chance {
				entries = append(entries, Entry{Row: row, Col: col, Value: random.NormFloat64()})
			}
		}
	}
	return entries
}

// The expected solutions come from gonum's dense LU.
func TestSolveAgreesWithADenseSolver(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		n := 1 + random.IntN(90)
		entries := quasiDefinite(random, n, []float64{0.02, 0.1, 1}[trial%3])
		f := New(t.Context(), n, entries, unlimited)
		dense := mat.NewDense(n, n, nil)
		for _, e := range entries {
			dense.Set(int(e.Row), int(e.Col), e.Value)
			dense.Set(int(e.Col), int(e.Row), e.Value)
		}
		for range 2 { // a second diagonal finds the scratch memory used
			diagonal, b := make([]float64, n), make([]float64, n)
			for i := range n {
				diagonal[i] = float64(1-2*(i%2)) * (0.1 + random.Float64())
				dense.Set(i, i, diagonal[i])
				b[i] = random.NormFloat64()
			}
			var want mat.VecDense
			if err := want.SolveVec(dense, mat.NewVecDense(n, slices.Clone(b))); err != nil {
				t.Fatal(err)
			}
			f.Factor(diagonal)
			f.Solve(b)
			if !floats.EqualApprox(b, want.RawVector().Data, 1e-9) {
				t.Fatalf("trial %d is off by %g", trial, floats.Distance(b, want.RawVector().Data, math.Inf(1)))
			}
		}
	}
}

// A tree can be eliminated from its leaves with no fill, so L has an entry for each edge.
func TestATreeGetsNoFill(t *testing.T) {
	const n = 500
	random := rand.New(rand.NewPCG(3, 4))
	var edges []Entry
	for child := int32(1); child < n; child++ {
		edges = append(edges, Entry{Row: random.Int32N(child), Col: child, Value: 1})
	}
	if got, want := New(t.Context(), n, edges, unlimited).Cost, (Cost{Products: n - 1, Nonzeros: n - 1}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// Row by row, a k×k grid fills a band of about k³ entries. A good order needs about k²·log k.
func TestAGridGetsFarLessFillThanItsBand(t *testing.T) {
	const k = 40
	var edges []Entry
	for i := range int32(k * k) {
		if i%k > 0 {
			edges = append(edges, Entry{Row: i - 1, Col: i})
		}
		if i >= k {
			edges = append(edges, Entry{Row: i - k, Col: i})
		}
	}
	if got := New(t.Context(), k*k, edges, unlimited).Nonzeros; got > k*k*k/3 {
		t.Errorf("L has %d entries", got)
	}
}

func TestNewGivesUp(t *testing.T) {
	entries := quasiDefinite(rand.New(rand.NewPCG(5, 6)), 40, 1)
	cost := New(t.Context(), 40, entries, unlimited).Cost
	if New(t.Context(), 40, entries, cost) == nil {
		t.Error("its own cost is not enough")
	}
	for _, limit := range []Cost{{Products: cost.Products - 1, Nonzeros: cost.Nonzeros}, {Products: cost.Products, Nonzeros: cost.Nonzeros - 1}} {
		if New(t.Context(), 40, entries, limit) != nil {
			t.Errorf("it passed the limit %+v", limit)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if New(ended, 40, entries, unlimited) != nil {
		t.Error("it went on after its context had ended")
	}
}
