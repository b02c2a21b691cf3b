package runout

import (
	"slices"

	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// The slots of a street are one of zeros, then those of the lines, then those of
// a batch's closings. Before the river a further group stages the transposes.
const (
	zeroSlot      = 0
	firstLineSlot = 1
)

// riverLineSlots is how many of the river's lines have slots at once. They take
// turns, in groups, and a batch's lines span at most two groups.
const riverLineSlots = 2 * batchLines

func roundUp(n, step int) int { return (n + step - 1) / step * step }

// A slotLayout says where a street's slots begin.
type slotLayout struct{ lines, closings, staging, end int }

func (p *Plan) slotLayout(index int) (l slotLayout) {
	s, closings := &p.streets[index], 0
	for _, b := range s.batches {
		closings = max(closings, b.closings)
	}
	l.lines = roundUp(len(s.lines), batchLines)
	if p.isRiver(index) {
		l.lines = min(l.lines, riverLineSlots)
	}
	l.closings = firstLineSlot + l.lines
	l.staging = l.closings + roundUp(closings, batchLines)
	l.end = l.staging
	if !p.isRiver(index) {
		l.end += batchLines
	}
	return l
}

func (l slotLayout) lineSlot(line int) int { return firstLineSlot + line%l.lines }

func (p *Plan) isRiver(index int) bool { return index == len(p.streets)-1 }

// A streetProgram is a street's betting as the kernels take it, for one player to
// be updated.
type streetProgram[T vec.Float] struct {
	slotLayout
	batches []batchProgram[T]
	exits   []int // for each line of the next street, the slot of its closing
}

type batchProgram[T vec.Float] struct {
	*batch
	next *batch // nil for the last
	down []downRun[T]
	up   []upRun[T]
	// stakes has half of the pot for each closing, padded, and zeros before the river. If ties are
	// uneven, each group of columns is followed by its skews.
	stakes     []T
	checkDowns []checkDown
	seeds      []seed

	// What actions that are missing from the tree leave to be done.
	unreached []int // the slots of the opponent's missing checks and calls
	sides     []sidePayment
	lost      []int // the slots of the lines in which the player can only fold
}

// A sidePayment adds to a slot what the player gains from each hand that reaches another.
type sidePayment struct {
	slot, against int
	payment       float64
}

// A checkDown is a line in which nobody can bet, so it closes as it begins.
type checkDown struct{ line, closing int }

// compile returns the programs of each street, for each player to be updated.
func compile[T vec.Float](p *Plan, method Method) (programs [2][]streetProgram[T]) {
	slots := make([]int, len(p.nodes))
	for player := range programs {
		programs[player] = make([]streetProgram[T], len(p.streets))
		for i := range p.streets {
			c := compiler[T]{Plan: p, method: method, player: player, scale: p.scale(), slots: slots}
			programs[player][i] = c.street(i)
		}
	}
	return programs
}

type compiler[T vec.Float] struct {
	*Plan
	method Method
	player int
	scale  float64
	slots  []int // for each Closed node, and for the missing action of one that LacksPassive

	// The street and the batch under way.
	locked   []int32
	out      *batchProgram[T]
	nextSlot int
}

func (c *compiler[T]) street(index int) streetProgram[T] {
	s := &c.streets[index]
	program := streetProgram[T]{slotLayout: c.slotLayout(index), batches: make([]batchProgram[T], len(s.batches))}
	c.locked = s.locked
	for i := range s.batches {
		b := &s.batches[i]
		c.out = &program.batches[i]
		c.nextSlot = program.closings
		c.out.batch = b
		if i+1 < len(s.batches) {
			c.out.next = &s.batches[i+1]
		}
		c.out.stakes = make([]T, c.stakeRows(index)*roundUp(b.closings, batchLines))
		for l := b.first; l < b.end; l++ {
			c.line(s.lines[l].first, program.lineSlot(l))
			c.walk(s.lines[l].first, func(at int32, n *Node) {
				if n.Actor == Closed && c.isRiver(index) {
					c.setStake(c.slots[at]-program.closings, n.Payoffs[c.player])
				}
			})
		}
	}
	if !c.isRiver(index) {
		for _, l := range c.streets[index+1].lines {
			program.exits = append(program.exits, c.slots[l.from])
		}
	}
	return program
}

// stakeRows returns how many numbers the showdowns of a street take for each closing.
func (p *Plan) stakeRows(index int) int {
	if p.hasUnevenTies && p.isRiver(index) {
		return 2
	}
	return 1
}

func (c *compiler[T]) setStake(closing int, payoffs Payoffs) {
	columns, place := street.Columns[T](), closing
	if c.hasUnevenTies {
		place += closing / columns * columns
		c.out.stakes[place+columns] = T(payoffs.skew())
	}
	c.out.stakes[place] = T(c.scale * payoffs.halfPot())
}

// cost returns how much more the player stands to lose at one node than at an earlier one.
func (c *compiler[T]) cost(from, to int32) float64 {
	return c.nodes[from].Payoffs[c.player].Loss - c.nodes[to].Payoffs[c.player].Loss
}

// callCost returns what the player's call at a node costs, or 0 if there is none.
func (c *compiler[T]) callCost(at int32) float64 {
	if n := &c.nodes[at]; n.facesBet() && !n.LacksPassive {
		return c.cost(at, n.Next[0])
	}
	return 0
}

func (c *compiler[T]) line(first int32, slot int) {
	if closing, ok := c.checkDown(first); ok {
		c.slots[closing] = c.nextSlot
		c.out.checkDowns = append(c.out.checkDowns, checkDown{line: slot, closing: c.nextSlot})
		c.nextSlot++
		return
	}
	c.descend(first, slot, 0)
	addend := zeroSlot
	c.ascend(first, slot, &addend)
	if addend == zeroSlot {
		c.out.lost = append(c.out.lost, slot)
	}
}

func (c *compiler[T]) decision(at int32, parent int) street.Decision {
	n := &c.nodes[at]
	return street.Decision{
		Actions: n.actions(), CanFold: n.CanFold, Parent: parent,
		RegretRow: c.rows[at].regret, AverageRow: c.rows[at].average,
	}
}

// descend gives a slot to each of the opponent's actions from a node on. It takes
// the slot of the opponent's last action, and what the player's last one cost.
func (c *compiler[T]) descend(at int32, parent int, paid float64) {
	n := &c.nodes[at]
	if n.Actor == Closed {
		c.slots[at] = parent
		return
	}
	if n.Actor == c.player {
		c.out.seeds = append(c.out.seeds, seed{at, parent})
		for _, child := range n.Next {
			c.descend(child, parent, c.cost(at, child))
		}
		return
	}
	first, actions := c.nextSlot, make([]street.OpposingAction, len(n.Next))
	c.nextSlot += len(n.Next)
	for a, child := range n.Next {
		actions[a].Payment = c.scale * c.callCost(child)
		actions[a].NeedsShare = c.actsAgain(child, n.Actor)
	}
	pot := 2 * c.scale * n.Payoffs[c.player].halfPot()
	if n.CanFold && !n.LacksPassive {
		actions[0].Payment = c.scale * paid
	} else if n.facesBet() || n.LacksPassive && n.Actor == 1 {
		c.settleApart(at, parent, first, actions, c.scale*paid, pot)
		pot = 0
	}
	if len(actions) > 0 {
		c.addDown(at, parent, first, pot, actions)
	}
	for a, child := range n.Next {
		c.descend(child, first+a, 0)
	}
}

// settleApart is for a decision of the opponent that lacks its fold, its call, or a check
// that would close the street. The kernels settle the player's last action in the slot of
// that call or check, and need both it and the fold to do so.
func (c *compiler[T]) settleApart(at int32, parent, first int, actions []street.OpposingAction, paid, pot float64) {
	n, slot := &c.nodes[at], first
	if n.LacksPassive {
		slot, c.slots[at] = c.nextSlot, c.nextSlot
		c.out.unreached = append(c.out.unreached, slot)
		c.nextSlot++
	}
	pay := func(slot, against int, payment float64) {
		c.out.sides = append(c.out.sides, sidePayment{slot: slot, against: against, payment: payment})
	}
	pay(slot, parent, -paid)
	if !n.CanFold {
		return
	}
	pay(slot, parent, pot) // from all that do not raise
	for a := range actions {
		pay(slot, first+a, -pot)
	}
	if len(actions) > 0 { // the kernels would take the first raise for the call
		pay(first, first, -actions[0].Payment)
		actions[0].Payment = 0
	}
}

// runOf returns the run of a decision alone.
func (c *compiler[T]) runOf(at int32, parent int) run {
	if lock, isLocked := slices.BinarySearch(c.locked, at); isLocked {
		return run{lock: lock, parent: parent}
	}
	return run{lock: noLock}
}

// onLockedRows returns a decision whose rows are the first.
func onLockedRows(d street.Decision) street.Decision {
	d.RegretRow, d.AverageRow = 0, 0
	return d
}

func (c *compiler[T]) addDown(at int32, parent, first int, pot float64, actions []street.OpposingAction) {
	r, d := c.runOf(at, parent), c.decision(at, parent)
	if len(c.out.down) == 0 || c.out.down[len(c.out.down)-1].run != r {
		c.out.down = append(c.out.down, downRun[T]{run: r})
	}
	last := &c.out.down[len(c.out.down)-1]
	last.free.Add(d, first, pot, actions)
	if r.lock != noLock {
		last.first, last.end = first, first+len(actions)
		last.locked.Add(onLockedRows(d), first, pot, actions)
	}
}

func (c *compiler[T]) addUp(at int32, parent, addend int, slots []int) {
	var room [4]float64
	r, d := c.runOf(at, parent), c.decision(at, parent)
	steps := c.method.appendSteps(room[:0], c.nodes, at)
	if len(c.out.up) == 0 || c.out.up[len(c.out.up)-1].run != r {
		c.out.up = append(c.out.up, upRun[T]{run: r})
	}
	last := &c.out.up[len(c.out.up)-1]
	last.free.Add(d, addend, slots, steps)
	if r.lock != noLock {
		last.locked.Add(onLockedRows(d), addend, slots, steps)
	}
}

// actsAgain reports whether the actor has a decision from a node on, on any street.
func (p *Plan) actsAgain(at int32, actor int) bool {
	n := &p.nodes[at]
	return n.Actor == actor || slices.ContainsFunc(n.Next, func(child int32) bool { return p.actsAgain(child, actor) })
}

// ascend lists the player's decisions from a node on, children first. They add
// their values to the parent slot, which already has one unless addend is zeroSlot.
func (c *compiler[T]) ascend(at int32, parent int, addend *int) {
	n := &c.nodes[at]
	if n.Actor == Closed || len(n.Next) == 0 { // a fold wins nothing
		return
	}
	if n.Actor != c.player {
		for _, child := range n.Next {
			c.ascend(child, parent, addend)
		}
		return
	}
	slots := make([]int, len(n.Next))
	for a, child := range n.Next {
		closing := child
		if c.nodes[child].Actor != Closed && !c.nodes[child].LacksPassive {
			closing = c.nodes[child].Next[0]
		}
		slots[a] = c.slots[closing]
		c.ascend(child, slots[a], new(slots[a]))
	}
	c.addUp(at, parent, *addend, slots)
	*addend = parent
}
