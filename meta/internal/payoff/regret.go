package payoff

import "gonum.org/v1/gonum/floats"

// Advice holds a player's gains from not following a joint distribution.
// Advice[a][b] is what playing b whenever a is drawn adds to its expected payoff,
// in the table's units.
type Advice [][]float64

// Advice returns the player's gains from not following the joint distribution.
func (t *Table) Advice(player int, joint []float64) Advice {
	actions, stride, payoffs := t.Space[player], t.Strides[player], t.Payoffs[player]
	advice := make(Advice, actions)
	for a := range advice {
		advice[a] = make([]float64, actions)
	}
	for p, probability := range joint {
		drawn := p / stride % actions
		for b := range actions {
			advice[drawn][b] += probability * (payoffs[p+(b-drawn)*stride] - payoffs[p])
		}
	}
	return advice
}

// Fixed returns the gain from each action if it is played whatever is drawn.
// The largest is the external regret.
func (a Advice) Fixed() []float64 {
	gains := make([]float64, len(a))
	for _, row := range a {
		floats.Add(gains, row)
	}
	return gains
}

// SwapRegret returns the gain from the best reply to each drawn action.
func (a Advice) SwapRegret() float64 {
	total := 0.0
	for _, row := range a {
		total += floats.Max(row)
	}
	return total
}

// Values returns each player's expected payoff under the joint distribution,
// in the game's own units.
func (t *Table) Values(joint []float64) []float64 {
	values := make([]float64, len(t.Space))
	for k := range values {
		values[k] = t.Centres[k] + t.Units[k]*floats.Dot(joint, t.Payoffs[k])
	}
	return values
}
