package meta

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/schedule"
)

// A Task is one game of a sweep. Its functions may be called from any goroutine,
// and Build more than once.
type Task struct {
	// Position is the value of the parameter that the sweep varies, such as the
	// stack. Where there is none, leave all positions equal: tasks that are listed
	// side by side then count as alike.
	Position float64
	// Build returns the game.
	Build func() (*efg.Game, error)
	// Solved, if not nil, returns a strategy found earlier, which the sweep
	// takes over. The task is not solved again, and Solved is called only if
	// another task starts from it.
	Solved func() (efg.Profile, error)
	// Solve, if not nil, takes the place of the sweep's Method for this task.
	Solve func(context.Context, *efg.Game, efg.Settings) (efg.Result, error)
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

// A Sweep solves a list of tasks that have a sequence form. For flops, rake, locks and saved
// results, see package study.
type Sweep struct {
	Method efg.Method
	// Init is how tasks start. Auto and Cold take them in an order of their own,
	// several at once; the others take them one by one, as listed.
	Init Init
	// Settings applies to every task, except that Threads is for the whole sweep
	// and Init replaces Start. Progress, like Done, may be called from several
	// goroutines at once.
	Settings efg.Settings
	// Done, if not nil, is called as each task is solved. The outcome's vectors
	// are valid only during the call. An error ends the sweep.
	Done func(Outcome) error
}

// Run solves the tasks. No result depends on the number of threads. If ctx
// ends, Run drops the tasks under way and returns its error.
func (s Sweep) Run(ctx context.Context, tasks []Task) error {
	needsMethod := len(tasks) == 0 || slices.ContainsFunc(tasks, func(t Task) bool { return t.Solve == nil })
	switch {
	case s.Method == nil && needsMethod:
		return errors.New("meta: the sweep has no method")
	case s.Init < Auto || s.Init > Nash:
		return fmt.Errorf("meta: unknown initializer %v", s.Init)
	}
	tasks = slices.Clone(tasks) // buildEarly changes one
	plan := schedule.Schedule[*warmSource]{
		Route: s.Init.route(), IsCold: s.Init == Cold, Threads: pool.Threads(s.Settings.Threads), Free: (*warmSource).free,
		Visit: func(ctx context.Context, step schedule.Step[*warmSource]) (*warmSource, error) {
			return s.visit(ctx, tasks[step.Task], step)
		},
	}
	unsolved, last := 0, 0
	for i, task := range tasks {
		switch {
		case task.Build == nil || math.IsNaN(task.Position) || math.IsInf(task.Position, 0):
			return fmt.Errorf("meta: task %d needs a Build and a finite Position", i)
		case task.Solved == nil:
			unsolved++
		}
		if task.Position >= tasks[last].Position {
			last = i
		}
		plan.Tasks = append(plan.Tasks, schedule.Task{Position: task.Position, IsSolved: task.Solved != nil})
	}
	if plan.Route == schedule.MiddleFirst && unsolved > 1 {
		game, err := tasks[last].buildEarly()
		if err != nil {
			return err
		}
		plan.SideBySide = game.Players[0].Tree.Len()+game.Players[1].Tree.Len() <= pool.SideBySideEntries
	}
	return plan.Run(ctx)
}

// visit solves a task or loads it, and returns what later tasks start from.
func (s Sweep) visit(ctx context.Context, task Task, step schedule.Step[*warmSource]) (*warmSource, error) {
	var outcome Outcome
	var err error
	if task.Solved == nil {
		outcome, err = s.solve(ctx, task, step)
	} else {
		outcome, err = task.loadSolved()
	}
	if err != nil {
		return nil, err
	}
	latest, err := warmSourceOf(s.Init, outcome)
	if err != nil || s.Init.route() != schedule.Cumulative || step.From == nil {
		return latest, err
	}
	share := 1 / float64(step.Task+1)
	terms := []weightedSource{{Solution: latest, Share: share}, {Solution: step.From[0].Solution, Share: 1 - share}}
	mean, err := blend(latest.game, terms)
	latest.free()
	latest.profile = mean.Strategy
	return latest, err
}

// solve builds a task's game and solves it from a blend of its neighbours.
func (s Sweep) solve(ctx context.Context, task Task, step schedule.Step[*warmSource]) (Outcome, error) {
	began := time.Now()
	game, err := task.build()
	if err != nil {
		return Outcome{}, err
	}
	settings := s.Settings
	settings.Threads = step.Threads
	if settings.Start, err = blend(game, step.From); err != nil {
		return Outcome{}, err
	}
	settings.Start.IsOptional = s.Init == Auto
	defer vec.Put(&settings.Start.Strategy[0], &settings.Start.Strategy[1])
	if task.Solve == nil {
		task.Solve = s.Method.Solve
	}
	outcome := Outcome{Task: step.Task, Game: game, Start: settings.Start, Threads: step.Threads}
	if outcome.Result, err = task.Solve(ctx, game, settings); err != nil {
		return Outcome{}, err
	}
	outcome.Elapsed = time.Since(began)
	if s.Done != nil {
		err = s.Done(outcome)
	}
	return outcome, err
}

func (t Task) build() (*efg.Game, error) {
	game, err := t.Build()
	if err != nil {
		return nil, err
	}
	return game, game.Validate()
}

// buildEarly builds the task's game before its turn, and keeps it until then.
func (t *Task) buildEarly() (*efg.Game, error) {
	game, err := t.build()
	kept, build := game, t.Build
	t.Build = func() (*efg.Game, error) {
		if game := kept; game != nil {
			kept = nil
			return game, nil
		}
		return build()
	}
	return game, err
}

// loadSolved returns the outcome of a task that was solved earlier.
func (t Task) loadSolved() (Outcome, error) {
	game, err := t.build()
	if err != nil {
		return Outcome{}, err
	}
	strategy, err := t.Solved()
	if err != nil {
		return Outcome{}, err
	}
	if len(strategy[0]) != game.Players[0].Tree.Len() || len(strategy[1]) != game.Players[1].Tree.Len() {
		return Outcome{}, errors.New("meta: an earlier solution does not fit its game")
	}
	return Outcome{Game: game, Result: efg.Result{Strategy: strategy}}, nil
}
