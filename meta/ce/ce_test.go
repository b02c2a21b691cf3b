package ce_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/internal/cli/learngames"
	"github.com/metanash/metanash/internal/testing/learntest"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/meta/ce"
	"github.com/metanash/metanash/meta/normal"
)

func Example() {
	dilemma := normal.Game{Actions: []int{2, 2}, Payoffs: []float64{3, 3, 5, 0, 0, 5, 1, 1}}
	for r, err := range ce.Learn(context.Background(), []normal.Game{dilemma}, ce.Settings{}) {
		fmt.Printf("%.2f %.2f %v\n", r.Distribution, r.Values, err)
	}
	// Output: [0.00 0.00 0.00 1.00] [1.00 1.00] <nil>
}

func TestEquilibria(t *testing.T) {
	learntest.Correlated(t, func(t *testing.T, g normal.Game) learntest.Play {
		r := learntest.Collect(t, ce.Learn(t.Context(), []normal.Game{g}, ce.Settings{}))[0]
		return learntest.Play{Distribution: r.Distribution, Values: r.Values, Regrets: r.Regrets, Regret: r.Regret, RegretPctRange: r.RegretPctRange}
	}, learntest.SwapRegret)
}

// The paper bounds the sum of the swap regrets by 2αmn plus the learners'
// divergences over η, for a small enough η that it leaves open. From the centre,
// every vertex kept α off the boundary has the same divergence.
func TestSwapRegretBoundAtASmallRate(t *testing.T) {
	const tasks, m, d, n, rate = 10, 5000, 3, 2, 0.25
	games := learntest.Must(learngames.Random(learngames.Spec{Tasks: tasks, Drift: 1, Size: d, Players: n}))
	for _, g := range games {
		copy(g.Payoffs, []float64{-1, 1, 1, -1}) // a range of 2, in which rates are given
	}
	alpha := 1 / math.Cbrt(m*tasks)
	divergence := -(d-1)*math.Log(alpha) - math.Log(d*(1-alpha)+alpha)
	for _, r := range learntest.Collect(t, ce.Learn(t.Context(), games, ce.Settings{Iterations: m, Init: meta.Cold, Rate: rate})) {
		learntest.AtMost(t, "the sum of swap regrets", m*floats.Sum(r.Regrets), 2*alpha*m*n+n*d*divergence/rate)
	}
}

// In the dilemma all four learners' optima are to defect, and with the payoffs
// negated, to cooperate. The mean of the two is the centre.
func TestSimilarityOfOppositeGames(t *testing.T) {
	games := []normal.Game{learntest.Dilemma(), learntest.Rescaled(learntest.Dilemma(), 0, -1)}
	results := learntest.Collect(t, ce.Learn(t.Context(), games, ce.Settings{Iterations: 500}))
	const alpha = 0.1
	learntest.Near(t, "the similarity of one game", results[0].Similarity, 0, 1e-12)
	learntest.Near(t, "the similarity of both", results[1].Similarity, -4*math.Log(alpha*(2-alpha)), 1e-12)
}

func TestTooManyActionsAreRefused(t *testing.T) {
	games := []normal.Game{{Actions: []int{129}, Payoffs: make([]float64, 129)}}
	if err := learntest.Refusal(ce.Learn(t.Context(), games, ce.Settings{})); err == nil || !strings.Contains(err.Error(), "is 128") {
		t.Errorf("got %v", err)
	}
}

func BenchmarkRandom4x4(b *testing.B) {
	games := learntest.Must(learngames.Random(learngames.Spec{Tasks: 1, Size: 4, Players: 2}))
	b.ReportAllocs()
	for b.Loop() {
		b.ReportMetric(learntest.Collect(b, ce.Learn(b.Context(), games, ce.Settings{}))[0].RegretPctRange, "%regret")
	}
}
