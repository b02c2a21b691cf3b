// Package paper runs the experiment of "Meta-Learning in Games" (Harris et al.,
// ICLR 2023): poker endgames at many stacks, in several orders, each task solved
// for a fixed number of iterations from where an initializer puts it.
//
// A run is one endgame, learning rate, order, seed and initializer. Each task is
// recorded in the output folder as it ends, and the same experiment carries on
// from there with the very figures that it would have had. A cold task depends
// on no other, so all runs share it, even warm runs whose first task it is.
package paper

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/ogd"
)

// An Endgame is a spot with a name of letters, digits, '-' and '_'.
type Endgame struct {
	Name string
	Spot *poker.Spot
}

// An Experiment is every combination of its endgames, rates, orders and
// initializers. Start from Published.
type Experiment struct {
	Endgames []Endgame
	Etas     []float64
	Orders   []meta.Order // Sorted, Alternating or Random
	Seeds    int          // Random is run with each of the seeds 1 to Seeds
	Inits    []meta.Init  // any but Auto

	// The stacks are Step, 2·Step, ..., Tasks·Step. Random draws each task from
	// them, leaving out those under a twentieth of the largest.
	Tasks      int
	Step       int64
	Iterations int
	// Betting is sized at the spot's default stack, unless it has a SizedAt.
	Betting poker.Betting
	Engine  poker.Engine
	// Method returns the method for a learning rate. Its type and fields are
	// recorded, so that a folder never mixes two methods.
	Method    func(eta float64) efg.Method
	ColdStart ColdStart

	// Threads is how many tasks are solved at once; zero is one for each CPU.
	// No figure depends on it.
	Threads int
	// Progress, if not nil, is called after each task, by one goroutine at a time.
	Progress func(Progress)
}

// A ColdStart is where a task begins if nothing has come before it.
type ColdStart int

// The cold starts.
const (
	// AsBegun is that of the results in the folder, or LeastNorm if it has none.
	AsBegun ColdStart = iota
	// LeastNorm is the paper's: see ogd.LeastNorm.
	LeastNorm
	// UniformPlay takes all actions equally often.
	UniformPlay
)

// Progress counts the tasks that one call of Run has to solve.
type Progress struct {
	Solved, Total int
	// Share is the part of the work that is done, with each task weighed by its size.
	Share float64
}

// The limits of an experiment.
const (
	maxTasks = 10_000
	maxSeeds = 100
)

const publishedSeeds = 10

// Published returns the experiment as the paper describes it, for the given
// endgames.
func Published(endgames ...Endgame) Experiment {
	betting, _ := poker.NewBetting(poker.DefaultBets, poker.DefaultRaises) // the defaults parse
	return Experiment{
		Endgames: endgames,
		Etas:     []float64{0.01, 0.1, 0.001},
		Orders:   []meta.Order{meta.Sorted, meta.Alternating, meta.Random},
		Seeds:    publishedSeeds,
		Inits:    []meta.Init{meta.Cold, meta.Last, meta.Hindsight},
		Tasks:    200, Step: 100, Iterations: 1000,
		Betting: betting,
		Method:  func(eta float64) efg.Method { return ogd.Optimistic{Eta: eta, Prediction: ogd.PredictZero} },
	}
}

// Validate returns the reason why the experiment cannot be run, if there is one.
func (e Experiment) Validate() error {
	var names []string
	plain := regexp.MustCompile(`^[\w-]{1,64}$`)
	for _, endgame := range e.Endgames {
		if !plain.MatchString(endgame.Name) || endgame.Spot == nil {
			return fmt.Errorf("endgame: %q needs a spot, and a name of up to 64 letters, digits, - and _", endgame.Name)
		}
		names = append(names, endgame.Name)
	}
	switch {
	case e.Method == nil:
		return errors.New("the experiment has no method")
	case e.Tasks < 1 || e.Tasks > maxTasks:
		return fmt.Errorf("tasks: got %d, want 1 to %d", e.Tasks, maxTasks)
	case e.Step < 1 || e.Step > poker.MaxStack/int64(e.Tasks):
		return fmt.Errorf("step: got %d, want 1 to %d", e.Step, poker.MaxStack/int64(e.Tasks))
	case e.Iterations < 1:
		return fmt.Errorf("iterations: got %d, want 1 or more", e.Iterations)
	case e.Seeds < 1 || e.Seeds > maxSeeds:
		return fmt.Errorf("seeds: got %d, want 1 to %d", e.Seeds, maxSeeds)
	case e.ColdStart < AsBegun || e.ColdStart > UniformPlay:
		return fmt.Errorf("start: there is no cold start %d", e.ColdStart)
	case e.Threads < 0:
		return fmt.Errorf("threads: got %d, want 0 or more", e.Threads)
	}
	return errors.Join(
		checkList("endgame", names, "", func(string) bool { return true }),
		checkList("eta", e.Etas, "a finite number above 0", func(eta float64) bool { return eta > 0 && !math.IsInf(eta, 0) }),
		checkList("order", e.Orders, "sorted, alternating or random", func(o meta.Order) bool {
			return o == meta.Sorted || o == meta.Alternating || o == meta.Random
		}),
		checkList("init", e.Inits, "cold, last, hindsight, prev-hindsight or nash", func(i meta.Init) bool {
			return i >= meta.Cold && i <= meta.Nash
		}),
	)
}

func checkList[T comparable](name string, list []T, want string, allowed func(T) bool) error {
	if len(list) == 0 {
		return fmt.Errorf("%s: want at least one", name)
	}
	for i, item := range list {
		if !allowed(item) {
			return fmt.Errorf("%s: got %v, want %s", name, item, want)
		}
		if slices.Contains(list[:i], item) {
			return fmt.Errorf("%s: %v is listed twice", name, item)
		}
	}
	return nil
}

// seeds lists the seeds of an order: 0 alone, unless it is Random.
func (e Experiment) seeds(order meta.Order) []int {
	if order != meta.Random {
		return []int{0}
	}
	seeds := make([]int, e.Seeds)
	for i := range seeds {
		seeds[i] = i + 1
	}
	return seeds
}

// stacks lists the stack of each task of a run.
func (e Experiment) stacks(order meta.Order, seed int) []int64 {
	stacks := make([]int64, e.Tasks)
	if order == meta.Random {
		random, least := rand.New(rand.NewPCG(uint64(seed), 0)), max(1, e.Tasks/20)
		for i := range stacks {
			stacks[i] = int64(least+random.IntN(e.Tasks-least+1)) * e.Step
		}
		return stacks
	}
	for i, rank := range meta.Arrange(make([]float64, e.Tasks), order, 0) {
		stacks[i] = int64(rank+1) * e.Step
	}
	return stacks
}
