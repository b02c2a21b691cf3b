package drive_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/cfr"
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/solver/reduce"
	"github.com/metanash/metanash/internal/testing/gametest"
	"github.com/metanash/metanash/ogd"
)

// The game is large enough for its blocks to be shared out, and starts in float32.
func TestBundlesGiveOneAnswerOnAnyThreads(t *testing.T) {
	if testing.Short() {
		t.Skip("it builds a large game")
	}
	game := gametest.Builtin(t, "goofspiel:cards=6,prizes=descending,bids=hidden")
	for _, method := range []efg.Method{ogd.Adaptive{}, cfr.Predictive{}} {
		one, two := solve(t, method, game, efg.Settings{Iterations: 60, Threads: 1}), solve(t, method, game, efg.Settings{Iterations: 60, Threads: 2})
		if one.Bracket != two.Bracket || !slices.Equal(one.Strategy[1], two.Strategy[1]) {
			t.Errorf("%T: %+v on one thread, and %+v on two", method, one.Bracket, two.Bracket)
		}
	}
}

// Goofspiel is symmetric, so it is worth 0.
func TestBundlesGoOnInFloat64(t *testing.T) {
	game := gametest.Builtin(t, "goofspiel")
	rough := solve(t, cfr.Discounted{}, game, efg.Settings{Target: 1e-2})
	for _, start := range []efg.Start{{}, {Strategy: rough.Strategy}} {
		if r := solve(t, ogd.Adaptive{}, game, efg.Settings{Target: 1e-9, Start: start}); game.Precise || !r.Converged || r.Lower > 0 || r.Upper < 0 {
			t.Errorf("got %+v after %d iterations", r.Bracket, r.Iterations)
		}
	}
	if warm := solve(t, cfr.Discounted{}, game, efg.Settings{Target: 5e-3, Start: efg.Start{Strategy: rough.Strategy}}); !warm.Converged || warm.Iterations > 3*rough.Iterations {
		t.Errorf("going on took %d iterations, after %d", warm.Iterations, rough.Iterations)
	}
}

// A start's regrets are set in the treeplexes' order and then packed. The reference is the
// same solve with a payoff that cannot be bundled, before rounding has set the two apart.
func TestBundlesHoldAWarmStart(t *testing.T) {
	bundled := gametest.Builtin(t, "goofspiel")
	plain := *bundled
	plain.Payoff = struct{ efg.Operator }{bundled.Payoff}
	if bundle.NewGame(bundled) == nil || bundle.NewGame(&plain) != nil {
		t.Fatal("the two solves would take one path")
	}
	start := efg.Start{Strategy: solve(t, cfr.Discounted{}, bundled, efg.Settings{Target: 1e-2}).Strategy}
	gapAfterTen := func(game *efg.Game, start efg.Start) (gap float64) {
		solve(t, cfr.Discounted{}, game, efg.Settings{Iterations: 10, Start: start, Progress: func(p efg.Progress) { gap = p.Gap }})
		return gap
	}
	got, want, cold := gapAfterTen(bundled, start), gapAfterTen(&plain, start), gapAfterTen(bundled, efg.Start{})
	if math.Abs(got-want) > 1e-3*want || got > cold/4 {
		t.Errorf("the gap is %g in bundles, %g without, and %g from a cold start", got, want, cold)
	}
}

func matrixGame(t *testing.T, rows, columns int, entry func(i, j int) float64) *efg.Game {
	m := mat.NewDense(rows, columns, nil)
	m.Apply(func(i, j int, _ float64) float64 { return entry(i, j) }, m)
	game, err := rules.FromMatrix(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	return game.Game
}

// Without the exact finish these take millions of iterations. The bracket is its own proof.
func TestIllConditionedGamesAreFinishedExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	nearDuplicates := func(n, kinds int) *efg.Game {
		core := make([]float64, kinds*kinds)
		for i := range core {
			core[i] = random.Float64()
		}
		return matrixGame(t, n, n, func(i, j int) float64 { return core[i%kinds*kinds+j%kinds] + 1e-6*random.NormFloat64() })
	}
	for i, game := range []*efg.Game{
		matrixGame(t, 12, 12, func(i, j int) float64 { return math.Pow(-1, float64(i+j)) / float64(i+j+1) }),
		nearDuplicates(30, 6), nearDuplicates(200, 40),
	} {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			if r := solve(t, ogd.Adaptive{}, game, efg.Settings{Target: 1e-9, Iterations: 50_000}); !r.Converged {
				t.Errorf("the gap is %g after %d iterations", r.Gap(), r.Iterations)
			}
		})
	}
}

