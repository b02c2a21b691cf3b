package meta

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/pool"
	"github.com/metanash/metanash/internal/vec"
)

// A Task is one game of a family. Its functions may be called from any
// goroutine, and Build more than once.
type Task struct {
	// Position places the task along the family's parameter, such as the stack.
	// Where there is none, leave all positions equal.
	Position float64
	// Build returns the game.
	Build func() (*efg.Game, error)
	// Solved, if not nil, returns a strategy found earlier, which the sweep
	// takes over. The task is not solved again, and Solved is called only if a
	// later task starts from it.
	Solved func() (efg.Profile, error)
}

// An Outcome is a solved task.
type Outcome struct {
	Task int // its index in the list
	Game *efg.Game
	// Start is where the solve began.
	Start efg.Start
	efg.Result
	Elapsed time.Duration // to build the game and solve it
	Threads int           // that the solve could use
}

// A Sweep solves a list of tasks.
type Sweep struct {
	Method efg.Method
	// Init is how tasks start. Auto and Cold take them in any order, on
	// several goroutines; the others take them one by one, as listed.
	Init Init
	// Settings applies to every task. Threads is for the whole sweep, and Start
	// is for the first task listed, which makes the sweep go one by one.
	// Progress, like Done, may be called from several goroutines at once.
	Settings efg.Settings
	// Done, if not nil, is called as each task is solved. The outcome's vectors
	// are valid only during the call. An error ends the sweep.
	Done func(Outcome) error
}

// Run solves the tasks. The same tasks, settings and number of threads give the
// same results. If ctx ends, Run drops the tasks under way and returns its error.
func (s Sweep) Run(ctx context.Context, tasks []Task) error {
	switch {
	case s.Method == nil:
		return errors.New("meta: the sweep has no method")
	case s.Init < Auto || s.Init > Nash:
		return fmt.Errorf("meta: unknown initializer %v", s.Init)
	}
	for i, task := range tasks {
		if task.Build == nil {
			return fmt.Errorf("meta: task %d has no Build", i)
		}
	}
	ends, err := s.plan(tasks)
	if err != nil {
		return err
	}
	s.Settings.Threads = max(1, pool.Threads(s.Settings.Threads)/len(ends))
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var running sync.WaitGroup
	var failure sync.Once
	for _, end := range ends {
		running.Go(func() {
			defer end.leave()
			if chainErr := s.follow(ctx, tasks, end); chainErr != nil {
				failure.Do(func() { err = chainErr })
				cancel(chainErr)
			}
		})
	}
	running.Wait()
	return err
}

const (
	// Games with more entries than this are solved one at a time on all threads:
	// they share out well, and chains would multiply the memory.
	chainEntries = 1 << 20
	// chainTasks is the least number of tasks that repay a chain's cold start.
	chainTasks = 8
)

// plan orders the tasks and cuts them into chains.
func (s Sweep) plan(tasks []Task) ([]*end, error) {
	positions := make([]float64, len(tasks))
	var open []int
	for i, task := range tasks {
		positions[i] = task.Position
	}
	if s.Init > Cold || s.Settings.Start.Strategy[0] != nil {
		return shareOut(Arrange(positions, Given, 0), 1, 0), nil
	}
	order := Arrange(positions, Sorted, 0)
	for _, i := range order {
		if tasks[i].Solved == nil {
			open = append(open, i)
		}
	}
	chains := min(pool.Threads(s.Settings.Threads), len(open))
	if s.Init == Auto {
		chains = min(chains, len(open)/chainTasks)
	}
	if chains <= 1 {
		return shareOut(order, 1, 0), nil
	}
	last := open[len(open)-1]
	game, err := build(tasks, last)
	if err != nil {
		return nil, err
	}
	if entries(game) > chainEntries {
		chains = 1
	}
	return shareOut(order, chains, workOf(game, 0)), nil
}

func entries(g *efg.Game) int { return g.Players[0].Tree.Len() + g.Players[1].Tree.Len() }

func build(tasks []Task, i int) (*efg.Game, error) {
	game, err := tasks[i].Build()
	if err != nil {
		return nil, err
	}
	return game, game.Validate()
}

// follow solves the tasks of one chain, each started from those before.
func (s Sweep) follow(ctx context.Context, tasks []Task, end *end) error {
	l := learner{init: s.Init}
	var skipped []int
	for work := int64(0); ; {
		i, ok := end.next(work)
		if !ok {
			return nil
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if work = 0; tasks[i].Solved != nil {
			skipped = append(skipped, i)
			continue
		}
		if err := recall(&l, tasks, skipped); err != nil {
			return err
		}
		skipped = skipped[:0]
		outcome, err := s.solve(ctx, &l, tasks, i)
		if err != nil {
			return err
		}
		work = workOf(outcome.Game, outcome.Iterations)
		if err := l.learn(outcome.Game, tasks[i].Position, &outcome.Result); err != nil {
			return err
		}
	}
}

// workOf is a measure of a task's cost that is the same on every run.
func workOf(game *efg.Game, iterations int) int64 {
	const overhead = 8 // about what building and proving cost, in iterations
	return int64(iterations+overhead) * int64(entries(game))
}

// recall teaches the learner as many of the tasks solved earlier as it needs.
func recall(l *learner, tasks []Task, solved []int) error {
	if l.init == Cold {
		return nil
	}
	if !l.init.averages() {
		solved = solved[max(0, len(solved)-l.depth()):]
	}
	for _, i := range solved {
		game, err := build(tasks, i)
		if err != nil {
			return err
		}
		profile, err := tasks[i].Solved()
		if err != nil {
			return err
		}
		if len(profile[0]) != game.Players[0].Tree.Len() || len(profile[1]) != game.Players[1].Tree.Len() {
			return fmt.Errorf("meta: the solution of task %d does not fit its game", i)
		}
		if err := l.learn(game, tasks[i].Position, &efg.Result{Strategy: profile}); err != nil {
			return err
		}
	}
	return nil
}

func (s Sweep) solve(ctx context.Context, l *learner, tasks []Task, i int) (Outcome, error) {
	began := time.Now()
	game, err := build(tasks, i)
	if err != nil {
		return Outcome{}, err
	}
	settings := s.Settings
	if i > 0 || settings.Start.Strategy[0] == nil {
		if settings.Start, err = l.start(game, tasks[i].Position); err != nil {
			return Outcome{}, err
		}
		defer vec.Put(&settings.Start.Strategy[0], &settings.Start.Strategy[1])
	}
	result, err := s.Method.Solve(ctx, game, settings)
	if err != nil {
		return Outcome{}, err
	}
	outcome := Outcome{i, game, settings.Start, result, time.Since(began), settings.Threads}
	if s.Done != nil {
		err = s.Done(outcome)
	}
	return outcome, err
}
