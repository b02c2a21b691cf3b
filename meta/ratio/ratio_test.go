package ratio_test

import (
	"context"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/internal/cli/learngames"
	"github.com/metanash/metanash/internal/testing/learntest"
	"github.com/metanash/metanash/meta/ratio"
)

func Example() {
	game := ratio.Game{
		Reward: mat.NewDense(2, 2, []float64{1, -1, -1, 2}),
		Stop:   mat.NewDense(2, 2, []float64{0.5, 1, 1, 0.25}),
	}
	for r, err := range ratio.Learn(context.Background(), []ratio.Game{game}, ratio.Settings{Tolerance: 1e-6}) {
		fmt.Printf("%.2f is worth %.4f %v\n", r.Strategies, r.Value, err)
	}
	// Output: [[0.60 0.40] [0.60 0.40]] is worth 0.2857 <nil>
}

func value(g ratio.Game, x, y []float64) float64 {
	u, v := mat.NewVecDense(len(x), x), mat.NewVecDense(len(y), y)
	return mat.Inner(u, g.Reward, v) / mat.Inner(u, g.Stop, v)
}

func stopping(tasks, size int) []ratio.Game {
	return learntest.Must(learngames.Stopping(learngames.Spec{Tasks: tasks, Drift: 1, Seed: 7, Size: size}))
}

// The replies are tried on a grid of mixed strategies, so the test does not
// assume that the best are pure.
func TestBracketByBruteForce(t *testing.T) {
	games := stopping(20, 3)
	for _, settings := range []ratio.Settings{{Iterations: 3}, {Tolerance: 1e-8}} {
		for i, r := range learntest.Collect(t, ratio.Learn(t.Context(), games, settings)) {
			x, y, lower, upper := r.Strategies[0], r.Strategies[1], math.Inf(1), math.Inf(-1)
			learntest.Distribution(t, x)
			learntest.Distribution(t, y)
			for a := 0.0; a <= 10; a++ {
				for b := 0.0; a+b <= 10; b++ {
					reply := []float64{a / 10, b / 10, (10 - a - b) / 10}
					lower, upper = min(lower, value(games[i], x, reply)), max(upper, value(games[i], reply, y))
				}
			}
			learntest.Near(t, "the value", r.Value, value(games[i], x, y), 1e-12)
			learntest.Near(t, "the lower bound", r.Lower, lower, 1e-12)
			learntest.Near(t, "the upper bound", r.Upper, upper, 1e-12)
			learntest.Near(t, "the gap", r.Gap, upper-lower, 1e-12)
		}
	}
}

func TestKnownValuesAtAnyScale(t *testing.T) {
	for name, c := range map[string]struct {
		rows         int
		reward, stop []float64
		want         float64
	}{
		// R - vS has the value 0, so here it is singular: (1 - v/2)(2 - v/4) = (1 + v)².
		"mixed": {2, []float64{1, -1, -1, 2}, []float64{0.5, 1, 1, 0.25}, 2.0 / 7},
		// The second row and column are a saddle point of R, of value 0.
		"pure":                  {2, []float64{1, -0.1, 0.1, 0}, []float64{0.3, 0.3, 1, 1}, 0},
		"a matrix game, halved": {2, []float64{3, -1, 9, -2, 1, 9}, []float64{2, 2, 2, 2, 2, 2}, 1.0 / 14},
		"no choice":             {1, []float64{3}, []float64{0.5}, 6},
	} {
		for _, scale := range []float64{1e-90, 1, 1e90} {
			reward, stop := mat.NewDense(c.rows, len(c.stop)/c.rows, c.reward), mat.NewDense(c.rows, len(c.stop)/c.rows, c.stop)
			var scaledReward, scaledStop mat.Dense
			scaledReward.Scale(scale, reward)
			scaledStop.Scale(1/scale, stop)
			games := []ratio.Game{{Reward: &scaledReward, Stop: &scaledStop}}
			r := learntest.Collect(t, ratio.Learn(t.Context(), games, ratio.Settings{Tolerance: 1e-9}))[0]
			learntest.Near(t, name, r.Value/scale/scale, c.want, 1e-8)
		}
	}
}

// No theorem covers the schedule, so it is tried on many games, with
// probabilities of stopping down to 1e-4.
func TestThePracticalScheduleConverges(t *testing.T) {
	for _, size := range []int{2, 3, 5} {
		games := stopping(150, size)
		for _, g := range games[75:] {
			g.Stop.(*mat.Dense).Apply(func(_, _ int, s float64) float64 { return math.Pow(s, 4) }, g.Stop)
		}
		for i, r := range learntest.Collect(t, ratio.Learn(t.Context(), games, ratio.Settings{Tolerance: 1e-6})) {
			if !r.Converged || r.Gap > 1e-3 {
				t.Errorf("size %d, game %d: a gap of %v after %d iterations", size, i, r.Gap, r.Iterations)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	one := mat.NewDense(1, 1, []float64{1})
	for want, g := range map[string]ratio.Game{
		"needs a reward":   {},
		"must be positive": {Reward: one, Stop: mat.NewDense(1, 1, nil)},
		"is 1×2":           {Reward: one, Stop: mat.NewDense(1, 2, nil)},
		"is NaN":           {Reward: mat.NewDense(1, 1, []float64{math.NaN()}), Stop: one},
		"1 to 1024":        {Reward: mat.NewDense(1025, 1, nil), Stop: one},
	} {
		if err := g.Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkRandom4x4(b *testing.B) {
	games := stopping(10, 4)
	for b.Loop() {
		learntest.Collect(b, ratio.Learn(b.Context(), games, ratio.Settings{Tolerance: 1e-6}))
	}
}
