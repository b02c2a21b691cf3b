package meta_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/ogd"
)

// gameOfMatrix returns the game in which the row player receives a's entries.
// A player's actions are the sequences from 1 on.
func gameOfMatrix(a *mat.Dense) *efg.Game {
	names := func(n int) (labels []string) {
		for i := range n {
			labels = append(labels, fmt.Sprint(i))
		}
		return labels
	}
	rows, columns := a.Dims()
	root := rules.Move(0, "row", names(rows), func(i int) rules.Node {
		return rules.Move(1, "column", names(columns), func(j int) rules.Node { return rules.Leaf(a.At(i, j)) })
	})
	game, err := rules.Game{Root: root}.Build(context.Background())
	if err != nil {
		panic(err)
	}
	return game.Game
}

func tasksOfMatrices(matrices []*mat.Dense) (tasks []meta.Task) {
	for _, a := range matrices {
		tasks = append(tasks, meta.Task{Build: func() (*efg.Game, error) { return gameOfMatrix(a), nil }})
	}
	return tasks
}

// keepLedger sweeps the tasks, and shows each to visit if it is not nil.
func keepLedger(t *testing.T, sweep meta.Sweep, tasks []meta.Task, visit func(meta.Outcome, meta.Account)) meta.Summary {
	t.Helper()
	ledger := meta.NewLedger(sweep.Method, sweep.Init)
	sweep.Settings.Threads = 1
	sweep.Done = func(o meta.Outcome) error {
		account, err := ledger.Add(t.Context(), o)
		if visit != nil {
			visit(o, account)
		}
		return err
	}
	if err := sweep.Run(t.Context(), tasks); err != nil {
		t.Fatal(err)
	}
	return ledger.Summary()
}

func squaredGap(x, y []float64) float64 { return math.Pow(floats.Distance(x, y, 2), 2) }

func varianceOf(points [][]float64) float64 {
	sum := 0.0
	for _, x := range points {
		for _, y := range points {
			sum += squaredGap(x, y)
		}
	}
	return sum / float64(2*len(points)*len(points))
}

func TestLedgerAgainstTheDefinitions(t *testing.T) {
	const m = 30
	random := rand.New(rand.NewPCG(4, 0))
	family := randomFamily(random, 8, 1)
	method := ogd.Optimistic{Eta: 1 / (4 * family.norm)}
	var optima [2][][]float64
	var equilibria [][]float64
	var mean meta.Summary
	sweep := meta.Sweep{Method: method, Init: meta.Hindsight, Settings: efg.Settings{Iterations: m}}
	got := keepLedger(t, sweep, tasksOfMatrices(family.matrices), func(o meta.Outcome, account meta.Account) {
		play, distance := replay(t, method, o, family.matrices[o.Task], m), 0.0
		for p := range 2 {
			regret, optimum := play.regret(p)
			if math.Abs(account.Regrets[p]-regret) > 1e-9 {
				t.Errorf("task %d: player %d's regret is %v, want %v", o.Task, p, account.Regrets[p], regret)
			}
			// Meta-OGD starts from the mean of the past optima.
			start := make([]float64, len(optimum))
			for _, past := range optima[p] {
				floats.AddScaled(start, 1/float64(o.Task), past)
			}
			if o.Task > 0 && !floats.EqualApprox(start, play.x[0][p], 1e-12) {
				t.Errorf("task %d: player %d starts at %v, want %v", o.Task, p, play.x[0][p], start)
			}
			optima[p] = append(optima[p], optimum)
			distance += squaredGap(optimum, play.x[0][p])
			mean.Regrets[p] += regret / 8
		}
		if want := 2 * family.norm * distance / m; math.Abs(account.Distance-distance) > 1e-9 || math.Abs(account.Bound-want) > 1e-9 {
			t.Errorf("task %d: %+v, want the distance %v and the bound %v", o.Task, account, distance, want)
		}
		equilibria = append(equilibria, append(append([]float64{}, o.Strategy[0]...), o.Strategy[1]...))
	})
	v := [2]float64{varianceOf(optima[0]), varianceOf(optima[1])}
	bound := 2*family.norm/m*(v[0]+v[1]) + 8*family.norm*(1+math.Log(8))/(m*8)*(2+2) // a simplex has Ω² = 2
	have := []float64{got.Hindsight[0], got.Hindsight[1], got.Equilibria, got.Regrets[0], got.Regrets[1], got.Gap, got.Bound}
	want := []float64{v[0], v[1], varianceOf(equilibria), mean.Regrets[0], mean.Regrets[1], (mean.Regrets[0] + mean.Regrets[1]) / m, bound}
	if !floats.EqualApprox(have, want, 1e-9) || v[0]+v[1] == 0 || !got.Proven {
		t.Errorf("the summary has %v, proven %v; want %v", have, got.Proven, want)
	}
}

