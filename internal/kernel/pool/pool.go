// Package pool runs short parallel loops on a fixed team of goroutines.
//
// A loop of a solver lasts microseconds, less than it takes to wake a thread,
// so the members of a team spin between loops and sleep only when idle.
package pool

import "runtime"

// Serial is a team that runs every item on the calling goroutine. Unlike other
// teams it is safe for concurrent use.
var Serial = new(Team)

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
// threads: they parallelize well, and several at once would multiply the memory.
const SideBySideEntries = 1 << 20
