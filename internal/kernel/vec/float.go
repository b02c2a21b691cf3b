package vec

import (
	"math"
	"unsafe"
)

// Float is a precision that the kernels come in.
type Float interface{ float32 | float64 }

// Single reports whether T is float32.
func Single[T Float]() bool { return unsafe.Sizeof(T(0)) == 4 }

// Epsilon returns the distance from 1 to the next T.
func Epsilon[T Float]() float64 {
	if Single[T]() {
		return 0x1p-23
	}
	return 0x1p-52
}

// Tiny returns a number too small to affect any result, yet whose products with
// probabilities stay clear of the slow denormal numbers.
func Tiny[T Float]() float64 {
	if Single[T]() {
		return 0x1p-70
	}
	return 0x1p-900
}

// Flush converts v to T, rounding what is below Tiny to zero.
func Flush[T Float](v float64) T {
	if math.Abs(v) < Tiny[T]() {
		return 0
	}
	return T(v)
}
