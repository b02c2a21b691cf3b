package online

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestMeanAgreesWithTwoPasses(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var mean Mean
	var points [][]float64
	centre := make([]float64, 2)
	for range 40 {
		point := []float64{random.NormFloat64(), 5 + random.Float64()}
		points = append(points, point)
		mean.Add(point)
		floats.AddScaled(centre, 1.0/40, point)
	}
	variance := 0.0
	for _, point := range points {
		variance += math.Pow(floats.Distance(point, centre, 2), 2) / 40
	}
	if mean.Count() != 40 || !floats.EqualApprox(mean.Value(), centre, 1e-12) || math.Abs(mean.Variance()-variance) > 1e-12 {
		t.Errorf("got %v and %v, want %v and %v", mean.Value(), mean.Variance(), centre, variance)
	}
}

// x is the projection of v exactly when no vertex makes an acute angle with v - x.
func TestProjectionIsOptimal(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 500 {
		space := Simplices{1 + random.IntN(12)}
		scale := math.Pow10(random.IntN(24) - 4)
		v, x := make([]float64, space.Len()), make([]float64, space.Len())
		for i := range v {
			v[i] = scale * float64(random.IntN(9)-4)
		}
		space.Ascend(x, x, 1, v)
		floats.Sub(v, x)
		if floats.Min(x) < 0 || math.Abs(floats.Sum(x)-1) > 1e-12 || floats.Max(v)-floats.Dot(v, x) > 1e-12*max(1, scale) {
			t.Fatalf("%v is no projection: it leaves %v", x, v)
		}
	}
}

func TestAscendDoesNotAllocate(t *testing.T) {
	space := Simplices{3, 2}
	x, u := space.Uniform(), []float64{1, 0, 2, 3, 1}
	if n := testing.AllocsPerRun(10, func() { space.Ascend(x, x, 0.1, u) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// The reference is the defining ratio of integrals, by the midpoint rule.
func TestEWOOIsTheWeightedMean(t *testing.T) {
	const largest, tasks = 3.0, 10000
	learner, rho := NewEWOO(largest, tasks), math.Pow(tasks, -0.25)
	for range tasks {
		learner.Observe(1)
	}
	low, high := rho*largest, largest*math.Hypot(1, rho)
	var moment, mass float64
	for i := 0.5; i < 1e5; i++ {
		eta := low + (high-low)*i/1e5
		weight := math.Exp(-2 * rho * rho / largest * tasks * (eta + (1+low*low)/eta))
		moment, mass = moment+eta*weight, mass+weight
	}
	if got := learner.Rate(); math.Abs(got-moment/mass) > 1e-6 {
		t.Errorf("rate %v, want %v", got, moment/mass)
	}
}

// The bound is the paper's corollary on ε-EWOO, with γ = 1.
func TestEWOORegretBound(t *testing.T) {
	const largest, tasks = 2.0, 4000
	for _, typical := range []float64{0.02, 0.5, 1.9} {
		random := rand.New(rand.NewPCG(3, 3))
		learner := NewEWOO(largest, tasks)
		var loss, squares float64
		for range tasks {
			rate, best := learner.Rate(), typical*(0.5+random.Float64()/2)
			loss, squares = loss+rate+best*best/rate, squares+best*best
			learner.Observe(best)
		}
		optimum, epsilon := math.Sqrt(squares/tasks), largest*math.Pow(tasks, -0.25)
		bound := min(epsilon*epsilon/optimum, epsilon)*tasks + largest/2*math.Pow(largest/epsilon, 2)*(1+math.Log(tasks+1))
		if regret := loss - 2*tasks*optimum; regret > bound {
			t.Errorf("B near %v: regret %v over the bound %v", typical, regret, bound)
		}
	}
}
