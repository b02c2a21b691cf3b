package model

import (
	"math"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/text/words"
)

// PercentBase returns the amount that a percentage refers to: the pot's worth, or the range
// of a general game's payoffs. It is positive.
func (m *Model) PercentBase() float64 {
	if m.Kind() == Poker {
		return m.family.PotWorth()
	}
	return m.payoffRange
}

// Scale returns how the game's payoffs are put into words.
func (m *Model) Scale() words.Scale {
	if m.Kind() != Poker {
		return words.Scale{}
	}
	return words.Scale{Pot: m.PercentBase(), InPrizes: m.Betting().Tournament != nil}
}

func payoffRange(leaves []labeled.Leaf) float64 {
	low, high := leaves[0].Payoff, leaves[0].Payoff
	for _, leaf := range leaves {
		if leaf.Payoff < low || leaf.Payoff > high {
			low, high = min(low, leaf.Payoff), max(high, leaf.Payoff)
		}
	}
	if low == high {
		return max(1, high, -high)
	}
	return high - low
}

// ScaleInPlay returns the range of the payoffs that a general game's profile leads to. If
// those are all the same, it returns their distance from the nearest other payoff. It
// is never so small that a millionth of it would be lost in the rounding of a proof.
func (g *Game) ScaleInPlay(profile efg.Profile) float64 {
	inPlay := [2][]bool{sequencesInPlay(g.Players[0].Tree, profile[0]), sequencesInPlay(g.Players[1].Tree, profile[1])}
	low, high, largest := math.Inf(1), math.Inf(-1), 0.0
	for _, leaf := range g.General.Leaves {
		if math.Abs(leaf.Payoff) > largest {
			largest = math.Abs(leaf.Payoff)
		}
		if (leaf.Payoff < low || leaf.Payoff > high) && leaf.Chance > 0 && inPlay[0][leaf.Sequences[0]] && inPlay[1][leaf.Sequences[1]] {
			low, high = min(low, leaf.Payoff), max(high, leaf.Payoff)
		}
	}
	scale := high - low
	if !(scale > 0) {
		scale = g.Model.PercentBase()
		for _, leaf := range g.General.Leaves {
			if leaf.Payoff != low {
				scale = min(scale, math.Abs(leaf.Payoff-low))
			}
		}
	}
	const roundings = 1e6 * 100
	return max(scale, roundings*float64(len(inPlay[0])+len(inPlay[1]))*vec.Epsilon[float64]()*largest)
}

// sequencesInPlay marks the sequences that have no action far rarer than its likeliest sibling.
func sequencesInPlay(tree *efg.Treeplex, x []float64) []bool {
	const rare = 1e-3
	inPlay := make([]bool, tree.Sequences())
	inPlay[0] = true
	for _, d := range tree.Decisions() {
		actions := x[d.First : d.First+d.Actions]
		least := rare * slices.Max(actions)
		for a, mass := range actions {
			inPlay[int(d.First)+a] = inPlay[d.Parent] && mass >= least
		}
	}
	return inPlay
}

// LeastTarget returns the finest default target: twice what the rounding in a file adds to each
// end of a bracket.
func (m *Model) LeastTarget() float64 {
	if m.Kind() == General {
		if rounded, ok := m.general.Payoff.(interface{ Blur() float64 }); ok {
			return 2 * rounded.Blur()
		}
	}
	return 0
}
