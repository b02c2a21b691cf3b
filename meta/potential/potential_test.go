package potential_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/internal/cli/learngames"
	"github.com/metanash/metanash/internal/testing/learntest"
	"github.com/metanash/metanash/meta/normal"
	"github.com/metanash/metanash/meta/potential"
)

func Example() {
	dilemma := normal.Game{Actions: []int{2, 2}, Payoffs: []float64{3, 3, 5, 0, 0, 5, 1, 1}}
	games := []normal.Game{dilemma, dilemma}
	for r, err := range potential.Learn(context.Background(), games, potential.Settings{Tolerance: 1e-6}) {
		fmt.Println(r.Strategies, r.Iterations, err)
	}
	// Output:
	// [[0 1] [0 1]] 1 <nil>
	// [[0 1] [0 1]] 0 <nil>
}

func congestion(drift float64) []normal.Game {
	return learntest.Must(learngames.Congestion(learngames.Spec{Tasks: 30, Drift: drift, Seed: 3, Size: 3, Players: 4}))
}

func TestFindGivesRosenthalsPotential(t *testing.T) {
	delays := []float64{1, 2.5, 4}
	load := func(roads []int, road int) float64 {
		return float64(len(slices.DeleteFunc(slices.Clone(roads), func(r int) bool { return r != road })))
	}
	g := learntest.Must(normal.NewGame([]int{3, 2, 3}, func(k int, roads []int) float64 {
		return -delays[roads[k]] * load(roads, roads[k])
	}))
	got := learntest.Must(potential.Find(g))
	want := make([]float64, len(got))
	for p := range want {
		for road, delay := range delays {
			n := load(g.Profile(p), road)
			want[p] -= delay * n * (n + 1) / 2
		}
	}
	floats.AddConst(-floats.Sum(want)/float64(len(want)), want)
	learntest.AtMost(t, "the error", floats.Distance(got, want, math.Inf(1)), 1e-12)
}

func TestGamesWithoutAPotentialAreRefusedFirst(t *testing.T) {
	games := congestion(0.1)
	games[29].Payoffs[101] += 1e-6
	for _, games := range [][]normal.Game{games, {learntest.Shapley()}, {learntest.Rescaled(learntest.Shapley(), 0, 1e-200)}} {
		if err := learntest.Refusal(potential.Learn(t.Context(), games, potential.Settings{})); !errors.Is(err, potential.ErrNoPotential) {
			t.Errorf("got %v", err)
		}
	}
}

func TestGapByBruteForceAtAnyScale(t *testing.T) {
	for _, scale := range []float64{1e-200, 1, 1e200} {
		games := congestion(1)
		for i, g := range games {
			games[i] = learntest.Rescaled(g, 100, scale)
		}
		for _, settings := range []potential.Settings{{Iterations: 2}, {Tolerance: 1e-8}} {
			for i, r := range learntest.Collect(t, potential.Learn(t.Context(), games, settings)) {
				gap := 0.0
				for k, strategy := range r.Strategies {
					learntest.Distribution(t, strategy)
					gap = max(gap, learntest.ExternalRegret(games[i], learntest.Product(games[i], r.Strategies), k))
				}
				learntest.Near(t, "the gap", r.Gap/scale, gap/scale, 1e-11)
				if settings.Tolerance > 0 && (!r.Converged || gap/scale > 5e-8) {
					t.Errorf("game %d stopped at a gap of %v", i, gap)
				}
			}
		}
	}
}

// Symmetric play stays symmetric, so it ends at the mixed equilibrium.
func TestChicken(t *testing.T) {
	r := learntest.Collect(t, potential.Learn(t.Context(), []normal.Game{learntest.Chicken()}, potential.Settings{Tolerance: 1e-9}))[0]
	learntest.Near(t, "the probability of daring", r.Strategies[0][0], 1.0/3, 1e-8)
}

// The second game's equilibrium is better than the first's by only 1e-5.
func TestLeavingAFormerEquilibrium(t *testing.T) {
	games := []normal.Game{{Actions: []int{3}, Payoffs: []float64{1, 0, -1}}, {Actions: []int{3}, Payoffs: []float64{1, 1 + 1e-5, -1}}}
	iterations := func(rate float64) float64 {
		return float64(learntest.Collect(t, potential.Learn(t.Context(), games, potential.Settings{Tolerance: 1e-9, Rate: rate}))[1].Iterations)
	}
	learntest.Near(t, "the iterations at a fixed rate of 1", iterations(1), 2/1e-5, 100)
	learntest.AtMost(t, "the iterations by default", iterations(0), math.Log2(2/1e-5))
}

// The paper bounds each game's path by the rise of its potential, and the sum of
// the paths by twice the largest potential plus the deviations.
func TestPathLengthBounds(t *testing.T) {
	for _, c := range []struct{ drift, rate float64 }{{0.01, 0}, {0.3, 0}, {1, 0}, {0.3, 0.1}, {1, 0.1}} {
		games := congestion(c.drift)
		results := learntest.Collect(t, potential.Learn(t.Context(), games, potential.Settings{Iterations: 50, Rate: c.rate}))
		var paths, largest, deviations float64
		var previous []float64
		for i, r := range results {
			phi := learntest.Must(potential.Find(games[i]))
			unit := 0.0
			for k := range games[i].Actions {
				var own []float64
				for profile := range slices.Chunk(games[i].Payoffs, 4) {
					own = append(own, profile[k])
				}
				unit = max(unit, (slices.Max(own)-slices.Min(own))/2)
			}
			path, start := r.PathLength*unit/(2*r.Rate), 0.0
			if i > 0 {
				start = floats.Dot(phi, learntest.Product(games[i], results[i-1].Strategies))
				deviations += floats.Max(floats.SubTo(previous, previous, phi))
			}
			learntest.AtMost(t, "one game's path", path, r.Potential-start+1e-12)
			paths, largest, previous = paths+path, max(largest, floats.Norm(phi, math.Inf(1))), phi
		}
		learntest.Near(t, "the similarity", results[29].Similarity, deviations/30, 1e-12)
		learntest.AtMost(t, "the mean path", paths/30, 2*largest/30+results[29].Similarity)
	}
}

func BenchmarkCongestion(b *testing.B) {
	games := congestion(1)
	for b.Loop() {
		learntest.Collect(b, potential.Learn(b.Context(), games, potential.Settings{Tolerance: 1e-6}))
	}
}
