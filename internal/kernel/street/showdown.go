package street

import (
	"unsafe"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// Ahead names three runs of memory that the next passes will need. Showdowns
// need no main memory themselves, so they fetch these a little at a time.
type Ahead [3]struct{ next, step uintptr }

// Fetch spreads a run of memory over the given number of showdowns.
func Fetch[S Stored](a *Ahead, run int, memory []S, m *Matchup, showdowns int) {
	steps := showdowns * m.opposingCount
	if run == 2 { // the one that goes with the loop over own hands
		steps = showdowns * m.ownLanes()
	}
	if len(memory) == 0 { // a prefetch of nothing would walk the page tables every time
		a[run].next, a[run].step = uintptr(unsafe.Pointer(a)), 0
		return
	}
	bytes := len(memory) * int(unsafe.Sizeof(S(0)))
	a[run].next = uintptr(unsafe.Pointer(unsafe.SliceData(memory)))
	a[run].step = uintptr(min((bytes+steps-1)/max(steps, 1), rowBytes))
}

// Showdown replaces the side payments of the Columns slots from first on with
// each own lane's value: the sum, over the opposing hands that share no card
// with it, of the side payment and of the reach times what the lane wins. A win
// is worth twice the slot's entry in halfPots, and a tie once.
func (t *Tables[T]) Showdown(slots Slots[T], first int, halfPots []T, m *Matchup, ahead *Ahead) {
	t.showdownBy(t.kernelFor(m), slots, first, halfPots[:Columns[T]()], m, ahead)
}

// ShowdownByPairs is Showdown by a visit to every pair of hands. It is slow, but
// keeps its digits even if the ranges block each other almost wholly. It takes no buckets.
func (t *Tables[T]) ShowdownByPairs(slots Slots[T], first int, halfPots []T, m *Matchup, ahead *Ahead) {
	t.showdownBy(showdownByPairs[T], slots, first, halfPots[:Columns[T]()], m, ahead)
}

// UnevenShowdown is Showdown where a tie is not worth half of a win. Its stakes are Columns half pots and
// then Columns skews, and a tie is worth the half pot times 1 plus the skew.
func (t *Tables[T]) UnevenShowdown(slots Slots[T], first int, stakes []T, m *Matchup, ahead *Ahead) {
	kernel := t.kernels.UnevenShowdown
	if m.hasBuckets() {
		kernel = t.kernels.UnevenShowdownOfBuckets
	}
	t.showdownBy(kernel, slots, first, stakes[:2*Columns[T]()], m, ahead)
}

// UnevenShowdownByPairs is to UnevenShowdown what ShowdownByPairs is to Showdown.
func (t *Tables[T]) UnevenShowdownByPairs(slots Slots[T], first int, stakes []T, m *Matchup, ahead *Ahead) {
	t.showdownBy(showdownByPairs[T], slots, first, stakes[:2*Columns[T]()], m, ahead)
}

// Payments returns a table of zeros over the opposing lanes, to be filled for SumPayments.
func (t *Tables[T]) Payments(m *Matchup) Table[T] {
	table := t.scratch[paidTable*Columns[T]():][:TableLen[T](m.opposingLanes)]
	clear(table)
	return table
}

// SumPayments is a Showdown of empty pots, from table to table. It gives each own lane twice the sum of the
// Payments of the opposing hands that share no card with it. The result lasts until the next showdown.
func (t *Tables[T]) SumPayments(m *Matchup) Table[T] { return t.sumPaymentsBy(t.kernelFor(m), m) }

// SumPaymentsByPairs is to SumPayments what ShowdownByPairs is to Showdown.
func (t *Tables[T]) SumPaymentsByPairs(m *Matchup) Table[T] {
	return t.sumPaymentsBy(showdownByPairs[T], m)
}

func (t *Tables[T]) sumPaymentsBy(kernel showdownKernel[T], m *Matchup) Table[T] {
	n := Columns[T]()
	for run := range t.idle {
		Fetch[T](&t.idle, run, nil, m, 1)
	}
	fetches, noPots := unsafe.Slice(&t.idle[0].next, 2*len(t.idle)), t.scratch[reachTable*n:][:n]
	kernel(t.scratch[:scratchRows*n], noPots, m.classes, m.own, m.opposing, fetches)
	return t.scratch[valueTable*n:][:TableLen[T](m.ownLanes())]
}

type showdownKernel[T vec.Float] = func(scratch, pots []T, classes, own, opposing []uint16, ahead []uintptr)

func (t *Tables[T]) kernelFor(m *Matchup) showdownKernel[T] {
	if m.hasBuckets() {
		return t.kernels.ShowdownOfBuckets
	}
	return t.kernels.Showdown
}

func (t *Tables[T]) showdownBy(kernel showdownKernel[T], slots Slots[T], first int,
	stakes []T, m *Matchup, ahead *Ahead) {
	n := Columns[T]()
	t.ToTable(t.scratch[paidTable*n:], slots, first, Value, m.opposingLanes)
	t.ToTable(t.scratch[reachTable*n:], slots, first, Reach, m.opposingLanes)
	fetches := unsafe.Slice(&ahead[0].next, 2*len(ahead))
	kernel(t.scratch[:scratchRows*n], stakes, m.classes, m.own, m.opposing, fetches)
	values := t.scratch[valueTable*n:]
	clear(values[(1+m.ownLanes())*n : TableLen[T](m.ownLanes())])
	t.FromTable(slots, first, Value, values, m.ownLanes())
}
