package efg

import (
	"fmt"

	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/runner"
)

// Evaluate returns the bracket that a profile proves. It reads each strategy as
// Treeplex.Realize does, so the bracket holds even if they have rounding errors.
func (g *Game) Evaluate(profile Profile) (Bracket, error) {
	if err := g.check(profile); err != nil {
		return Bracket{}, err
	}
	shapes := [2]*vec.Shape{g.Players[0].Tree.shape(), g.Players[1].Tree.shape()}
	r := runner.New(shapes, g.proofProduct(), g.Payoff.MulBound, pool.Serial)
	defer r.Free()
	var exact Profile
	for i, p := range g.Players {
		r.SetPrior(i, p.Weights, p.Overlap)
		exact[i] = vec.Get[float64](p.Tree.Len())
		vec.RealizeAll(shapes[i], exact[i], profile[i])
	}
	defer vec.Put(&exact[0], &exact[1])
	value, lower, upper := runner.Prove(r, exact)
	return Bracket{Value: value, Lower: lower, Upper: upper}, nil
}

func (g *Game) proofProduct() runner.Product[float64] {
	return runner.ProofProduct[Workers](g.Payoff, pool.Serial)
}

// Utilities returns what each of the player's sequences earns at once against
// the opponent's strategy, per unit of the player's lane weight.
func (g *Game) Utilities(player int, profile Profile) ([]float64, error) {
	if player != 0 && player != 1 {
		return nil, fmt.Errorf("efg: there is no player %d", player)
	}
	if err := g.check(profile); err != nil {
		return nil, err
	}
	return g.utilities(player, profile), nil
}

func (g *Game) utilities(player int, profile Profile) []float64 {
	u := make([]float64, len(profile[player]))
	g.proofProduct()(player, u, profile[1-player])
	return u
}

// BestResponses returns each player's pure best response to the other's
// strategy. Of equally good actions it takes the first.
func (g *Game) BestResponses(profile Profile) (Profile, error) {
	if err := g.check(profile); err != nil {
		return Profile{}, err
	}
	var responses Profile
	for i, p := range g.Players {
		responses[i] = g.utilities(i, profile)
		p.Tree.chooseBest(responses[i])
		vec.RealizeAll(p.Tree.shape(), responses[i], responses[i])
	}
	return responses, nil
}

// Behavior returns the probability of each action at its decision, and 1 for
// the empty sequence. Where a player's own strategy never arrives it gives a
// best response to the opponent, which leaves the sequence form as it was.
func (g *Game) Behavior(profile Profile) (Profile, error) {
	if err := g.check(profile); err != nil {
		return Profile{}, err
	}
	var behavior Profile
	for i, p := range g.Players {
		behavior[i] = g.utilities(i, profile)
		p.Tree.chooseBest(behavior[i])
		p.Tree.overrideReached(behavior[i], profile[i])
	}
	return behavior, nil
}

// chooseBest replaces utilities with 1 at the best action of each decision, and
// 0 at the others.
func (t *Treeplex) chooseBest(utilities []float64) {
	width := t.shape().Width
	for block := range t.shape().Blocks {
		u := vec.Block(t.shape(), utilities, block)
		for j := len(t.decisions) - 1; j >= 0; j-- {
			d := t.decisions[j]
			actions := u[int(d.First)*width:][:int(d.Actions)*width]
			for lane := range width {
				best, most := lane, actions[lane]
				for a := lane; a < len(actions); a += width {
					if actions[a] > most {
						best, most = a, actions[a]
					}
					actions[a] = 0
				}
				actions[best] = 1
				u[int(d.Parent)*width+lane] += most
			}
		}
		vec.Fill(u[:width], 1)
	}
}

// overrideReached puts the action probabilities of x into behavior, at the
// decisions that x reaches.
func (t *Treeplex) overrideReached(behavior, x []float64) {
	width := t.shape().Width
	for block := range t.shape().Blocks {
		to, from := vec.Block(t.shape(), behavior, block), vec.Block(t.shape(), x, block)
		for _, d := range t.decisions {
			first, end := int(d.First)*width, int(d.First+d.Actions)*width
			for lane := range width {
				reach := 0.0
				for a := first + lane; a < end; a += width {
					reach += max(from[a], 0)
				}
				for a := first + lane; a < end && reach > 0; a += width {
					to[a] = max(from[a], 0) / reach
				}
			}
		}
	}
}
