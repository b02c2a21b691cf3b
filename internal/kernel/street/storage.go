package street

import (
	"unsafe"

	"github.com/x448/float16"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// Stored is a type in which regrets and average strategies are kept.
//
// An average strategy is kept as running totals: row a of a decision holds the
// probability of its actions 0 to a together, so the last action needs no row.
//
// In a uint16 a regret is an IEEE half-precision number, and a total is a
// multiple of 2⁻¹⁵. A total is no half-precision number because those are
// coarsest near 1, where an error makes the best hand fold.
type Stored interface{ uint16 | float32 | float64 }

func isHalf[S Stored]() bool { return unsafe.Sizeof(S(0)) == 2 }

// Unit returns the stored total that stands for a probability of 1.
func Unit[S Stored]() float64 {
	if isHalf[S]() {
		return 1 << 15
	}
	return 1
}

// LoadRegret returns the number that a stored regret stands for.
func LoadRegret[T vec.Float, S Stored](stored S) T {
	if isHalf[S]() {
		return T(float16.Frombits(uint16(stored)).Float32())
	}
	return T(stored)
}

// StoreRegret rounds a regret to its stored form.
func StoreRegret[S Stored, T vec.Float](regret T) S {
	if isHalf[S]() {
		return S(float16.Fromfloat32(float32(regret)).Bits())
	}
	return S(regret)
}
