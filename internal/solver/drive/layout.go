package drive

import (
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// The methods of this file work on a Run's vectors, whether or not those are in bundles.

// Len returns the length of a player's vector.
func (r *Run[T]) Len(player int) int {
	if r.Bundles != nil {
		return r.Bundles.Layouts[player].Len()
	}
	return r.Shapes[player].Len()
}

// MaxLen returns the length of the longer of the two players' vectors.
func (r *Run[T]) MaxLen() int { return max(r.Len(0), r.Len(1)) }

// Import sets a vector from one in the treeplex's own order.
func (r *Run[T]) Import(player int, dst []T, src []float64) {
	if r.Bundles == nil {
		vec.Convert(dst, src)
		return
	}
	clear(dst)
	bundle.Pack(r.Bundles.Layouts[player], dst, src)
}

// InFloat64 returns a copy of a profile in the treeplexes' own order.
func (r *Run[T]) InFloat64(profile [2][]T) (wide efg.Profile) {
	for player, x := range profile {
		wide[player] = vec.Get[float64](r.Shapes[player].Len())
		if r.Bundles != nil {
			bundle.Unpack(r.Bundles.Layouts[player], wide[player], x)
		} else {
			vec.Convert(wide[player], x)
		}
	}
	return wide
}

// Realize is runner.Runner.Realize.
func (r *Run[T]) Realize(player int, x, weights []T) {
	if r.Bundles != nil {
		r.Bundles.Realize(player, x, weights)
	} else {
		r.Runner.Realize(player, x, weights)
	}
}

// bounds estimates the bracket of a profile. It may overwrite scratch.
func (r *Run[T]) bounds(profile [2][]T, scratch []T) (lower, upper float64) {
	if r.Bundles != nil {
		return r.Bundles.Estimate(profile)
	}
	_, lower, upper = r.Estimate(profile, scratch)
	return lower, upper
}

// inOwnOrder calls use with a profile that the Runner can take.
func (r *Run[T]) inOwnOrder(profile [2][]T, use func([2][]T)) {
	if r.Bundles != nil {
		for player, x := range profile {
			profile[player] = vec.Get[T](r.Shapes[player].Len())
			bundle.Unpack(r.Bundles.Layouts[player], profile[player], x)
		}
		defer vec.Put(&profile[0], &profile[1])
	}
	use(profile)
}

func (r *Run[T]) free() {
	r.Free()
	if r.Bundles != nil {
		r.Bundles.Free()
	}
}
