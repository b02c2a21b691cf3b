package cce_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/internal/cli/learngames"
	"github.com/metanash/metanash/internal/testing/learntest"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/meta/cce"
	"github.com/metanash/metanash/meta/normal"
)

func Example() {
	chicken := normal.Game{Actions: []int{2, 2}, Payoffs: []float64{0, 0, 2, 7, 7, 2, 6, 6}}
	for r, err := range cce.Learn(context.Background(), []normal.Game{chicken}, cce.Settings{}) {
		fmt.Printf("%.2f %.2f %v\n", r.Distribution, r.Regret, err)
	}
	// Output: [0.11 0.22 0.22 0.44] 0.00 <nil>
}

func TestEquilibria(t *testing.T) {
	learntest.Correlated(t, func(t *testing.T, g normal.Game) learntest.Play {
		r := learntest.Collect(t, cce.Learn(t.Context(), []normal.Game{g}, cce.Settings{}))[0]
		return learntest.Play{Distribution: r.Distribution, Values: r.Values, Regrets: r.Regrets, Regret: r.Regret, RegretPctRange: r.RegretPctRange}
	}, learntest.ExternalRegret)
}

// The reference multiplies weights, and starts as the paper's theorem says.
func TestAgainstNaiveOptimisticHedge(t *testing.T) {
	const tasks, iterations, actions = 4, 25, 3
	games := learntest.Must(learngames.Random(learngames.Spec{Tasks: tasks, Drift: 0.5, Size: actions, Players: 2}))
	for _, g := range games {
		copy(g.Payoffs, []float64{-1, 1, 1, -1}) // a range of 2, in which rates are given
	}
	tilt := func(x []float64, rate float64, u []float64) []float64 {
		tilted := make([]float64, actions)
		for a := range x {
			tilted[a] = x[a] * math.Exp(rate*u[a])
		}
		return floats.ScaleTo(tilted, 1/floats.Sum(tilted), tilted)
	}
	offset, wins := 1/math.Sqrt(tasks*iterations), [2][actions]float64{}
	for i, r := range learntest.Collect(t, cce.Learn(t.Context(), games, cce.Settings{Iterations: iterations, Init: meta.Hindsight})) {
		g, anchors := games[i], [][]float64{{1.0 / 3, 1.0 / 3, 1.0 / 3}, {1.0 / 3, 1.0 / 3, 1.0 / 3}}
		for k := 0; k < 2 && i > 0; k++ {
			for a, count := range wins[k] {
				anchors[k][a] = (1-offset)*count/float64(i) + offset/actions
			}
		}
		joint, mean := learntest.Product(g, anchors), make([]float64, actions*actions)
		tiltAll := func() [][]float64 {
			return [][]float64{
				tilt(anchors[0], r.Rates[0], learntest.Utilities(g, joint, 0)),
				tilt(anchors[1], r.Rates[1], learntest.Utilities(g, joint, 1)),
			}
		}
		for range iterations {
			joint = learntest.Product(g, tiltAll())
			anchors = tiltAll()
			floats.AddScaled(mean, 1.0/iterations, joint)
		}
		learntest.AtMost(t, "the distance between the distributions", floats.Distance(mean, r.Distribution, 1), 1e-10)
		for k := range wins {
			wins[k][floats.MaxIdx(learntest.Utilities(g, mean, k))]++
		}
	}
}

func BenchmarkRandom4x4(b *testing.B) {
	games := learntest.Must(learngames.Random(learngames.Spec{Tasks: 1, Size: 4, Players: 2}))
	b.ReportAllocs()
	for b.Loop() {
		b.ReportMetric(learntest.Collect(b, cce.Learn(b.Context(), games, cce.Settings{}))[0].RegretPctRange, "%regret")
	}
}
