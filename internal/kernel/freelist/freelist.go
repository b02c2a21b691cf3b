// Package freelist lends scratch space to concurrent callers.
package freelist

import "sync"

// A List holds values between uses. Unlike a sync.Pool it keeps them across
// garbage collections, so a loop that has run once never allocates again. The
// zero value is an empty list.
type List[T any] struct {
	mu   sync.Mutex
	free []*T
}

// Get removes a value from the list, or returns a new zero value.
func (l *List[T]) Get() *T {
	l.mu.Lock()
	defer l.mu.Unlock()
	last := len(l.free) - 1
	if last < 0 {
		return new(T)
	}
	v := l.free[last]
	l.free = l.free[:last]
	return v
}

// Put hands v back.
func (l *List[T]) Put(v *T) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.free = append(l.free, v)
}
