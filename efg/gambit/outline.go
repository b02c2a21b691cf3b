package gambit

import "slices"

// An Outline is the size of a game. Its lists have an entry for each player.
type Outline struct {
	Title    string
	Players  []string
	InfoSets []int
	Actions  []int // at all of the player's information sets together
	Leaves   int
}

// Outline implements File.
func (t *Tree) Outline() Outline {
	o := Outline{Title: t.title, Players: slices.Clone(t.players), Leaves: t.leaves()}
	o.InfoSets, o.Actions = make([]int, len(t.players)), make([]int, len(t.players))
	for i := range t.sets {
		if s := &t.sets[i]; s.player != chance {
			o.InfoSets[s.player-1]++
			o.Actions[s.player-1] += int(s.actions())
		}
	}
	return o
}

func (t *Tree) leaves() (count int) {
	for _, n := range t.nodes {
		if n.set == none {
			count++
		}
	}
	return count
}

// Outline implements File.
func (t *Table) Outline() Outline {
	o := Outline{Title: t.Title, Players: slices.Clone(t.Players), Leaves: 1}
	for _, names := range t.Strategies {
		o.InfoSets = append(o.InfoSets, 1)
		o.Actions = append(o.Actions, len(names))
		o.Leaves *= len(names)
	}
	return o
}
