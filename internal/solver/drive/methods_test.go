package drive_test

import (
	"context"
	"errors"
	"math"
	"reflect"
	"testing"

	"github.com/metanash/metanash/cfr"
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/solver/drive"
	"github.com/metanash/metanash/internal/testing/gametest"
	"github.com/metanash/metanash/ogd"
)

// eachMethod runs one conformance test over every solver.
func eachMethod(t *testing.T, test func(t *testing.T, method efg.Method)) {
	for _, method := range []efg.Method{
		ogd.Adaptive{}, ogd.Optimistic{}, ogd.ExtraGradient{}, ogd.AdaGrad{},
		cfr.Discounted{}, cfr.Plus{}, cfr.Predictive{},
	} {
		t.Run(reflect.TypeOf(method).String(), func(t *testing.T) { test(t, method) })
	}
}

func solve(t *testing.T, method efg.Method, game *efg.Game, settings efg.Settings) efg.Result {
	t.Helper()
	result, err := method.Solve(t.Context(), game, settings)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// Kuhn (1950) gives the value -1/18.
func TestMethodsSolveKuhnInBothPrecisions(t *testing.T) {
	eachMethod(t, func(t *testing.T, method efg.Method) {
		game := gametest.Builtin(t, "kuhn")
		for _, game.Precise = range []bool{false, true} {
			r := solve(t, method, game, efg.Settings{Target: 1e-4})
			if !r.Converged || r.Gap() > 2e-4 || r.Lower > -1.0/18 || r.Upper < -1.0/18 {
				t.Errorf("precise %v: %+v after %d iterations", game.Precise, r.Bracket, r.Iterations)
			}
		}
	})
}

func TestThreadsChangeNothingAndTheProofIsOfTheStrategy(t *testing.T) {
	games := []*efg.Game{
		gametest.Poker(t, gametest.Spot(t, "river"), 200_000),
		gametest.Poker(t, gametest.Thin(gametest.Spot(t, "turn"), 10), 12000),
	}
	for _, game := range games {
		if entries := game.Players[0].Tree.Len() + game.Players[1].Tree.Len(); entries < drive.TeamEntries {
			t.Fatalf("%d entries are too few for a second thread", entries)
		}
	}
	iterations := 35
	if testing.Short() {
		iterations, games = 11, games[:1] // one restart of the adaptive method
	}
	eachMethod(t, func(t *testing.T, method efg.Method) {
		for _, game := range games {
			one := solve(t, method, game, efg.Settings{Iterations: iterations, Threads: 1})
			two := solve(t, method, game, efg.Settings{Iterations: iterations, Threads: 2})
			if !reflect.DeepEqual(one, two) || one.Iterations != iterations || !one.Converged {
				t.Errorf("one thread gives %+v after %d iterations, and two %+v", one.Bracket, one.Iterations, two.Bracket)
			}
			if again, err := game.Evaluate(one.Strategy); err != nil || math.Abs(again.Gap()-one.Gap()) > 1e-12*one.Gap() {
				t.Errorf("the result says %+v, but its strategy proves %+v, %v", one.Bracket, again, err)
			}
			for player, p := range game.Players {
				if flow := gametest.FlowError(p.Tree, one.Strategy[player]); flow != 0 {
					t.Errorf("player %d has flow error %g", player, flow)
				}
			}
		}
	})
}

func TestCancellationKeepsTheResultSoFar(t *testing.T) {
	game := gametest.Builtin(t, "leduc")
	eachMethod(t, func(t *testing.T, method efg.Method) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		r, err := method.Solve(ctx, game, efg.Settings{Target: 1e-12, Progress: func(efg.Progress) { cancel() }})
		if !errors.Is(err, context.Canceled) || r.Converged || r.Iterations == 0 || !(r.Gap() > 0) || r.Strategy[0] == nil {
			t.Errorf("got %+v after %d iterations, %v", r.Bracket, r.Iterations, err)
		}
	})
}

func TestAWarmStartSavesIterations(t *testing.T) {
	game := gametest.Poker(t, gametest.Thin(gametest.Spot(t, "river"), 8), 1000)
	near := solve(t, ogd.Adaptive{}, game, efg.Settings{Iterations: 200})
	eachMethod(t, func(t *testing.T, method efg.Method) {
		cold := solve(t, method, game, efg.Settings{Iterations: 20})
		warm := solve(t, method, game, efg.Settings{Iterations: 20, Start: efg.Start{Strategy: near.Strategy, Scales: near.Scales}})
		if !(warm.Gap() < cold.Gap()/2) {
			t.Errorf("the gap is %g warm and %g cold", warm.Gap(), cold.Gap())
		}
	})
}

func TestATargetBeyondFloat32ContinuesInFloat64(t *testing.T) {
	game := gametest.Poker(t, gametest.Thin(gametest.Spot(t, "river"), 40), 500)
	if r := solve(t, ogd.Adaptive{}, game, efg.Settings{Target: 1e-8}); game.Precise || !r.Converged {
		t.Errorf("stopped at a gap of %g after %d iterations", r.Gap(), r.Iterations)
	}
}

func TestATargetBeyondFloat64Ends(t *testing.T) {
	r := solve(t, ogd.Adaptive{}, gametest.Builtin(t, "kuhn"), efg.Settings{Target: 1e-30})
	if r.Converged || r.Gap() > 1e-12 || r.Lower > -1.0/18 || r.Upper < -1.0/18 {
		t.Errorf("got %+v, converged %v", r.Bracket, r.Converged)
	}
}

func TestBadSettingsAreErrors(t *testing.T) {
	game := gametest.Builtin(t, "kuhn")
	for _, s := range []efg.Settings{
		{}, {Target: -1}, {Target: math.NaN()}, {Target: math.Inf(1)}, {Iterations: -1}, {Iterations: 1, Threads: -1},
		{Iterations: 1, Start: efg.Start{Strategy: efg.Profile{{1}, {1}}}},
		{Iterations: 1, Start: efg.Start{Scales: efg.Profile{{1}, nil}}},
		{Iterations: 1, Start: efg.Start{Scales: efg.Profile{make([]float64, 13), make([]float64, 13)}}},
	} {
		if _, err := (ogd.Adaptive{}).Solve(t.Context(), game, s); err == nil {
			t.Errorf("%+v was accepted", s)
		}
	}
	if _, err := (ogd.Adaptive{}).Solve(t.Context(), &efg.Game{}, efg.Settings{Iterations: 1}); err == nil {
		t.Error("an empty game was accepted")
	}
}

func TestASolveJustShortOfItsTargetHasNotConverged(t *testing.T) {
	game := gametest.Builtin(t, "kuhn")
	reached := solve(t, cfr.Plus{}, game, efg.Settings{Iterations: 5}).Exploitability()
	for _, share := range []float64{0.99, 1.01} {
		r, err := cfr.Plus{}.Solve(t.Context(), game, efg.Settings{Iterations: 5, Target: share * reached})
		if err != nil || r.Converged != (share > 1) {
			t.Errorf("with a target of %v times what it reaches: converged %v, %v", share, r.Converged, err)
		}
	}
}
