package poker

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker/internal/runout"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// boardPlay is a pair of strategies that are stored board by board. Streets that
// were left out when it was saved are solved again as they are asked for, and so are
// those after the flop of a draft.
type boardPlay struct {
	tree     *Tree
	strategy *runout.Strategy
	subgames *subgameCache

	ctx       context.Context // stops the solve of a subgame
	isDrafted bool            // as Selection.Drafted
}

// A subgameCache is shared by the copies of a boardPlay.
type subgameCache struct {
	// inUse is a lock that can be waited for until a context ends.
	inUse  chan struct{}
	solved map[nodeKey]*subgame
}

func (t *Tree) newBoardPlay(strategy *runout.Strategy) *boardPlay {
	cache := &subgameCache{inUse: make(chan struct{}, 1)}
	return &boardPlay{tree: t, strategy: strategy, subgames: cache, ctx: context.Background()}
}

func (t *Tree) boardSolution(strategy *runout.Strategy) *Solution {
	return &Solution{tree: t, play: t.newBoardPlay(strategy)}
}

// streets returns the number of streets that are the solution's answer.
func (b *boardPlay) streets() int {
	if b.strategy.Draft() > 0 {
		return 1
	}
	return b.strategy.Streets
}

// holds reports whether the play at a location is read from the strategy.
func (b *boardPlay) holds(at location) bool {
	if !b.isDrafted || at.deals < b.streets() {
		return at.deals < b.streets()
	}
	isDealt := at.deals < maxDeals || b.strategy.View(at.dealt[:1]).Deals(at.dealt[1])
	return at.deals < b.strategy.Streets && isDealt
}

func (b *boardPlay) probabilities(dst []float64, at location) error {
	defer b.tree.locks.apply(dst, at.node, at.cards()) // locks override whatever is stored or solved
	if b.holds(at) {
		return b.strategy.Probabilities(dst, b.strategy.View(at.cards()), at.node)
	}
	sub, err := b.subgameOf(at)
	if err != nil {
		return err
	}
	if sub.solution == nil {
		vec.Fill(dst, 1/float64(b.tree.nodes[at.node].actions))
		return nil
	}
	return sub.probabilities(dst, at, b.tree.family.handTable)
}

// A subgame is the play from the first street that a strategy lacks, after one
// line and one board.
type subgame struct {
	start    location
	solution *Solution // nil if no two hands can meet on the board
}

const (
	// subgameTarget is the exploitability to which a subgame is solved, in its pots.
	subgameTarget = 0.001
	// subgameIterations caps a solve that nobody may be there to interrupt.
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
	start := t.root()
	for b.holds(start) {
		start = t.advance(start, at.node, at.cards())
	}
	key := nodeKey{start.node, start.dealt}
	cache := b.subgames
	select {
	case cache.inUse <- struct{}{}:
		defer func() { <-cache.inUse }()
	case <-b.ctx.Done():
		return nil, b.ctx.Err()
	}
	if sub := cache.solved[key]; sub != nil {
		return sub, nil
	}
	spot, err := b.spotAt(start)
	if err != nil {
		return nil, err
	}
	sub, err := t.solveSubgame(b.ctx, start, spot)
	if err != nil {
		return nil, err
	}
	if cache.solved == nil || len(cache.solved) == keptSubgames {
		cache.solved = map[nodeKey]*subgame{}
	}
	cache.solved[key] = sub
	return sub, nil
}

// spotAt returns the board and the ranges that arrive at the start of a subgame.
func (b *boardPlay) spotAt(start location) (*Spot, error) {
	f := b.tree.family
	reach, _, err := b.tree.playedTo(start, b)
	if err != nil {
		return nil, err
	}
	spot := &Spot{Board: b.tree.boardAt(start), Pot: f.spot.Pot}
	for p, hands := range f.hands {
		floats.Mul(reach[p], f.weights[p])
		least := cmp.Or(leastReach*slices.Max(reach[p]), 1)
		for h, hand := range hands {
			spot.Ranges[p][hand.Index()] = max(reach[p][h], least)
		}
	}
	return spot, nil
}

// solveSubgame solves the part of the tree from a location on, for the ranges of spot.
func (t *Tree) solveSubgame(ctx context.Context, start location, spot *Spot) (*subgame, error) {
	if spot.Validate() != nil {
		return &subgame{start: start}, nil
	}
	f, err := NewFamily(spot, t.family.betting)
	if err != nil {
		return nil, err
	}
	part := t.below(start, f)
	if !slices.ContainsFunc(part.nodes, func(n node) bool { return n.event == Showdown }) {
		return &subgame{start: start}, nil
	}
	target := subgameTarget * t.pot(&t.nodes[start.node])
	result, err := part.Solve(ctx, Settings{Target: target, Iterations: subgameIterations})
	return &subgame{start, result.Solution}, err
}

// below returns the betting from the start of a later street on, as a tree of the family
// of that street's board. It serves only to be solved by board.
func (t *Tree) below(start location, f *Family) *Tree {
	last := start.node
	for n := &t.nodes[last]; n.event == Decide || n.event == Deal; n = &t.nodes[last] {
		last++
		if n.event == Decide {
			last = t.edgesOf(n)[n.actions-1].child
		}
	}
	part := &Tree{family: f, stack: t.stack, built: t.built, firstPot: t.firstPot, prizes: t.prizes, locks: lockTable{}}
	part.nodes = slices.Clone(t.nodes[start.node : last+1])
	for i := range part.nodes {
		n, first := &part.nodes[i], len(part.edges)
		for _, e := range t.edgesOf(n) {
			part.edges = append(part.edges, edge{e.wager, e.child - start.node})
		}
		n.edge = int32(first)
	}
	part.plan = sync.OnceValue(part.newPlan)
	part.inheritLocks(t, start)
	return part
}

// probabilities sets dst as a play does, for the hands of the whole game's table.
func (s *subgame) probabilities(dst []float64, at location, table *handTable) error {
	t := s.solution.tree
	inner := t.locate(at.node-s.start.node, at.cards()[s.start.deals:])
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
