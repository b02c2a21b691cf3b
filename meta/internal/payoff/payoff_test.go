package payoff

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/internal/testing/learntest"
	"github.com/metanash/metanash/meta/normal"
)

func randomTable(random *rand.Rand) (normal.Game, *Table) {
	actions := make([]int, 1+random.IntN(4))
	for k := range actions {
		actions[k] = 1 + random.IntN(4)
	}
	g := learntest.Must(normal.NewGame(actions, func(k int, _ []int) float64 { return float64(k+1)*random.Float64() + 10 }))
	return g, NewTable(g, Scaling(random.IntN(2)))
}

func randomPoint(random *rand.Rand, table *Table) []float64 {
	x := make([]float64, table.Space.Len())
	for i := range x {
		x[i] = random.NormFloat64()
	}
	table.Space.Ascend(x, x, 0, x)
	return x
}

func TestUtilitiesMatchTheDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		g, table := randomTable(random)
		x, u := randomPoint(random, table), make([]float64, table.Space.Len())
		if n := testing.AllocsPerRun(1, func() { table.Utilities(u, x) }); n != 0 {
			t.Fatalf("%v allocations", n)
		}
		joint := learntest.Product(g, table.Space.Split(x))
		learntest.AtMost(t, "the joint distribution's error", floats.Distance(joint, table.Joint(), 1), 1e-12)
		for k, own := range table.Space.Parts(u) {
			for a, want := range learntest.Utilities(g, joint, k) {
				learntest.Near(t, "a utility", table.Centres[k]+table.Units[k]*own[a], want, 1e-12)
			}
		}
	}
}

func TestLipschitzBoundsTheChangeInUtilities(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	tightest := 0.0
	for range 100 {
		_, table := randomTable(random)
		space, bound := table.Space, table.Lipschitz()
		u, v := make([]float64, space.Len()), make([]float64, space.Len())
		for range 50 {
			x, y := randomPoint(random, table), randomPoint(random, table)
			table.Utilities(u, x)
			table.Utilities(v, y)
			floats.Sub(x, y)
			moves := space.Split(x)
			for k, change := range space.Parts(floats.SubTo(u, u, v)) {
				floats.AddConst(-floats.Sum(change)/float64(len(change)), change)
				others := math.Sqrt(max(floats.Dot(x, x)-floats.Dot(moves[k], moves[k]), 0))
				tightest = max(tightest, floats.Norm(change, 2)/(bound*others+1e-9))
			}
		}
	}
	learntest.Near(t, "the largest share of the bound reached", tightest, 1, 1e-6)
}
