// Package usage marks the errors that come of asking for something wrongly, and not of a file or the system.
package usage

import (
	"errors"
	"fmt"
)

// Err is what errors.Is finds in the errors of Errorf. It is no part of their text.
var Err = errors.New("the request is invalid")

type marked struct{ error }

func (m marked) Unwrap() []error { return []error{m.error, Err} }

// Errorf is fmt.Errorf for an error that wraps Err.
func Errorf(format string, args ...any) error { return marked{fmt.Errorf(format, args...)} }

// Invalid returns the error for a flag whose text cannot be read, or nil if the cause is nil.
func Invalid(flag, text string, cause error) error {
	if cause == nil {
		return nil
	}
	return Errorf("invalid argument %q for %q flag: %w", text, "--"+flag, cause)
}
