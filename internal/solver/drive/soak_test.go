package drive_test

import (
	"flag"
	"math"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/kernel/isa"
	"github.com/metanash/metanash/internal/testing/pokertest"
	"github.com/metanash/metanash/ogd"
)

var spots = flag.Int("spots", 200, "random spots to solve at each kernel level")

// Every random spot must reach 0.1% of its pot, and its bracket must be the one
// that a naive best response in float64 finds for the strategy handed out.
func TestRandomSpotsConverge(t *testing.T) {
	count := uint64(*spots)
	if testing.Short() {
		count /= 10
	}
	for _, level := range isa.Levels() {
		t.Run(level.String(), func(t *testing.T) {
			defer isa.Force(level)()
			total, most := 0, 0
			for seed := uint64(level) * count; seed < uint64(level+1)*count; seed++ {
				limits := pokertest.Limits{Cards: 5, Hands: 40, Nodes: 60}
				if seed%20 == 0 {
					limits = pokertest.Limits{Cards: 4, Hands: 6, Nodes: 600}
				}
				iterations := soak(t, seed, pokertest.RandomCase(seed, limits))
				total, most = total+iterations, max(most, iterations)
			}
			t.Logf("%d spots: %d iterations on average, %d at most", count, total/int(count), most)
		})
	}
}

func soak(t *testing.T, seed uint64, c pokertest.Case) (iterations int) {
	check := func(err error) {
		if err != nil {
			t.Fatalf("seed %d, %v: %v", seed, c, err)
		}
	}
	tree, err := c.Tree()
	check(err)
	game, err := tree.Game(poker.Kron)
	check(err)
	pot := float64(c.Spot.Pot)
	r, err := ogd.Adaptive{}.Solve(t.Context(), game, efg.Settings{Target: pot / 1000, Iterations: 100_000, Threads: 1})
	check(err)
	if !r.Converged {
		t.Errorf("seed %d, %v: a gap of %g pots after %d iterations", seed, c, r.Gap()/pot, r.Iterations)
	}
	solution, err := tree.Solution(game, r.Strategy)
	check(err)
	strategy, err := pokertest.Collect(solution)
	check(err)
	naive, err := pokertest.Evaluate(c, strategy)
	check(err)
	// The allowance for rounding grows with what is at stake.
	if tolerance := 1e-9 * (pot + float64(c.Stack)); !(math.Abs(naive.Lower-r.Lower) <= tolerance && math.Abs(naive.Upper-r.Upper) <= tolerance) {
		t.Errorf("seed %d, %v: the bracket is %+v, and the naive one %+v", seed, c, r.Bracket, naive)
	}
	return r.Iterations
}
