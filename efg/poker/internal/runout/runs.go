package runout

import (
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A run is what one call of a kernel plays: decisions in a row that have no lock, or one
// that has. A locked decision has a second program, which reads its lockedRows.
type run struct {
	lock       int // the decision's place in streetPlan.locked, or noLock
	parent     int // its parent slot
	first, end int // the slots of its actions, in a downRun
}

const noLock = -1

type downRun[T vec.Float] struct {
	run
	free, locked street.DownProgram[T]
}

type upRun[T vec.Float] struct {
	run
	free, locked street.UpProgram[T]
}

// lockOf returns the locked rows of a run on a board, or nil if no lane is locked there.
func (t *traversal[T, S]) lockOf(b *Board, r *run, player int) (*lockedRows, street.Rows[T]) {
	if r.lock == noLock || t.plan.locks[b.index]()[r.lock].lanes == nil {
		return nil, street.Rows[T]{}
	}
	lock := &t.plan.locks[b.index]()[r.lock]
	return lock, street.Rows[T]{Average: inWidth[T](&lock.bothWidths), Lanes: b.lanes[player]}
}

// bothWidths holds the same numbers in both types that the kernels compute in.
type bothWidths struct {
	single []float32
	double []float64
}

func newBothWidths(n int) bothWidths { return bothWidths{make([]float32, n), make([]float64, n)} }

// inWidth returns whichever of the two copies has the type T.
func inWidth[T vec.Float](both *bothWidths) []T {
	if found, ok := any(&both.single).(*[]T); ok {
		return *found
	}
	return *any(&both.double).(*[]T)
}

// playRun has the opponent play a run. Where only some lanes are locked, both programs
// play all of them, and the locked lanes are set aside in between.
func (w *worker[T, S]) playRun(b *Board, r *downRun[T]) {
	slots, rows := w.scratch[b.street].slots, w.rowsOn(b, w.opponent)
	lock, lockedRows := w.lockOf(b, &r.run, w.opponent)
	n, padded := rows.Lanes, street.Padded(rows.Lanes)
	if lock != nil {
		w.lockedPasses.PlayAverage(slots, lockedRows, &r.locked, &w.lockedRule)
		if lock.isWhole {
			for slot := r.first; slot < r.end && w.mode == learning; slot++ {
				copy(slots.Lanes(slot, street.Share, padded), slots.Lanes(r.parent, street.Share, padded))
			}
			return
		}
		for slot := r.first; slot < r.end; slot++ {
			copy(w.aside.Lanes(slot-r.first, street.Reach, n), slots.Lanes(slot, street.Reach, n))
			copy(w.aside.Lanes(slot-r.first, street.Value, n), slots.Lanes(slot, street.Value, n))
		}
	}
	if w.mode == learning {
		w.passes.Play(slots, rows, &r.free, &w.rules[b.street])
	} else {
		w.passes.PlayAverage(slots, rows, &r.free, &w.rules[b.street])
	}
	for slot := r.first; lock != nil && slot < r.end; slot++ {
		copyLanes(slots.Lanes(slot, street.Reach, n), w.aside.Lanes(slot-r.first, street.Reach, n), lock.lanes)
		copyLanes(slots.Lanes(slot, street.Value, n), w.aside.Lanes(slot-r.first, street.Value, n), lock.lanes)
		copyLanes(slots.Lanes(slot, street.Share, n), slots.Lanes(r.parent, street.Share, n), lock.lanes)
	}
}

// answerRun is playRun for the player.
func (w *worker[T, S]) answerRun(b *Board, r *upRun[T]) {
	slots, rows := w.scratch[b.street].slots, w.rowsOn(b, w.player)
	lock, lockedRows := w.lockOf(b, &r.run, w.player)
	if lock != nil && lock.isWhole {
		w.lockedPasses.Follow(slots, lockedRows, &r.locked, &w.lockedRule)
		return
	}
	var parent, locked []T
	if lock != nil {
		lanes := street.Padded(rows.Lanes)
		parent = slots.Lanes(r.parent, street.Value, lanes)
		locked = w.aside.Lanes(0, street.Value, lanes)
		before := w.aside.Lanes(0, street.Reach, lanes)
		copy(before, parent)
		w.lockedPasses.Follow(slots, lockedRows, &r.locked, &w.lockedRule)
		copy(locked, parent)
		copy(parent, before)
	}
	switch w.mode {
	case learning:
		w.passes.Learn(slots, rows, &r.free, &w.rules[b.street])
	case responding:
		w.passes.Respond(slots, rows, &r.free, &w.rules[b.street])
	case following:
		w.passes.Follow(slots, rows, &r.free, &w.rules[b.street])
	}
	if lock != nil {
		copyLanes(parent, locked, lock.lanes)
	}
}

func copyLanes[T vec.Float](dst, src []T, lanes []int16) {
	for _, lane := range lanes {
		dst[lane] = src[lane]
	}
}

// mostLockedActions returns the slots that a worker needs to set lanes aside.
func (p *Plan) mostLockedActions() (most int) {
	for _, s := range p.streets {
		for _, node := range s.locked {
			most = max(most, p.nodes[node].actions())
		}
	}
	return most
}
