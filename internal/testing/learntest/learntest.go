// Package learntest holds what the tests of the packages under meta share:
// textbook games, and qualities recomputed from their definitions with none of
// the learners' code.
package learntest

import (
	"iter"
	"math"
	"slices"
	"testing"

	"github.com/metanash/metanash/meta/normal"
)

// Chicken has the actions dare and swerve.
func Chicken() normal.Game {
	return normal.Game{Actions: []int{2, 2}, Payoffs: []float64{0, 0, 2, 7, 7, 2, 6, 6}}
}

// Dilemma is the prisoner's, with the actions cooperate and defect.
func Dilemma() normal.Game {
	return normal.Game{Actions: []int{2, 2}, Payoffs: []float64{3, 3, 5, 0, 0, 5, 1, 1}}
}

// Shapley is rock, paper, scissors in which a win pays 1 and all else 0. Its one
// Nash equilibrium is uniform, and worth 1/3 to each player.
func Shapley() normal.Game {
	return normal.Game{Actions: []int{3, 3}, Payoffs: []float64{0, 0, 0, 1, 1, 0, 1, 0, 0, 0, 0, 1, 0, 1, 1, 0, 0, 0}}
}

// Must returns v, for a call that a test knows cannot fail.
func Must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// Collect returns all the results, and fails the test at an error or at none.
func Collect[Result any](t testing.TB, results iter.Seq2[Result, error]) []Result {
	t.Helper()
	var all []Result
	for r, err := range results {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, r)
	}
	if len(all) == 0 {
		t.Fatal("no results")
	}
	return all
}

// Refusal returns the error that comes in place of the first result, or nil.
func Refusal[Result any](results iter.Seq2[Result, error]) error {
	for _, err := range results {
		return err
	}
	return nil
}

// Near fails the test unless got is within tolerance of want.
func Near(t testing.TB, name string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %v", name, got, want, tolerance)
	}
}

// AtMost fails the test unless got is at most bound.
func AtMost(t testing.TB, name string, got, bound float64) {
	t.Helper()
	if !(got <= bound) {
		t.Errorf("%s is %v, over the bound %v", name, got, bound)
	}
}

// Distribution fails the test unless p is one.
func Distribution(t testing.TB, p []float64) {
	t.Helper()
	total := 0.0
	for _, v := range p {
		AtMost(t, "minus a probability", -v, 0)
		total += v
	}
	Near(t, "the total probability", total, 1, 1e-9)
}

// Rescaled returns g with each payoff multiplied by scale, after adding shift.
func Rescaled(g normal.Game, shift, scale float64) normal.Game {
	g.Payoffs = slices.Clone(g.Payoffs)
	for i := range g.Payoffs {
		g.Payoffs[i] = (g.Payoffs[i] + shift) * scale
	}
	return g
}

// Payoff returns a player's payoff when it plays action and the others follow
// the profile.
func Payoff(g normal.Game, profile []int, player, action int) float64 {
	profile, number := slices.Clone(profile), 0
	profile[player] = action
	for k, a := range slices.Backward(profile) {
		number = number*g.Actions[k] + a
	}
	return g.Payoffs[number*len(profile)+player]
}

// Product returns the joint distribution of independent strategies.
func Product(g normal.Game, strategies [][]float64) []float64 {
	joint := make([]float64, len(g.Payoffs)/len(g.Actions))
	for number := range joint {
		joint[number] = 1
		for k, a := range g.Profile(number) {
			joint[number] *= strategies[k][a]
		}
	}
	return joint
}

// Earnings returns what a player expects if it plays swap[a] whenever the
// distribution draws a for it. A nil swap follows the distribution.
func Earnings(g normal.Game, joint []float64, player int, swap []int) float64 {
	total := 0.0
	for number, probability := range joint {
		profile := g.Profile(number)
		action := profile[player]
		if swap != nil {
			action = swap[action]
		}
		total += probability * Payoff(g, profile, player, action)
	}
	return total
}

// Utilities returns what each fixed action earns a player.
func Utilities(g normal.Game, joint []float64, player int) []float64 {
	var utilities []float64
	for action := range g.Actions[player] {
		utilities = append(utilities, Earnings(g, joint, player, slices.Repeat([]int{action}, g.Actions[player])))
	}
	return utilities
}

// ExternalRegret tries every fixed action.
func ExternalRegret(g normal.Game, joint []float64, player int) float64 {
	return slices.Max(Utilities(g, joint, player)) - Earnings(g, joint, player, nil)
}

// SwapRegret tries all the dᵈ maps from the player's d actions to themselves.
func SwapRegret(g normal.Game, joint []float64, player int) float64 {
	d := g.Actions[player]
	maps, best := normal.Game{Actions: slices.Repeat([]int{d}, d)}, math.Inf(-1)
	for number := range int(math.Pow(float64(d), float64(d))) {
		best = max(best, Earnings(g, joint, player, maps.Profile(number)))
	}
	return best - Earnings(g, joint, player, nil)
}
