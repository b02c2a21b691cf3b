package poker_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

func digestCase() pokertest.Case {
	return typedCase("Js8s2d3c", "AA,KQs:0.5", "QQ,JTs", 300, "50%", "a")
}

func TestADigestFollowsTheContentAlone(t *testing.T) {
	want := must(digestCase().Tree()).Digest()
	// Saved files hold this, so it must be the same in every release and on every machine.
	if got := fmt.Sprintf("%x", want[:8]); got != "932f28562c67b69e" {
		t.Errorf("the digest begins with %s", got)
	}
	aces := must(poker.ParseHand("AsAh")).Index()
	for name, c := range map[string]struct {
		isSame bool
		change func(*pokertest.Case)
	}{
		"the board's order": {true, func(c *pokertest.Case) { slices.Reverse(c.Spot.Board) }},
		"a range's scale":   {true, func(c *pokertest.Case) { floats.Scale(0.3, c.Spot.Ranges[poker.OOP][:]) }},
		"a blocked hand":    {true, func(c *pokertest.Case) { c.Spot.Ranges[poker.IP][must(poker.ParseHand("Js2c")).Index()] = 9 }},
		"an unused street":  {true, func(c *pokertest.Case) { c.Betting.Flop = poker.Street{} }},
		"a raise's name":    {true, func(c *pokertest.Case) { c.Betting = must(poker.NewBetting("50%", "100000c")) }},
		"a card":            {false, func(c *pokertest.Case) { c.Spot.Board = must(poker.ParseBoard("Js8s2d3h")) }},
		"a weight":          {false, func(c *pokertest.Case) { c.Spot.Ranges[poker.OOP][aces] -= 1e-8 }},
		"the stack":         {false, func(c *pokertest.Case) { c.Stack++ }},
		"the pot":           {false, func(c *pokertest.Case) { c.Spot.Pot++ }},
		"a size":            {false, func(c *pokertest.Case) { c.Betting.River.Bets[poker.IP] = must(poker.ParseSizes("52%")) }},
		"the rake":          {false, func(c *pokertest.Case) { c.Betting.Rake.Share = must(poker.ParsePercent("1%")) }},
		"the tremble":       {false, func(c *pokertest.Case) { c.Betting.Tremble = 1e-9 }},
		"a lock":            {false, func(c *pokertest.Case) { c.Locks = []poker.Lock{must(poker.ParseLock("r/AA=x"))} }},
	} {
		changed := digestCase()
		c.change(&changed)
		if isSame := must(changed.Tree()).Digest() == want; isSame != c.isSame {
			t.Errorf("with a change of %s, the digest is the same: %v", name, isSame)
		}
	}
}

func TestAnotherGamesStrategyIsRefused(t *testing.T) {
	c := digestCase()
	solution := must(must(c.Tree()).Solve(t.Context(), poker.Settings{Iterations: 2})).Solution
	for _, lastStreet := range []int{4, 5} {
		file, other := saved(solution, lastStreet), digestCase()
		other.Locks = []poker.Lock{must(poker.ParseLock("r=x"))}
		if _, err := open(must(other.Tree()), file); err != nil {
			t.Errorf("under a lock: %v", err)
		}
		other.Stack += 10 // the tree keeps its shape
		if _, err := open(must(other.Tree()), file); err == nil || !strings.Contains(err.Error(), "another game") {
			t.Errorf("at another stack: %v", err)
		}
	}
}
