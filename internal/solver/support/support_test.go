package support

import (
	"context"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/rules"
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

func checkValue(t *testing.T, bracket efg.Bracket, ok bool, want float64) {
	t.Helper()
	if !ok || bracket.Lower > want || bracket.Upper < want || !(bracket.Gap() < 1e-9) {
		t.Errorf("got %+v and %v, want a narrow bracket round %v", bracket, ok, want)
	}
}

// In a diagonal game each player takes action i in proportion to 1/dᵢ, and the value is 1/Σ(1/dᵢ).
func TestSolveFindsTheEquilibriumOfADiagonalGame(t *testing.T) {
	game := matrixGame(t, mat.NewDiagDense(3, []float64{1, 2, 4}))
	profile, bracket, ok := Solve(t.Context(), game, game.Uniform(), 1e-9, ample)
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
	_, bracket, ok := Solve(t.Context(), game.Game, game.Uniform(), 1e-9, ample)
	checkValue(t, bracket, ok, -1.0/18)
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
	game := matrixGame(t, payoffs)
	budget := Budget{Operations: 5e6}
	if trial := budget; trial.spend(2 * actions) {
		t.Fatal("the budget covers the whole game")
	}
	last := make([]float64, 1+actions)
	last[0], last[actions] = 1, 1
	_, bracket, ok := Solve(t.Context(), game, efg.Profile{last, last}, 1e-9, budget)
	checkValue(t, bracket, ok, 4.0/7)
}

func TestSolveGivesUpWithoutTheMeans(t *testing.T) {
	game := matrixGame(t, mat.NewDiagDense(3, []float64{1, 2, 4}))
	if !ample.Allows(game) {
		t.Errorf("%+v does not allow a 3×3 game", ample)
	}
	for _, budget := range []Budget{{Operations: 100}, {Operations: ample.Operations, Bytes: 50}} {
		if _, _, ok := Solve(t.Context(), game, game.Uniform(), 0, budget); ok || budget.Allows(game) {
			t.Errorf("%+v was enough", budget)
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if _, _, ok := Solve(ended, game, game.Uniform(), 0, ample); ok {
		t.Error("it solved after its context had ended")
	}
}
