package welfare_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/internal/cli/learngames"
	"github.com/metanash/metanash/internal/testing/learntest"
	"github.com/metanash/metanash/meta/normal"
	"github.com/metanash/metanash/meta/welfare"
)

func Example() {
	dilemma := normal.Game{Actions: []int{2, 2}, Payoffs: []float64{3, 3, 5, 0, 0, 5, 1, 1}}
	for r, err := range welfare.Learn(context.Background(), []normal.Game{dilemma}, welfare.Settings{}) {
		fmt.Printf("welfare %.2f of %.2f %v\n", r.Welfare, r.Optimum, err)
	}
	// Output: welfare 2.00 of 6.00 <nil>
}

func randomGames(drift float64) []normal.Game {
	return learntest.Must(learngames.Random(learngames.Spec{Tasks: 40, Drift: drift, Seed: 5, Size: 3, Players: 3}))
}

// onSimplex projects by bisection on the threshold.
func onSimplex(from []float64, rate float64, u []float64) []float64 {
	v := floats.AddScaledTo(make([]float64, len(u)), from, rate, u)
	x, low, high := make([]float64, len(v)), floats.Max(v)-1, floats.Max(v)
	for range 60 {
		middle := (low + high) / 2
		for i := range v {
			x[i] = max(v[i]-middle, 0)
		}
		if floats.Sum(x) > 1 {
			low = middle
		} else {
			high = middle
		}
	}
	return x
}

// naivePlay is the paper's OGD from the given start. It returns the mean joint distribution.
func naivePlay(g normal.Game, start [][]float64, rate float64, iterations int) []float64 {
	anchors, x := slices.Clone(start), slices.Clone(start)
	joint := learntest.Product(g, x)
	mean := make([]float64, len(joint))
	for range iterations {
		for k := range x {
			x[k] = onSimplex(anchors[k], rate, learntest.Utilities(g, joint, k))
		}
		joint = learntest.Product(g, x)
		for k := range x {
			anchors[k] = onSimplex(anchors[k], rate, learntest.Utilities(g, joint, k))
		}
		floats.AddScaled(mean, 1/float64(iterations), joint)
	}
	return mean
}

func TestAgainstNaiveMetaOGD(t *testing.T) {
	games, weights := randomGames(0.5)[:5], []float64{1, 3, 0.5}
	for _, g := range games {
		g.Payoffs[0], g.Payoffs[3] = -1, 1 // a range of 2, in which rates are given
	}
	start := slices.Repeat([][]float64{{1.0 / 3, 1.0 / 3, 1.0 / 3}}, 3)
	wins := [][]float64{{0, 0, 0}, {0, 0, 0}, {0, 0, 0}}
	for i, r := range learntest.Collect(t, welfare.Learn(t.Context(), games, welfare.Settings{Iterations: 40, Weights: weights})) {
		g := games[i]
		joint := naivePlay(g, start, r.Rate, 40)
		var total, regret, similarity float64
		for k, weight := range weights {
			total += weight * learntest.Earnings(g, joint, k, nil)
			regret += weight * learntest.ExternalRegret(g, joint, k)
			wins[k][floats.MaxIdx(learntest.Utilities(g, joint, k))]++
			start[k] = floats.ScaleTo(make([]float64, 3), 1/float64(i+1), wins[k])
			similarity += 1 - floats.Dot(start[k], start[k])
		}
		optimum := math.Inf(-1)
		for p := 0; p < len(g.Payoffs); p += 3 {
			optimum = max(optimum, g.Payoffs[p]+3*g.Payoffs[p+1]+g.Payoffs[p+2]/2)
		}
		learntest.Near(t, "the welfare", r.Welfare, total, 1e-9)
		learntest.Near(t, "the optimum", r.Optimum, optimum, 1e-12)
		learntest.Near(t, "the regret", r.Regret, max(regret, 0), 1e-9)
		learntest.Near(t, "the similarity", r.Similarity, similarity, 1e-12)
	}
}

func TestWeightedRegretBoundAtAnyScale(t *testing.T) {
	for _, weights := range [][]float64{nil, {1, 5, 0.2}, {1e-3, 1, 1}} {
		for _, scale := range []float64{1e-200, 1e200} {
			games := randomGames(0.3)
			for i, g := range games {
				games[i] = learntest.Rescaled(g, 7, scale)
			}
			for _, r := range learntest.Collect(t, welfare.Learn(t.Context(), games, welfare.Settings{Iterations: 300, Weights: weights})) {
				learntest.AtMost(t, "the regret", r.Regret/scale, r.RegretBound/scale+1e-12)
			}
		}
	}
}

// metaBound is the paper's bound on the mean over games of the summed regrets
// for one round, when payoffs span at most 2 and each simplex's diameter is √2.
func metaBound(results []welfare.Result, players float64) float64 {
	tasks, last := float64(len(results)), results[len(results)-1]
	rate := math.Inf(1)
	for _, r := range results {
		rate = min(rate, r.Rate)
	}
	return (last.Similarity/2 + (1+math.Log(tasks))/tasks*2*players) / rate / float64(last.Iterations)
}

func TestSumOfRegretsTheorem(t *testing.T) {
	for _, drift := range []float64{0, 0.05, 1} {
		results := learntest.Collect(t, welfare.Learn(t.Context(), randomGames(drift), welfare.Settings{}))
		mean := 0.0
		for _, r := range results {
			mean += r.Regret / 40
		}
		learntest.AtMost(t, "the mean regret", mean, metaBound(results, 3))
	}
}

func TestWelfareTheoremInAuctions(t *testing.T) {
	const lambda = 0.4
	games := learntest.Must(learngames.Auction(learngames.Spec{Tasks: 40, Drift: 0.05, Seed: 1, Size: 8, Players: 2}))
	results := learntest.Collect(t, welfare.Learn(t.Context(), games, welfare.Settings{}))
	var mean, promised float64
	for i, r := range results {
		if !smooth(games[i], lambda*r.Optimum) {
			t.Fatalf("auction %d is not (%v, 0)-smooth", i, lambda)
		}
		learntest.AtMost(t, "one game's bound", r.Bound(lambda, 0), r.Welfare)
		mean, promised = mean+r.Welfare/40, promised+lambda*r.Optimum/40
	}
	learntest.AtMost(t, "the theorem's bound", promised-metaBound(results, 2), mean)
}

// smooth reports whether some profile of deviations earns the players least in
// all, whatever is played.
func smooth(g normal.Game, least float64) bool {
	profiles := len(g.Payoffs) / len(g.Actions)
	for deviation := range profiles {
		worst := math.Inf(1)
		for played := range profiles {
			total := 0.0
			for k, action := range g.Profile(deviation) {
				total += learntest.Payoff(g, g.Profile(played), k, action)
			}
			worst = min(worst, total)
		}
		if worst >= least {
			return true
		}
	}
	return false
}

func TestBadWeightsAreRefused(t *testing.T) {
	for _, weights := range [][]float64{{1}, {1, 0}, {1, math.NaN()}} {
		if learntest.Refusal(welfare.Learn(t.Context(), []normal.Game{learntest.Chicken()}, welfare.Settings{Weights: weights})) == nil {
			t.Errorf("%v was accepted", weights)
		}
	}
}

func BenchmarkAuctions(b *testing.B) {
	games := learntest.Must(learngames.Auction(learngames.Spec{Tasks: 10, Drift: 0.02, Size: 8, Players: 3}))
	for b.Loop() {
		learntest.Collect(b, welfare.Learn(b.Context(), games, welfare.Settings{}))
	}
}
