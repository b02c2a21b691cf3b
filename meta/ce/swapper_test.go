package ce

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/internal/testing/learntest"
)

// lopsided returns a distribution whose entries span twelve orders of magnitude.
func lopsided(random *rand.Rand, size int) []float64 {
	x := make([]float64, size)
	for i := range x {
		x[i] = math.Pow(10, -12*random.Float64())
	}
	return floats.ScaleTo(x, 1/floats.Sum(x), x)
}

// At the optimum, the objective's gradient is the same in every coordinate.
func TestBarrierStepIsOptimal(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		size, rate := 1+random.IntN(9), math.Pow10(random.IntN(9)-3)
		from, u, x := lopsided(random, size), lopsided(random, size), make([]float64, size)
		barrierStep(x, from, rate, u)
		learntest.Distribution(t, x)
		slope := func(i int) float64 { return rate*u[i] + 1/x[i] - 1/from[i] }
		for i := range x {
			learntest.Near(t, "a slope", slope(i), slope(0), 1e-11*(rate+1/x[i]+1/x[0]+1/from[i]+1/from[0]))
		}
	}
}

func TestStationaryIsAccurateInEveryEntry(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		size := 1 + random.IntN(9)
		var chain [][]float64
		for range size {
			chain = append(chain, lopsided(random, size))
		}
		s, next := newSwapper(chain, make([]float64, size), make([]float64, size), 1), make([]float64, size)
		for a, row := range chain {
			floats.AddScaled(next, s.strategy[a], row)
		}
		learntest.Distribution(t, s.strategy)
		for a, p := range s.strategy {
			learntest.Near(t, "a probability after one more step", next[a], p, 1e-12*p)
		}
		if n := testing.AllocsPerRun(1, func() { s.play(); s.observe() }); n != 0 {
			t.Fatalf("%v allocations", n)
		}
	}
}
