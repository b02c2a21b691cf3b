package poker_test

import (
	"bytes"
	"context"
	"math"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

// lopsidedTurn has suited hands and single suits, for which coarse rivers are not exact.
func lopsidedTurn() pokertest.Case {
	return typedCase("Qh7h2s9d", "AA,JT,98s,A5,KcQc:0.5,76o", "KQ,77,TT,AJs,Ts8s,65", 300, "50%,a", "a")
}

// gapsOf returns the gaps that a cold solve of 20 iterations reports in single precision.
func gapsOf(ctx context.Context, tree *poker.Tree, v poker.Variant) (gaps []float64) {
	v.SkipsHalf = true
	settings := poker.Settings{Iterations: 20, Progress: func(p efg.Progress) { gaps = append(gaps, p.Gap) }}
	must(tree.SolveVariant(ctx, settings, v))
	return gaps
}

// These ranges have whole classes. Their uneven weights leave few ties between actions.
const (
	wholeOOP = "AA:0.9,JT:0.7,A5:0.53,76:0.81,Q9:0.6,43:0.77"
	wholeIP  = "KQ:0.83,77:0.4,TT:0.31,AJ:0.67,22:0.59,54:0.71"
)

// If a range has all the combos of each class, and the same suits are dead on every turn, then the hands of a
// bucket are truly alike. The real rivers are then the reference for the coarse ones.
func TestCoarseRiversAreExactIfDeadSuitsAreAlike(t *testing.T) {
	const oop, ip = wholeOOP, wholeIP
	raked := typedCase("Qh7d2s9c", oop, ip, 300, "50%,a", "a")
	raked.Betting.Rake = poker.Rake{Share: must(poker.ParsePercent("5%")), Cap: 20}
	cases := []pokertest.Case{raked, typedCase("Qh7h2s9d", oop, ip, 300, "50%", "a")}
	if !testing.Short() {
		cases = append(cases, typedCase("Qh7h2h", oop+",K8,T6", ip+",98,65,A3", 120, "50%", "none"))
	}
	for _, c := range cases {
		// After ten iterations the gap is measured on coarse rivers, and then on real ones.
		gaps := gapsOf(t.Context(), must(c.Tree()), poker.Variant{})
		if len(gaps) != 3 || !(math.Abs(gaps[0]/gaps[1]-1) < 1e-4) {
			t.Fatalf("%v: the gaps are %v", c, gaps)
		}
	}
}

// The iterations are then the same too, unless rounding breaks a tie between actions. On this spot it breaks none.
func TestExactCoarseRiversLearnAsRealOnesDo(t *testing.T) {
	tree := must(typedCase("Qh7d2s9c", wholeOOP, wholeIP, 300, "50%", "a").Tree())
	got := gapsOf(t.Context(), tree, poker.Variant{})[1]
	if want := gapsOf(t.Context(), tree, poker.Variant{SkipsCoarse: true})[0]; !(math.Abs(got/want-1) < 0.002) {
		t.Errorf("coarse rivers lead to the gap %v, and real ones to %v", got, want)
	}
}

func TestATargetBelowTheErrorOfCoarseRiversIsReached(t *testing.T) {
	if testing.Short() {
		t.Skip("takes hundreds of iterations")
	}
	c := lopsidedTurn()
	var gaps []efg.Progress
	settings := poker.Settings{Target: 0.05, Progress: func(p efg.Progress) { gaps = append(gaps, p) }}
	r := must(must(c.Tree()).Solve(t.Context(), settings))
	if !r.Converged {
		t.Errorf("the gap is %v after %d iterations", r.Gap(), r.Iterations)
	}
	checkBracket(t, c, r.Solution, r.Bracket)
	for i, p := range gaps[1:] {
		if coarse := gaps[i]; coarse.Iterations == p.Iterations { // measured on both kinds of river
			if !(0 < coarse.Gap && coarse.Gap < p.Gap && p.Gap < 5*coarse.Gap && p.Gap > 2*settings.Target) {
				t.Errorf("the coarse gap is %v, and the real one %v", coarse.Gap, p.Gap)
			}
			return
		}
	}
	t.Error("the solve played no coarse river")
}

func TestNeitherThreadsNorCheckpointsChangeASolveOnCoarseRivers(t *testing.T) {
	c := lopsidedTurn()
	tree := must(c.Tree())
	plain := must(tree.Solve(t.Context(), poker.Settings{Iterations: 24, Threads: 1}))
	var proved, measured float64
	settings := poker.Settings{Iterations: 24, Threads: 3}
	settings.Checkpoint = func(iterations int, soFar *poker.Solution) {
		switch iterations {
		case 3:
			checkBracket(t, c, soFar, must(must(open(tree, saved(soFar, 5))).Evaluate(t.Context(), 2)).Bracket)
		case 12: // the last on coarse rivers
			proved = must(soFar.Evaluate(t.Context(), 2)).Gap()
		}
	}
	settings.Progress = func(p efg.Progress) {
		if p.Iterations == 12 {
			measured = p.Gap
		}
	}
	watched := must(tree.Solve(t.Context(), settings))
	if !bytes.Equal(saved(plain.Solution, 5), saved(watched.Solution, 5)) {
		t.Errorf("the plain solve gives %+v, and the watched one %+v", plain.Bracket, watched.Bracket)
	}
	if !(math.Abs(proved/measured-1) < 1e-3) {
		t.Errorf("a checkpoint has the gap %v, and the solve measured %v", proved, measured)
	}
}

func TestASolveThatIsInterruptedOnCoarseRiversIsProved(t *testing.T) {
	c := lopsidedTurn()
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var estimate float64
	r, err := must(c.Tree()).Solve(ctx, poker.Settings{Target: 0.05, Progress: func(p efg.Progress) {
		estimate = p.Gap
		cancel()
	}})
	if err != context.Canceled || r.Iterations != 10 || !(math.Abs(r.Gap()/estimate-1) < 0.1) {
		t.Fatalf("got %v and the gap %v after %d iterations, with the estimate %v", err, r.Gap(), r.Iterations, estimate)
	}
	checkBracket(t, c, r.Solution, r.Bracket)
}

func TestARoughStartGoesOnOnCoarseRivers(t *testing.T) {
	tree := must(lopsidedTurn().Tree())
	rough := must(tree.Solve(t.Context(), poker.Settings{Target: 4}))
	cold := must(tree.Solve(t.Context(), poker.Settings{Target: 0.8}))
	warm := must(tree.Solve(t.Context(), poker.Settings{Target: 0.8, Start: []*poker.Solution{rough.Solution}}))
	if !warm.Converged || warm.Iterations > cold.Iterations-rough.Iterations/2 {
		t.Errorf("it took %d iterations after %d, and a cold solve %d", warm.Iterations, rough.Iterations, cold.Iterations)
	}
}

func TestALockOnTheRiverKeepsASolveOnTheRealRivers(t *testing.T) {
	c := lopsidedTurn()
	c.Locks = []poker.Lock{must(poker.ParseLock("r:x:x:Ac=x"))}
	tree := must(c.Tree())
	got := must(tree.Solve(t.Context(), poker.Settings{Iterations: 20}))
	want := must(tree.SolveVariant(t.Context(), poker.Settings{Iterations: 20}, poker.Variant{SkipsCoarse: true}))
	if got.Bracket != want.Bracket {
		t.Errorf("got %+v, and on real rivers %+v", got.Bracket, want.Bracket)
	}
}

func TestCoarseRiversTakeThePlaceOfAStartFromAnotherBoard(t *testing.T) {
	other := lopsidedTurn()
	other.Spot.Board = must(poker.ParseBoard("Qh7h3s9d"))
	start := must(must(other.Tree()).Solve(t.Context(), poker.Settings{Target: 2})).Solution
	tree := must(lopsidedTurn().Tree())
	warm := must(tree.Solve(t.Context(), poker.Settings{Target: 2, Start: []*poker.Solution{start}}))
	if cold := must(tree.Solve(t.Context(), poker.Settings{Target: 2})); warm.Bracket != cold.Bracket {
		t.Errorf("got %+v, and from a cold start %+v", warm.Bracket, cold.Bracket)
	}
}

func TestFewHandsAndAFineTargetTakeTheIterationsOfSinglePrecision(t *testing.T) {
	if testing.Short() {
		t.Skip("takes hundreds of iterations")
	}
	const oop, ip = "KK,ThJh,Ac4c,9d9c:0.2,AsQd", "AhQh,AdAs,6c6d,9h8h:0.25,5s4s,KcJs"
	tree, settings := must(typedCase("Jc8h3h7d", oop, ip, 900, "40%,a", "a").Tree()), poker.Settings{Target: 0.02}
	own := must(tree.Solve(t.Context(), settings))
	single := must(tree.SolveVariant(t.Context(), settings, poker.Variant{SkipsHalf: true}))
	if !own.Converged || own.Bracket != single.Bracket {
		t.Errorf("it takes %d iterations, and %d in single precision", own.Iterations, single.Iterations)
	}
}
