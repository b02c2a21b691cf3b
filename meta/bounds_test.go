package meta_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/ogd"
)

// The inequalities of this file are the paper's, with its constants. Both sides
// are worked out from the iterates and the matrices. rounding is for float64.
const rounding = 1e-9

// A matrixFamily is one random matrix plus noise, with the greatest norm by gonum's SVD.
type matrixFamily struct {
	matrices []*mat.Dense
	norm     float64
}

func randomFamily(random *rand.Rand, tasks int, noise float64) (f matrixFamily) {
	rows, columns := 2+random.IntN(5), 2+random.IntN(5)
	base := mat.NewDense(rows, columns, nil)
	base.Apply(func(int, int, float64) float64 { return random.NormFloat64() }, base)
	for range tasks {
		var a mat.Dense
		var svd mat.SVD
		a.Apply(func(_, _ int, v float64) float64 { return v + noise*random.NormFloat64() }, base)
		svd.Factorize(&a, mat.SVDNone)
		f.matrices, f.norm = append(f.matrices, &a), max(f.norm, svd.Values(nil)[0])
	}
	return f
}

// A trajectory is the players' mixed strategies and utilities, from the start on.
type trajectory struct{ x, u []efg.Profile }

// replay recovers the iterates of a task, by stopping after each.
func replay(t *testing.T, method efg.Method, o meta.Outcome, a *mat.Dense, iterations int) (play trajectory) {
	iterate := o.Start.Strategy
	if iterate[0] == nil {
		iterate = o.Game.Uniform()
	}
	for i := 1; ; i++ {
		x := efg.Profile{slices.Clone(iterate[0][1:]), slices.Clone(iterate[1][1:])}
		var first, second mat.VecDense
		first.MulVec(a, mat.NewVecDense(len(x[1]), x[1]))
		second.MulVec(a.T(), mat.NewVecDense(len(x[0]), x[0]))
		second.ScaleVec(-1, &second)
		play.x, play.u = append(play.x, x), append(play.u, efg.Profile{first.RawVector().Data, second.RawVector().Data})
		if i > iterations {
			return play
		}
		result, err := method.Solve(t.Context(), o.Game, efg.Settings{Iterations: i, Start: o.Start, Threads: 1})
		if err != nil {
			t.Fatal(err)
		}
		iterate = result.Last
	}
}

func (play trajectory) regret(p int) (regret float64, optimum []float64) {
	total, optimum := make([]float64, len(play.x[0][p])), make([]float64, len(play.x[0][p]))
	for i := 1; i < len(play.x); i++ {
		floats.Add(total, play.u[i][p])
		regret -= floats.Dot(play.x[i][p], play.u[i][p])
	}
	optimum[floats.MaxIdx(total)] = 1
	return regret + floats.Max(total), optimum
}

// pathLength returns the sum of the squared steps of one player's vectors.
func pathLength(vectors []efg.Profile, p int) (sum float64) {
	for i := 1; i < len(vectors); i++ {
		sum += squaredGap(vectors[i][p], vectors[i-1][p])
	}
	return sum
}

func atMost(t *testing.T, name string, left, right float64) {
	t.Helper()
	if !(left <= right+rounding) {
		t.Errorf("%s: %v exceeds %v", name, left, right)
	}
}

func TestRVUBoundAtAnyRate(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 1))
		family := randomFamily(random, 2, 1)
		eta := math.Pow(10, 3*random.Float64()-2) / family.norm
		method := ogd.Optimistic{Eta: eta}
		sweep := meta.Sweep{Method: method, Init: meta.Last, Settings: efg.Settings{Iterations: 25}}
		keepLedger(t, sweep, tasksOfMatrices(family.matrices), func(o meta.Outcome, _ meta.Account) {
			play := replay(t, method, o, family.matrices[o.Task], 25)
			for p := range 2 {
				regret, optimum := play.regret(p)
				atMost(t, "RVU", regret, squaredGap(optimum, play.x[0][p])/(2*eta)+eta*pathLength(play.u, p)-pathLength(play.x, p)/(8*eta))
			}
		})
	}
}

