package meta_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/testing/gametest"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/ogd"
)

var everyInit = []meta.Init{meta.Auto, meta.Cold, meta.Last, meta.Hindsight, meta.PrevHindsight, meta.Nash}

const riverTarget = 2 // chips: 0.1% of the example's pot

func stackTasks(t *testing.T, from, to, step int64) (tasks []meta.Task) {
	family := gametest.Family(t, gametest.Thin(gametest.Spot(t, "river"), 12))
	for stack := from; stack <= to; stack += step {
		tasks = append(tasks, meta.Task{Position: float64(stack), Build: gametest.Build(family, stack)})
	}
	return tasks
}

func cloneProfile(p efg.Profile) efg.Profile {
	return efg.Profile{slices.Clone(p[0]), slices.Clone(p[1])}
}

// outcomes runs a sweep and returns copies of its outcomes, by task.
func outcomes(t *testing.T, s meta.Sweep, tasks []meta.Task) []meta.Outcome {
	t.Helper()
	all := make([]meta.Outcome, len(tasks))
	s.Done = func(o meta.Outcome) error {
		if all[o.Task].Game != nil {
			t.Errorf("task %d was solved twice", o.Task)
		}
		o.Strategy, o.Last, o.Start.Strategy = cloneProfile(o.Strategy), cloneProfile(o.Last), cloneProfile(o.Start.Strategy)
		all[o.Task] = o
		return nil
	}
	if err := s.Run(t.Context(), tasks); err != nil {
		t.Fatal(err)
	}
	return all
}

func TestEveryInitSolvesEveryTaskWhateverTheThreads(t *testing.T) {
	tasks := stackTasks(t, 300, 12000, 300) // the tree changes shape several times
	iterations, inits := map[meta.Init]int{}, everyInit
	if testing.Short() {
		tasks, inits = stackTasks(t, 50, 1600, 50), everyInit[:3]
	}
	for _, init := range inits {
		sweep := meta.Sweep{Method: ogd.Adaptive{}, Init: init, Settings: efg.Settings{Target: riverTarget, Threads: 1}}
		one := outcomes(t, sweep, tasks)
		sweep.Settings.Threads = 3
		for i, o := range outcomes(t, sweep, tasks) {
			if !o.Converged || !reflect.DeepEqual(o.Result, one[i].Result) {
				t.Fatalf("%v, task %d: %+v on one thread, %+v on three", init, i, one[i].Bracket, o.Bracket)
			}
			if again, err := o.Game.Evaluate(o.Strategy); err != nil || again.Exploitability() > riverTarget {
				t.Fatalf("%v, task %d: the strategy proves %+v, %v", init, i, again, err)
			}
			iterations[init] += o.Iterations
		}
	}
	if !(iterations[meta.Auto] < iterations[meta.Last] && iterations[meta.Last] < iterations[meta.Cold]) {
		t.Errorf("iterations by initializer: %v", iterations)
	}
}

func distance(a, b efg.Profile) (most float64) {
	for player := range a {
		for i := range a[player] {
			most = max(most, math.Abs(a[player][i]-b[player][i]))
		}
	}
	return most
}

func TestStartsFollowTheirDefinitions(t *testing.T) {
	tasks := stackTasks(t, 3000, 3400, 100) // one shape
	for _, init := range everyInit[2:] {
		all := outcomes(t, meta.Sweep{Method: ogd.Optimistic{}, Init: init, Settings: efg.Settings{Iterations: 30}}, tasks)
		past, last := all[:len(all)-1], all[len(all)-1]
		if init == meta.Last || init == meta.PrevHindsight {
			past = past[len(past)-1:]
		}
		want := efg.Profile{make([]float64, len(last.Strategy[0])), make([]float64, len(last.Strategy[1]))}
		for _, o := range past {
			optimum, err := o.Game.BestResponses(o.Strategy)
			if err != nil {
				t.Fatal(err)
			}
			term := map[meta.Init]efg.Profile{meta.Last: o.Last, meta.Nash: o.Strategy, meta.Hindsight: optimum, meta.PrevHindsight: optimum}[init]
			for player := range want {
				for i, x := range term[player] {
					want[player][i] += x / float64(len(past))
				}
			}
		}
		if all[0].Start.Strategy[0] != nil || !(distance(want, last.Start.Strategy) < 1e-14) {
			t.Errorf("%v starts %g from its definition", init, distance(want, last.Start.Strategy))
		}
	}
}

func TestSolvedTasksAreSkippedAndStillTeach(t *testing.T) {
	for _, init := range everyInit {
		tasks := stackTasks(t, 3000, 4500, 100)
		sweep := meta.Sweep{Method: ogd.Adaptive{}, Init: init, Settings: efg.Settings{Target: riverTarget}}
		first := outcomes(t, sweep, tasks)
		const open = 11
		for i := range tasks {
			if i != open {
				tasks[i].Solved = func() (efg.Profile, error) { return cloneProfile(first[i].Strategy), nil }
			}
		}
		for i, o := range outcomes(t, sweep, tasks) {
			if (o.Game != nil) != (i == open) {
				t.Fatalf("%v: task %d solved: %v", init, i, o.Game != nil)
			}
			if i == open && (!o.Converged || distance(first[i].Start.Strategy, o.Start.Strategy) > 1e-14) {
				t.Errorf("%v: the open task started elsewhere than in the whole sweep", init)
			}
		}
	}
}

