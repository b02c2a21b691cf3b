package poker

import (
	"slices"

	"github.com/metanash/metanash/efg/poker/internal/runout"
	"github.com/metanash/metanash/internal/cards"
)

// This file puts a family and its trees into the terms of package runout.

func (f *Family) newDeck(draft int) *runout.Deck {
	return runout.NewDeck(runout.Spot{
		Board: f.board, Hands: f.hands, Weights: f.weights,
		CompatibleChance: f.compatibleChance, Symmetries: f.symmetries, Draft: draft,
	})
}

// draftBoards returns the deck that keeps a number of rivers under each turn.
func (f *Family) draftBoards(rivers int) *runout.Deck {
	deck, ok := f.drafts.Load(rivers)
	if !ok {
		deck, _ = f.drafts.LoadOrStore(rivers, f.newDeck(rivers))
	}
	return deck.(*runout.Deck)
}

func (t *Tree) newPlan() *runout.Plan { return t.planOver(t.family.boards()) }

// planOver lays the tree over a deck that has the same board and hands.
func (t *Tree) planOver(deck *runout.Deck) *runout.Plan {
	constraints := runout.Constraints{IsGeneralSum: t.isGeneralSum(), Tremble: t.family.betting.Tremble, Lock: t.locks.apply}
	return runout.NewPlan(deck, t.runoutNodes(), constraints)
}

// runoutNodes returns the tree's nodes under their own numbers, with the folds left empty.
func (t *Tree) runoutNodes() []runout.Node {
	nodes, next := make([]runout.Node, len(t.nodes)), make([]int32, 0, len(t.nodes))
	for i := range t.nodes {
		n, from := &t.nodes[i], len(next)
		invested := [2]float64{t.invested(n, OOP), t.invested(n, IP)}
		nodes[i] = runout.Node{Actor: runout.Closed, Invested: invested}
		for player := range invested {
			p, zero := t.payoffs(n, player), t.baseline(player)
			nodes[i].Payoffs[player] = runout.Payoffs{Win: p.Win - zero, Loss: p.Loss - zero, TieBonus: t.tieBonus(p)}
			nodes[i].Pot += t.potWorth(n, player) / 2
		}
		switch n.event {
		case Deal:
			next = append(next, int32(i+1))
		case Decide:
			nodes[i].Actor = int(n.player)
			nodes[i].LacksPassive = !slices.ContainsFunc(t.edgesOf(n), edge.isPassive)
			for _, e := range t.edgesOf(n) {
				if t.nodes[e.child].event == Fold {
					nodes[i].CanFold = true
				} else {
					next = append(next, e.child)
				}
			}
		}
		nodes[i].Next = slices.Clip(next[from:])
	}
	for key := range t.locks {
		nodes[key.node].IsLocked = t.nodes[key.node].actions > 1
	}
	return nodes
}

// storeByBoard returns a solution's probabilities on the boards of a family that has
// the same board and hands.
func (s *Solution) storeByBoard(on *Family) (*runout.Strategy, error) {
	t := s.tree
	return runout.NewStrategy(t.planOver(on.boards()), func(dst []float64, board []cards.Card, node int32) error {
		return s.probabilities(dst, t.locate(node, board[len(on.board):]))
	})
}
