package poker_test

import (
	"math"
	"slices"
	"testing"

	"github.com/metanash/metanash/cfr"
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
	"github.com/metanash/metanash/meta"
)

// transferred returns a rough solution of one game, and what meta.Transfer makes of it in another.
func transferred(t *testing.T, from, to pokertest.Case) (old, moved pokertest.Strategy) {
	trees := [2]*poker.Tree{must(from.Tree()), must(to.Tree())}
	games := [2]*efg.Game{must(trees[0].Game(poker.Kron)), must(trees[1].Game(poker.Kron))}
	strategy := must(cfr.Plus{}.Solve(t.Context(), games[0], efg.Settings{Iterations: 5})).Strategy
	return must(pokertest.Collect(must(trees[0].Solution(games[0], strategy)))),
		must(pokertest.Collect(must(trees[1].Solution(games[1], must(meta.Transfer(games[1], games[0], strategy))))))
}

func isNear(a, b []float64) bool {
	return slices.EqualFunc(a, b, func(x, y float64) bool { return math.Abs(x-y) < 1e-6 })
}

func TestTransferMatchesHandsByTheirCards(t *testing.T) {
	for _, boards := range [][2]string{{"Qh7h2s9s3d", "Qh7h2s9sKd"}, {"Qh7h2s9s", "Qh7h2s8d"}} {
		old, moved := transferred(t, typedCase(boards[0], "AA,JTs,KK", "TT,AJs", 200, "50%", "a"), typedCase(boards[1], "AA,JTs,KK,65s", "TT,AJs", 200, "50%", "a"))
		compared := 0
		for _, line := range []string{"r", "r:x", "r:b50"} {
			for hand, got := range moved[line].Hands {
				if want, ok := old[line].Hands[hand]; ok {
					if compared++; !isNear(got, want) {
						t.Errorf("%v at %s on %s: got %v, want %v", hand, line, boards[1], got, want)
					}
				}
			}
		}
		if compared < 30 {
			t.Errorf("only %d hands were compared", compared)
		}
	}
}

func TestTransferFollowsTheNearestSize(t *testing.T) {
	old, moved := transferred(t, typedCase("Qh7h2s9s3d", "AA,JTs", "TT,AJs", 900, "20%,60%,200%", "none"), typedCase("Qh7h2s9s3d", "AA,JTs", "TT,AJs", 900, "65%,180%", "none"))
	for hand, p := range old["r"].Hands {
		if got := moved["r"].Hands[hand]; !isNear(got, []float64{p[0], p[1] + p[2], p[3]}) {
			t.Errorf("%v: %v became %v", hand, p, got)
		}
	}
	for hand, want := range old["r:b60"].Hands {
		if got := moved["r:b65"].Hands[hand]; !isNear(got, want) {
			t.Errorf("%v facing the bet: %v became %v", hand, want, got)
		}
	}
}

func TestASwapOfSuitsNeedsNoIteration(t *testing.T) {
	for _, boards := range [][2]string{{"Qh7h2s9s", "Qd7d2c9c"}, {"Qh7h2h", "2s7sQs"}} {
		cases := [2]pokertest.Case{typedCase(boards[0], "AA,98s", "KQs,77", 60, "a", "none"), typedCase(boards[1], "AA,98s", "KQs,77", 60, "a", "none")}
		solved := must(must(cases[0].Tree()).Solve(t.Context(), poker.Settings{Target: 0.3}))
		again := must(must(cases[1].Tree()).Solve(t.Context(), poker.Settings{Target: 0.3, Start: []*poker.Solution{solved.Solution}}))
		if again.Iterations != 0 || math.Abs(again.Gap()-solved.Gap()) > 1e-9 {
			t.Errorf("%s gives %+v, and %s then %+v after %d iterations", boards[0], solved.Bracket, boards[1], again.Bracket, again.Iterations)
		}
	}
}

func TestAStartFromOtherCardsIsOnlyAStart(t *testing.T) {
	for seed := range uint64(40) {
		limits := pokertest.Limits{Cards: 4 + int(seed%2), Hands: 12, Nodes: 600}
		from, to := pokertest.RandomCase(seed, limits), pokertest.RandomCase(seed+1000, limits)
		start := must(must(from.Tree()).Solve(t.Context(), poker.Settings{Iterations: 3})).Solution
		r := must(must(to.Tree()).Solve(t.Context(), poker.Settings{Iterations: 2, Start: []*poker.Solution{start}, Rival: start}))
		checkBracket(t, to, r.Solution, r.Bracket)
		if _, moved := transferred(t, from, to); len(moved) == 0 {
			t.Errorf("%v has no decision", to)
		} else if _, err := pokertest.Evaluate(to, moved); err != nil {
			t.Error(err)
		}
		if testing.Short() && seed > 3 {
			break
		}
	}
}
