// Package schedule decides in which order the tasks of a family are solved, and which solutions
// each starts from. It knows nothing of games: a solution is of any type S.
//
// Which task starts from which is fixed beforehand, so no result depends on the number of threads.
package schedule

import "context"

// A Route is a way through the tasks.
type Route int

// The routes. Those that bisect go on with the middle of each interval of unsolved tasks.
const (
	// MiddleFirst solves the middle task and then the two ends, which start from it.
	MiddleFirst Route = iota
	// EndsFirst solves the first task and then the last, for a method that gains nothing by a distant start.
	EndsFirst
	// OneByOne starts each task from the one that is listed before it.
	OneByOne
	// Cumulative is OneByOne where each solution sums up all before it, so that none can be skipped.
	Cumulative
)

// A Task is one member of the family.
type Task struct {
	Position float64
	IsSolved bool // it is visited only if another task starts from it
}

// A Step asks for the solution of one task.
type Step[S any] struct {
	Task    int
	From    []Neighbour[S] // none, one or two
	Threads int
	// IsNeeded reports that another task will start from the solution. If not, it is only freed.
	IsNeeded bool
}

// A Neighbour is a solution to start from. The shares of a step's neighbours sum to 1.
type Neighbour[S any] struct {
	Solution        S
	Position, Share float64
}

// A Schedule solves a family.
type Schedule[S any] struct {
	Tasks   []Task
	Route   Route
	IsCold  bool // no task starts from another
	Threads int
	// SideBySide lets a bisection share out the tasks among the threads, for games too small to take them all.
	SideBySide bool

	// Visit solves a task, or loads it if it IsSolved. It may be called from several goroutines at once.
	Visit func(context.Context, Step[S]) (S, error)
	// Free is given each solution that Visit returned, once no task needs it any more.
	Free func(S)
}

// Run visits the tasks, and stops at the first error.
func (s Schedule[S]) Run(ctx context.Context) error {
	if s.Route == MiddleFirst || s.Route == EndsFirst {
		return s.bisect(ctx)
	}
	return s.follow(ctx)
}

// visit returns nil for a solution that is not needed.
func (s Schedule[S]) visit(ctx context.Context, step Step[S]) (*S, error) {
	step.IsNeeded = step.IsNeeded && !s.IsCold
	if err := ctx.Err(); err != nil || s.Tasks[step.Task].IsSolved && !step.IsNeeded {
		return nil, err
	}
	solution, err := s.Visit(ctx, step)
	if err != nil {
		return nil, err
	}
	if !step.IsNeeded {
		s.Free(solution)
		return nil, nil
	}
	return &solution, nil
}

// follow takes the tasks one by one.
func (s Schedule[S]) follow(ctx context.Context) error {
	last := len(s.Tasks) - 1
	for last >= 0 && s.Tasks[last].IsSolved {
		last--
	}
	var previous []Neighbour[S]
	for i, task := range s.Tasks[:last+1] {
		isNeeded := i < last && (s.Route == Cumulative || !s.Tasks[i+1].IsSolved)
		solution, err := s.visit(ctx, Step[S]{Task: i, From: previous, Threads: s.Threads, IsNeeded: isNeeded})
		if previous != nil {
			s.Free(previous[0].Solution)
			previous = nil
		}
		if err != nil {
			return err
		}
		if solution != nil {
			previous = []Neighbour[S]{{Solution: *solution, Position: task.Position, Share: 1}}
		}
	}
	return nil
}
