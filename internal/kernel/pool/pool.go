// Package pool runs short parallel loops on a fixed team of goroutines.
//
// A loop of a solver lasts microseconds, less than it takes to wake a thread,
// so the members of a team spin between loops and sleep only when idle.
package pool

import "runtime"

// Workers runs the items of a loop. It is an unnamed type so that packages
// which do not import each other can all spell it.
type Workers = interface {
	// Count returns the number of workers.
	Count() int
	// Run calls body once for each item in [0, items) and waits for all.
	// Calls that overlap in time get different workers in [0, Count()).
	Run(items int, body func(item, worker int))
}

// Serial runs every item on the calling goroutine.
var Serial Workers = serial{}

type serial struct{}

func (serial) Count() int { return 1 }

func (serial) Run(items int, body func(item, worker int)) {
	for item := range items {
		body(item, 0)
	}
}

// Threads resolves a requested number of threads: zero means all.
func Threads(requested int) int {
	if requested <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return requested
}

// Span returns the part-th of parts nearly equal ranges that tile [0, n).
func Span(n, part, parts int) (from, to int) {
	return part * n / parts, (part + 1) * n / parts
}

// SideBySideEntries is the size of the largest strategy profile for which a sweep
// solves a game on each thread. Larger games are solved one at a time on all
// threads: they share out well, and several at once would multiply the memory.
const SideBySideEntries = 1 << 20