func TestSumOfRegretsAndPathLengths(t *testing.T) {
	tightest := 0.0
	for seed := range uint64(20) {
		family := randomFamily(rand.New(rand.NewPCG(seed, 2)), 3, 0.3)
		eta := 1 / (4 * family.norm)
		method := ogd.Optimistic{Eta: eta, Updates: ogd.Updates(seed % 2)}
		sweep := meta.Sweep{Method: method, Init: meta.Hindsight, Settings: efg.Settings{Iterations: 30}}
		keepLedger(t, sweep, tasksOfMatrices(family.matrices), func(o meta.Outcome, _ meta.Account) {
			exact, err := ogd.Adaptive{}.Solve(t.Context(), o.Game, efg.Settings{Target: 1e-11})
			if err != nil || !exact.Converged {
				t.Fatalf("no equilibrium: %+v, %v", exact.Bracket, err)
			}
			play := replay(t, method, o, family.matrices[o.Task], 30)
			var regrets [2]float64
			var path, toOptima, toEquilibrium float64
			for p := range 2 {
				var optimum []float64
				regrets[p], optimum = play.regret(p)
				path += pathLength(play.x, p)
				toOptima += squaredGap(optimum, play.x[0][p])
				toEquilibrium += squaredGap(exact.Strategy[p][1:], play.x[0][p])
			}
			atMost(t, "the sum of regrets", regrets[0]+regrets[1], toOptima/(2*eta)-path/(16*eta))
			atMost(t, "each regret", max(regrets[0], regrets[1]), 4*family.norm*toOptima)
			atMost(t, "the path length", path, 8*toOptima)
			// The refined bound, after ‖a+b‖² ≤ 2‖a‖² + 2‖b‖² has removed x̂ from it.
			atMost(t, "the path length, by an equilibrium", path, 4*toEquilibrium)
			if toOptima > 0.1 {
				tightest = max(tightest, (regrets[0]+regrets[1])/(toOptima/(2*eta)))
			}
		})
	}
	if tightest < 0.8 {
		t.Errorf("the regrets reach only %.2f of their bound, so it tests little", tightest)
	}
}

func TestAverageDualityGap(t *testing.T) {
	const tasks, m = 60, 40
	for seed := range uint64(12) {
		family := randomFamily(rand.New(rand.NewPCG(seed, 3)), tasks, []float64{0.01, 0.3, 3}[seed%3])
		eta, l := 1/(4*family.norm), family.norm
		for _, method := range []efg.Method{ogd.Optimistic{Eta: eta}, ogd.Optimistic{Eta: eta, Updates: ogd.Alternating}, ogd.ExtraGradient{Eta: eta}} {
			worst := 0.0
			sweep := meta.Sweep{Method: method, Init: meta.Hindsight, Settings: efg.Settings{Iterations: m}}
			s := keepLedger(t, sweep, tasksOfMatrices(family.matrices), func(o meta.Outcome, a meta.Account) {
				atMost(t, "a task's gap", o.Gap(), a.Bound)
				worst += max(a.Regrets[0], a.Regrets[1]) / tasks
			})
			atMost(t, "the average gap", s.Gap, s.TaskBound)
			atMost(t, "the regret of following the leader", s.TaskBound, s.Bound)
			atMost(t, "the average of the greater regret", worst, 4*l*(s.Hindsight[0]+s.Hindsight[1])+16*l*(1+math.Log(tasks))/tasks*4)
			if !s.Proven {
				t.Errorf("%#v: the hypotheses hold, but the summary denies it", method)
			}
		}
	}
}

