package vi

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/meta/internal/online"
	"github.com/metanash/metanash/meta/internal/spectral"
	"github.com/metanash/metanash/meta/internal/tasklist"
)

// maxAffine bounds the cubic cost of a spectral norm.
const maxAffine = 1024

// Problem asks for a z in Domain with ⟨F(z), z′ - z⟩ ≥ 0 for every z′ in it.
type Problem struct {
	// Operator sets all of dst to F(z). It must not change or keep z.
	Operator func(dst, z []float64)
	Domain   Domain
	Rule     Rule
}

// Affine returns the problem of F(z) = matrix×z + offset, with the Lipschitz
// rule for the matrix's spectral norm. It copies both. The matrix may have
// 1,024 rows, and entries of magnitude up to 1e100.
func Affine(matrix mat.Matrix, offset []float64, domain Domain) (Problem, error) {
	if matrix == nil || domain == nil {
		return Problem{}, errors.New("an affine problem needs a matrix and a domain")
	}
	sizes, err := domain.shape()
	if err != nil {
		return Problem{}, err
	}
	d := online.Simplices(sizes).Len()
	if d > maxAffine {
		return Problem{}, fmt.Errorf("the operator has %d dimensions; the limit for an affine one is %d", d, maxAffine)
	}
	if rows, columns := matrix.Dims(); rows != d || columns != d || len(offset) != d {
		return Problem{}, fmt.Errorf("the matrix is %d×%d and the offset has %d numbers, but the domain has %d dimensions",
			rows, columns, len(offset), d)
	}
	m, offset := mat.DenseCopyOf(matrix), slices.Clone(offset)
	if err := errors.Join(
		tasklist.CheckNumbers("the matrix", m.RawMatrix().Data, maxMagnitude),
		tasklist.CheckNumbers("the offset", offset, maxMagnitude)); err != nil {
		return Problem{}, err
	}
	operator := func(dst, z []float64) {
		for i := range dst {
			dst[i] = floats.Dot(m.RawRowView(i), z) + offset[i]
		}
	}
	// Any L is true of a constant operator. This one crosses the domain in a few steps.
	constant := floats.Norm(offset, 2) / max(min(domain.diameter(), maxMagnitude), 1)
	return Problem{Operator: operator, Domain: domain, Rule: Lipschitz{L: cmp.Or(spectral.Norm(m), constant, 1)}}, nil
}

// Validate reports a problem that is incomplete, or whose rule cannot apply.
func (p Problem) Validate() error {
	if p.Operator == nil || p.Domain == nil || p.Rule == nil {
		return errors.New("a problem needs an operator, a domain and a rule")
	}
	if _, err := p.Domain.shape(); err != nil {
		return err
	}
	return p.Rule.validate(p.Domain)
}
