package support

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

const (
	mostSteps = 80
	// toBoundary is the share of the way to the nearest zero that a step takes.
	toBoundary = 0.995
	// leastGap is about the rounding of payoffs that are at most 1.
	leastGap = 1e-17
)

// followPath solves M·w + q = (slack, 0) for a skew-symmetric M, where the first n entries of w
// and the slacks are complementary. It is Mehrotra's predictor-corrector method, and returns the
// best point on its path.
func followPath(ctx context.Context, m *mat.Dense, q []float64, n int) (bestZ, bestSlack []float64) {
	size := len(q)
	w, slack := make([]float64, size), slices.Repeat([]float64{1}, n)
	z := w[:n]
	copy(z, slack)
	jacobian, pivots := mat.NewDense(size, size, nil), make([]int, size)
	residual, dw, dSlack, goal := make([]float64, size), make([]float64, size), make([]float64, n), make([]float64, n)

	// newton finds the step that would make each z·slack its goal, and how much of it can be taken.
	newton := func() (length float64) {
		floats.ScaleTo(dw, -1, residual)
		for i := range z {
			dw[i] += goal[i]/z[i] - slack[i]
		}
		lapack64.Getrs(blas.NoTrans, jacobian.RawMatrix(), blas64.General{Rows: size, Cols: 1, Stride: 1, Data: dw}, pivots)
		shrink := 0.0
		for i := range z {
			dSlack[i] = goal[i]/z[i] - slack[i] - slack[i]/z[i]*dw[i]
			shrink = max(shrink, -dw[i]/z[i], -dSlack[i]/slack[i])
		}
		return min(1, toBoundary/shrink)
	}

	least, idle := math.Inf(1), 0
	bestZ, bestSlack = slices.Clone(z), slices.Clone(slack)
	for step := 0; step < mostSteps && idle < 5 && ctx.Err() == nil; step++ {
		mat.NewVecDense(size, residual).MulVec(m, mat.NewVecDense(size, w))
		floats.Add(residual, q)
		floats.Sub(residual[:n], slack)
		gap := floats.Dot(z, slack)
		idle++
		if miss := gap + floats.Norm(residual, math.Inf(1)); miss < least {
			least, idle = miss, 0
			copy(bestZ, z)
			copy(bestSlack, slack)
		}
		jacobian.Copy(m)
		for i := range z {
			jacobian.Set(i, i, slack[i]/z[i])
		}
		if !(gap > leastGap) || !lapack64.Getrf(jacobian.RawMatrix(), pivots) {
			break
		}
		clear(goal)
		length, predicted := newton(), 0.0
		for i := range z {
			predicted += (z[i] + length*dw[i]) * (slack[i] + length*dSlack[i])
		}
		centering := math.Pow(predicted/gap, 3)
		for i := range goal {
			goal[i] = centering*gap/float64(n) - dw[i]*dSlack[i]
		}
		length = newton()
		floats.AddScaled(w, length, dw)
		floats.AddScaled(slack, length, dSlack)
	}
	return bestZ, bestSlack
}
