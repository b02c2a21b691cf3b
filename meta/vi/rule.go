package vi

import (
	"errors"
	"fmt"
	"math"
)

// A Rule states what is known of an operator, and so sets the rate: Lipschitz,
// WeakMVI or Holder. The learner takes it on trust.
type Rule interface {
	validate(Domain) error
	// modulus is the constant that bounds how fast the operator changes.
	modulus() float64
	// rate is for a run of that many iterations, from about that far from a solution.
	rate(iterations int, distance float64) float64
}

// Lipschitz is for an operator with ‖F(z) - F(z′)‖ ≤ L‖z - z′‖ and a point z*
// such that ⟨F(z), z - z*⟩ ≥ 0 everywhere (the MVI property), as any monotone
// operator with a solution has. The rate is 1/(4L).
type Lipschitz struct {
	L float64
}

func (r Lipschitz) validate(Domain) error     { return checkPositive("L", r.L) }
func (r Lipschitz) modulus() float64          { return r.L }
func (r Lipschitz) rate(int, float64) float64 { return 1 / (4 * r.L) }

// WeakMVI is for an L-Lipschitz operator on a Space with a point z* such that
// ⟨F(z), z - z*⟩ ≥ -Rho/2 ‖F(z)‖² everywhere, where Rho < 1/(8L). The rate must
// lie between 2 Rho and 1/(4L); it is nine tenths of the way up.
type WeakMVI struct {
	L, Rho float64
}

func (r WeakMVI) validate(domain Domain) error {
	if err := errors.Join(checkPositive("L", r.L), checkPositive("rho", r.Rho)); err != nil {
		return err
	}
	if r.Rho >= 1/(8*r.L) {
		return fmt.Errorf("rho is %v; it must be under 1/(8L) = %v", r.Rho, 1/(8*r.L))
	}
	if _, free := domain.(Space); !free {
		return errors.New("the weak-MVI rule holds only without constraints")
	}
	return nil
}

func (r WeakMVI) modulus() float64          { return r.L }
func (r WeakMVI) rate(int, float64) float64 { return 0.1*2*r.Rho + 0.9/(4*r.L) }

// Holder is for an operator with the MVI property and ‖F(z) - F(z′)‖ ≤
// H‖z - z′‖^Alpha, where 0 < Alpha < 1. The rate falls with the number of
// iterations and grows with the distance from the start to a solution, which is
// meta-learned by EWOO. The paper's OGD for this case predicts with the
// operator at its secondary iterate, so it is ExtraGradient under any Method.
type Holder struct {
	H, Alpha float64
	Distance float64 // the most that a start lies from a solution; 0 means the domain's diameter
}

func (r Holder) validate(domain Domain) error {
	if !(r.Alpha > 0 && r.Alpha < 1) {
		return fmt.Errorf("the Hölder exponent is %v; it must lie between 0 and 1", r.Alpha)
	}
	if r.Distance != 0 || math.IsInf(domain.diameter(), 0) {
		return errors.Join(checkPositive("H", r.H), checkPositive("Distance", r.Distance))
	}
	return checkPositive("H", r.H)
}

func (r Holder) modulus() float64 { return r.H }

func (r Holder) rate(iterations int, distance float64) float64 {
	g := (1 + r.Alpha) * math.Pow(2+2*r.Alpha, (1-r.Alpha)/(1+r.Alpha))
	return math.Pow(distance*distance/(float64(iterations)*g), (1-r.Alpha)/2) / r.H
}

func checkPositive(name string, v float64) error {
	if !(v >= 1e-300 && v <= 1e300) {
		return fmt.Errorf("%s is %v; the limit is 1e-300 to 1e300", name, v)
	}
	return nil
}
