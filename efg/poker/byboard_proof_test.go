package poker_test

import (
	"math/big"
	"slices"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

// checkedDown returns a random river on which nobody can bet, and its value in exact
// rational arithmetic over all pairs of hands.
func checkedDown(seed uint64) (*poker.Tree, *big.Rat) {
	c := pokertest.RandomCase(seed, pokertest.Limits{Cards: 5, Hands: 40, Nodes: 50})
	c.Betting = poker.Betting{}
	family := must(poker.NewFamily(c.Spot, c.Betting))
	strength := func(h poker.Hand) int { return pokertest.BestOfFive(slices.Concat(c.Spot.Board, h[:])) }
	strengths := map[poker.Hand]int{}
	for _, h := range slices.Concat(family.Hands(poker.OOP), family.Hands(poker.IP)) {
		strengths[h] = strength(h)
	}
	var won, all big.Rat
	for _, a := range family.Hands(poker.OOP) {
		for _, b := range family.Hands(poker.IP) {
			if slices.Contains(b[:], a[0]) || slices.Contains(b[:], a[1]) {
				continue
			}
			weight := new(big.Rat).SetFloat64(c.Spot.Ranges[poker.OOP][a.Index()])
			weight.Mul(weight, new(big.Rat).SetFloat64(c.Spot.Ranges[poker.IP][b.Index()]))
			all.Add(&all, weight)
			won.Add(&won, weight.Mul(weight, big.NewRat(int64(min(max(strengths[a]-strengths[b], -1), 1))*c.Spot.Pot, 2)))
		}
	}
	return must(family.Tree(c.Stack)), won.Quo(&won, &all)
}

func holds(b efg.Bracket, exact *big.Rat) bool {
	return new(big.Rat).SetFloat64(b.Lower).Cmp(exact) <= 0 && exact.Cmp(new(big.Rat).SetFloat64(b.Upper)) <= 0
}

// Without a choice the bracket is nothing but its allowance for rounding.
func TestTheAllowanceCoversRounding(t *testing.T) {
	seeds := uint64(100)
	if testing.Short() {
		seeds = 20
	}
	for seed := range seeds {
		tree, exact := checkedDown(seed)
		game := must(tree.Game(poker.Kron))
		if b := must(game.Evaluate(game.Uniform())); !holds(b, exact) {
			t.Errorf("seed %d: %+v misses the value %s", seed, b, exact.FloatString(25))
		}
		if b := must(tree.Solve(t.Context(), poker.Settings{Iterations: 1})).Bracket; !holds(b, exact) {
			t.Errorf("seed %d: by board, %+v misses the value %s", seed, b, exact.FloatString(25))
		}
	}
}
