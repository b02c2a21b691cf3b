// Package reduce takes the dominated actions out of a game with one lane, and carries strategies
// between the two games.
//
// An action goes if another at its decision wins at least as much against every opposing sequence, and
// neither leads to a further decision of the player. Against any strategy of the smaller game, a best
// response then gains no more in the whole game than in the smaller. So a profile has the same gap in both.
package reduce

import (
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// An Operator is an efg.Operator whose game can be reduced.
type Operator interface {
	bundle.Listed
	// Relist returns an Operator of the same kind with other entries.
	Relist(rows, cols int, entries []bundle.Entry) efg.Operator
}

// dropped is the image of a sequence that a reduced game does not offer.
const dropped = -1

// A Reduction is a game that offers only some actions of a whole one. A decision that is left with one
// action is gone, and that action's payoffs belong to the sequence before it.
type Reduction struct {
	Game  *efg.Game
	trees [2]*efg.Treeplex // of the whole game
	// images holds, for each sequence of the whole game, the one that is played as often, or dropped.
	images [2][]int32
}

// restrict returns the game with only the kept sequences. Every decision must keep an action.
func restrict(game *efg.Game, kept [2][]bool) *Reduction {
	r := &Reduction{Game: &efg.Game{Precise: game.Precise}}
	for player, p := range game.Players {
		r.trees[player] = p.Tree
		var tree *efg.Treeplex
		tree, r.images[player] = restrictTree(p.Tree, kept[player])
		r.Game.Players[player] = efg.Player{Tree: tree, Weights: p.Weights, Overlap: p.Overlap}
	}
	operator := game.Payoff.(Operator)
	rows, cols := r.Game.Players[0].Tree.Sequences(), r.Game.Players[1].Tree.Sequences()
	r.Game.Payoff = operator.Relist(rows, cols, r.mergeEntries(operator.Entries(), rows, cols))
	return r
}

func restrictTree(whole *efg.Treeplex, kept []bool) (tree *efg.Treeplex, images []int32) {
	images = slices.Repeat([]int32{dropped}, whole.Sequences())
	images[0] = 0
	var decisions []efg.Decision
	next := int32(1)
	for _, d := range whole.Decisions() {
		parent := images[d.Parent]
		if parent == dropped {
			continue
		}
		first, last := next, d.First
		for s := d.First; s < d.First+d.Actions; s++ {
			if kept[s] {
				images[s] = next
				last = s
				next++
			}
		}
		if next-first == 1 {
			images[last] = parent
			next = first
			continue
		}
		decisions = append(decisions, efg.Decision{Parent: parent, First: first, Actions: next - first})
	}
	tree, err := efg.NewTreeplex(decisions, 1)
	if err != nil {
		panic(err) // every decision keeps an action
	}
	return tree, images
}

// mergeEntries returns the entries of the reduced game, row by row.
func (r *Reduction) mergeEntries(whole []bundle.Entry, rows, cols int) []bundle.Entry {
	ends := make([]int32, rows+1)
	for _, e := range whole {
		if row := r.images[0][e.Row]; row != dropped && r.images[1][e.Col] != dropped {
			ends[row+1]++
		}
	}
	for row := range rows {
		ends[row+1] += ends[row]
	}
	entries := vec.Make[bundle.Entry](int(ends[rows]))
	for _, e := range whole {
		row, col := r.images[0][e.Row], r.images[1][e.Col]
		if row != dropped && col != dropped {
			entries[ends[row]] = bundle.Entry{Row: row, Col: col, Value: e.Value}
			ends[row]++
		}
	}
	merged := entries[:0]
	latest := make([]int32, cols) // one more than the place of the column's last entry
	for _, e := range entries {
		if place := latest[e.Col]; place > 0 && merged[place-1].Row == e.Row {
			merged[place-1].Value += e.Value
			continue
		}
		merged = append(merged, e)
		latest[e.Col] = int32(len(merged))
	}
	return slices.DeleteFunc(merged, func(e bundle.Entry) bool { return e.Value == 0 })
}

// extend applies a further reduction of r's game.
func (r *Reduction) extend(further *Reduction) {
	for player, images := range r.images {
		for s, image := range images {
			if image != dropped {
				images[s] = further.images[player][image]
			}
		}
	}
	r.Game = further.Game
}

// Lift returns the profile of the whole game that plays as one of the reduced game does.
func (r *Reduction) Lift(reduced efg.Profile) (whole efg.Profile) {
	for player, images := range r.images {
		whole[player] = vec.Zeros[float64](len(images))
		for s, image := range images {
			if image != dropped {
				whole[player][s] = reduced[player][image]
			}
		}
	}
	return whole
}

// LiftScales is Lift for an efg.Result's Scales. A dropped sequence takes the scale of the one before it.
func (r *Reduction) LiftScales(reduced efg.Profile) (whole efg.Profile) {
	if reduced[0] == nil {
		return whole
	}
	whole = r.Lift(reduced)
	for player, scales := range whole {
		for _, d := range r.trees[player].Decisions() {
			for s := d.First; s < d.First+d.Actions; s++ {
				if r.images[player][s] == dropped {
					scales[s] = scales[d.Parent]
				}
			}
		}
	}
	return whole
}

// Select returns the entries of a whole profile that belong to sequences of the reduced game.
func (r *Reduction) Select(whole efg.Profile) (reduced efg.Profile) {
	for player, images := range r.images {
		if whole[player] == nil {
			continue
		}
		reduced[player] = make([]float64, r.Game.Players[player].Tree.Sequences())
		// Of the sequences that share an image, the first is the one that was chosen.
		for s, image := range slices.Backward(images) {
			if image != dropped {
				reduced[player][image] = whole[player][s]
			}
		}
	}
	return reduced
}
