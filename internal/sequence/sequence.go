// Package sequence is the outer loop that the packages under meta share: it
// checks a list of tasks, solves them in order, and says where each starts.
package sequence

import (
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
)

// Error is a fault in one task, so that a command can name its file.
type Error struct {
	Task int // counted from 0
	Err  error
}

func (e *Error) Error() string { return fmt.Sprintf("task %d: %v", e.Task+1, e.Err) }
func (e *Error) Unwrap() error { return e.Err }

// Run yields the result of each task in order, and stops after an error. Every
// pass over it calls begin for a solver with a fresh memory; begin is where
// input is refused, before any task is solved.
func Run[Task, Result any](tasks []Task, begin func() (solve func(Task) (Result, error), err error)) iter.Seq2[Result, error] {
	return func(yield func(Result, error) bool) {
		var none Result
		solve, err := begin()
		if err != nil {
			yield(none, err)
			return
		}
		for t, task := range tasks {
			result, err := solve(task)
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
			return nil, &Error{t, fmt.Errorf("its size is %v but the first task's is %v; a sequence must keep one size", sizes, first)}
		}
	}
	return first, nil
}

// Setting returns value, or fallback if value is 0. It refuses what is
// negative or not finite.
func Setting[N int | float64](name string, value, fallback N) (N, error) {
	if !(value >= 0) || math.IsInf(float64(value), 0) {
		return 0, fmt.Errorf("the setting %s is %v; it must be finite and not negative", name, value)
	}
	if value == 0 {
		return fallback, nil
	}
	return value, nil
}

// Rate is Setting for a rate on payoffs scaled to a range of 2.
func Rate(value, fallback float64) (float64, error) {
	if value > 1e6 {
		return 0, fmt.Errorf("the setting Rate is %v; the limit is 1e6", value)
	}
	return Setting("Rate", value, fallback)
}

// CheckNumbers refuses NaN, and magnitudes over limit.
func CheckNumbers(name string, values []float64, limit float64) error {
	for i, v := range values {
		if !(math.Abs(v) <= limit) {
			return fmt.Errorf("number %d of %s is %v; the limit is ±%v", i+1, name, v, limit)
		}
	}
	return nil
}

// Percent converts an amount in the table's units, where the payoff range is
// 2, to a percentage of that range.
func Percent(amount float64) float64 { return 50 * amount }
