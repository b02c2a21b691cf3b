package textio

import "fmt"

// A lineError waits for Named to say which file its line is in.
type lineError struct {
	line int
	err  error
}

func (e *lineError) Error() string { return fmt.Sprintf("line %d: %v", e.line, e.err) }
func (e *lineError) Unwrap() error { return e.err }

// AtLine blames a line for err. Lines count from 1; with 0 it returns err.
func AtLine(line int, err error) error {
	if line == 0 {
		return err
	}
	return &lineError{line, err}
}

// Named gives the errors of all readers one form, which editors can follow:
// "name:line: cause" if err came from AtLine, and "name: cause" otherwise. It
// returns err as it is if that is nil or name is empty.
func Named(name string, err error) error {
	if err == nil || name == "" {
		return err
	}
	if at, ok := err.(*lineError); ok {
		return fmt.Errorf("%s:%d: %w", name, at.line, at.err)
	}
	return fmt.Errorf("%s: %w", name, err)
}