func TestAverageDualityGapInPoker(t *testing.T) {
	spot, err := poker.Builtin("river")
	if err != nil {
		t.Fatal(err)
	}
	betting, _ := poker.NewBetting("50%", "a")
	betting.SizedAt = 4000
	family, err := poker.NewFamily(spot, betting)
	if err != nil {
		t.Fatal(err)
	}
	var tasks []meta.Task
	for _, stack := range []int64{1000, 4000, 2000, 3000} {
		tree, err := family.Tree(stack)
		if err != nil {
			t.Fatal(err)
		}
		tasks = append(tasks, meta.Task{Build: func() (*efg.Game, error) { return tree.Game(poker.Kron) }})
	}
	sweep := meta.Sweep{Method: ogd.Optimistic{}, Init: meta.Hindsight, Settings: efg.Settings{Iterations: 100}}
	s := keepLedger(t, sweep, tasks, func(o meta.Outcome, a meta.Account) { atMost(t, "a task's gap", o.Gap(), a.Bound) })
	if atMost(t, "the theorem", s.TaskBound, s.Bound); !s.Proven {
		t.Error("the hypotheses hold, but the summary denies it")
	}
}

func TestWeightedAverages(t *testing.T) {
	const m, diameters = 200., 2 + 2
	for seed := range uint64(20) {
		family := randomFamily(rand.New(rand.NewPCG(seed, 4)), 1, 0)
		for averaging, bound := range map[ogd.Averaging]float64{
			ogd.Linear:    4 * family.norm * diameters / m,
			ogd.Quadratic: 12 * family.norm * diameters * (m*m + 1) / (m * (m + 1) * (2*m + 1)),
		} {
			sweep := meta.Sweep{Method: ogd.Optimistic{Eta: 1 / (4 * family.norm), Averaging: averaging}, Settings: efg.Settings{Iterations: m}}
			s := keepLedger(t, sweep, tasksOfMatrices(family.matrices), nil)
			atMost(t, "the weighted regrets", (s.Regrets[0]+s.Regrets[1])/m, bound)
		}
	}
}

func TestOtherInitializers(t *testing.T) {
	family := randomFamily(rand.New(rand.NewPCG(6, 5)), 6, 1)
	for _, init := range []meta.Init{meta.Last, meta.PrevHindsight, meta.Nash} {
		method := ogd.Optimistic{Eta: 1 / (4 * family.norm)}
		var next [2][]float64
		sweep := meta.Sweep{Method: method, Init: init, Settings: efg.Settings{Iterations: 20}}
		keepLedger(t, sweep, tasksOfMatrices(family.matrices), func(o meta.Outcome, a meta.Account) {
			atMost(t, "a task's gap", o.Gap(), a.Bound)
			play := replay(t, method, o, family.matrices[o.Task], 20)
			for p := range 2 {
				if o.Task > 0 && !floats.EqualApprox(play.x[0][p], next[p], rounding) {
					t.Errorf("%v: task %d starts at %v, want %v", init, o.Task, play.x[0][p], next[p])
				}
				switch {
				case init == meta.Last:
					next[p] = play.x[20][p]
				case init == meta.PrevHindsight:
					_, next[p] = play.regret(p)
				default:
					share := 1 / float64(o.Task+1)
					next[p] = slices.Clone(play.x[0][p])
					floats.Scale(1-share, next[p])
					floats.AddScaled(next[p], share, o.Strategy[p][1:])
				}
			}
		})
	}
}

