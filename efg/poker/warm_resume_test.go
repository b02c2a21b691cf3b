package poker_test

import (
	"bytes"
	"math"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
)

func TestWeightedDCFRBeatsThePlainRuleOnADeepTurn(t *testing.T) {
	if testing.Short() {
		t.Skip("solves a turn with real ranges")
	}
	tree := must(must(poker.NewFamily(must(poker.Builtin("turn")), must(poker.NewBetting("75%,a", "a")))).Tree(100_000))
	weighted := must(tree.Solve(t.Context(), poker.Settings{Iterations: 150}))
	plain := must(tree.Solve(t.Context(), poker.Settings{Method: poker.DCFR, Iterations: 150}))
	if weighted.Gap() > 0.7*plain.Gap() || weighted.Lower > plain.Upper || plain.Lower > weighted.Upper {
		t.Errorf("the weighted rule gets to %+v, and the plain one to %+v", weighted.Bracket, plain.Bracket)
	}
	if _, err := tree.Solve(t.Context(), poker.Settings{Method: 2, Target: 1}); err == nil {
		t.Error("an unknown method was taken")
	}
}

// The unbroken solve is the reference. Its regrets start in half precision for the first
// target, and in single for the second.
func TestGoingOnCostsWhatTheUnbrokenSolveHadLeft(t *testing.T) {
	if testing.Short() {
		t.Skip("takes hundreds of iterations")
	}
	tree := must(smallTurn(300).Tree())
	for _, targets := range [][2]float64{{0.1, 0.01}, {0.008, 0.002}} {
		first := must(tree.Solve(t.Context(), poker.Settings{Target: targets[0]}))
		left := must(tree.Solve(t.Context(), poker.Settings{Target: targets[1]})).Iterations - first.Iterations
		fromFile := must(open(tree, saved(first.Solution, 5)))
		again := must(tree.Solve(t.Context(), poker.Settings{Target: targets[1], Start: []*poker.Solution{fromFile}}))
		if !again.Converged || again.Iterations > left*5/4 {
			t.Errorf("from %v to %v takes %d iterations, where %d were left", targets[0], targets[1], again.Iterations, left)
		}
	}
}

func TestASolveByBoardAnswersWithTheBestThatItHasSeen(t *testing.T) {
	tree := must(smallTurn(300).Tree())
	first := must(tree.Solve(t.Context(), poker.Settings{Iterations: 60}))
	// Whole vectors have no regrets, so play strays from this start before it comes back.
	game := must(tree.Game(poker.Kron))
	start := must(tree.Solution(game, must(tree.Profile(game, first.Solution))))
	for _, iterations := range []int{1, 5, 25} {
		least := math.Inf(1)
		r := must(tree.Solve(t.Context(), poker.Settings{Iterations: iterations, Start: []*poker.Solution{start}, Progress: func(p efg.Progress) { least = min(least, p.Gap) }}))
		checkBracket(t, smallTurn(300), r.Solution, r.Bracket)
		if r.Gap() > 1.001*min(least, first.Gap()) || r.Iterations != iterations {
			t.Errorf("after %d iterations the gap is %v, having been %v, and %v at the start", r.Iterations, r.Gap(), least, first.Gap())
		}
	}
}

func TestACheckpointCarriesOn(t *testing.T) {
	tree := must(smallTurn(300).Tree())
	var file bytes.Buffer
	whole := must(tree.Solve(t.Context(), poker.Settings{Iterations: 50, Checkpoint: func(iterations int, soFar *poker.Solution) {
		if iterations == 30 {
			file.Write(saved(soFar, 5))
		}
	}}))
	checkpoint := must(open(tree, file.Bytes()))
	rest := must(tree.Solve(t.Context(), poker.Settings{Iterations: 20, Start: []*poker.Solution{checkpoint}}))
	if before := must(checkpoint.Evaluate(t.Context(), 0)); rest.Gap() > 1.2*whole.Gap() || before.Gap() < 1.5*whole.Gap() {
		t.Errorf("the gap is %v at the checkpoint, %v on from there, and %v unbroken", before.Gap(), rest.Gap(), whole.Gap())
	}
}
