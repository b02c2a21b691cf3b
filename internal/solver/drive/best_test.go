package drive_test

import (
	"flag"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/cfr"
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/gambit"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/gametest"
	"github.com/metanash/metanash/internal/testing/pokertest"
	"github.com/metanash/metanash/ogd"
)

var (
	awkwardGames = flag.Int("awkward", 200, "awkward matrices and trees to solve")
	fineSpots    = flag.Int("fine", 50, "random spots to solve to 0.001% of the pot")
)

func nearTie(t *testing.T) *efg.Game {
	file, err := gambit.Read(strings.NewReader(`NFG 1 R "" {"A" "B"} {2 2} 50001 -50001 0 0 50000 -50000 100000 -100000`), "near tie")
	if err != nil {
		t.Fatal(err)
	}
	game, err := file.Game()
	if err != nil {
		t.Fatal(err)
	}
	return game.Game
}

// A 2×2 game without a saddle point has the value (ad - bc) / (a - b - c + d).
func TestTheDefaultMethodSolvesANearTie(t *testing.T) {
	const value = 50001.0 * 100000 / 100001
	if r := solve(t, ogd.Adaptive{}, nearTie(t), efg.Settings{Target: 1e-3}); !r.Converged || r.Lower > value || r.Upper < value {
		t.Errorf("got %+v after %d iterations", r.Bracket, r.Iterations)
	}
}

func TestTheAnswerIsTheBestThatWasMeasured(t *testing.T) {
	for _, method := range []efg.Method{ogd.Adaptive{}, cfr.Discounted{}, cfr.Plus{}, cfr.Predictive{}} {
		for _, game := range []*efg.Game{nearTie(t), gametest.Builtin(t, "kuhn")} {
			for _, iterations := range []int{70, 400, 1500} {
				least := math.Inf(1)
				r := solve(t, method, game, efg.Settings{Iterations: iterations, Progress: func(p efg.Progress) { least = min(least, p.Gap) }})
				if r.Gap() > least+1e-8 {
					t.Errorf("%T ends with a gap of %g after %d iterations, having had %g", method, r.Gap(), iterations, least)
				}
			}
		}
	}
}

// The start is finer than float32 can hold, and the first iterations spoil it.
func TestTheAnswerIsNoWorseThanTheStart(t *testing.T) {
	game := gametest.Poker(t, gametest.Thin(gametest.Spot(t, "river"), 40), 500)
	fine := solve(t, ogd.Adaptive{}, game, efg.Settings{Target: 1e-6})
	for _, method := range []efg.Method{ogd.Adaptive{}, cfr.Discounted{}} {
		for _, target := range []float64{0, 1e-9} {
			if r := solve(t, method, game, efg.Settings{Target: target, Iterations: 5, Start: efg.Start{Strategy: fine.Strategy}}); r.Gap() > 1.001*fine.Gap() {
				t.Errorf("%T takes a gap of %g to %g", method, fine.Gap(), r.Gap())
			}
		}
		if r := solve(t, method, game, efg.Settings{Target: 1e-6, Start: efg.Start{Strategy: fine.Strategy}}); r.Iterations > 0 {
			t.Errorf("%T takes %d iterations to a target that its start has met", method, r.Iterations)
		}
	}
}

func TestCheckpointsNeedRoom(t *testing.T) {
	game := gametest.Builtin(t, "leduc")
	for _, room := range []int64{0, 1} {
		var last efg.Profile
		solve(t, ogd.Adaptive{}, game, efg.Settings{Iterations: 400, MaxMemory: room, Checkpoint: func(_ int, soFar func() efg.Profile) { last = soFar() }})
		if b, err := game.Evaluate(last); (err == nil) != (room == 0) || b.Gap() > 0.01 {
			t.Errorf("with MaxMemory %d the last checkpoint proves %+v, %v", room, b, err)
		}
	}
}

func TestOnlyAMethodWithoutAFallbackGivesUp(t *testing.T) {
	r := solve(t, ogd.Optimistic{Eta: 100}, gametest.Builtin(t, "kuhn"), efg.Settings{Target: 1e-9})
	if !r.Stalled || r.Converged {
		t.Errorf("a rate that is far too large ends with %+v, stalled %v", r.Bracket, r.Stalled)
	}
	if r := solve(t, ogd.Adaptive{}, gametest.Builtin(t, "kuhn"), efg.Settings{Target: 1e-30}); r.Stalled {
		t.Error("rounding was taken for a stall")
	}
}

func logIterations(t *testing.T, iterations []int) {
	slices.Sort(iterations)
	n := len(iterations)
	t.Logf("%d games: iterations %d in the median, %d at the 99th percentile, %d at most", n, iterations[n/2], iterations[n*99/100], iterations[n-1])
}

func TestAwkwardGamesReachTheirTargets(t *testing.T) {
	count := uint64(*awkwardGames)
	if testing.Short() {
		count = 4
	}
	var iterations []int
	for seed := range count {
		game := gametest.Awkward(t, seed)
		low, high := math.Inf(1), math.Inf(-1)
		for _, leaf := range game.Leaves {
			low, high = min(low, leaf.Payoff), max(high, leaf.Payoff)
		}
		r := solve(t, ogd.Adaptive{}, game.Game, efg.Settings{Target: 1e-6 * max(high-low, 1), Iterations: 5_000_000})
		if iterations = append(iterations, r.Iterations); !r.Converged {
			t.Errorf("seed %d: %+v after %d iterations", seed, r.Bracket, r.Iterations)
		}
	}
	logIterations(t, iterations)
}

func TestRandomSpotsReachAFineTarget(t *testing.T) {
	if testing.Short() {
		t.Skip("takes thousands of iterations")
	}
	var iterations []int
	for seed := range uint64(*fineSpots) {
		c := pokertest.RandomCase(seed, pokertest.Limits{Cards: 5, Hands: 40, Nodes: 60})
		tree, err := c.Tree()
		if err != nil {
			t.Fatal(err)
		}
		game, err := tree.Game(poker.Kron)
		if err != nil {
			t.Fatal(err)
		}
		r := solve(t, ogd.Adaptive{}, game, efg.Settings{Target: 1e-5 * float64(c.Spot.Pot), Iterations: 1_000_000})
		if iterations = append(iterations, r.Iterations); !r.Converged {
			t.Errorf("seed %d, %v: %+v after %d iterations", seed, c, r.Bracket, r.Iterations)
		}
	}
	logIterations(t, iterations)
}