func TestErrorsAndCancellationEndTheSweep(t *testing.T) {
	broken := errors.New("broken")
	for _, init := range []meta.Init{meta.Auto, meta.Last} {
		tasks := stackTasks(t, 1000, 3000, 100)
		sweep := meta.Sweep{Method: ogd.Adaptive{}, Init: init, Settings: efg.Settings{Target: riverTarget, Threads: 2}}
		ctx, cancel := context.WithCancel(t.Context())
		var mutex sync.Mutex
		done := 0
		sweep.Done = func(meta.Outcome) error {
			mutex.Lock()
			defer mutex.Unlock()
			if done++; done == 4 {
				cancel()
			}
			return nil
		}
		if err := sweep.Run(ctx, tasks); !errors.Is(err, context.Canceled) || done > 5 {
			t.Errorf("%v: %d tasks after cancellation, %v", init, done, err)
		}
		cancel()
		tasks[7].Build = func() (*efg.Game, error) { return nil, broken }
		if err := sweep.Run(t.Context(), tasks); !errors.Is(err, broken) {
			t.Errorf("%v: got %v", init, err)
		}
	}
	if err := (meta.Sweep{}).Run(t.Context(), nil); err == nil {
		t.Error("a sweep with no method ran")
	}
}

func TestTransferMatchesKeysAndKin(t *testing.T) {
	game := func(decisions []efg.Decision, keys, kin []uint64) *efg.Game {
		tree, err := efg.NewTreeplex(decisions, 1)
		if err != nil {
			t.Fatal(err)
		}
		p := efg.Player{Tree: tree, Weights: []float64{1}, Keys: keys, Kin: kin}
		return &efg.Game{Players: [2]efg.Player{p, p}, Payoff: gametest.Builtin(t, "kuhn").Payoff}
	}
	const root, check, bet, allIn, fold, call, foldToBet, callBet = 1, 2, 3, 4, 5, 6, 7, 8
	short := game([]efg.Decision{{First: 1, Actions: 2}, {Parent: 1, First: 3, Actions: 2}}, []uint64{root, check, allIn, fold, call}, nil)
	deep := game([]efg.Decision{{First: 1, Actions: 3}, {Parent: 1, First: 4, Actions: 2}, {Parent: 1, First: 6, Actions: 2}},
		[]uint64{root, check, bet, allIn, foldToBet, callBet, fold, call}, []uint64{0, 0, allIn, 0, fold, call, 0, 0})
	for _, c := range []struct {
		to, from *efg.Game
		x, want  []float64
	}{
		// A new bet starts unplayed, and is answered as the all-in was.
		{deep, short, []float64{1, .5, .5, .125, .375}, []float64{1, .5, 0, .5, .125, .375, .125, .375}},
		// A lost bet becomes the all-in.
		{short, deep, []float64{1, .5, .25, .25, .5, 0, .125, .375}, []float64{1, .5, .5, .125, .375}},
	} {
		if got, err := meta.Transfer(c.to, c.from, efg.Profile{c.x, c.x}); err != nil || !slices.Equal(got[0], c.want) {
			t.Errorf("got %v, %v; want %v", got[0], err, c.want)
		}
	}
	river, _ := stackTasks(t, 100, 100, 1)[0].Build()
	if _, err := meta.Transfer(river, short, short.Uniform()); err == nil {
		t.Error("a strategy moved to other lanes")
	}
}

func TestArrange(t *testing.T) {
	positions := []float64{30, 10, 50, 20, 40}
	for order, want := range map[meta.Order][]int{meta.Given: {0, 1, 2, 3, 4}, meta.Sorted: {1, 3, 0, 4, 2}, meta.Alternating: {1, 2, 3, 4, 0}} {
		if got := meta.Arrange(positions, order, 0); !slices.Equal(got, want) {
			t.Errorf("%v: got %v, want %v", order, got, want)
		}
	}
	a, again, other := meta.Arrange(positions, meta.Random, 1), meta.Arrange(positions, meta.Random, 1), meta.Arrange(positions, meta.Random, 2)
	if !slices.Equal(a, again) || slices.Equal(a, other) || !slices.Equal(slices.Sorted(slices.Values(a)), []int{0, 1, 2, 3, 4}) {
		t.Errorf("shuffles %v, %v and %v", a, again, other)
	}
}

func TestAutoStartsOnTheLineBetweenItsNeighbours(t *testing.T) {
	// The middle task and the ends come first, and then the second, a tenth of the way along.
	tasks := stackTasks(t, 100, 140, 10)
	tasks[0].Position, tasks[1].Position, tasks[2].Position = 0, 1, 10
	all := outcomes(t, meta.Sweep{Method: ogd.Adaptive{}, Settings: efg.Settings{Iterations: 10}}, tasks)
	want := cloneProfile(all[0].Strategy)
	for player := range want {
		for i := range want[player] {
			want[player][i] += 0.1 * (all[2].Strategy[player][i] - want[player][i])
		}
	}
	if d := distance(all[1].Start.Strategy, want); d > 1e-12 || distance(all[0].Strategy, all[2].Strategy) < 1e-3 {
		t.Errorf("the start is %v from the line", d)
	}
}
