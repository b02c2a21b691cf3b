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
	// sleepers is nil if there are too few terms to gain from it.
	sleepers *sleepers[T]
	// skipsSleepers reports that every sleeper is zero in the opposing vector of the pass under way.
	skipsSleepers bool
}

// A termList is the arguments of vec.Kernels.Terms for some rows.
type termList struct{ counts, code []int32 }

// A band holds most entries in terms, and the rest one by one.
type band[T vec.Float] struct {
	termList
	awakeCounts []int32 // like counts, but they pass over the terms of sleepers
	dots        dots[T]
	loose       []element[T]
}

// dots serve sequences that meet many opposing ones, as those of the player with the far smaller
// tree do. Each gets a row of terms to itself, whose lanes are then summed.
type dots[T vec.Float] struct {
	termList
	places []int32
	rows   []T // scratch memory
}

// An element is an entry between two places.
type element[T vec.Float] struct {
	to, from int32
	value    T
}

// work is about the nanoseconds of a block's product.
func (m *matrix[T]) work(block int) int {
	b := &m.bands[block]
	return (len(b.counts)+len(b.code)+len(b.dots.code)+len(b.dots.rows))/2 + len(b.loose)
}

// wakeFor must come before the products of an iteration with src.
func (m *matrix[T]) wakeFor(k *vec.Kernels[T], src []T) {
	if m.sleepers != nil {
		m.sleepers.follow(k, src)
		m.skipsSleepers = true
	}
}

// glanceAt is wakeFor for a single product, which is not worth waking anything for.
func (m *matrix[T]) glanceAt(k *vec.Kernels[T], src []T) {
	m.skipsSleepers = m.sleepers != nil && m.sleepers.areZero(k, src)
}

// mul overwrites a block of utilities.
func (m *matrix[T]) mul(k *vec.Kernels[T], block int, dst, src []T) {
	b := &m.bands[block]
	counts := b.counts
	if m.skipsSleepers {
		counts = b.awakeCounts
	}
	m.mulTerms(k, b, counts, dst, src, 0)
	for _, e := range b.loose {
		dst[e.to] += e.value * src[e.from]
	}
}

// mulMagnitudes is mul with the absolute values of the entries.
func (m *matrix[T]) mulMagnitudes(k *vec.Kernels[T], block int, dst, src []T) {
	b := &m.bands[block]
	m.mulTerms(k, b, b.counts, dst, src, negativeZero[T]())
	for _, e := range b.loose {
		dst[e.to] += max(e.value, -e.value) * src[e.from]
	}
}

// negativeZero makes vec.Kernels.Terms take the magnitudes of its values.
func negativeZero[T vec.Float]() T { return T(math.Copysign(0, -1)) }

func (m *matrix[T]) mulTerms(k *vec.Kernels[T], b *band[T], counts []int32, dst, src []T, sign T) {
	k.Terms(dst, src, m.values, counts, b.code, sign)
	if len(b.dots.places) == 0 {
		return
	}
	k.Terms(b.dots.rows, src, m.values, b.dots.counts, b.dots.code, sign)
	for i, place := range b.dots.places {
		dst[place] += sumOfLanes((*[vec.Lanes]T)(b.dots.rows[i*vec.Lanes:]))
	}
}

// sumOfLanes keeps four sums, so that no addition waits for the one before it.
func sumOfLanes[T vec.Float](row *[vec.Lanes]T) T {
	var a, b, c, d T
	for lane := 0; lane < vec.Lanes; lane += 4 {
		a += row[lane]
		b += row[lane+1]
		c += row[lane+2]
		d += row[lane+3]
	}
	return (a + b) + (c + d)
}
