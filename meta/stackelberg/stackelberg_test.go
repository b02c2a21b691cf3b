package stackelberg_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/metanash/metanash/internal/cli/learngames"
	"github.com/metanash/metanash/internal/testing/learntest"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/meta/normal"
	"github.com/metanash/metanash/meta/stackelberg"
)

func Example() {
	game := stackelberg.Game{
		Defender:  stackelberg.Payoffs{Covered: []float64{0, 0}, Uncovered: []float64{-3, -1}},
		Attackers: []stackelberg.Payoffs{{Covered: []float64{0, 0}, Uncovered: []float64{3, 1}}},
		Attacks:   []int{0},
	}
	for r, err := range stackelberg.Learn(context.Background(), []stackelberg.Game{game}, stackelberg.Settings{Iterations: 1000}) {
		fmt.Printf("%.2f is worth %.2f %v\n", r.Commitment, r.Optimum, err)
	}
	// Output: [0.75 0.25] is worth -0.75 <nil>
}

func utility(p stackelberg.Payoffs, target int, coverage []float64) float64 {
	return coverage[target]*p.Covered[target] + (1-coverage[target])*p.Uncovered[target]
}

// worth is what a coverage earns the defender, on average over the attacks.
func worth(g stackelberg.Game, coverage []float64) float64 {
	total := 0.0
	for _, j := range g.Attacks {
		top, earned := math.Inf(-1), math.Inf(-1)
		for target := range coverage {
			top = max(top, utility(g.Attackers[j], target, coverage))
		}
		for target := range coverage {
			if utility(g.Attackers[j], target, coverage) > top-1e-8 {
				earned = max(earned, utility(g.Defender, target, coverage))
			}
		}
		total += earned
	}
	return total / float64(len(g.Attacks))
}

// optimumByLP solves one linear program for each choice of a target for every
// type: the best coverage that makes them so choose.
func optimumByLP(t *testing.T, g stackelberg.Game) float64 {
	d, k := len(g.Defender.Covered), len(g.Attackers)
	choices, best := normal.Game{Actions: slices.Repeat([]int{d}, k)}, math.Inf(-1)
	for number := range int(math.Pow(float64(d), float64(k))) {
		chosen, rows := choices.Profile(number), 1+k*(d-1)
		a, b, cost := mat.NewDense(rows, d+rows-1, nil), make([]float64, rows), make([]float64, d+rows-1)
		for target := range d {
			a.Set(0, target, 1)
		}
		b[0] = 1
		row := 1
		for j, p := range g.Attackers {
			for other := range d {
				if target := chosen[j]; other != target {
					a.Set(row, target, p.Covered[target]-p.Uncovered[target])
					a.Set(row, other, p.Uncovered[other]-p.Covered[other])
					a.Set(row, d+row-1, -1)
					b[row] = p.Uncovered[other] - p.Uncovered[target]
					row++
				}
			}
		}
		base := 0.0
		for _, j := range g.Attacks {
			base += g.Defender.Uncovered[chosen[j]]
			cost[chosen[j]] -= g.Defender.Covered[chosen[j]] - g.Defender.Uncovered[chosen[j]]
		}
		least, _, err := lp.Simplex(cost, a, b, 1e-10, nil)
		if err == nil {
			best = max(best, (base-least)/float64(len(g.Attacks)))
		} else if !errors.Is(err, lp.ErrInfeasible) {
			t.Fatal(err)
		}
	}
	return best
}

func security(tasks, targets, types int, drift float64) []stackelberg.Game {
	return learntest.Must(learngames.Security(learngames.Spec{Tasks: tasks, Drift: drift, Seed: uint64(targets*10 + types), Size: targets, Players: types}))
}

func TestCommitmentMatchesTheLP(t *testing.T) {
	sequences := [][]stackelberg.Game{
		security(5, 2, 4, 1), security(5, 3, 3, 1), security(5, 4, 3, 1), security(5, 6, 2, 1),
		slices.Concat(security(2, 3, 1, 1), security(2, 3, 2, 1)), // the types change
	}
	// Small integers make many ties at once.
	random := rand.New(rand.NewPCG(1, 1))
	for range 30 {
		side := func(sign float64) stackelberg.Payoffs {
			draw := func(s float64) []float64 {
				return []float64{s * float64(1+random.IntN(2)), s * float64(1+random.IntN(2)), s * float64(1+random.IntN(2))}
			}
			return stackelberg.Payoffs{Covered: draw(sign), Uncovered: draw(-sign)}
		}
		sequences = append(sequences, []stackelberg.Game{{Defender: side(1), Attackers: []stackelberg.Payoffs{side(-1), side(-1)}, Attacks: []int{0, 1, 1}}})
	}
	for _, games := range sequences {
		for i, r := range learntest.Collect(t, stackelberg.Learn(t.Context(), games, stackelberg.Settings{})) {
			learntest.Distribution(t, r.Commitment)
			learntest.Distribution(t, r.Coverage)
			learntest.Near(t, "the optimum", r.Optimum, optimumByLP(t, games[i]), 1e-8)
			learntest.Near(t, "the commitment's worth", worth(games[i], r.Commitment), r.Optimum, 1e-8)
			learntest.Near(t, "the regret", r.Regret, r.Optimum-r.Value, 1e-12)
		}
	}
}

