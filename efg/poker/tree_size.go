package poker

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// A TreeSize measures a game, with a figure for each player unless said otherwise.
type TreeSize struct {
	// The real game: no suits merged, and no hand below a card that it holds.
	Hands     [2]int
	Sequences [2]int64 // the empty one included
	Decisions [2]int64

	// The game as it is solved.
	Lanes   [2]int   // hands, or orbits of hands where suits are merged
	Entries [2]int64 // in a vector over the treeplex

	Nodes     int // that Solution.Walk visits, of both players
	Terminals int // of the payoff operator, under every card and suit permutation
}

// Size measures the tree's game without building it.
func (t *Tree) Size() TreeSize {
	f := t.family
	s := TreeSize{Terminals: t.terminals()}
	for p := range s.Hands {
		hands, lanes := int64(len(f.hands[p])), len(f.lanes.hands[p])
		s.Hands[p], s.Lanes[p] = int(hands), lanes
		s.Sequences[p] = 1
		for deals, street := range t.streets[:f.toCome()+1] {
			// Two cards of the deck are in the hand itself.
			boards := hands * int64(combin.NumPermutations(max(len(f.deck)-2, 0), deals))
			s.Sequences[p] += boards * int64(street[p].sequences)
			s.Decisions[p] += boards * int64(street[p].decisions)
			s.Nodes += combin.NumPermutations(len(f.deck), deals) * int(street[p].decisions)
		}
		s.Entries[p] = int64(vec.NewLayout(1, lanes).PaddedLanes()) * int64(t.sequences[p])
	}
	return s
}

func (t *Tree) terminals() (n int) {
	for _, e := range t.ends {
		n += combin.NumPermutations(len(t.family.deck), int(e.deals))
	}
	return n * len(t.family.lanes.group)
}

// Nonzeros counts the entries that the real game's full payoff matrix would
// store, without building it. It takes time quadratic in the hands. It is -1
// for a flop that is too large for Tree.Game.
func (t *Tree) Nonzeros() int64 {
	factors, err := t.unmerged().factors()
	if err != nil {
		return -1
	}
	return factors.Nonzeros()
}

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
