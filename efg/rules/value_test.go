package rules

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/internal/testing/seqlp"
	"github.com/metanash/metanash/ogd"
)

func checkValue(t *testing.T, g *labeled.Game, want float64) {
	t.Helper()
	const known = 1e-9 // how well want is
	r, err := ogd.Adaptive{}.Solve(t.Context(), g.Game, efg.Settings{Target: 1e-7, Iterations: 100_000, Threads: 1})
	if err != nil || !r.Converged || r.Lower > want+known || r.Upper < want-known || math.Abs(r.Value-want) > 1e-6 {
		t.Errorf("%s: got %+v after %d iterations, %v; want %v", g.Title, r.Bracket, r.Iterations, err, want)
	}
}

func TestKnownValues(t *testing.T) {
	for spec, want := range map[string]float64{
		"kuhn":              -1.0 / 18,       // Kuhn's own solution
		"leduc":             -0.085606424078, // HiGHS, on the LP of OpenSpiel's leduc_poker.efg
		"goofspiel:cards=3": 0,               // by symmetry
		"goofspiel:prizes=descending,bids=hidden": 0,
	} {
		_, g := build(t, spec)
		checkValue(t, g, want)
	}
}

// randomNode returns a tree in which each player sees only some of the other moves.
func randomNode(seed uint64, depth int, seen [2]string) Node {
	random := rand.New(rand.NewPCG(seed, 0))
	if depth == 0 || random.IntN(8) == 0 {
		return Leaf(random.NormFloat64())
	}
	mover, public, seeds := random.IntN(3), random.IntN(3) == 0, random.Uint64()
	next := func(action int) Node {
		after := seen
		for player := range after {
			if player == mover || public {
				after[player] += fmt.Sprintf("%d%d ", mover, action)
			}
		}
		return randomNode(seeds+uint64(action), depth-1, after)
	}
	if mover == 2 {
		return Chance([]string{"a", "b"}, []float64{random.Float64(), 0.5}, next)
	}
	return Move(mover, seen[mover], []string{"a", "b"}, next)
}

// expected is the payoff of uniform play, straight from the rules.
func expected(n Node) float64 {
	if n.kind == leaf {
		return n.payoff
	}
	var sum, weights float64
	for a := range n.actions {
		sum, weights = sum+n.weight(a)*expected(n.next(a)), weights+n.weight(a)
	}
	return sum / weights
}

func TestRandomGamesAgainstLP(t *testing.T) {
	for seed := range uint64(60) {
		game := Game{Title: fmt.Sprint("seed ", seed), Root: randomNode(seed, 5, [2]string{})}
		g, err := game.Build(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if b, err := g.Evaluate(g.Uniform()); err != nil || math.Abs(b.Value-expected(game.Root)) > 1e-12 {
			t.Errorf("%s: uniform play gives %v, %v; want %v", g.Title, b.Value, err, expected(game.Root))
		}
		want, err := seqlp.New(g).Value()
		if err != nil {
			t.Fatal(g.Title, err)
		}
		checkValue(t, g, want)
	}
}
