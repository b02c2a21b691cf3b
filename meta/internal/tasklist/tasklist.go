// Package tasklist is the outer loop that the packages under meta share: it
// checks a list of tasks, solves them in order, and says where each starts.
package tasklist

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
)

// Error is a fault in one task, so that a command can name its file.
type Error struct {
	Task int // counted from 0
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("task %d: %v", e.Task+1, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// TaskIndex returns Task, for callers that cannot import this package.
func (e *Error) TaskIndex() int { return e.Task }

// Run yields the result of each task in order, and stops after an error. Every
// pass over it calls begin for a learner with a fresh memory; begin is where
// input is refused, before any task is solved.
func Run[Task, Result, Learner any](ctx context.Context, tasks []Task,
	solve func(Learner, context.Context, Task) (Result, error), begin func() (Learner, error)) iter.Seq2[Result, error] {
	return func(yield func(Result, error) bool) {
		var none Result
		learner, err := begin()
		if err != nil {
			yield(none, err)
			return
		}
		for t, task := range tasks {
			result, err := solve(learner, ctx, task)
			if err != nil {
				yield(none, &Error{t, err})
				return
			}
			if !yield(result, nil) {
				return
			}
		}
	}
}

// Shape returns the sizes that all the tasks share. shape validates one task
// and returns its own.
func Shape[Task any](tasks []Task, shape func(Task) ([]int, error)) ([]int, error) {
	if len(tasks) == 0 {
		return nil, errors.New("there is no task to solve")
	}
	var first []int
	for t, task := range tasks {
		sizes, err := shape(task)
		switch {
		case err != nil:
			return nil, &Error{t, err}
		case t == 0:
			first = sizes
		case !slices.Equal(sizes, first):
			err = fmt.Errorf("its size is %v but the first task's is %v; all tasks must have one size", sizes, first)
			return nil, &Error{t, err}
		}
	}
	return first, nil
}
