package runout

import (
	"math"
	"slices"
)

// Closed is the Actor of a node at which a street's betting has ended in a check
// behind or a call.
const Closed = -1

// A Node is a point of the betting, which is the same under all cards. Folds have
// no nodes.
type Node struct {
	Actor   int
	CanFold bool
	// LacksPassive reports that the check, or the call, was taken out of the tree.
	LacksPassive bool
	// IsLocked reports that some hand's play is fixed here, on some board.
	IsLocked bool
	Invested [2]float64 // each player's chips in the pot
	// Payoffs are each player's if the hand ends here. Pot is what is at stake, in their unit.
	Payoffs [2]Payoffs
	Pot     float64
	// Next holds the nodes that the actions other than a fold lead to: the check or
	// the call, then the bets. A Closed node has the next street's first node, if
	// there is a street to come. After an all-in that one is Closed too.
	Next []int32
}

// Payoffs is what a player gets from a win, by a fold or at a showdown, and from a loss. A tie gives
// the mean of the two, plus TieBonus.
type Payoffs struct{ Win, Loss, TieBonus float64 }

func (p Payoffs) halfPot() float64 { return (p.Win - p.Loss) / 2 }

// skew returns TieBonus as a share of half the pot.
func (p Payoffs) skew() float64 {
	if p.halfPot() <= 0 {
		return 0
	}
	return min(max(p.TieBonus/p.halfPot(), -1), 1)
}

func (n *Node) actions() int {
	if n.CanFold {
		return len(n.Next) + 1
	}
	return len(n.Next)
}

func (n *Node) facesBet() bool { return n.Invested[0] != n.Invested[1] }

// rowCounts returns how many rows of each kind a decision has in memory. With one action it needs none.
func (n *Node) rowCounts() firstRows {
	if n.actions() == 1 {
		return firstRows{}
	}
	return n.savedRowCounts()
}

// savedRowCounts is rowCounts for a file, where a single action has a row of regrets all the same.
func (n *Node) savedRowCounts() firstRows {
	return firstRows{regret: n.actions(), average: n.actions() - 1}
}

// checkDown returns the Closed node that a node leads to if nobody can do anything but check.
func (p *Plan) checkDown(at int32) (closing int32, ok bool) {
	n := &p.nodes[at]
	if n.Actor == Closed {
		return at, true
	}
	if n.actions() > 1 || n.LacksPassive || n.facesBet() {
		return 0, false
	}
	return p.checkDown(n.Next[0])
}

// A Plan is a betting tree laid over a deck. It is immutable.
type Plan struct {
	deck    *Deck
	nodes   []Node
	streets []streetPlan
	rows    []firstRows // for each node that is a decision
	// deepest is the most that a player can win or lose.
	deepest float64
	// hasUnevenTies reports a TieBonus.
	hasUnevenTies bool

	constraints Constraints
	locks       []func() []lockedRows // for each board, if any node is locked
}

// firstRows says where a decision's rows begin among its player's on a board.
type firstRows struct{ regret, average int }

func (r *firstRows) add(counts firstRows) {
	r.regret += counts.regret
	r.average += counts.average
}

// A streetPlan is the betting of one street, which is played on each of its boards.
type streetPlan struct {
	lines     []line
	batches   []batch
	settled   int          // the number of lines, at the end, that are in no batch: see checkdown.go
	decisions []int32      // in the order of the tree
	locked    []int32      // those that have a lock, ascending
	rows      [2]firstRows // the end of each player's
	savedRows [2]firstRows // the same in a file
}

// A line is one way in which the betting arrives at a street.
type line struct {
	first    int32 // the street's first node
	from     int32 // the Closed node before it
	closings int   // the ways in which the street can close
}

// A batch is a run of lines that are played together.
type batch struct {
	first, end, closings int
	from, to             [2]firstRows
}

// NewPlan takes the nodes of a tree, the root first. Some line must reach a showdown.
func NewPlan(deck *Deck, nodes []Node, constraints Constraints) *Plan {
	p := &Plan{deck: deck, nodes: nodes, constraints: constraints, rows: make([]firstRows, len(nodes))}
	p.streets = make([]streetPlan, deck.streets())
	lines := []line{{from: -1}}
	for i := range p.streets {
		s := &p.streets[i]
		var next []line
		closings := 0
		for l := range lines {
			p.walk(lines[l].first, func(at int32, n *Node) {
				for _, payoffs := range n.Payoffs {
					p.deepest = max(p.deepest, payoffs.Win, -payoffs.Loss)
					p.hasUnevenTies = p.hasUnevenTies || payoffs.TieBonus != 0
				}
				if n.Actor == Closed || n.LacksPassive {
					lines[l].closings++
					closings++
				}
				if n.Actor != Closed {
					s.decisions = append(s.decisions, at)
					s.savedRows[n.Actor].add(n.savedRowCounts())
				} else if len(n.Next) > 0 {
					next = append(next, line{first: n.Next[0], from: at})
				}
			})
		}
		if next == nil {
			played, settled := p.splitCheckDowns(lines)
			s.lines, s.batches = pack(played)
			s.lines, s.settled = append(s.lines, settled...), len(settled)
		} else { // the next street needs all of this one at once
			s.lines, s.batches = lines, []batch{{end: len(lines), closings: closings}}
		}
		p.placeRows(s)
		lines = next
	}
	p.placeLocks()
	return p
}

// walk visits the nodes of one street from a node on, each before its children.
func (p *Plan) walk(at int32, visit func(at int32, n *Node)) {
	n := &p.nodes[at]
	visit(at, n)
	if n.Actor != Closed {
		for _, child := range n.Next {
			p.walk(child, visit)
		}
	}
}

// linesInTreeOrder returns the numbers of a street's lines, by their first nodes.
func (p *Plan) linesInTreeOrder(index int) []int {
	lines := p.streets[index].lines
	order := make([]int, len(lines))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return int(lines[a].first - lines[b].first) })
	return order
}

// placeRows lays out the stored rows in the order in which they are used.
func (p *Plan) placeRows(s *streetPlan) {
	for i := range s.batches {
		b := &s.batches[i]
		b.from = s.rows
		for _, l := range s.lines[b.first:b.end] {
			p.walk(l.first, func(at int32, n *Node) {
				if n.Actor != Closed {
					p.rows[at] = s.rows[n.Actor]
					s.rows[n.Actor].add(n.rowCounts())
				}
			})
		}
		b.to = s.rows
	}
}

// lengths returns how many regrets and totals each player has on all boards.
func (p *Plan) lengths() (regrets, average [2]int64) {
	for i, s := range p.streets {
		for player, lanes := range p.deck.paddedLanes[i] {
			regrets[player] += int64(lanes) * int64(s.rows[player].regret)
			average[player] += int64(lanes) * int64(s.rows[player].average)
		}
	}
	return regrets, average
}

// regretBound is what the payoffs are scaled to stay within. A positive regret is
// at most this times √(actions × iterations), which leaves half precision room for
// some thousands of iterations, and nine decades below for lines that are rare.
const regretBound = 256

// scale returns the power of two by which the kernels' payoffs exceed the nodes'.
func (p *Plan) scale() float64 {
	_, exponent := math.Frexp(2 * p.deepest)
	return math.Ldexp(regretBound, -exponent)
}
