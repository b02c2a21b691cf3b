// Package tremble solves a game of one lane in which every action has a least probability.
//
// A strategy is held in two ways. Its intent gives a distribution at each decision, and an action
// with the intent p, of n, is played with the probability least + (1 - n·least)·p. Its sequence form is
// that of the play, trembles included, and is all that callers see.
package tremble

import (
	"fmt"
	"slices"

	"github.com/metanash/metanash/efg"
)

// Fits returns the reason why the game's actions cannot all have the least probability, if there is one.
func Fits(game *efg.Game, least float64) error {
	if !(least >= 0 && least < 0.5) {
		return fmt.Errorf("the tremble must be from 0 to under 0.5, not %v", least)
	}
	for _, p := range game.Players {
		for _, d := range p.Tree.Decisions() {
			if float64(d.Actions)*least > 1 {
				const problem = "a decision has %d actions, which cannot all have a probability of %v"
				return fmt.Errorf(problem, d.Actions, least)
			}
		}
	}
	return nil
}

// A side is one player's decisions under a tremble.
type side struct {
	decisions []efg.Decision
	least     float64
}

func sidesOf(game *efg.Game, least float64) (sides [2]side) {
	for player, p := range game.Players {
		sides[player] = side{decisions: p.Tree.Decisions(), least: least}
	}
	return sides
}

func actionsOf(vector []float64, d efg.Decision) []float64 {
	return vector[d.First : d.First+d.Actions]
}

// free returns the probability that the trembles leave to the player.
func (s side) free(d efg.Decision) float64 { return 1 - float64(d.Actions)*s.least }

// normalize makes a distribution of the positive part of some weights, or a uniform one if there is none.
func normalize(weights []float64) {
	sum := 0.0
	for _, w := range weights {
		sum += max(w, 0)
	}
	for a, w := range weights {
		if sum > 0 {
			weights[a] = max(w, 0) / sum
		} else {
			weights[a] = 1 / float64(len(weights))
		}
	}
}

// intentOf undoes play. An action that x takes too seldom is lifted to the tremble.
func (s side) intentOf(x []float64) []float64 {
	intent := slices.Clone(x)
	for _, d := range s.decisions {
		actions := actionsOf(intent, d)
		normalize(actions)
		for a := range actions {
			actions[a] -= s.least
		}
		normalize(actions)
	}
	return intent
}

// play overwrites x with the sequence form of an intent.
func (s side) play(x, intent []float64) {
	x[0] = 1
	for _, d := range s.decisions {
		free := s.free(d)
		for a := d.First; a < d.First+d.Actions; a++ {
			x[a] = x[d.Parent] * (s.least + free*intent[a])
		}
	}
}

// nearest returns x in sequence form, made to keep to the tremble.
func (s side) nearest(x []float64) []float64 {
	played := make([]float64, len(x))
	s.play(played, s.intentOf(x))
	return played
}

// bestResponse returns the most that a strategy with trembles makes of some utilities, which it overwrites.
func (s side) bestResponse(utilities []float64) float64 {
	for _, d := range slices.Backward(s.decisions) {
		actions, sum := actionsOf(utilities, d), 0.0
		for _, u := range actions {
			sum += u
		}
		utilities[d.Parent] += s.least*sum + s.free(d)*slices.Max(actions)
	}
	return utilities[0]
}

// Evaluate returns the bracket that a profile proves in the game with the tremble, where best responses
// tremble too. An action that the profile takes too seldom is first lifted to the tremble.
func Evaluate(game *efg.Game, least float64, profile efg.Profile) (efg.Bracket, error) {
	sides := sidesOf(game, least)
	played, err := nearest(game, sides, profile)
	if err != nil {
		return efg.Bracket{}, err
	}
	return prove(game, sides, played), nil
}

func nearest(game *efg.Game, sides [2]side, profile efg.Profile) (played efg.Profile, err error) {
	for player, p := range game.Players {
		if played[player], err = p.Tree.Realize(profile[player]); err != nil {
			return efg.Profile{}, err
		}
		played[player] = sides[player].nearest(played[player])
	}
	return played, nil
}

func prove(game *efg.Game, sides [2]side, played efg.Profile) (b efg.Bracket) {
	var best [2]float64
	for player, s := range sides {
		utilities := make([]float64, len(played[player]))
		game.Payoff.Mul64(player, utilities, played[1-player], nil)
		if player == 0 {
			for i, u := range utilities {
				b.Value += u * played[0][i]
			}
		}
		best[player] = s.bestResponse(utilities) + allowance(game, player, s, played)
	}
	b.Upper = best[0]
	b.Lower = -best[1]
	return b
}

// allowance bounds the rounding of a player's best response. Each sequence of either player adds at most
// eight roundings to a term: in the opponent's sequence form, the product and the response. The term of the
// two empty sequences has only those of the sums. It also carries the operator's own error, scaled for two
// roundings a sequence.
func allowance(game *efg.Game, player int, s side, played efg.Profile) float64 {
	const unit = 0x1p-53
	bounds, root := make([]float64, len(played[player])), make([]float64, len(played[1-player]))
	root[0] = 1
	game.Payoff.MulBound(player, bounds, root)
	ofRoots := bounds[0]
	game.Payoff.MulBound(player, bounds, played[1-player])
	ofOthers := max(s.bestResponse(bounds)-ofRoots, 0)
	return unit * float64(len(played[0])+len(played[1])) * (2*ofRoots + 8*ofOthers)
}
