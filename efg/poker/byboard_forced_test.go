package poker_test

import (
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

// forcedCase has no bets but those of a few lines, so most of its decisions have one action.
func forcedCase(board string, lines ...string) pokertest.Case {
	c := typedCase(board, "AA,98s", "KQs,77", 400, "none", "none")
	c.Betting.Added = lines
	return c
}

func TestDecisionsWithOneActionAreProvedAndSaved(t *testing.T) {
	cases := []pokertest.Case{forcedCase("Qh7h2s9d", "r:x:b50", "r:x:x:*:x:b100", "r:x:b50:c:*:b150")}
	if !testing.Short() {
		cases = append(cases, forcedCase("Qh7h2s", "r:x:b50", "r:x:x:*:b30", "r:x:b50:c:*:x:x:*:x:b150"))
	}
	for _, c := range cases {
		tree := must(c.Tree())
		first := must(tree.Solve(t.Context(), poker.Settings{Iterations: 6}))
		checkBracket(t, c, first.Solution, first.Bracket)
		// The regrets that follow a single action's in the file must be read back in their places.
		start := []*poker.Solution{must(open(tree, saved(first.Solution, 5)))}
		resumed := must(tree.Solve(t.Context(), poker.Settings{Iterations: 6, Start: start}))
		unbroken := must(tree.Solve(t.Context(), poker.Settings{Iterations: 12}))
		if !(resumed.Gap() < 1.5*unbroken.Gap()) {
			t.Errorf("%v: going on gives the gap %v, and the unbroken solve %v", c, resumed.Gap(), unbroken.Gap())
		}
	}
}

func TestARiverIsLearntAfterATurnThatIsCheckedDown(t *testing.T) {
	c := forcedCase("Qh7h2s9d", "r:x:x:*:b100", "r:x:x:*:x:b100")
	r := must(must(c.Tree()).Solve(t.Context(), poker.Settings{Target: 0.1, Iterations: 500}))
	if !r.Converged {
		t.Errorf("the gap is %v after %d iterations", r.Gap(), r.Iterations)
	}
	checkBracket(t, c, r.Solution, r.Bracket)
}

func TestChecksToTheShowdownTakeNoMemory(t *testing.T) {
	memory := func(lines ...string) int64 {
		c := forcedCase("Ks8d3c", lines...)
		c.Spot.Ranges = [2]poker.Range{must(poker.ParseRange("40%")), must(poker.ParseRange("40%"))}
		return must(c.Tree()).Memory(poker.Settings{Threads: 1})
	}
	// Each forced check would otherwise take a row of regrets on every river: 2,352 × 450 × 2 bytes.
	if grown := memory("r:b50", "r:b100", "r:x:b50") - memory("r:b50"); grown > 1<<20 {
		t.Errorf("two more lines that are checked down take %d bytes", grown)
	}
}
