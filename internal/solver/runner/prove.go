package runner

import (
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// Prove returns the bracket of a profile that meets the flow constraints.
func Prove(g Game, profile [2][]float64, workers pool.Workers) Bracket {
	e := New[float64](g, workers)
	defer e.Free()
	scratch := vec.Get[float64](g.MaxLen())
	defer vec.Put(&scratch)
	return e.Widen(e.Estimate(profile, scratch), profile)
}