func TestLedgerKnowsWhenNothingIsProven(t *testing.T) {
	family := randomFamily(rand.New(rand.NewPCG(5, 0)), 3, 1)
	for _, c := range []struct {
		method                 efg.Method
		init                   meta.Init
		regrets, bound, proven bool
	}{
		{ogd.Optimistic{}, meta.Hindsight, true, true, true},
		{ogd.ExtraGradient{Updates: ogd.Alternating}, meta.Hindsight, true, true, true},
		{ogd.Optimistic{}, meta.Last, true, true, false},
		{ogd.Optimistic{Eta: 0.27 / family.norm}, meta.Hindsight, true, true, false},
		{ogd.Optimistic{Prediction: ogd.PredictZero}, meta.Hindsight, true, true, false},
		{ogd.ExtraGradient{Rate: ogd.Doubling}, meta.Hindsight, true, true, false},
		{ogd.Optimistic{Averaging: ogd.Linear}, meta.Hindsight, true, false, false},
		{ogd.AdaGrad{}, meta.Hindsight, true, false, false},
		{ogd.Optimistic{Averaging: ogd.LastIterate}, meta.Hindsight, false, false, false},
		{ogd.Adaptive{}, meta.Auto, false, false, false},
	} {
		got := keepLedger(t, meta.Sweep{Method: c.method, Init: c.init, Settings: efg.Settings{Iterations: 10}}, tasksOfMatrices(family.matrices), nil)
		if math.IsNaN(got.Regrets[0]) == c.regrets || math.IsNaN(got.Bound) == c.bound || got.Proven != c.proven || !(got.Equilibria > 0) {
			t.Errorf("%#v from %v: %+v", c.method, c.init, got)
		}
	}
}

func TestLedgerOfGamesOfTwoShapes(t *testing.T) {
	// The best row is the second in one game, and a third that it lacks in the other.
	tasks := tasksOfMatrices([]*mat.Dense{mat.NewDense(2, 2, []float64{0, 1, 1, 2}), mat.NewDense(3, 2, []float64{0, 1, 1, 2, 2, 3})})
	got := keepLedger(t, meta.Sweep{Method: ogd.Optimistic{}, Init: meta.Hindsight, Settings: efg.Settings{Iterations: 10}}, tasks, nil)
	if want := varianceOf([][]float64{{0, 1, 0}, {0, 0, 1}}); !floats.EqualApprox(got.Hindsight[:], []float64{want, 0}, 1e-12) || got.Proven {
		t.Errorf("%+v, want the similarities %v and 0, and nothing proven", got, want)
	}
}

// With one task V² is 0, which leaves the diameters in the bound. They are
// found here by comparing all pairs of pure strategies.
func TestDiameterOfATreeplex(t *testing.T) {
	kuhn, err := rules.Builtin("kuhn")
	if err != nil {
		t.Fatal(err)
	}
	game, err := kuhn.Build(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	want := 0.0
	for _, p := range game.Players {
		var pure [][]float64
		widest := 0.0
		for choices := range 1 << len(p.Tree.Decisions()) {
			x := make([]float64, p.Tree.Len())
			x[0] = 1
			for j, d := range p.Tree.Decisions() {
				x[int(d.First)+choices>>j&1] = x[d.Parent]
			}
			for _, y := range pure {
				widest = max(widest, squaredGap(x, y))
			}
			pure = append(pure, x)
		}
		want += widest
	}
	tasks := []meta.Task{{Build: func() (*efg.Game, error) { return game.Game, nil }}}
	got := keepLedger(t, meta.Sweep{Method: ogd.Optimistic{Eta: 0.5}, Settings: efg.Settings{Iterations: 4}}, tasks, nil)
	if math.Abs(got.Bound-want) > 1e-9 {
		t.Errorf("the squared diameters sum to %v, want %v", got.Bound, want)
	}
}

// Meta-OGD on matrix games that drift, with the paper's bound beside its gap.
func ExampleLedger() {
	var tasks []meta.Task
	for t := range 50 {
		payoffs := mat.NewDense(2, 2, []float64{3, 1 + float64(t)/100, 2, 0})
		tasks = append(tasks, meta.Task{Build: func() (*efg.Game, error) { return gameOfMatrix(payoffs), nil }})
	}
	sweep := meta.Sweep{Method: ogd.Optimistic{}, Init: meta.Hindsight, Settings: efg.Settings{Iterations: 100}}
	ledger := meta.NewLedger(sweep.Method, sweep.Init)
	sweep.Done = func(o meta.Outcome) error {
		_, err := ledger.Add(context.Background(), o)
		return err
	}
	if err := sweep.Run(context.Background(), tasks); err != nil {
		log.Fatal(err)
	}
	s := ledger.Summary()
	fmt.Println("similarity:", s.Hindsight)
	fmt.Println("within a proven bound:", s.Proven && s.Gap <= s.Bound)
	// Output:
	// similarity: [0 0]
	// within a proven bound: true
}
