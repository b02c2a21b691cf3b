package support

import (
	"context"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/internal/testing/gametest"
)

var ample = Budget{Operations: 1e12}

func matrixGame(t *testing.T, payoffs mat.Matrix) *efg.Game {
	t.Helper()
	game, err := rules.FromMatrix(t.Context(), payoffs)
	if err != nil {
		t.Fatal(err)
	}
	return game.Game
}

// solve makes one try.
func solve(ctx context.Context, game *efg.Game, near efg.Profile, gap float64, budget Budget) (efg.Profile, efg.Bracket, bool) {
	f := NewFinisher(game, gap)
	ok := f.Try(ctx, func() efg.Profile { return near }, budget)
	return f.Best, f.bracket, ok
}

// unlisted returns a game whose payoffs can only be multiplied by, so that its solve is dense.
func unlisted(game *efg.Game) *efg.Game {
	return &efg.Game{Players: game.Players, Payoff: struct{ efg.Operator }{game.Payoff}}
}

func checkValue(t *testing.T, bracket efg.Bracket, ok bool, want float64) {
	t.Helper()
	if !ok || bracket.Lower > want || bracket.Upper < want || !(bracket.Gap() < 1e-9) {
		t.Errorf("got %+v and %v, want a narrow bracket round %v", bracket, ok, want)
	}
}

// In a diagonal game each player takes action i in proportion to 1/dᵢ, and the value is 1/Σ(1/dᵢ).
func TestSolveFindsTheEquilibriumOfADiagonalGame(t *testing.T) {
	game := matrixGame(t, mat.NewDiagDense(3, []float64{1, 2, 4}))
	profile, bracket, ok := solve(t.Context(), game, game.Uniform(), 1e-9, ample)
	checkValue(t, bracket, ok, 4.0/7)
	want := []float64{1, 4.0 / 7, 2.0 / 7, 1.0 / 7}
	for player, x := range profile {
		if !floats.EqualApprox(x, want, 1e-9) {
			t.Errorf("player %d plays %v, want %v", player, x, want)
		}
	}
}

// The value of Kuhn poker is -1/18 (Kuhn, 1950).
func TestSolveFindsTheValueOfKuhnPoker(t *testing.T) {
	kuhn, err := rules.Builtin("kuhn")
	if err != nil {
		t.Fatal(err)
	}
	game, err := kuhn.Build(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	for _, game := range []*efg.Game{game.Game, unlisted(game.Game)} {
		_, bracket, ok := solve(t.Context(), game, game.Uniform(), 1e-9, ample)
		checkValue(t, bracket, ok, -1.0/18)
	}
}

// Leduc poker's value is from an LP on OpenSpiel's file of it, and Goofspiel is symmetric. The budget is far
// too small for dense factors.
func TestSparseFactorsSolveWholeTrees(t *testing.T) {
	for spec, want := range map[string]float64{"leduc": -0.085606424, "goofspiel:cards=4,bids=hidden,prizes=descending": 0} {
		game := gametest.Builtin(t, spec)
		_, bracket, ok := solve(t.Context(), game, game.Uniform(), 1e-7, Budget{Operations: 1e7})
		if !ok || !(bracket.Gap() < 1e-7) || math.Abs(bracket.Value-want) > 1e-7 {
			t.Errorf("%s: got %+v and %v, want %v", spec, bracket, ok, want)
		}
	}
}

// A countedJacobian counts Newton's steps.
type countedJacobian struct {
	jacobian
	steps int
}

func (j *countedJacobian) factor(diagonal []float64) bool {
	j.steps++
	return j.jacobian.factor(diagonal)
}

func TestAStartNearTheAnswerSavesSteps(t *testing.T) {
	game := gametest.Builtin(t, "leduc")
	f := NewFinisher(game, 1e-4)
	if !f.Try(t.Context(), game.Uniform, ample) {
		t.Fatal("no answer")
	}
	steps := func(start point) int {
		counted := &countedJacobian{jacobian: newSparseJacobian(f.system, f.factors)}
		followPath(t.Context(), f.system, counted, start, 1e-9)
		return counted.steps
	}
	if near, cold := steps(f.whole.startNear(f.system, f.Best)), steps(centre(f.system)); near == 0 || 3*near > cold {
		t.Errorf("it takes %d steps from near the answer, and %d from the centre", near, cold)
	}
}

// The first three actions make the diagonal game above, and all others are dominated. The budget
// does not cover the whole game, so the supports must grow from a start that is wrong.
func TestSolveGrowsTheSupportsByBestResponses(t *testing.T) {
	const actions = 60
	payoffs := mat.NewDense(actions, actions, nil)
	for i := range 3 {
		payoffs.Set(i, i, math.Ldexp(1, i))
		for other := 3; other < actions; other++ {
			payoffs.Set(i, other, 10)
			payoffs.Set(other, i, -10)
		}
	}
	game := unlisted(matrixGame(t, payoffs))
	budget := Budget{Operations: 5e6}
	if trial := budget; trial.spendOnDense(2 * actions) {
		t.Fatal("the budget covers the whole game")
	}
	last := make([]float64, 1+actions)
	last[0], last[actions] = 1, 1
	_, bracket, ok := solve(t.Context(), game, efg.Profile{last, last}, 1e-9, budget)
	checkValue(t, bracket, ok, 4.0/7)
}

func TestSolveGivesUpWithoutTheMeans(t *testing.T) {
	game := matrixGame(t, mat.NewDiagDense(3, []float64{1, 2, 4}))
	for _, budget := range []Budget{{Operations: 100}, {Operations: ample.Operations, Bytes: 50}} {
		if _, _, ok := solve(t.Context(), game, game.Uniform(), 0, budget); ok {
			t.Errorf("%+v was enough", budget)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, ok := solve(ended, game, game.Uniform(), 0, ample); ok {
		t.Error("it solved after its context had ended")
	}
}
