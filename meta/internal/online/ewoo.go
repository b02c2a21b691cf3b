package online

import (
	"math"

	"gonum.org/v1/gonum/integrate/quad"
)

// EWOO learns a rate η against regret bounds proportional to η + B²/η, one
// for each task, by exponentially weighted online optimization.
//
// With D the largest B and ρ = tasks^(-1/4), it runs on η + (B² + ρ²D²)/η over
// [ρD, D√(1+ρ²)], where those losses are exp-concave with constant 2ρ²/D.
type EWOO struct {
	largest, rho float64
	// In units of D, the losses so far add up to count×η + squares/η.
	count, squares float64
}

// NewEWOO returns a learner for that number of tasks, whose B is at most largest.
func NewEWOO(largest float64, tasks int) *EWOO {
	return &EWOO{largest: largest, rho: math.Pow(float64(tasks), -0.25)}
}

// Observe records a finished task's B: the rate that was best for it.
func (e *EWOO) Observe(best float64) {
	b := 0.0
	if e.largest > 0 {
		b = min(best/e.largest, 1)
	}
	e.count++
	e.squares += b*b + e.rho*e.rho
}

// Rate returns the rate for the next task: the mean of η under weights that
// fall exponentially with its losses so far.
func (e *EWOO) Rate() float64 {
	const nodes = 128
	least := 2 * math.Sqrt(e.count*e.squares) // taken out so that exp cannot underflow everywhere
	weight := func(eta float64) float64 {
		return math.Exp(-2 * e.rho * e.rho * (e.count*eta + e.squares/eta - least))
	}
	moment := func(eta float64) float64 { return eta * weight(eta) }
	low, high := e.rho, math.Hypot(1, e.rho)
	return e.largest * quad.Fixed(moment, low, high, nodes, nil, 0) / quad.Fixed(weight, low, high, nodes, nil, 0)
}
