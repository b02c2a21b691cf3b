package cfr

import (
	"math"
	"slices"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/testing/gametest"
)

// A paperRule is a method as its paper states it: what becomes of a regret after
// iteration t, what is matched, and the weight of iterate t.
type paperRule struct {
	after   func(regret, t float64) float64
	matched func(regret, last float64) float64
	weight  func(t float64) float64
}

// textbook runs a rule with a plain loop for each lane and decision.
func textbook(t *testing.T, game *efg.Game, rule paperRule, iterations int) efg.Profile {
	current := game.Uniform()
	var regrets, behavior, average efg.Profile
	for player, p := range game.Players {
		regrets[player], average[player], behavior[player] = make([]float64, p.Tree.Len()), make([]float64, p.Tree.Len()), make([]float64, p.Tree.Len())
	}
	for round := 1.0; round <= float64(iterations); round++ {
		for player, p := range game.Players {
			u, err := game.Utilities(player, current)
			if err != nil {
				t.Fatal(err)
			}
			for lane := range p.Tree.Lanes() {
				for _, d := range slices.Backward(p.Tree.Decisions()) {
					var actions []int
					var total, value float64
					for a := d.First; a < d.First+d.Actions; a++ {
						actions = append(actions, p.Tree.Index(int(a), lane))
						total += behavior[player][actions[len(actions)-1]]
					}
					for _, a := range actions {
						if total > 0 {
							value += u[a] * behavior[player][a] / total
						} else {
							value += u[a] / float64(len(actions))
						}
					}
					for _, a := range actions {
						regrets[player][a] = rule.after(regrets[player][a]+u[a]-value, round)
						behavior[player][a] = max(rule.matched(regrets[player][a], u[a]-value), 0)
					}
					u[p.Tree.Index(int(d.Parent), lane)] += value
				}
			}
			if current[player], err = p.Tree.Realize(behavior[player]); err != nil {
				t.Fatal(err)
			}
			for i, x := range current[player] {
				average[player][i] += rule.weight(round) * x
			}
		}
	}
	return average
}

func TestMethodsFollowTheirPapers(t *testing.T) {
	clip := func(regret, _ float64) float64 { return max(regret, 0) }
	plain := func(regret, _ float64) float64 { return regret }
	square := func(t float64) float64 { return t * t }
	discount := func(regret, t float64) float64 {
		if regret < 0 {
			return regret / 2
		}
		return regret * math.Pow(t, 1.5) / (math.Pow(t, 1.5) + 1)
	}
	game := gametest.Poker(t, gametest.Thin(gametest.Spot(t, "river"), 30), 1500)
	game.Precise = true
	for method, rule := range map[efg.Method]paperRule{
		Discounted{}: {discount, plain, square},
		Plus{}:       {clip, plain, func(t float64) float64 { return t }},
		Predictive{}: {clip, func(regret, last float64) float64 { return regret + last }, square},
	} {
		const iterations = 25
		got, err := method.Solve(t.Context(), game, efg.Settings{Iterations: iterations})
		if err != nil {
			t.Fatal(err)
		}
		want, err := game.Evaluate(textbook(t, game, rule, iterations))
		if err != nil || !(math.Abs(got.Lower-want.Lower)+math.Abs(got.Upper-want.Upper) < 1e-6) {
			t.Errorf("%T: got %+v, want %+v, %v", method, got.Bracket, want, err)
		}
	}
}
