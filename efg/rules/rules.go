// Package rules makes a game from its rules, written in Go.
//
// A game is a tree of nodes, each made by [Move], [Chance] or [Leaf]. A node's
// children are given by a function, which is called only when the tree is
// walked, so the tree is never held in memory. It must return the same child
// every time, and the slices given to a node must not change afterwards.
//
// The game is zero-sum and must have perfect recall. It may have 2²⁴ nodes and
// be 2²² deep. Information sets and actions that have the same labels in two
// games are taken to be the same, which is what lets a solution of one game warm
// start another.
//
// [Builtin] returns well-known games at any size.
package rules

import (
	"context"

	"github.com/metanash/metanash/efg/internal/approx"
	"github.com/metanash/metanash/efg/internal/seqform"
	"github.com/metanash/metanash/efg/labeled"
)

// A Game is a title and a tree.
type Game struct {
	Title string
	Root  Node
}

// A Node is a point in the play of a game. The zero Node is not valid.
type Node struct {
	kind    kind
	nodes   int32 // in the whole game, if this is a root that knows
	player  int
	infoSet string
	actions []string
	weights []float64
	payoff  float64
	next    func(int) Node
}

type kind uint8

const (
	leaf kind = iota + 1
	move
	chance
)

// Leaf ends the game. Player 0 wins payoff, and player 1 loses it.
func Leaf(payoff float64) Node { return Node{kind: leaf, payoff: payoff} }

// Move lets player 0 or 1 choose one of actions; next returns the node that
// follows it. The label infoSet says all that the player knows here: they cannot
// tell apart their nodes of one label, which must offer the same actions.
func Move(player int, infoSet string, actions []string, next func(action int) Node) Node {
	return Node{kind: move, player: player, infoSet: infoSet, actions: actions, next: next}
}

// Chance draws one of events, with probabilities in proportion to weights, or
// equal ones if weights is nil; next returns the node that follows it.
func Chance(events []string, weights []float64, next func(event int) Node) Node {
	return Node{kind: chance, actions: events, weights: weights, next: next}
}

func (n *Node) weight(event int) float64 {
	if n.weights == nil {
		return 1
	}
	return n.weights[event]
}

var playerNames = [2]string{"Player 1", "Player 2"}

// Build returns the game in sequence form, ready for a solver. An error names
// the actions that lead to the node at fault.
func (g Game) Build(ctx context.Context) (*labeled.Game, error) {
	b := seqform.NewBuilder(playerNames, int(g.Root.nodes))
	err := g.walk(ctx, func(n *Node, set setIndex) error {
		switch n.kind {
		case leaf:
			b.Pay(approx.Exact(n.payoff))
			return b.Leaf()
		case chance:
			odds := make([]approx.Number, len(n.actions))
			for event := range odds {
				odds[event] = approx.Exact(n.weight(event))
			}
			seqform.Normalize(odds)
			b.Chance(odds)
			return nil
		}
		if set.isNew {
			b.Declare(n.player, int(set.index)+1, labeled.InfoSet{Label: n.infoSet, Actions: n.actions})
		}
		return b.Move(n.player, set.index)
	})
	if err != nil {
		return nil, err
	}
	return b.Finish(g.Title, 0, 0)
}
