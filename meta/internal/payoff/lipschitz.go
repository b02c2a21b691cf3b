package payoff

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/meta/internal/spectral"
)

// Lipschitz returns an L with ‖u(x) - u(x′)‖ ≤ L‖x - x′‖ for every player's
// utilities u and the others' strategies x, in the table's units. What is
// added to all of a player's actions alike is left out: it changes no
// projection and no regret.
func (t *Table) Lipschitz() float64 {
	const least = 1e-3 // keeps rates finite where nobody's choice matters to another
	bound := least
	for k := range t.Space {
		own := 0.0
		for j := range t.Space {
			if j != k && t.Space[j] > 1 && t.Space[k] > 1 {
				own = math.Hypot(own, t.coupling(k, j))
			}
		}
		bound = max(bound, own)
	}
	return bound
}

// Opponents returns the paper's n - 1, counting only players with a choice,
// and at least 1.
func (t *Table) Opponents() float64 {
	choosers := 0.0
	for _, actions := range t.Space {
		if actions > 1 {
			choosers++
		}
	}
	return max(choosers-1, 1)
}

// coupling returns the largest norm of k's payoff matrix against j, over the
// actions of everyone else.
func (t *Table) coupling(k, j int) float64 {
	rows, columns := t.Space[k], t.Space[j]
	matrix, largest := mat.NewDense(rows, columns, nil), 0.0
	for p := range t.Profiles() {
		if p/t.Strides[k]%rows != 0 || p/t.Strides[j]%columns != 0 {
			continue
		}
		for a := range rows {
			for b := range columns {
				matrix.Set(a, b, t.Payoffs[k][p+a*t.Strides[k]+b*t.Strides[j]])
			}
		}
		spectral.Centre(matrix)
		if mat.Norm(matrix, 2) > largest { // Frobenius's norm, a cheap upper bound
			largest = max(largest, spectral.Norm(matrix))
		}
	}
	return largest
}
