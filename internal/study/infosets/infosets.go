// Package infosets presents a strategy profile by a game's own labels, and
// reads one back from such a table.
package infosets

import (
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/study/record"
)

// A Set is the play at one information set.
type Set = record.InfoSet

// Describe returns the first player's sets and then the second's, each in the
// order of the treeplex's decisions. Where a player's own strategy never
// arrives, the probabilities are those of a best response.
func Describe(g *labeled.Game, profile efg.Profile) ([]Set, error) {
	behavior, err := g.Behavior(profile)
	if err != nil {
		return nil, err
	}
	sets := make([]Set, len(g.InfoSets[0])+len(g.InfoSets[1]))
	describe(sets[:len(g.InfoSets[0])], g, 0, profile, behavior[0])
	describe(sets[len(g.InfoSets[0]):], g, 1, profile, behavior[1])
	return sets, nil
}

func describe(sets []Set, g *labeled.Game, player int, profile efg.Profile, behavior []float64) {
	// For each sequence, as if the player chose it: the probability that chance
	// and the opponent allow it, and the payoff weighted by that.
	allowed, payoff := make([]float64, len(behavior)), make([]float64, len(behavior))
	for _, leaf := range g.Leaves {
		weight, own := leaf.Chance*profile[1-player][leaf.Sequences[1-player]], leaf.Payoff
		if player == 1 {
			own = g.Sum - own
		}
		allowed[leaf.Sequences[player]] += weight
		payoff[leaf.Sequences[player]] += weight * own
	}
	decisions := g.Players[player].Tree.Decisions()
	for i := len(decisions) - 1; i >= 0; i-- {
		d := decisions[i]
		first, end := d.First, d.First+d.Actions
		// The opponent's moves after an action sum out, so every action is allowed equally.
		weight := allowed[first]
		sets[i] = Set{
			Player:        player,
			InfoSet:       g.InfoSets[player][i],
			Probabilities: behavior[first:end:end],
			Reach:         min(1, weight*profile[player][d.Parent]),
		}
		if weight == 0 {
			continue
		}
		allowed[d.Parent] += weight
		for s := first; s < end; s++ {
			payoff[d.Parent] += behavior[s] * payoff[s]
			payoff[s] /= weight
		}
		sets[i].EV = payoff[first:end:end]
	}
}
