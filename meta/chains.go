package meta

import (
	"math"
	"sync"

	"github.com/metanash/metanash/internal/pool"
)

// A rope is a run of tasks that two chains eat from its ends until they meet,
// which balances them without knowing what tasks cost.
//
// Who gets which task must not depend on timing, or results would vary from run
// to run. So each end keeps a clock of the work that it has done, and a task
// goes to the end whose clock would reach it first. An end waits only when the
// other is so far behind that it might yet take all that is left.
type rope struct {
	mutex   sync.Mutex
	changed sync.Cond
	tasks   []int
	least   int64 // what a task adds to a clock, at the least
	ends    [2]end
}

// An end is one chain's hold on a rope.
type end struct {
	rope  *rope
	side  int
	clock int64 // when it asked for its latest task
}

// shareOut cuts the order among the chains.
func shareOut(order []int, chains int, leastWork int64) []*end {
	var ends []*end
	for chain := 0; chain < chains; chain += 2 {
		from, _ := pool.Span(len(order), chain, chains)
		_, to := pool.Span(len(order), min(chain+1, chains-1), chains)
		r := &rope{tasks: order[from:to], least: leastWork}
		r.changed.L = &r.mutex
		r.ends = [2]end{{rope: r}, {rope: r, side: 1}}
		ends = append(ends, &r.ends[0])
		if chain+1 < chains {
			ends = append(ends, &r.ends[1])
		} else {
			r.ends[1].leave()
		}
	}
	return ends
}

// next books the work of the end's last task, and returns its next.
func (e *end) next(work int64) (task int, ok bool) {
	r := e.rope
	r.mutex.Lock()
	defer r.mutex.Unlock()
	defer r.changed.Broadcast() // the last task may be gone
	e.clock += max(work, r.least)
	r.changed.Broadcast()
	for len(r.tasks) > 0 && !e.mayTake() {
		r.changed.Wait()
	}
	if len(r.tasks) == 0 {
		return 0, false
	}
	if e.side == 0 {
		task, r.tasks = r.tasks[0], r.tasks[1:]
	} else {
		task, r.tasks = r.tasks[len(r.tasks)-1], r.tasks[:len(r.tasks)-1]
	}
	return task, true
}

// mayTake reports whether a task will be left at the end's time, however cheap
// the other end's tasks turn out. Side 0 wins a tie.
func (e *end) mayTake() bool {
	other := &e.rope.ends[1-e.side]
	emptied := other.clock + int64(len(e.rope.tasks)-1)*e.rope.least
	return e.clock < emptied || e.clock == emptied && e.side == 0
}

// leave gives up the end's claim to what is left.
func (e *end) leave() {
	e.rope.mutex.Lock()
	defer e.rope.mutex.Unlock()
	e.clock = math.MaxInt64 / 2
	e.rope.changed.Broadcast()
}
