package poker

// Size measures a game, with a figure for each player unless said otherwise.
type Size struct {
	// The real game: no suits merged, and no hand below a card that it holds.
	Hands     [2]int
	Sequences [2]int64 // the empty one included
	Decisions [2]int64

	// The game as it is solved.
	Lanes   [2]int   // hands, or orbits of hands where suits are merged
	Entries [2]int64 // in a vector over the treeplex

	Nodes     int // that Solution.Walk visits, of both players
	Terminals int // in all the blocks of the payoff operator
}

// Size measures the tree's game without building it.
func (t *Tree) Size() Size {
	f := t.family
	s := Size{Nodes: t.visited[0] + t.visited[1]*len(f.deck), Terminals: t.terminals()}
	for p := range s.Hands {
		hands, lanes := int64(len(f.hands[p])), len(f.lanes.hands[p])
		s.Hands[p], s.Lanes[p] = int(hands), lanes
		// Two cards of the deck are in the hand itself.
		s.Sequences[p] = hands*int64(t.sequences[p]-1-2*t.dealt[p].sequences) + 1
		s.Decisions[p] = hands * int64(t.decisions[p]-2*t.dealt[p].decisions)
		if lanes > 1 {
			const width = 16 // of a block of lanes in efg's layout
			lanes = (lanes + width - 1) / width * width
		}
		s.Entries[p] = int64(lanes) * int64(t.sequences[p])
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

// Nonzeros counts the nonzeros in the real game's full payoff matrix, without
// building it. The first call on a family takes time quadratic in the hands.
func (t *Tree) Nonzeros() (n int64) {
	pairs := t.family.pairs()
	for _, e := range t.ends {
		folded := t.nodes[e.node].event == Fold
		switch {
		case folded && !e.dealt:
			n += pairs.compatible
		case folded:
			n += pairs.compatible * int64(len(t.family.deck)-4)
		case e.dealt && e.stride == [2]int32{}:
			n += pairs.uneven // an all-in: every card adds to one entry
		default:
			n += pairs.decided
		}
	}
	return n
}

// pairCounts counts the pairs of hands that share no card.
type pairCounts struct {
	compatible int64
	decided    int64 // those that do not tie, summed over the river boards
	uneven     int64 // those whose wins and losses do not cancel over the boards
}

func (t *table) countPairs() (counts pairCounts) {
	boards := t.runouts()
	if len(boards) == 0 {
		boards = []*showdown{t.start}
	}
	// strengths[p][hand][board]; 0 where the board holds a card of the hand.
	var strengths [2][]int32
	for p := range strengths {
		strengths[p] = make([]int32, len(t.hands[p])*len(boards))
		for b, board := range boards {
			for _, h := range board.ranked[p] {
				strengths[p][int(h.index)*len(boards)+b] = h.strength
			}
		}
	}
	for i, a := range t.hands[OOP] {
		first, held := strengths[OOP][i*len(boards):][:len(boards)], a.set()
		for j, b := range t.hands[IP] {
			if held&b.set() != 0 {
				continue
			}
			var balance, decided int32
			for k, second := range strengths[IP][j*len(boards):][:len(boards)] {
				if first[k] != 0 && second != 0 {
					result := compare(first[k], second)
					balance += result
					decided += result & 1
				}
			}
			counts.compatible++
			counts.decided += int64(decided)
			if balance != 0 {
				counts.uneven++
			}
		}
	}
	return counts
}
