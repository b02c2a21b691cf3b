package learngames

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/meta/vi"
)

// Polymatrix returns games in which every two of the Players play a zero-sum
// matrix game, each using one strategy over Size actions against all the rest.
func Polymatrix(spec Spec) ([]vi.Problem, error) {
	return generate(spec, spec.squared()*math.Pow(float64(spec.Players), 2), func(w *walk) (vi.Problem, error) {
		m := w.couplings(spec.Players, spec.Size)
		return vi.Affine(m, make([]float64, spec.Players*spec.Size), vi.Simplices(spec.actions()))
	})
}

// ConvexConcave returns the saddle points of (‖x‖² - ‖y‖²)/20 + xᵀAy plus a
// linear term, for x and y in [-1, 1]^Size.
func ConvexConcave(spec Spec) ([]vi.Problem, error) {
	return generate(spec, 4*spec.squared(), func(w *walk) (vi.Problem, error) {
		m, d := w.couplings(2, spec.Size), 2*spec.Size
		for i := range d {
			m.Set(i, i, 0.1)
		}
		return vi.Affine(m, w.vector(d, -1, 1), cube(d))
	})
}

// couplings returns a skew-symmetric matrix with size rows and columns for each
// player. It is zero where a player's rows meet its own columns.
func (w *walk) couplings(players, size int) *mat.Dense {
	d := players * size
	m := mat.NewDense(d, d, nil)
	for i := range d {
		for j := (i/size + 1) * size; j < d; j++ {
			v := w.between(-1, 1)
			m.Set(i, j, v)
			m.Set(j, i, -v)
		}
	}
	return m
}

// WeakMVI returns operators on Size planes. Each turns its plane about a point
// by a little more than a right angle, so it is not monotone: following it leads
// away from the solution.
func WeakMVI(spec Spec) ([]vi.Problem, error) {
	const rho = 0.05
	return generate(spec, 3*float64(spec.Size), func(w *walk) (vi.Problem, error) {
		solution, cosines := w.vector(2*spec.Size, -1, 1), w.vector(spec.Size, -rho/2, 0)
		operator := func(dst, z []float64) {
			for i, cos := range cosines {
				x, y, sin := z[2*i]-solution[2*i], z[2*i+1]-solution[2*i+1], math.Sqrt(1-cos*cos)
				dst[2*i], dst[2*i+1] = cos*x+sin*y, cos*y-sin*x
			}
		}
		return vi.Problem{Operator: operator, Domain: vi.Space(2 * spec.Size), Rule: vi.WeakMVI{L: 1, Rho: rho}}, nil
	})
}

// Holder returns the saddle points of Σ (|u|^1.5 - |v|^1.5)/15 + uv, where u and
// v are the offsets of x and y in [-1, 1]^Size from a drifting point. The
// gradient has square roots, so it is ½-Hölder and not Lipschitz.
func Holder(spec Spec) ([]vi.Problem, error) {
	d := 2 * spec.Size
	// On the cube, the roots' constant is √2 d^¼ / 10 and the rotation's is √diameter.
	rule := vi.Holder{H: 1.1 * math.Sqrt2 * math.Pow(float64(d), 0.25), Alpha: 0.5}
	root := func(v float64) float64 { return math.Copysign(math.Sqrt(math.Abs(v)), v) / 10 }
	return generate(spec, 3*float64(d), func(w *walk) (vi.Problem, error) {
		solution := w.vector(d, -1, 1)
		operator := func(dst, z []float64) {
			for i := 0; i < d; i += 2 {
				u, v := z[i]-solution[i], z[i+1]-solution[i+1]
				dst[i], dst[i+1] = root(u)+v, root(v)-u
			}
		}
		return vi.Problem{Operator: operator, Domain: cube(d), Rule: rule}, nil
	})
}

func cube(d int) vi.Box {
	return vi.Box{Lower: slices.Repeat([]float64{-1}, d), Upper: slices.Repeat([]float64{1}, d)}
}
