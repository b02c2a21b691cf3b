// Package analysis sums up a poker solution's decisions over their hands, and over the tasks of a sweep.
package analysis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/study/record"
)

// Detail says how much of a decision is worked out. Each level takes longer.
type Detail int

// The levels.
const (
	Equities Detail = iota
	Means           // the EVs too, but nothing for each hand
	Values
)

// Of returns the figures of a node, with those of each hand.
func Of(n *poker.Node, detail Detail) record.Decision {
	d := record.Decision{
		Line: n.Line, Player: poker.PlayerName(n.Player), Cards: n.Board.String(),
		Pot: n.Pot(), Invested: n.Invested[n.Player], Chance: n.Chance(), Combos: floats.Sum(n.Reach),
		Frequency: floats.Sum(n.Frequency()), FoldEV: n.FoldEV(), PotWorth: n.PotWorth(), InPrizes: n.InPrizes(),
		IsRare: n.IsRare(), IsLocked: slices.Contains(n.Locked, true), IsProved: !n.Resolved,
	}
	weights, equity := weightsAt(n), n.Equity()
	unknown := slices.Repeat([]float64{math.NaN()}, len(n.Hands))
	values := slices.Repeat([][]float64{unknown}, len(n.Actions))
	if detail >= Means {
		values = n.EV()
	}
	mixed, taking := make([]float64, len(n.Hands)), make([]float64, len(n.Hands))
	for a, action := range n.Actions {
		for h, p := range n.Probabilities[a] {
			mixed[h] += p * values[a][h]
		}
		floats.MulTo(taking, weights, n.Probabilities[a])
		if floats.Sum(taking) == 0 {
			copy(taking, weights)
		}
		frequency := mean(n.Probabilities[a], weights)
		if !frequency.IsDefined() {
			frequency = 0 // none of the chosen hands can be held here
		}
		d.Actions = append(d.Actions, record.Action{
			Action: action.Name, Size: action.Size, Frequency: float64(frequency),
			EV: mean(values[a], taking), Equity: mean(equity, taking),
		})
	}
	d.Equity, d.EV = mean(equity, weights), mean(mixed, weights)
	d.Realization = (d.EV - record.Figure(d.FoldEV)) / (d.Equity * record.Figure(d.PotWorth))
	if detail == Means {
		return d
	}
	for h, cards := range n.Hands {
		hand := record.Hand{
			Hand: cards.String(), Reach: n.Reach[h], Equity: record.Figure(equity[h]), Cards: cards, Weight: weights[h],
		}
		for a := range n.Actions {
			hand.Probabilities = append(hand.Probabilities, n.Probabilities[a][h])
			hand.EV = append(hand.EV, record.Figure(values[a][h]))
		}
		d.Hands = append(d.Hands, hand)
	}
	return d
}

// weightsAt falls back on the player's own reach, and then on all hands alike, where play never comes.
func weightsAt(n *poker.Node) []float64 {
	for _, weights := range [][]float64{n.Frequency(), n.Reach} {
		if floats.Sum(weights) > 0 {
			return weights
		}
	}
	return slices.Repeat([]float64{1}, len(n.Hands))
}

// mean leaves out the numbers that are undefined.
func mean(numbers, weights []float64) record.Figure {
	var sum, total float64
	for i, x := range numbers {
		if weights[i] > 0 && !math.IsNaN(x) {
			sum, total = sum+weights[i]*x, total+weights[i]
		}
	}
	return record.Figure(sum / total)
}
