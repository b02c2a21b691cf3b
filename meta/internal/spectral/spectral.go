// Package spectral computes the spectral norms of small dense matrices, from which
// the learners take their rates.
package spectral

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Centre subtracts the mean of each row, then of each column. This leaves the
// part of m that acts between the tangent spaces of two simplices.
func Centre(m *mat.Dense) {
	rows, columns := m.Dims()
	means := make([]float64, columns)
	for i := range rows {
		row := m.RawRowView(i)
		floats.AddConst(-floats.Sum(row)/float64(columns), row)
		floats.AddScaled(means, 1/float64(rows), row)
	}
	for i := range rows {
		floats.Sub(m.RawRowView(i), means)
	}
}

// Norm returns the largest singular value of m.
func Norm(m mat.Matrix) float64 {
	var svd mat.SVD
	if !svd.Factorize(m, mat.SVDNone) {
		return mat.Norm(m, 2) // still an upper bound
	}
	return svd.Values(nil)[0]
}
