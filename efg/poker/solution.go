package poker

import (
	"errors"
	"math/bits"

	"github.com/metanash/metanash/efg"
)

// A Solution is a pair of strategies in terms of cards and bets. It is safe for
// concurrent use.
type Solution struct {
	tree     *Tree
	strategy efg.Profile
	behavior efg.Profile
	layouts  [2]layout
}

// A layout finds the entry of a handTable's hand in a vector, at offsets[hand] +
// sequence*step.
type layout struct {
	offsets []int
	step    int
}

func newLayout(treeplex *efg.Treeplex, laneRefs []laneRef) layout {
	l := layout{make([]int, len(laneRefs)), treeplex.Index(1, 0)}
	for i, ref := range laneRefs {
		l.offsets[i] = treeplex.Index(0, int(ref.lane))
	}
	return l
}

// Solution interprets a strategy of a game that the tree built. Where a player's
// own strategy never arrives, the solution plays a best response. It keeps
// strategy, which must not change, and one more profile of that size.
func (t *Tree) Solution(game *efg.Game, strategy efg.Profile) (*Solution, error) {
	if err := game.Validate(); err != nil {
		return nil, err
	}
	s := &Solution{tree: t, strategy: strategy}
	for p, player := range game.Players {
		if player.Tree.Sequences() != int(t.sequences[p]) || player.Tree.Lanes() != len(t.family.lanes.hands[p]) {
			return nil, errors.New("the game was not built from this tree")
		}
		s.layouts[p] = newLayout(player.Tree, t.family.lanes.laneRefs[p])
	}
	var err error
	if s.behavior, err = game.Behavior(strategy); err != nil {
		return nil, err
	}
	return s, nil
}

// A location is a node of the stored betting, with the river card that was dealt
// above it.
type location struct {
	node   int32
	card   int32    // in the deck; -1 before the deal
	stride [2]int32 // of the deal above
	board  *showdown
}

func (t *Tree) root() location { return location{card: -1, board: t.family.start} }

func (p location) then(e edge) location {
	p.node = e.child
	return p
}

// deal goes from a Deal node to what follows the given card of the deck.
func (t *Tree) deal(at location, card int) location {
	return location{at.node + 1, int32(card), t.nodes[at.node].stride, t.family.runouts()[card]}
}

// first returns the sequence of the first action at a location, if the river is
// the given card of the deck.
func (t *Tree) first(at location, card int32) int {
	n := &t.nodes[at.node]
	return int(n.first + card*at.stride[n.player])
}

// probabilities sets dst[action*hands+hand] for the hands that the board leaves.
func (s *Solution) probabilities(dst []float64, at location) {
	t := s.tree
	n := &t.nodes[at.node]
	if len(t.family.lanes.group) > 1 {
		s.mergedProbabilities(dst, at)
		return
	}
	l := s.layouts[n.player]
	behavior := s.behavior[n.player][t.first(at, at.card)*l.step:]
	for _, h := range at.board.held[n.player] {
		for a := range int(n.actions) {
			dst[a*len(l.offsets)+int(h)] = behavior[l.offsets[h]+a*l.step]
		}
	}
}

// mergedProbabilities averages, in sequence form, over the suit permutations that
// carry a lane's hand to the real one. Where none of them arrives, it mixes their
// best responses.
func (s *Solution) mergedProbabilities(dst []float64, at location) {
	t := s.tree
	n, lanes := &t.nodes[at.node], t.family.lanes
	l, hands := s.layouts[n.player], len(t.family.hands[n.player])
	for _, h := range at.board.held[n.player] {
		var sum float64
		for _, vector := range [...][]float64{s.strategy[n.player], s.behavior[n.player]} {
			for a := range int(n.actions) {
				weight := 0.0
				for maps := lanes.laneRefs[n.player][h].maps; maps != 0; maps &= maps - 1 {
					card := lanes.sources[bits.TrailingZeros32(maps)][max(at.card, 0)]
					weight += max(vector[l.offsets[h]+(t.first(at, card)+a)*l.step], 0)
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
