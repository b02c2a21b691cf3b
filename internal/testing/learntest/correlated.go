package learntest

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/metanash/metanash/meta/normal"
)

// Play is what a learner of correlated or coarse correlated equilibria reports.
type Play struct {
	Distribution, Values, Regrets []float64
	Regret, RegretPctRange        float64
}

// Correlated is the conformance test for such a learner. learn solves one game
// with the default settings, and regret is the notion that it minimizes.
func Correlated(t *testing.T, learn func(*testing.T, normal.Game) Play, regret func(normal.Game, []float64, int) float64) {
	solve := func(t *testing.T, g normal.Game) Play {
		t.Helper()
		play := learn(t, g)
		Distribution(t, play.Distribution)
		var worst, percent float64
		for k := range g.Actions {
			var own []float64
			for payoffs := range slices.Chunk(g.Payoffs, len(g.Actions)) {
				own = append(own, payoffs[k])
			}
			spread, want := slices.Max(own)-slices.Min(own), regret(g, play.Distribution, k)
			Near(t, "a regret", play.Regrets[k], want, 1e-8*spread)
			Near(t, "a value", play.Values[k], Earnings(g, play.Distribution, k, nil), 1e-8*spread)
			worst, percent = max(worst, play.Regrets[k]), max(percent, 100*want/spread)
		}
		Near(t, "the regret", play.Regret, worst, 0)
		Near(t, "the regret in percent", play.RegretPctRange, percent, 1e-6)
		AtMost(t, "the regret in percent", percent, 1)
		return play
	}

	t.Run("random games at any scale", func(t *testing.T) {
		random := rand.New(rand.NewPCG(4, 4))
		scales := []float64{1e-250, 1e-6, 1, 1e9, 1e250}
		for i, actions := range append(slices.Repeat([][]int{{4, 4}}, 15), []int{2, 3, 4}, []int{3, 1, 2, 2}, []int{5}) {
			solve(t, Must(normal.NewGame(actions, func(k int, _ []int) float64 {
				return (100 + random.Float64()) * scales[(i+k*(i/5))%len(scales)]
			})))
		}
	})
	t.Run("both prisoners defect", func(t *testing.T) {
		Near(t, "the probability", solve(t, Dilemma()).Distribution[3], 1, 1e-3)
	})
	t.Run("Chicken's symmetric play is its mixed equilibrium", func(t *testing.T) {
		for p, got := range solve(t, Chicken()).Distribution {
			Near(t, "a probability", got, []float64{1, 2, 2, 4}[p]/9, 1e-3)
		}
	})
	t.Run("Shapley's game", func(t *testing.T) {
		g := Shapley()
		for _, got := range solve(t, g).Distribution {
			Near(t, "a probability", got, 1.0/9, 1e-9)
		}
		// Uniform play never moves. Nudged, it does, and each player must still
		// earn the 1/3 that uniform play guarantees it.
		g.Payoffs[3] = 1.1
		for _, value := range solve(t, g).Values {
			AtMost(t, "the shortfall from 1/3", 1.0/3-value, 1e-3)
		}
	})
	t.Run("equal payoffs", func(t *testing.T) {
		play := learn(t, Rescaled(Chicken(), 0, 0))
		Distribution(t, play.Distribution)
		Near(t, "the regret in percent", play.RegretPctRange, 0, 0)
	})
}
