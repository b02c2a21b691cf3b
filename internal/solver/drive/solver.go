// Package drive is the loop that all solvers share. It checks the gap, decides
// when to stop, moves from float32 to float64 when rounding stops progress, keeps
// the best answer, and proves it.
package drive

import (
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/runner"
)

// A Solver is the iteration of one method in one precision.
type Solver[T vec.Float] interface {
	// Interval returns how many iterations to run, after done of them, before
	// the next check of the gap. It is at least 1.
	Interval(done int) int
	// Step runs an iteration. They are numbered from 1. remaining is the number
	// still to run before the next check of the gap.
	Step(iteration, remaining int)
	// Answer returns the profile to check, which the driver rounds in place to
	// meet the flow constraints, and MaxLen entries that it may overwrite.
	Answer() (profile [2][]T, scratch []T)
	// Observe gives the gap of an answer that misses the target. It may change
	// the answer to an earlier one.
	Observe(done int, gap float64)
	// State returns the vectors that carry over to the solver of the other
	// precision. Any other state must be shared by the two.
	State() [][]T
	// Finish adds to the result what only this method knows.
	Finish(result *efg.Result)
	// Close releases what did not come from the Run.
	Close()
}

// A Rival is a Solver with a second candidate for the answer.
type Rival[T vec.Float] interface {
	// Alternative is like Answer, but its profile meets the flow constraints.
	Alternative() [2][]T
}

// An Algorithm makes the solvers of one solve.
type Algorithm struct {
	Single    func(*Run[float32]) Solver[float32]
	Double    func(*Run[float64]) Solver[float64]
	Footprint Footprint
	// TakesBundles reports that its solvers can work through Run.Bundles.
	TakesBundles bool
	// Reduces lets the solve leave out dominated actions, where there are many.
	Reduces bool
	// FinishesExactly lets the solve try a linear program on the supports, when that is the cheaper.
	FinishesExactly bool
}

// HasLanes tells poker from a general game.
func HasLanes(game *efg.Game) bool {
	return game.Players[0].Tree.Lanes() > 1 || game.Players[1].Tree.Lanes() > 1
}

// A Run is what a solver works with.
type Run[T vec.Float] struct {
	*runner.Runner[T]
	// Bundles, if not nil, sets the layout of the vectors. The Runner then serves only
	// vectors that are in the treeplexes' own order.
	Bundles *bundle.Runner[T]
	Game    *efg.Game
	Start   efg.Start
	// StartGap is the gap of a start that was tried, or zero.
	StartGap float64
	// Resumed reports that State is about to be overwritten with that of the
	// solver in float32.
	Resumed bool
	// Done counts the iterations that came before this solver's first.
	Done int

	vectors [][]T
}

// Warm reports whether the solve has a strategy to start from.
func (r *Run[T]) Warm() bool { return r.Start.Strategy[0] != nil }

// Scratch returns a vector that is long enough for either player. Like all
// vectors from the Run, it lasts until the solver is closed.
func (r *Run[T]) Scratch() []T { return r.get(r.MaxLen()) }

// Vector returns a vector for one player, with arbitrary contents.
func (r *Run[T]) Vector(player int) []T { return r.get(r.Len(player)) }

// Vectors returns a vector for each player, with arbitrary contents.
func (r *Run[T]) Vectors() [2][]T { return [2][]T{r.Vector(0), r.Vector(1)} }

// Zeros returns a vector of zeros for each player.
func (r *Run[T]) Zeros() [2][]T {
	return [2][]T{r.keep(vec.Zeros[T](r.Len(0))), r.keep(vec.Zeros[T](r.Len(1)))}
}

// Initial returns the first iterate.
func (r *Run[T]) Initial() [2][]T {
	profile := r.Vectors()
	for player, x := range profile {
		if r.Warm() {
			r.Import(player, x, r.Start.Strategy[player])
		} else {
			clear(x)
		}
		r.Realize(player, x, x)
	}
	return profile
}

// Clone returns a copy of a vector for each player.
func (r *Run[T]) Clone(profile [2][]T) [2][]T {
	clone := r.Vectors()
	copy(clone[0], profile[0])
	copy(clone[1], profile[1])
	return clone
}

// Export returns a profile in float64, for a result. It rounds the profile in
// place to meet the flow constraints.
func (r *Run[T]) Export(profile [2][]T) efg.Profile {
	for player, x := range profile {
		r.Realize(player, x, x)
	}
	return r.InFloat64(profile)
}

func (r *Run[T]) get(n int) []T { return r.keep(vec.Get[T](n)) }

func (r *Run[T]) keep(v []T) []T {
	r.vectors = append(r.vectors, v)
	return v
}

// release frees the vectors other than those of kept.
func (r *Run[T]) release(kept [2][]T) {
	for i, v := range r.vectors {
		if v != nil && !same(v, kept[0]) && !same(v, kept[1]) {
			vec.Put(&r.vectors[i])
		}
	}
}

func same[T vec.Float](a, b []T) bool { return len(b) > 0 && &a[0] == &b[0] }

// SteadyInterval is the Interval of a method that does not act on the gap: it
// spends a few percent on checks, and overshoots its target by a few percent.
func SteadyInterval(done int) int { return max(10, done/32) }
