package street

import (
	"unsafe"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// A Hand is two cards, each below 52, in a lane.
type Hand struct {
	Cards    [2]uint8
	Strength int32
	Lane     int
}

// handWords is the length of a hand in a Matchup: its two cards and a lane.
const handWords = 3

// A Matchup is one player's lanes and the opponent's hands, both in ascending
// classes of equal strength.
type Matchup struct {
	classes []uint16 // for each class, the number of own lanes and of opposing hands
	// An opposing hand names its lane. An own hand names the lane of the opposing
	// hand that has the same cards.
	own, opposing []uint16
	opposingLanes int
}

// NewMatchup takes the hand of each of the player's lanes, and all the opposing
// hands, of which several may share a lane. Both lists must ascend in strength.
func NewMatchup(own, opposing []Hand) Matchup {
	words := make([]uint16, 0, handWords*(len(own)+len(opposing)))
	m := Matchup{own: words[: 0 : handWords*len(own)], opposing: words[handWords*len(own) : handWords*len(own)]}
	var twins [deckSize][deckSize]uint16
	for _, h := range opposing {
		row := scaledRow(h.Lane)
		twins[h.Cards[0]][h.Cards[1]], twins[h.Cards[1]][h.Cards[0]] = row, row
		m.opposing = append(m.opposing, uint16(h.Cards[0])*rowScale, uint16(h.Cards[1])*rowScale, row)
		m.opposingLanes = max(m.opposingLanes, h.Lane+1)
	}
	for _, h := range own {
		m.own = append(m.own, uint16(h.Cards[0])*rowScale, uint16(h.Cards[1])*rowScale, twins[h.Cards[0]][h.Cards[1]])
	}
	m.classes = countClasses(own, opposing)
	return m
}

// countClasses joins neighbouring classes in which the same side has no hand, as
// no hand can tell them apart. It leaves out the hands that beat every own one.
func countClasses(own, opposing []Hand) []uint16 {
	var room [2 * MaxLanes]uint16
	counts := room[:0]
	tied := func(hands []Hand, strength int32) (n int) {
		for n < len(hands) && hands[n].Strength == strength {
			n++
		}
		return n
	}
	for len(own) > 0 {
		weakest := own[0].Strength
		if len(opposing) > 0 {
			weakest = min(weakest, opposing[0].Strength)
		}
		a, b := tied(own, weakest), tied(opposing, weakest)
		own, opposing = own[a:], opposing[b:]
		last := len(counts) - 2
		isJoined := last >= 0 && (counts[last] == 0 && a == 0 || counts[last+1] == 0 && b == 0)
		if !isJoined {
			counts = append(counts, 0, 0)
			last += 2
		}
		counts[last] += uint16(a)
		counts[last+1] += uint16(b)
	}
	return append([]uint16(nil), counts...)
}

func (m *Matchup) ownLanes() int { return len(m.own) / handWords }

// Ahead names three runs of memory that the next passes will need. Showdowns
// need no main memory themselves, so they fetch these a little at a time.
type Ahead [3]struct{ next, step uintptr }

// Fetch spreads a run of memory over the given number of showdowns.
func Fetch[S Stored](a *Ahead, run int, memory []S, m *Matchup, showdowns int) {
	steps := showdowns * len(m.opposing) / handWords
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
	t.showdownBy(t.kernels.Showdown, slots, first, halfPots, m, ahead)
}

// ShowdownByPairs is Showdown by a visit to every pair of hands. It is slow, but
// keeps its digits even if the ranges block each other almost wholly.
func (t *Tables[T]) ShowdownByPairs(slots Slots[T], first int, halfPots []T, m *Matchup, ahead *Ahead) {
	t.showdownBy(showdownByPairs[T], slots, first, halfPots, m, ahead)
}

// Payments returns a table of zeros over the opposing lanes, to be filled for SumPayments.
func (t *Tables[T]) Payments(m *Matchup) Table[T] {
	table := t.scratch[paidTable*Columns[T]():][:TableLen[T](m.opposingLanes)]
	clear(table)
	return table
}

// SumPayments is a Showdown of empty pots, from table to table. It gives each own lane twice the sum of the
// Payments of the opposing hands that share no card with it. The result lasts until the next showdown.
func (t *Tables[T]) SumPayments(m *Matchup) Table[T] { return t.sumPaymentsBy(t.kernels.Showdown, m) }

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

func (t *Tables[T]) showdownBy(kernel showdownKernel[T], slots Slots[T], first int,
	halfPots []T, m *Matchup, ahead *Ahead) {
	n := Columns[T]()
	t.ToTable(t.scratch[paidTable*n:], slots, first, Value, m.opposingLanes)
	t.ToTable(t.scratch[reachTable*n:], slots, first, Reach, m.opposingLanes)
	fetches := unsafe.Slice(&ahead[0].next, 2*len(ahead))
	kernel(t.scratch[:scratchRows*n], halfPots[:n], m.classes, m.own, m.opposing, fetches)
	values := t.scratch[valueTable*n:]
	clear(values[(1+m.ownLanes())*n : TableLen[T](m.ownLanes())])
	t.FromTable(slots, first, Value, values, m.ownLanes())
}