// With a saddle point the iterates get there, and their average only comes near.
func TestPredictiveCFRMayAnswerWithItsLastIterate(t *testing.T) {
	game := matrixGame(t, 3, 3, func(i, j int) float64 { return [3][3]float64{{1, 2, 3}, {0, 9, -5}, {-1, -6, 8}}[i][j] })
	if r := solve(t, cfr.Predictive{}, game, efg.Settings{Target: 1e-12, Iterations: 100}); !r.Converged || r.Strategy[0][1] != 1 {
		t.Errorf("got %v, with a gap of %g", r.Strategy[0], r.Gap())
	}
}

// Liar's dice loses half of its sequences. The reference is CFR on the whole game.
func TestAReducedSolveSpeaksOfTheWholeGame(t *testing.T) {
	game := gametest.Builtin(t, "liars-dice:faces=5")
	want := solve(t, cfr.Predictive{}, game, efg.Settings{Target: 1e-3})
	checkpoints := 0
	settings := efg.Settings{Target: 1e-4, Checkpoint: func(iterations int, soFar func() efg.Profile) {
		checkpoints++
		if bracket, err := game.Evaluate(soFar()); err != nil || iterations > 100 && bracket.Gap() > 0.05 {
			t.Errorf("the checkpoint after %d iterations has %+v: %v", iterations, bracket, err)
		}
	}}
	r := solve(t, ogd.Adaptive{}, game, settings)
	proved, err := game.Evaluate(r.Strategy)
	if err != nil || !r.Converged || proved != r.Bracket || r.Lower > want.Upper || r.Upper < want.Lower || checkpoints == 0 {
		t.Errorf("got %+v after %d checkpoints, want %+v and an overlap with %+v: %v", r.Bracket, checkpoints, proved, want.Bracket, err)
	}
	start := efg.Start{Strategy: r.Strategy, Scales: r.Scales}
	if warm := solve(t, ogd.Adaptive{}, game, efg.Settings{Target: r.Exploitability() / 2, Start: start, Iterations: 5}); warm.Gap() > r.Gap() || warm.Iterations != 5 {
		t.Errorf("%d more iterations take the gap from %g to %g", warm.Iterations, r.Gap(), warm.Gap())
	}
}

// The second game is Leduc poker with all of the first player's winnings 0.1% higher.
func TestANearStartIsFinishedWithoutIterations(t *testing.T) {
	first := gametest.Builtin(t, "leduc")
	operator := first.Payoff.(reduce.Operator)
	entries := slices.Clone(operator.Entries())
	for i, e := range entries {
		entries[i].Value = max(e.Value, 1.001*e.Value)
	}
	second := *first
	second.Payoff = operator.Relist(first.Players[0].Tree.Len(), first.Players[1].Tree.Len(), entries)
	settings := efg.Settings{Target: 1e-6}
	neighbour, cold := solve(t, ogd.Adaptive{}, first, settings), solve(t, ogd.Adaptive{}, &second, settings)
	settings.Start = efg.Start{Strategy: neighbour.Strategy, Scales: neighbour.Scales, IsOptional: true}
	warm := solve(t, ogd.Adaptive{}, &second, settings)
	if !warm.Converged || warm.Iterations > 0 || math.Abs(warm.Value-cold.Value) > 4e-6 || warm.Value < neighbour.Value+1e-4 {
		t.Errorf("got %+v after %d iterations, want %+v", warm.Bracket, warm.Iterations, cold.Bracket)
	}
}
