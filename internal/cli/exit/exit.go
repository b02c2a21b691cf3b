// Package exit maps the errors of commands to exit statuses.
package exit

import (
	"errors"
	"fmt"
)

// The statuses of the command-line contract.
const (
	Done       = 0
	Failure    = 1
	BadUsage   = 2
	Unfinished = 3
)

type statusError struct {
	error
	status int
}

func (e statusError) Unwrap() error { return e.error }

// Usagef returns an error that ends the command with status BadUsage.
func Usagef(format string, args ...any) error {
	return statusError{fmt.Errorf(format, args...), BadUsage}
}

// Unfinishedf returns an error that ends the command with status Unfinished:
// it stopped before its target, and its results are written.
func Unfinishedf(format string, args ...any) error {
	return statusError{fmt.Errorf(format, args...), Unfinished}
}

// Status returns the exit status for a command that returned err.
func Status(err error) int {
	if err == nil {
		return Done
	}
	if marked, ok := errors.AsType[statusError](err); ok {
		return marked.status
	}
	return Failure
}
