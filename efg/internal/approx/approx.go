// Package approx is float64 arithmetic that keeps a bound on its own rounding.
// An operation that happens to be exact adds nothing to the bound.
package approx

import "math"

// Unit bounds the relative error of one rounding.
const Unit = 0x1p-53

// A Number stands for a real number within Err of Value.
type Number struct{ Value, Err float64 }

// Exact returns the Number that stands for x itself.
func Exact(x float64) Number { return Number{Value: x} }

// Rounded returns the Number for any real whose nearest float64 is x.
func Rounded(x float64) Number { return Number{x, Unit * math.Abs(x)} }

// twoSum returns the rounded sum of a and b, and exactly what it lacks.
func twoSum(a, b float64) (sum, rest float64) {
	sum = a + b
	ofB := sum - a
	return sum, (a - (sum - ofB)) + (b - ofB)
}

// Add returns a + b.
func (a Number) Add(b Number) Number {
	sum, rest := twoSum(a.Value, b.Value)
	return Number{sum, a.Err + b.Err + math.Abs(rest)}
}

// Mul returns a × b.
func (a Number) Mul(b Number) Number {
	product := float64(a.Value * b.Value) // the conversion forbids fusing with a later sum
	rest := math.FMA(a.Value, b.Value, -product)
	return Number{product, a.Err*(math.Abs(b.Value)+b.Err) + b.Err*math.Abs(a.Value) + math.Abs(rest)}
}

// Div returns a / b. The bound of b must exclude zero.
func (a Number) Div(b Number) Number {
	quotient := a.Value / b.Value
	rest := math.FMA(-quotient, b.Value, a.Value)
	return Number{quotient, (math.Abs(rest) + a.Err + math.Abs(quotient)*b.Err) / (math.Abs(b.Value) - b.Err)}
}

// A Sum has twice the digits of a Number, so it keeps small terms beside large
// ones. Its zero value is zero.
type Sum struct {
	high float64
	low  Number
}

// Add returns s + x.
func (s Sum) Add(x Number) Sum {
	high, rest := twoSum(s.high, x.Value)
	return Sum{high, s.low.Add(Number{rest, x.Err})}
}

// Plus returns s + t.
func (s Sum) Plus(t Sum) Sum { return s.Add(Exact(t.high)).Add(t.low) }

// Minus returns s - t, rounded.
func (s Sum) Minus(t Sum) Number {
	d := s.Add(Exact(-t.high)).Add(Number{-t.low.Value, t.low.Err})
	return Exact(d.high).Add(d.low)
}

// Value returns s, rounded.
func (s Sum) Value() float64 { return s.high + s.low.Value }

// Err bounds the error of s, leaving out the one rounding that Value adds.
func (s Sum) Err() float64 { return s.low.Err }