// The extreme points are the two ends and the tie at (3/4, 1/4). They earn -1,
// -3 and -3/4, so the weights have a closed form.
func TestValueByHand(t *testing.T) {
	for _, scale := range []float64{1e-200, 1, 1e200} {
		g := stackelberg.Game{
			Defender:  stackelberg.Payoffs{Covered: []float64{0, 0}, Uncovered: []float64{-3 * scale, -scale}},
			Attackers: []stackelberg.Payoffs{{Covered: []float64{0, 0}, Uncovered: []float64{3 / scale, 1 / scale}}},
			Attacks:   []int{0},
		}
		r := learntest.Collect(t, stackelberg.Learn(t.Context(), []stackelberg.Game{g}, stackelberg.Settings{Iterations: 50}))[0]
		earnings, covers := []float64{-1, -3, -0.75}, []float64{1, 0, 0.75}
		var value, cover float64
		for round := range 50 {
			weights := make([]float64, 3)
			for e, u := range earnings {
				weights[e] = math.Exp(r.Rate * float64(round) * u / 1.5)
			}
			floats.Scale(1/floats.Sum(weights)/50, weights)
			value, cover = value+floats.Dot(weights, earnings), cover+floats.Dot(weights, covers)
		}
		learntest.Near(t, "the value", r.Value/scale, value, 1e-12)
		learntest.Near(t, "the coverage", r.Coverage[0], cover, 1e-12)
	}
}

// The paper's theorem, and the far tighter bound for each game that it rests on.
func TestRegretBounds(t *testing.T) {
	const tasks, m = 60, 1000.0
	alpha := 1 / math.Sqrt(m*tasks)
	for _, drift := range []float64{0.02, 1} {
		results := learntest.Collect(t, stackelberg.Learn(t.Context(), security(tasks, 3, 2, drift), stackelberg.Settings{Init: meta.Hindsight}))
		points, wins, mean := float64(results[0].ExtremePoints), map[string]float64{}, 0.0
		for i, r := range results {
			start, key := 1/points, fmt.Sprint(r.Commitment)
			if i > 0 {
				start = (1-alpha)*wins[key]/float64(i) + alpha/points
			}
			regret := m * r.RegretPctRange / 50
			learntest.AtMost(t, "one game's regret", regret, r.Rate*m-math.Log(start)/r.Rate)
			wins[key]++
			mean += regret / tasks
		}
		entropy := 0.0
		for _, count := range wins {
			entropy -= count / tasks * math.Log(count/tasks)
		}
		learntest.Near(t, "the similarity", results[tasks-1].Similarity, entropy, 1e-12)
		rates := math.Sqrt(m*math.Log(points/alpha)) * (math.Pow(tasks, -0.25) + (1+math.Log(tasks+1))/(2*math.Sqrt(tasks)))
		starts := 2 * math.Sqrt(m*(entropy+8*points*math.Sqrt(m/tasks)*(1+math.Log(tasks))))
		learntest.AtMost(t, "the mean regret", mean, 4*math.Sqrt(m/tasks)+rates+starts)
	}
}

func TestRefusals(t *testing.T) {
	stray, short := security(1, 3, 2, 1), security(1, 3, 2, 1)
	stray[0].Attacks[7], short[0].Attackers[1].Covered = 2, nil
	for want, games := range map[string][]stackelberg.Game{
		"candidate extreme points": security(1, 40, 30, 1),
		"more than 64 distinct":    slices.Concat(security(1, 2, 40, 1), security(1, 2, 41, 1)),
		"attack 8":                 stray,
		"attacker 2":               short,
		"one size":                 slices.Concat(security(1, 2, 1, 1), security(1, 3, 1, 1)),
	} {
		if err := learntest.Refusal(stackelberg.Learn(t.Context(), games, stackelberg.Settings{})); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkSixTargetsThreeTypes(b *testing.B) {
	games := security(10, 6, 3, 0.02)
	for b.Loop() {
		learntest.Collect(b, stackelberg.Learn(b.Context(), games, stackelberg.Settings{}))
	}
}
