package runout

import (
	"math"

	"github.com/metanash/metanash/internal/kernel/street"
)

// A Method is a form of discounted CFR (Brown and Sandholm, 2019).
type Method int

// The methods, numbered as package poker numbers them.
const (
	// Weighted has steps that suit each action and each street, and looks ahead. Its
	// constants come from a search over turns and flops; docs/flops.md explains them.
	Weighted Method = iota
	// Plain has α = 3/2 and β = 0, and a convergence theorem.
	Plain
)

// gamma makes iteration t weigh about t^γ in the average.
const gamma = 3

// update returns how the regrets of a street change after the given rounds. The
// street is told by the cards that are still to come.
func (m Method) update(rounds float64, cardsToCome int) street.Update {
	discount := func(alpha, delay float64) float64 {
		grown := math.Pow(rounds, alpha)
		return grown / (grown + delay)
	}
	const alpha, lookahead = 5.0 / 3, 0.55
	switch {
	case m == Plain:
		return street.Update{Positive: discount(1.5, 1), Negative: 0.5}
	case cardsToCome == 0: // a river forgets sooner, to keep up with the ranges that arrive
		return street.Update{Positive: discount(alpha, 4), Negative: 0.5, Lookahead: lookahead}
	case cardsToCome == 1:
		return street.Update{Positive: discount(alpha, 2.2), Negative: 0.75, Lookahead: lookahead}
	}
	// A flop forgets last. If it moved as fast as its turns, they would never catch up.
	return street.Update{Positive: discount(alpha, 0.8), Negative: 0.75, Lookahead: lookahead}
}

// appendSteps appends the step of each action of a decision. None is over 1, which
// regretBound relies on.
//
// An action that plays for a larger pot has values that swing more, and costs more
// if it is taken too often, so it gets a shorter step. Any positive steps keep the
// regret bound of regret matching, up to a constant.
func (m Method) appendSteps(steps []float64, nodes []Node, at int32) []float64 {
	const callOverFold, potPower = 0.43, 0.8
	n, call := &nodes[at], 1.0
	if n.CanFold {
		steps = append(steps, 1)
		if m == Weighted {
			call = callOverFold
		}
	}
	for _, child := range n.Next {
		step := call
		if m == Weighted {
			step *= math.Pow(n.Invested[1-n.Actor]/nodes[child].Invested[n.Actor], potPower)
		}
		steps = append(steps, step)
	}
	return steps
}
