// Package pool runs short parallel loops on a fixed team of goroutines.
//
// A loop of a solver lasts microseconds, less than it takes to wake a thread,
// so the members of a team spin between loops and sleep only when idle.
package pool

import (
	"runtime"
	"sync/atomic"
	"time"
)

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

const (
	spinsPerYield = 1 << 12
	idleYields    = 64 // a few hundred microseconds of spinning

	// A wait this much longer than the caller's own share of a loop means that
	// a member lost its core to other work.
	stallFloor = 500 * time.Microsecond
	// After a stall the caller works alone for up to this many times as long,
	// which bounds the share of time that stalls can take.
	maxSoloFactor = 32
)

// A Team is a set of Workers, of which the caller of Run is one. Each member
// starts on its own contiguous share of the items, which keeps data in the
// same core's cache from loop to loop, and then takes what the others have
// left. Only one goroutine at a time may call Run.
type Team struct {
	members []member
	closed  atomic.Bool
	_       cacheLine
	body    func(item, worker int)
	pending atomic.Int64
	_       cacheLine

	soloUntil  time.Time
	soloFactor time.Duration
}

type cacheLine [64]byte

type member struct {
	share  atomic.Uint64 // the next item, and above it the end of the share
	asleep atomic.Bool
	wake   chan struct{}
	_      cacheLine
}

// New starts a team of Threads(threads) members, or of as many as can run at
// once if that is fewer. Close stops it.
func New(threads int) *Team {
	t := &Team{members: make([]member, min(Threads(threads), max(2, Threads(0))))}
	for worker := 1; worker < len(t.members); worker++ {
		t.members[worker].wake = make(chan struct{}, 1)
		go t.serve(worker)
	}
	return t
}

// Close stops the team's goroutines.
func (t *Team) Close() {
	t.closed.Store(true)
	for worker := 1; worker < len(t.members); worker++ {
		t.members[worker].rouse()
	}
}

// Count implements Workers.
func (t *Team) Count() int { return len(t.members) }

// Run implements Workers.
func (t *Team) Run(items int, body func(item, worker int)) {
	if len(t.members) == 1 || items <= 1 || time.Until(t.soloUntil) > 0 {
		Serial.Run(items, body)
		return
	}
	t.body = body
	t.pending.Store(int64(items))
	for worker := len(t.members) - 1; worker >= 0; worker-- {
		from, to := Span(items, worker, len(t.members))
		t.members[worker].share.Store(uint64(to)<<32 | uint64(from))
		t.members[worker].rouse()
	}
	begun := time.Now()
	t.work(0)
	t.await(begun)
}

// work runs unclaimed items, the worker's own first.
func (t *Team) work(worker int) {
	for i := range t.members {
		owner := &t.members[(worker+i)%len(t.members)]
		done := int64(0)
		for item, ok := owner.claim(); ok; item, ok = owner.claim() {
			t.body(item, worker)
			done++
		}
		if done > 0 {
			t.pending.Add(-done)
		}
	}
}

// await waits for the items that other members have claimed.
func (t *Team) await(begun time.Time) {
	for range spinsPerYield {
		if t.pending.Load() == 0 {
			return
		}
	}
	worked := time.Since(begun)
	for spin := 1; t.pending.Load() != 0; spin++ {
		if spin%spinsPerYield == 0 {
			runtime.Gosched()
		}
	}
	if waited := time.Since(begun) - worked; waited > stallFloor+2*worked {
		t.backOff(waited)
	}
}

// backOff leaves the team out for a while: briefly after a lone stall, and
// longer as long as stalls follow each other closely.
func (t *Team) backOff(stall time.Duration) {
	if time.Since(t.soloUntil) < 8*stall {
		t.soloFactor = min(4*t.soloFactor+2, maxSoloFactor)
	} else {
		t.soloFactor = 0
	}
	t.soloUntil = time.Now().Add(t.soloFactor * stall)
}

func (t *Team) serve(worker int) {
	m := &t.members[worker]
	for idle := 1; !t.closed.Load(); idle++ {
		switch {
		case m.hasWork():
			t.work(worker)
			idle = 0
		case idle%spinsPerYield != 0:
		case idle < idleYields*spinsPerYield:
			runtime.Gosched()
		default:
			m.asleep.Store(true)
			if !m.hasWork() && !t.closed.Load() {
				<-m.wake
			}
			m.asleep.Store(false)
			idle = 0
		}
	}
}

func (m *member) hasWork() bool {
	share := m.share.Load()
	return uint32(share) < uint32(share>>32)
}

func (m *member) claim() (item int, ok bool) {
	for {
		share := m.share.Load()
		if uint32(share) >= uint32(share>>32) {
			return 0, false
		}
		if m.share.CompareAndSwap(share, share+1) {
			return int(uint32(share)), true
		}
	}
}

func (m *member) rouse() {
	if m.asleep.Load() {
		select {
		case m.wake <- struct{}{}:
		default:
		}
	}
}

// SideBySideEntries is the size of the largest strategy profile for which a sweep
// solves a game on each thread. Larger games are solved one at a time on all
// threads: they share out well, and several at once would multiply the memory.
const SideBySideEntries = 1 << 20