// In the lower-bound family one row, drawn from a prior, pays 1 and the others 0.
// A player who must move before seeing any utility pays for the tasks' variety
// whatever its start and its rate.
func TestLowerBoundFamily(t *testing.T) {
	const tasks, epsilon = 600, 0.05
	for seed, prior := range [][]float64{{0.25, 0.25, 0.25, 0.25}, {0.7, 0.1, 0.1, 0.1}, {0.5, 0.5, 0, 0}} {
		random := rand.New(rand.NewPCG(uint64(seed), 6))
		cumulative, matrices := floats.CumSum(make([]float64, 4), prior), make([]*mat.Dense, tasks)
		for i := range matrices {
			row, _ := slices.BinarySearch(cumulative[:3], random.Float64())
			matrices[i] = mat.NewDense(4, 4, nil)
			matrices[i].SetRow(row, []float64{1, 1, 1, 1})
		}
		for _, init := range []meta.Init{meta.Cold, meta.Last, meta.Hindsight, meta.Nash} {
			// At this rate the second iterate is already the best row.
			sweep := meta.Sweep{Method: ogd.Optimistic{Eta: 2, Prediction: ogd.PredictZero}, Init: init, Settings: efg.Settings{Iterations: 10}}
			s := keepLedger(t, sweep, tasksOfMatrices(matrices), nil)
			regrets := s.Regrets[0] + s.Regrets[1]
			atMost(t, "the prior's bound", 1-floats.Max(prior)-epsilon, regrets)
			atMost(t, "the similarity's bound", s.Hindsight[0]/2-epsilon, regrets)
			// The optima are corners of the simplex, drawn from the prior.
			variance := 1 - floats.Dot(prior, prior)
			if math.Abs(s.Hindsight[0]-variance) > epsilon || math.Abs(s.Regrets[1]) > rounding {
				t.Errorf("%v from %v: %+v; want the similarity %v, and no regret for the columns", prior, init, s, variance)
			}
			if init == meta.Hindsight {
				atMost(t, "Meta-OGD is within a factor of 2 of the bound", regrets, variance+epsilon)
			}
		}
	}
}

// The paper's two 3×3 games share the equilibrium in which both take the third
// action, and each has others of its own.
func TestTwoGamesWithOneCommonEquilibrium(t *testing.T) {
	matrices := []*mat.Dense{mat.NewDense(3, 3, []float64{1, -1, 0, -1, 1, 0, 0, 0, 0}), mat.NewDense(3, 3, []float64{1.1, -1.1, 0, -1, 1, 0, 0, 0, 0})}
	common, halves := efg.Profile{{1, 0, 0, 1}, {1, 0, 0, 1}}, efg.Profile{{1, 0.5, 0.5, 0}, {1, 0.5, 0.5, 0}}
	tilted := efg.Profile{{1, 10. / 21, 11. / 21, 0}, {1, 0.5, 0.5, 0}}
	for _, c := range []struct {
		profile efg.Profile
		gaps    [2]float64
	}{{common, [2]float64{0, 0}}, {halves, [2]float64{0, 0.05}}, {tilted, [2]float64{1. / 21, 0}}} {
		for i, a := range matrices {
			if got, err := gameOfMatrix(a).Evaluate(c.profile); err != nil || math.Abs(got.Gap()-c.gaps[i]) > rounding {
				t.Errorf("%v in game %d: a gap of %v, %v; want %v", c.profile, i, got.Gap(), err, c.gaps[i])
			}
		}
	}

	tasks := tasksOfMatrices(slices.Repeat(matrices, 100))
	beginAt := func(p efg.Profile) {
		tasks[0].Solved = func() (efg.Profile, error) { return efg.Profile{slices.Clone(p[0]), slices.Clone(p[1])}, nil }
	}
	beginAt(common)
	sweep := meta.Sweep{Method: ogd.Optimistic{}, Init: meta.Nash, Settings: efg.Settings{Iterations: 300}}
	if s := keepLedger(t, sweep, tasks[:10], nil); s.Equilibria > rounding || s.Gap > rounding {
		t.Errorf("from the common equilibrium: %+v, want no gap and a similarity of 0", s)
	}
	beginAt(halves)
	if s := keepLedger(t, sweep, tasks[:10], nil); s.Equilibria < 1e-5 {
		t.Errorf("from another equilibrium: %+v, want the equilibria to differ", s)
	}

	// Last iterates project onto the two sets of equilibria in turn, and so
	// creep toward the common one.
	sweep.Init = meta.Last
	distances := []float64{squaredGap(halves[0], common[0]) + squaredGap(halves[1], common[1])}
	keepLedger(t, sweep, tasks, func(o meta.Outcome, _ meta.Account) {
		distances = append(distances, squaredGap(o.Last[0], common[0])+squaredGap(o.Last[1], common[1]))
		atMost(t, "the distance to the common equilibrium", distances[o.Task], distances[o.Task-1])
	})
	atMost(t, "the distance at the end", distances[len(tasks)-1], distances[0]-0.1)
}
