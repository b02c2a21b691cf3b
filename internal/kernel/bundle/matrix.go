package bundle

import (
	"math"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// A matrix gives one player's utilities, with a band for each of the player's blocks.
type matrix[T vec.Float] struct {
	bands []band[T]
	// values has each different row once. A game's payoffs repeat, so they often stay in cache.
	values []T
}

// A band holds most entries in the terms of vec.Kernels.Terms, and the rest one by one.
type band[T vec.Float] struct {
	code  []int32
	dots  dots[T]
	loose []element[T]
}

// dots serve sequences that meet many opposing ones, as those of the player with the far smaller
// tree do. Each gets a row of terms to itself, whose lanes are then summed.
type dots[T vec.Float] struct {
	places, code []int32
	rows         []T // scratch memory
}

// An element is an entry between two places.
type element[T vec.Float] struct {
	to, from int32
	value    T
}

// work is about the nanoseconds of a block's product.
func (m *matrix[T]) work(block int) int {
	b := &m.bands[block]
	return (len(b.code)+len(b.dots.code)+len(b.dots.rows))/2 + len(b.loose)
}

// mul overwrites a block of utilities.
func (m *matrix[T]) mul(k *vec.Kernels[T], block int, dst, src []T) {
	m.mulTerms(k, block, dst, src, 0)
	for _, e := range m.bands[block].loose {
		dst[e.to] += e.value * src[e.from]
	}
}

// mulMagnitudes is mul with the absolute values of the entries.
func (m *matrix[T]) mulMagnitudes(k *vec.Kernels[T], block int, dst, src []T) {
	m.mulTerms(k, block, dst, src, T(math.Copysign(0, -1)))
	for _, e := range m.bands[block].loose {
		dst[e.to] += max(e.value, -e.value) * src[e.from]
	}
}

func (m *matrix[T]) mulTerms(k *vec.Kernels[T], block int, dst, src []T, sign T) {
	b := &m.bands[block]
	k.Terms(dst, src, m.values, b.code, sign)
	if len(b.dots.places) == 0 {
		return
	}
	k.Terms(b.dots.rows, src, m.values, b.dots.code, sign)
	for i, place := range b.dots.places {
		for _, part := range b.dots.rows[i*vec.Lanes:][:vec.Lanes] {
			dst[place] += part
		}
	}
}
