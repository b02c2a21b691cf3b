package poker

import (
	"context"
	"slices"
	"sync"

	"github.com/metanash/metanash/efg/poker/internal/runout"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// boardPlay is a pair of strategies that are stored board by board. Streets that
// were left out when it was saved are solved again as they are asked for.
type boardPlay struct {
	tree     *Tree
	strategy *runout.Strategy

	mutex    sync.Mutex
	subgames map[subgameKey]*subgame
}

func (t *Tree) boardSolution(strategy *runout.Strategy) *Solution {
	return &Solution{tree: t, play: &boardPlay{tree: t, strategy: strategy}}
}

func (b *boardPlay) holds(at location) bool { return at.deals < b.strategy.Streets }

func (b *boardPlay) probabilities(dst []float64, at location) error {
	if b.holds(at) {
		return b.strategy.Probabilities(dst, b.tree.view(at), at.node)
	}
	sub, err := b.subgameOf(at)
	if err != nil {
		return err
	}
	if sub.solution == nil {
		vec.Fill(dst, 1/float64(b.tree.nodes[at.node].actions))
		return nil
	}
	return sub.probabilities(dst, at)
}

// A subgame is the play from the first street that a strategy lacks, after one
// line and one board.
type subgame struct {
	start    location
	solution *Solution // nil if no two hands can meet on the board
}

type subgameKey struct {
	node  int32
	dealt [maxDeals]Card
}

const (
	// subgameTarget is the exploitability to which a subgame is solved, in its pots.
	subgameTarget = 0.001
	// subgameIterations caps a solve that nobody can interrupt.
	subgameIterations = 5000
	// leastReach keeps in a subgame the hands that never get there, so that they
	// have a strategy too.
	leastReach = 1e-6
	// keptSubgames bounds the memory of the subgames, of which a walk needs one at a time.
	keptSubgames = 8
)

// subgameOf returns the subgame that a location lies in.
func (b *boardPlay) subgameOf(at location) (*subgame, error) {
	t := b.tree
	start, path := t.root(), []location(nil)
	for b.holds(start) {
		if n := &t.nodes[start.node]; n.event == Deal {
			start = t.deal(start, at.dealt[start.deals])
		} else {
			start, path = start.then(t.edgesOf(n)[t.stepToward(start, at.node)]), append(path, start)
		}
	}
	key := subgameKey{start.node, start.dealt}
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if sub := b.subgames[key]; sub != nil {
		return sub, nil
	}
	spot, err := b.spotAt(start, path)
	if err != nil {
		return nil, err
	}
	sub, err := t.solveSubgame(start, spot)
	if err != nil {
		return nil, err
	}
	if b.subgames == nil || len(b.subgames) == keptSubgames {
		b.subgames = map[subgameKey]*subgame{}
	}
	b.subgames[key] = sub
	return sub, nil
}

// spotAt returns the board and the ranges that the decisions of a path lead to.
func (b *boardPlay) spotAt(start location, path []location) (*Spot, error) {
	t, f := b.tree, b.tree.family
	reach := [2][]float64{slices.Clone(f.weights[OOP]), slices.Clone(f.weights[IP])}
	for _, at := range path {
		n := &t.nodes[at.node]
		own := reach[n.player]
		probabilities := make([]float64, int(n.actions)*len(own))
		if err := b.strategy.Probabilities(probabilities, t.view(at), at.node); err != nil {
			return nil, err
		}
		for h, p := range probabilities[t.stepToward(at, start.node)*len(own):][:len(own)] {
			own[h] *= p
		}
	}
	spot := &Spot{Board: slices.Concat(f.spot.Board, start.cards()), Pot: f.spot.Pot}
	for p, hands := range f.hands {
		least := leastReach * slices.Max(reach[p])
		if least == 0 {
			least = 1
		}
		for h, hand := range hands {
			spot.Ranges[p][hand.Index()] = max(reach[p][h], least)
		}
	}
	return spot, nil
}

// solveSubgame solves the part of the tree from a location on, for the ranges of spot.
func (t *Tree) solveSubgame(start location, spot *Spot) (*subgame, error) {
	if spot.Validate() != nil {
		return &subgame{start: start}, nil
	}
	f, err := NewFamily(spot, t.family.betting)
	if err != nil {
		return nil, err
	}
	n := &t.nodes[start.node]
	part, err := f.tree(round{toCome: f.toCome(), pot: t.firstPot + 2*n.put[OOP], behind: t.built - n.put[OOP]}, t.stack, t.built, t.firstPot)
	if err != nil {
		return nil, err
	}
	result, err := part.Solve(context.Background(), Settings{Target: subgameTarget * 2 * t.invested(n, OOP), Iterations: subgameIterations})
	return &subgame{start, result.Solution}, err
}

func (s *subgame) probabilities(dst []float64, at location) error {
	table := at.board.handTable
	t := s.solution.tree
	inner := t.locate(at.node-s.start.node, runoutCards(at.cards()[s.start.deals:]))
	n := &t.nodes[inner.node]
	hands, outer := t.family.hands[n.player], len(table.hands[n.player])
	probabilities := make([]float64, int(n.actions)*len(hands))
	if err := s.solution.probabilities(probabilities, inner); err != nil {
		return err
	}
	for h, hand := range hands {
		for a := range int(n.actions) {
			dst[a*outer+int(table.indexOf[n.player][hand.Index()])] = probabilities[a*len(hands)+h]
		}
	}
	return nil
}
