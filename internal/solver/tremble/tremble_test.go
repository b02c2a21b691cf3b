package tremble_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/gambit"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/internal/solver/tremble"
	"github.com/metanash/metanash/internal/testing/gametest"
	"github.com/metanash/metanash/internal/testing/seqlp"
)

// A stagedGame has three moves of two actions: by A, by B who does not see it, and by A again, who sees B's.
type stagedGame struct {
	payoffs [2][2][2]int
	least   float64
	sets    map[string]int
	text    strings.Builder
}

// write adds the nodes below some moves. With a tremble, chance may replace each choice, and tells that
// player alone. That is an ordinary game, with the value of the one with trembles.
func (g *stagedGame) write(moves []int, known [2]string) {
	if len(moves) == 3 {
		payoff := g.payoffs[moves[0]][moves[1]][moves[2]]
		fmt.Fprintf(&g.text, "t \"\" %d \"\" {%d %d}\n", 1+4*moves[0]+2*moves[1]+moves[2], payoff, -payoff)
		return
	}
	player := len(moves) % 2
	if len(moves) == 2 {
		known[0] += fmt.Sprint("saw", moves[1])
	}
	name := fmt.Sprint(player, known[player])
	if g.sets[name] == 0 {
		g.sets[name] = len(g.sets) + 1
	}
	fmt.Fprintf(&g.text, "p \"\" %d %d \"\" {\"a\" \"b\"} 0\n", player+1, g.sets[name])
	for choice := range 2 {
		played := []int{choice}
		if g.least > 0 {
			fmt.Fprintf(&g.text, "c \"\" 1 \"\" {\"kept\" %v \"slip\" %v} 0\n", 1-g.least, g.least)
			played = append(played, 1-choice)
		}
		for _, move := range played {
			next := known
			next[player] += fmt.Sprint(choice, move)
			g.write(append(moves[:len(moves):len(moves)], move), next)
		}
	}
}

func staged(t *testing.T, payoffs [2][2][2]int, least float64) *labeled.Game {
	g := stagedGame{payoffs: payoffs, least: least, sets: map[string]int{}}
	g.text.WriteString("EFG 2 R \"\" {\"A\" \"B\"} \"\"\n")
	g.write(nil, [2]string{})
	file, err := gambit.Read(strings.NewReader(g.text.String()), "staged")
	if err != nil {
		t.Fatal(err)
	}
	game, err := file.Game()
	if err != nil {
		t.Fatal(err)
	}
	return game
}

func TestBracketsHoldTheValueOfAnLP(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for i := range 30 {
		var payoffs [2][2][2]int
		for leaf := range 8 {
			payoffs[leaf/4][leaf/2%2][leaf%2] = random.IntN(41) - 20
		}
		least := []float64{0.25, 0.0625, 0.015625}[i%3]
		want, err := seqlp.New(staged(t, payoffs, least)).Value()
		if err != nil {
			t.Fatal(err)
		}
		game := staged(t, payoffs, 0).Game
		r, err := tremble.Method{Least: least}.Solve(t.Context(), game, efg.Settings{Target: 1e-7})
		if err != nil || !r.Converged || r.Gap() > 2e-7 || want < r.Lower-1e-10 || want > r.Upper+1e-10 {
			t.Errorf("%v, %v: got %+v, %v; want %v", payoffs, least, r.Bracket, err, want)
		}
		rough, err := tremble.Evaluate(game, least, game.Uniform())
		if err != nil || want < rough.Lower-1e-10 || want > rough.Upper+1e-10 {
			t.Errorf("%v, %v: uniform play proves %+v, %v; want %v", payoffs, least, rough, err, want)
		}
	}
}

func TestASolveKeepsToTheTrembleAndCarriesOn(t *testing.T) {
	const least = 0.01
	game, method := gametest.Builtin(t, "leduc"), tremble.Method{Least: least}
	first, err := method.Solve(t.Context(), game, efg.Settings{Target: 1e-3})
	if err != nil {
		t.Fatal(err)
	}
	for player, x := range first.Strategy {
		for _, d := range game.Players[player].Tree.Decisions() {
			for _, mass := range x[d.First : d.First+d.Actions] {
				if mass < least*x[d.Parent]*(1-1e-12) {
					t.Fatalf("an action has the probability %v", mass/x[d.Parent])
				}
			}
		}
	}
	again, err := tremble.Evaluate(game, least, first.Strategy)
	if err != nil || math.Abs(again.Gap()-first.Gap()) > 1e-12 {
		t.Errorf("the solve proved %v, and its strategy proves %v, %v", first.Bracket, again, err)
	}
	warm, err := method.Solve(t.Context(), game, efg.Settings{Target: 1e-3, Start: efg.Start{Strategy: first.Strategy}})
	if err != nil || !warm.Converged || warm.Iterations != 0 {
		t.Errorf("a solved start took %d iterations: %v", warm.Iterations, err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	r, err := method.Solve(ended, game, efg.Settings{Iterations: 9})
	if !errors.Is(err, context.Canceled) || r.Converged {
		t.Errorf("got %v, %v", r.Bracket, err)
	}
	if err := tremble.Fits(game, 0.4); err == nil {
		t.Error("three actions cannot each have 0.4")
	}
}
