// Package await lets a context end the wait for work that takes none, such as reading a pipe.
package await

import (
	"context"
	"time"
)

// grace is how long work may still take once its context has ended.
const grace = 250 * time.Millisecond

// Value returns what work does, or ctx's error soon after ctx ends. The work may then still be
// running, so the caller must use nothing that it touches.
func Value[T any](ctx context.Context, work func() (T, error)) (none T, _ error) {
	var value T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
	}
	select {
	case err := <-done:
		return value, err
	case <-time.After(grace):
		return none, ctx.Err()
	}
}

// Done is Value for work that returns only an error.
func Done(ctx context.Context, work func() error) error {
	_, err := Value(ctx, func() (struct{}, error) { return struct{}{}, work() })
	return err
}
