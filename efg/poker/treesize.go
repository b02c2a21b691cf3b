package poker

import (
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
