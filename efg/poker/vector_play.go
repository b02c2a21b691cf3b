package poker

import (
	"errors"
	"math/bits"
	"slices"

	"github.com/metanash/metanash/efg"
)

// vectorPlay is a pair of strategies as whole vectors in sequence form.
type vectorPlay struct {
	tree     *Tree
	strategy efg.Profile
	behavior efg.Profile
	layouts  [2]layout
}

// A layout finds the entries of a table's hands in a vector.
type layout struct {
	offsets []int
	step    int
}

func newLayout(treeplex *efg.Treeplex, laneRefs []laneRef) layout {
	offsets := mapped(laneRefs, func(ref laneRef) int { return treeplex.Index(0, int(ref.lane)) })
	return layout{offsets, treeplex.Index(1, 0)}
}

func (l *layout) index(hand, sequence int) int { return l.offsets[hand] + sequence*l.step }

func (t *Tree) layouts(game *efg.Game) (layouts [2]layout, err error) {
	if err := game.Validate(); err != nil {
		return layouts, err
	}
	for p, player := range game.Players {
		if player.Tree.Sequences() != int(t.sequences[p]) || player.Tree.Lanes() != len(t.family.lanes.hands[p]) {
			return layouts, errors.New("the game was not built from this tree")
		}
		layouts[p] = newLayout(player.Tree, t.family.lanes.laneRefs[p])
	}
	return layouts, nil
}

// Solution interprets a strategy of a game that the tree built. Where a player's
// own strategy never arrives, the solution plays a best response. It keeps
// strategy, which must not change, and one more profile of that size.
func (t *Tree) Solution(game *efg.Game, strategy efg.Profile) (_ *Solution, err error) {
	v := &vectorPlay{tree: t, strategy: strategy}
	if v.layouts, err = t.layouts(game); err != nil {
		return nil, err
	}
	if v.behavior, err = game.Behavior(strategy); err != nil {
		return nil, err
	}
	return &Solution{tree: t, play: v}, nil
}

func (v *vectorPlay) probabilities(dst []float64, at location) error {
	t := v.tree
	n := &t.nodes[at.node]
	if len(t.family.lanes.group) > 1 {
		v.mergedProbabilities(dst, at)
		return nil
	}
	l := v.layouts[n.player]
	behavior := v.behavior[n.player][t.first(at)*l.step:]
	for _, h := range at.board.Held[n.player] {
		for a := range int(n.actions) {
			dst[a*len(l.offsets)+int(h)] = behavior[l.offsets[h]+a*l.step]
		}
	}
	return nil
}

// mergedProbabilities averages, in sequence form, over the suit permutations that
// carry a lane's hand to the real one. Where none of them arrives, it mixes their
// best responses. Only a turn has merged lanes, so there is at most one deal.
func (v *vectorPlay) mergedProbabilities(dst []float64, at location) {
	t := v.tree
	n, lanes := &t.nodes[at.node], t.family.lanes
	l, hands := v.layouts[n.player], len(t.family.hands[n.player])
	card := max(slices.Index(t.family.deck, at.dealt[0]), 0) // before the deal the stride is 0
	for _, h := range at.board.Held[n.player] {
		var sum float64
		for _, vector := range [...][]float64{v.strategy[n.player], v.behavior[n.player]} {
			for a := range int(n.actions) {
				weight := 0.0
				for maps := lanes.laneRefs[n.player][h].maps; maps != 0; maps &= maps - 1 {
					first := n.first + lanes.sources[bits.TrailingZeros32(maps)][card]*at.stride[n.player]
					weight += max(vector[l.index(int(h), int(first)+a)], 0)
				}
				dst[a*hands+int(h)] = weight
				sum += weight
			}
			if sum > 0 {
				break
			}
		}
		for a := range int(n.actions) {
			dst[a*hands+int(h)] /= sum
		}
	}
}

// Profile returns a solution of the same spot, betting and stack in sequence form,
// for a game that the tree built. It undoes Tree.Solution, and lets any efg.Method
// start from a result of Tree.Solve. Streets that the solution lacks are played uniformly.
func (t *Tree) Profile(game *efg.Game, s *Solution) (profile efg.Profile, err error) {
	if s == nil || !t.family.hasCardsOf(s.tree.family) || !slices.Equal(t.nodes, s.tree.nodes) {
		return profile, errors.New("the solution is not one of this tree")
	}
	layouts, err := t.layouts(game)
	if err != nil {
		return profile, err
	}
	weights := efg.Profile{make([]float64, game.Players[0].Tree.Len()), make([]float64, game.Players[1].Tree.Len())}
	err = (&Solution{tree: s.tree, play: s.play}).Walk(func(n *Node) error {
		l, first := layouts[n.Player], t.first(n.at)
		for i, h := range n.at.board.Held[n.Player] {
			if !t.family.lanes.laneRefs[n.Player][h].isLeader() {
				continue
			}
			for a, list := range n.Probabilities {
				weights[n.Player][l.index(int(h), first+a)] = list[i]
			}
		}
		return nil
	})
	for p := 0; p < len(profile) && err == nil; p++ {
		profile[p], err = game.Players[p].Tree.Realize(weights[p])
	}
	return profile, err
}
