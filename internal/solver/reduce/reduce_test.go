package reduce

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/internal/testing/gametest"
)

func randomProfile(t *testing.T, random *rand.Rand, game *efg.Game) (profile efg.Profile) {
	for player, p := range game.Players {
		weights := make([]float64, p.Tree.Len())
		for i := range weights {
			weights[i] = math.Pow(random.Float64(), 4)
		}
		var err error
		if profile[player], err = p.Tree.Realize(weights); err != nil {
			t.Fatal(err)
		}
	}
	return profile
}

func evaluate(t *testing.T, game *efg.Game, profile efg.Profile) efg.Bracket {
	bracket, err := game.Evaluate(profile)
	if err != nil {
		t.Fatal(err)
	}
	return bracket
}

// The reference is the best response in the whole game.
func TestAProfileHasTheSameBracketInBothGames(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, spec := range []string{"pursuit-evasion:steps=4", "battleship:shots=2", "battleship:width=4,height=1", "liars-dice:faces=5", "goofspiel"} {
		game := gametest.Builtin(t, spec)
		r := Undominated(t.Context(), game)
		if r == nil || 3*sequences(r.Game) > 2*sequences(game) {
			t.Fatalf("%s does not lose a third of its sequences", spec)
		}
		for range 5 {
			reduced := randomProfile(t, random, r.Game)
			whole := r.Lift(reduced)
			got, want := evaluate(t, r.Game, reduced), evaluate(t, game, whole)
			if math.Abs(got.Value-want.Value)+math.Abs(got.Lower-want.Lower)+math.Abs(got.Upper-want.Upper) > 1e-8 {
				t.Errorf("%s: got %+v, want %+v", spec, got, want)
			}
			for player, x := range r.Select(whole) {
				if !slices.Equal(x, reduced[player]) || gametest.FlowError(game.Players[player].Tree, whole[player]) > 0 {
					t.Errorf("%s: player %d's strategy does not survive the way there and back", spec, player)
				}
			}
		}
		ones := efg.Profile{slices.Repeat([]float64{1}, sequences(r.Game)), slices.Repeat([]float64{1}, sequences(r.Game))}
		for _, scales := range r.LiftScales(ones) {
			if slices.Min(scales) != 1 {
				t.Errorf("%s: a scale is %g", spec, slices.Min(scales))
			}
		}
	}
}

// Row 2 repeats row 0, and row 3 is never better than row 1. Column 2 never costs the second player less than column 0.
func TestAJudgeKeepsTheFirstOfEqualsAndDropsTheDominated(t *testing.T) {
	game, err := rules.FromMatrix(t.Context(), mat.NewDense(4, 3, []float64{
		1, -1, 1,
		-1, 1, 0,
		1, -1, 1,
		-1, 0, 0,
	}))
	if err != nil {
		t.Fatal(err)
	}
	for player, want := range [][]bool{{true, true, true, false, false}, {true, true, true, false}} {
		if got := newJudge(game.Game, player, 1).kept(); !slices.Equal(got, want) {
			t.Errorf("player %d keeps %v, want %v", player, got, want)
		}
	}
}

func TestAGameIsLeftAloneIfLittleWouldGo(t *testing.T) {
	for _, spec := range []string{"kuhn", "leduc:ranks=9"} {
		if r := Undominated(t.Context(), gametest.Builtin(t, spec)); r != nil {
			t.Errorf("%s is reduced to %d sequences", spec, sequences(r.Game))
		}
	}
}
