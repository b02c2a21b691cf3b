package poker

import (
	"errors"
	"fmt"
)

// The limits on a tree. Family.Tree checks them before it allocates.
const (
	MaxNodes  = 1_000_000 // decisions, deals and ends, counted under every card of a turn and once for a flop
	MaxWagers = 200       // bets and raises in a row on one street
)

// ErrTooLarge is wrapped by the error for a tree past MaxNodes or MaxWagers.
var ErrTooLarge = errors.New("the betting tree is too large")

// A nodeCounter counts the nodes of a tree before it is built, and stops at the
// limits. A node below a deal occurs once for each card, so its methods take that
// number of runouts.
type nodeCounter struct {
	*editor
	family       *Family
	stored, ends int
	total        int // over all runouts
	hasShowdown  bool
}

func (c *nodeCounter) add(runouts int) {
	c.stored++
	if c.total += runouts; c.total > MaxNodes && c.err == nil {
		c.err = fmt.Errorf("%w: it has over %d nodes; offer fewer sizes, or cap the raises", ErrTooLarge, MaxNodes)
	}
}

func (c *nodeCounter) end(runouts int) {
	c.add(runouts)
	c.ends++
}

func (c *nodeCounter) decide(r round, runouts int) {
	c.add(runouts)
	if r.wagers > MaxWagers && c.err == nil {
		c.err = fmt.Errorf("%w: it has over %d raises in a row; offer larger raises, or cap them", ErrTooLarge, MaxWagers)
	}
	var room [8]wager
	actions, _ := c.decision(room[:0], r)
	if n := len(actions); float64(n)*c.Tremble > 1 && c.err == nil {
		c.err = fmt.Errorf("a decision has %d actions, which cannot all have a probability of %v", n, c.Tremble)
	}
	for a := 0; a < len(actions) && c.err == nil; a++ {
		switch event, next := c.take(r, actions, a); event {
		case Fold:
			c.end(runouts)
		case Deal:
			c.endStreet(next, runouts)
		default:
			c.decide(next, runouts)
		}
	}
}

func (c *nodeCounter) endStreet(r round, runouts int) {
	if r.toCome == 0 {
		c.end(runouts)
		c.hasShowdown = true
		return
	}
	c.add(runouts) // the deal
	if c.family.toCome() == 1 {
		runouts *= len(c.family.deck)
	}
	r.toCome--
	if r.behind == 0 {
		c.endStreet(r, runouts)
	} else {
		c.decide(r, runouts)
	}
}
