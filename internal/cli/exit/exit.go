// Package exit maps the errors of commands to exit statuses.
package exit

import (
	"errors"
	"fmt"

	"github.com/metanash/metanash/internal/text/usage"
)

// The statuses of the command-line contract.
const (
	Done       = 0
	Failure    = 1
	BadUsage   = 2
	Unfinished = 3
)

type unfinished struct{ error }

// Unfinishedf returns an error that ends the command with status Unfinished:
// it stopped before its target, and its results are written.
func Unfinishedf(format string, args ...any) error {
	return unfinished{fmt.Errorf(format, args...)}
}

// Status returns the exit status for a command that returned err.
func Status(err error) int {
	if err == nil {
		return Done
	}
	if _, ok := errors.AsType[unfinished](err); ok {
		return Unfinished
	}
	if errors.Is(err, usage.Err) {
		return BadUsage
	}
	return Failure
}
