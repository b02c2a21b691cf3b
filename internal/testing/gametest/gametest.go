// Package gametest makes the games and treeplexes that tests of several
// packages share.
package gametest

import (
	"math/rand/v2"
	"os"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/internal/testing/testenv"
)

func must[T any](t testing.TB, value T, err error) T {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// Spot returns a built-in example, or the public endgame with a name such as
// "subgame3", skipping the test if the data is missing.
func Spot(t testing.TB, name string) *poker.Spot {
	t.Helper()
	if spot, err := poker.Builtin(name); err == nil {
		return spot
	}
	file, err := os.Open(testenv.Data(t, "libratus/"+name+".txt"))
	defer must(t, file, err).Close()
	spot, err := poker.ReadSpot(file, name)
	return must(t, spot, err)
}

// Family returns the poker.Family of a spot with the default bet sizes.
func Family(t testing.TB, spot *poker.Spot) *poker.Family {
	t.Helper()
	betting, err := poker.NewBetting(poker.DefaultBets, poker.DefaultRaises)
	family, err := poker.NewFamily(spot, must(t, betting, err))
	return must(t, family, err)
}

// Build returns a function that builds the family's game at a stack.
func Build(family *poker.Family, stack int64) func() (*efg.Game, error) {
	return func() (*efg.Game, error) {
		tree, err := family.Tree(stack)
		if err != nil {
			return nil, err
		}
		return tree.Game(poker.Kron)
	}
}

// Poker returns a spot's game at a stack, with the default bet sizes.
func Poker(t testing.TB, spot *poker.Spot, stack int64) *efg.Game {
	t.Helper()
	game, err := Build(Family(t, spot), stack)()
	return must(t, game, err)
}

// Thin keeps a share of 1/every of the hands in a spot's ranges, and returns the spot.
func Thin(spot *poker.Spot, every int) *poker.Spot {
	for player := range spot.Ranges {
		for hand := range spot.Ranges[player] {
			if hand%every != player {
				spot.Ranges[player][hand] = 0
			}
		}
	}
	return spot
}

// Builtin returns a built-in general game, such as "kuhn".
func Builtin(t testing.TB, spec string) *efg.Game {
	t.Helper()
	description, err := rules.Builtin(spec)
	game, err := must(t, description, err).Build(t.Context())
	return must(t, game, err).Game
}

// Decisions returns a random tree of decisions, among them forced moves and
// several that follow one sequence.
func Decisions(random *rand.Rand, count int) []efg.Decision {
	decisions := make([]efg.Decision, count)
	next := int32(1)
	for j := range decisions {
		decisions[j] = efg.Decision{Parent: random.Int32N(next), First: next, Actions: 1 + random.Int32N(5)}
		next += decisions[j].Actions
	}
	return decisions
}

// Treeplex returns a random treeplex.
func Treeplex(t testing.TB, random *rand.Rand, decisions, lanes int) *efg.Treeplex {
	t.Helper()
	tree, err := efg.NewTreeplex(Decisions(random, decisions), lanes)
	return must(t, tree, err)
}

// FlowError returns by how much x breaks the constraints of a treeplex.
func FlowError[T float32 | float64](tree *efg.Treeplex, x []T) (worst float64) {
	for lane := range tree.Lanes() {
		at := func(sequence int32) float64 { return float64(x[tree.Index(int(sequence), lane)]) }
		worst = max(worst, at(0)-1, 1-at(0))
		for _, d := range tree.Decisions() {
			rest := at(d.Parent)
			for a := d.First; a < d.First+d.Actions; a++ {
				worst = max(worst, -at(a))
				rest -= at(a)
			}
			worst = max(worst, rest, -rest)
		}
	}
	return worst
}
