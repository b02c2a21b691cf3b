package poker

import "github.com/metanash/metanash/internal/kernel/vec"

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
	s := TreeSize{Nodes: t.visited[0] + t.visited[1]*len(f.deck), Terminals: t.terminals()}
	for p := range s.Hands {
		hands, lanes := int64(len(f.hands[p])), len(f.lanes.hands[p])
		s.Hands[p], s.Lanes[p] = int(hands), lanes
		// Two cards of the deck are in the hand itself.
		s.Sequences[p] = hands*int64(t.sequences[p]-1-2*t.dealt[p].sequences) + 1
		s.Decisions[p] = hands * int64(t.decisions[p]-2*t.dealt[p].decisions)
		s.Entries[p] = int64(vec.NewLayout(1, lanes).PaddedLanes()) * int64(t.sequences[p])
	}
	return s
}

func (t *Tree) terminals() (n int) {
	for _, e := range t.ends {
		if e.dealt {
			n += len(t.family.deck)
		} else {
			n++
		}
	}
	return n * len(t.family.lanes.group)
}

// Nonzeros counts the entries that the real game's full payoff matrix would
// store, without building it. It takes time quadratic in the hands.
func (t *Tree) Nonzeros() int64 {
	unmerged := *t
	unmerged.family = t.family.Unmerged()
	factors, _ := unmerged.Factors() // kron accepts the hands of any valid spot
	return factors.Nonzeros()
}
