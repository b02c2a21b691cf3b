package poker

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/metanash/metanash/efg/poker/internal/runout"
)

// ProveFlop proves, in the full game, a pair of strategies that play a solution's flop. The solution
// may be a draft, or lack its later streets. It must be of the tree's own spot, betting and stack.
//
// It solves the game twice as Solve does, with OOP's flop locked and then with IP's, on top of the tree's own
// locks. The pair is each solve's locked player. Lower is what that OOP gets against a best response which is
// free on the flop too, and Upper is what a best response gets against that IP. So the game's value lies
// between them, and Exploitability bounds that of the pair. It comes to about s.Target plus the mean of what
// the two flops lose. Value is the mean of the two solves' values, and Gains are measured from it.
//
// With rake there is no bracket. Value and ValueIP are then the pair's own EVs, and Gains bounds what each
// player's best response adds to them.
//
// Iterations caps each solve, and Progress counts from 0 in each. A solve that stops short of the target still
// gives a true proof, but a wider one. Draft and Checkpoint are not used. If ctx ends, there is no proof.
func (t *Tree) ProveFlop(ctx context.Context, flop *Solution, s Settings) (Proof, error) {
	s.Draft = 0
	if err := t.checkSettings(s); err != nil {
		return Proof{}, err
	}
	both, sides, err := t.withFlopOf(flop)
	if err != nil {
		return Proof{}, err
	}
	if err := s.checkMemory(sides.Memory(s.forRunout()) + both.locks.bytes()); err != nil {
		return Proof{}, err
	}
	if s.Start == nil && s.Rival == nil {
		s.Start, s.Shares = []*Solution{flop}, nil
	}
	settings, err := both.withStarts(s)
	if err != nil {
		return Proof{}, err
	}
	proof, err := sides.Prove(ctx, settings)
	if err != nil {
		return Proof{}, err
	}
	return t.proof(proof), nil
}

// ProveFlopMemory estimates the bytes that ProveFlop takes, as Memory does for Solve. It is that of one
// exact solve, and with rake about a sixth more.
func (t *Tree) ProveFlopMemory(flop *Solution, s Settings) (int64, error) {
	both, sides, err := t.withFlopOf(flop)
	if err != nil {
		return 0, err
	}
	return sides.Memory(s.forRunout()) + both.locks.bytes(), nil
}

// withFlopOf returns the tree with both players locked to a solution's flop, and the plans that prove it.
func (t *Tree) withFlopOf(flop *Solution) (both *Tree, sides runout.Sides, err error) {
	switch {
	case len(t.family.board) != flopCards:
		return nil, sides, fmt.Errorf("the board %v is not a flop", t.family.spot.Board)
	case flop == nil || !t.hasDecisionsOf(flop.tree):
		return nil, sides, errors.New("the flop to prove must be a solution of the same board, hands and betting")
	}
	locks := [2]lockTable{maps.Clone(t.locks), maps.Clone(t.locks)}
	all := maps.Clone(t.locks)
	for i := range t.nodes {
		n := &t.nodes[i]
		if n.event != Decide || int(n.toCome) != maxDeals {
			continue
		}
		at := t.locate(int32(i), nil)
		probabilities := make([]float64, int(n.actions)*len(t.family.hands[n.player]))
		if err := flop.probabilities(probabilities, at); err != nil {
			return nil, sides, err
		}
		t.locks.apply(probabilities, at.node, nil)
		locks[n.player][anyCards(at.node)] = probabilities
		all[anyCards(at.node)] = probabilities
	}
	both = t.withLocks(all)
	both.unmergeForLocks()
	sides.Both = both.plan()
	for player := range locks {
		sides.Locked[player] = both.withLocks(locks[player]).plan()
	}
	return both, sides, nil
}

func (t *Tree) withLocks(locks lockTable) *Tree {
	locked := *t
	locked.locks = locks
	locked.plan = sync.OnceValue(locked.newPlan)
	return &locked
}

// hasDecisionsOf reports whether two trees have the same cards, and the same actions at every node.
func (t *Tree) hasDecisionsOf(other *Tree) bool {
	return t.family.hasCardsOf(other.family) && t.stack == other.stack && slices.Equal(t.nodes, other.nodes)
}
