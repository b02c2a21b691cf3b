package poker_test

import (
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
	"github.com/metanash/metanash/internal/testing/testenv"
	"github.com/metanash/metanash/ogd"
)

func solve(t *testing.T, tree *poker.Tree, target float64) (*efg.Game, efg.Result) {
	game := must(tree.Game(poker.Kron))
	result := must(ogd.Adaptive{}.Solve(t.Context(), game, efg.Settings{Target: target, Iterations: 50_000}))
	if !result.Converged {
		t.Errorf("stopped at %+v", result.Bracket)
	}
	return game, result
}

// The brackets are postflop-solver's, in float32: hence 1e-5 of the pot in slack.
// The deep turns take too long for a test.
func TestLibratusValues(t *testing.T) {
	_, table, _ := strings.Cut(string(must(os.ReadFile(testenv.Data(t, "libratus/values.tsv")))), "\n")
	for row := range strings.Lines(table) {
		var file, bets, raises string
		var stack int64
		var lower, upper float64
		must(fmt.Sscan(row, &file, &stack, &bets, &raises, &lower, &upper))
		spot := libratus(t, file)
		pot, share := float64(spot.Pot), 1e-4
		if len(spot.Board) == 4 {
			if share = 1e-3; stack > spot.Pot {
				continue
			}
		}
		tree := must(pokertest.Case{Spot: spot, Betting: must(poker.NewBetting(bets, raises)), Stack: stack}.Tree())
		if _, got := solve(t, tree, share*pot); got.Lower > upper+1e-5*pot || got.Upper < lower-1e-5*pot {
			t.Errorf("%s: got %+v", strings.TrimSpace(row), got.Bracket)
		}
	}
}

// The clairvoyance game of Chen and Ankenman: with a pot-sized bet, half of the
// air bluffs and half of the bluff-catchers call.
func TestNutsOrAirHasItsKnownEquilibrium(t *testing.T) {
	tree := must(pokertest.Case{Spot: typedSpot(river, 100, "AsAh,8s7s", "KsKh"), Betting: must(poker.NewBetting("a", "")), Stack: 100}.Tree())
	game, result := solve(t, tree, 1e-6)
	strategy := must(pokertest.Collect(must(tree.Solution(game, result.Strategy))))
	bluffs := strategy["r"].Hands[must(poker.ParseHand("8s7s"))][1]
	calls := strategy["r:b100"].Hands[must(poker.ParseHand("KsKh"))][1]
	if math.Abs(result.Value-25) > 1e-5 || math.Abs(bluffs-0.5) > 1e-5 || math.Abs(calls-0.5) > 1e-5 {
		t.Errorf("the value is %v, with bluffs %v and calls %v", result.Value, bluffs, calls)
	}
}

func TestMergedSolutionSolvesTheRealGame(t *testing.T) {
	if testing.Short() {
		t.Skip("solves large games")
	}
	for _, c := range mergeable() {
		const target = 0.05
		tree := must(c.Tree())
		game, result := solve(t, tree, target)
		b := must(pokertest.Evaluate(c, must(pokertest.Collect(must(tree.Solution(game, result.Strategy))))))
		if b.Upper-b.Lower > 2*target {
			t.Errorf("%v: the real game's bracket is %+v", c, b)
		}
	}
}
