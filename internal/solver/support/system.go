package support

import (
	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/internal/solver/ldl"
)

// A system asks for M·w + q = (slack, 0), where the first entries of w and the slacks are complementary.
// M is skew-symmetric, and becomes symmetric when each row is multiplied by its sign.
type system struct {
	entries  []ldl.Entry // of the symmetric matrix
	signs, q []float64
	pairs    int     // how many entries of w have a slack
	unit     float64 // the payoff that 1 stands for
}

// residual sets dst = M·w + q.
func (s *system) residual(dst, w []float64) {
	clear(dst)
	for _, e := range s.entries {
		dst[e.Row] += e.Value * w[e.Col]
		dst[e.Col] += e.Value * w[e.Row]
	}
	floats.Mul(dst, s.signs)
	floats.Add(dst, s.q)
}

// A jacobian solves Newton's equations, whose matrix is M plus a diagonal that is positive or zero.
type jacobian interface {
	// factor reports whether the matrix could be factored.
	factor(diagonal []float64) bool
	solve(b []float64)
}

// A denseJacobian chooses its pivots, so it copes with any game. Its time is cubic in the unknowns.
type denseJacobian struct {
	system *system
	matrix *mat.Dense
	pivots []int
}

func newDenseJacobian(s *system) *denseJacobian {
	size := len(s.q)
	return &denseJacobian{system: s, matrix: mat.NewDense(size, size, nil), pivots: make([]int, size)}
}

func (j *denseJacobian) factor(diagonal []float64) bool {
	j.matrix.Zero()
	for _, e := range j.system.entries {
		j.matrix.RawRowView(int(e.Row))[e.Col] += j.system.signs[e.Row] * e.Value
		j.matrix.RawRowView(int(e.Col))[e.Row] += j.system.signs[e.Col] * e.Value
	}
	for i, value := range diagonal {
		j.matrix.Set(i, i, value)
	}
	return lapack64.Getrf(j.matrix.RawMatrix(), j.pivots)
}

func (j *denseJacobian) solve(b []float64) {
	lapack64.Getrs(blas.NoTrans, j.matrix.RawMatrix(), blas64.General{Rows: len(b), Cols: 1, Stride: 1, Data: b}, j.pivots)
}

// regularization is added to the diagonal, so that a fixed order of pivots is safe. It shortens
// the steps where payoffs differ by about as little.
const regularization = 1e-9

// A sparseJacobian is far faster on a tree, but may stop short of a very fine target.
type sparseJacobian struct {
	*ldl.Factorization
	signs, diagonal []float64
}

func newSparseJacobian(s *system, factors *ldl.Factorization) *sparseJacobian {
	return &sparseJacobian{Factorization: factors, signs: s.signs, diagonal: make([]float64, len(s.q))}
}

func (j *sparseJacobian) factor(diagonal []float64) bool {
	for i, value := range diagonal {
		j.diagonal[i] = j.signs[i] * (value + regularization)
	}
	j.Factor(j.diagonal)
	return true
}

func (j *sparseJacobian) solve(b []float64) {
	floats.Mul(b, j.signs)
	j.Solve(b)
}
