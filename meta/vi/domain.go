package vi

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/meta/internal/online"
	"github.com/metanash/metanash/meta/internal/tasklist"
)

const (
	maxDimension = 1 << 24
	maxMagnitude = 1e100 // so that squares and products stay finite
)

// A Domain is the set in which a solution is sought: Simplices, Box or Space.
type Domain interface {
	// shape validates the domain and returns the sizes of its parts.
	shape() ([]int, error)
	// centre returns the cold start.
	centre() []float64
	// descend sets dst to the projection of from - rate×f. It may alias from.
	descend(dst, from []float64, rate float64, f []float64)
	// lowest returns a point that minimizes ⟨f, ·⟩, or nil if the domain is unbounded.
	lowest(f []float64) []float64
	diameter() float64
}

// Simplices is a product of probability simplices of the given sizes.
type Simplices []int

func (s Simplices) shape() ([]int, error) {
	for _, size := range s {
		if err := checkDimension(size); err != nil {
			return nil, err
		}
	}
	return s, checkDimension(online.Simplices(s).Len())
}

func (s Simplices) centre() []float64 { return online.Simplices(s).Uniform() }
func (s Simplices) diameter() float64 { return math.Sqrt(2 * float64(len(s))) }

func (s Simplices) descend(dst, from []float64, rate float64, f []float64) {
	online.Simplices(s).Ascend(dst, from, -rate, f)
}

func (s Simplices) lowest(f []float64) []float64 {
	return online.Simplices(s).Best(floats.ScaleTo(make([]float64, len(f)), -1, f))
}

// Box is the points between two corners, of magnitude up to 1e100.
type Box struct {
	Lower, Upper []float64
}

func (b Box) shape() ([]int, error) {
	if len(b.Lower) != len(b.Upper) {
		return nil, fmt.Errorf("the box has %d lower bounds and %d upper ones", len(b.Lower), len(b.Upper))
	}
	for i, lower := range b.Lower {
		if lower > b.Upper[i] {
			return nil, fmt.Errorf("the box is empty: in coordinate %d it runs from %v to %v", i+1, lower, b.Upper[i])
		}
	}
	return []int{len(b.Lower)}, errors.Join(checkDimension(len(b.Lower)),
		tasklist.CheckNumbers("the lower bounds", b.Lower, maxMagnitude),
		tasklist.CheckNumbers("the upper bounds", b.Upper, maxMagnitude))
}

func (b Box) centre() []float64 {
	centre := floats.AddTo(make([]float64, len(b.Lower)), b.Lower, b.Upper)
	floats.Scale(0.5, centre)
	return centre
}

func (b Box) diameter() float64 { return floats.Distance(b.Lower, b.Upper, 2) }

func (b Box) descend(dst, from []float64, rate float64, f []float64) {
	for i, z := range from {
		dst[i] = min(max(z-rate*f[i], b.Lower[i]), b.Upper[i])
	}
}

func (b Box) lowest(f []float64) []float64 {
	corner := make([]float64, len(f))
	for i, v := range f {
		corner[i] = b.Lower[i]
		if v < 0 {
			corner[i] = b.Upper[i]
		}
	}
	return corner
}

// Space is all of Rᵈ, for the given d.
type Space int

func (s Space) shape() ([]int, error)      { return []int{int(s)}, checkDimension(int(s)) }
func (s Space) centre() []float64          { return make([]float64, s) }
func (s Space) diameter() float64          { return math.Inf(1) }
func (s Space) lowest([]float64) []float64 { return nil }

func (s Space) descend(dst, from []float64, rate float64, f []float64) {
	floats.AddScaledTo(dst, from, -rate, f)
}

func checkDimension(d int) error {
	if d < 1 || d > maxDimension {
		return fmt.Errorf("the domain has a size of %d; the limit is 1 to %d", d, maxDimension)
	}
	return nil
}
