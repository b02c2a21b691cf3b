// Package ratio solves a list of von Neumann's ratio games, the paper's
// stochastic game, each starting from the equilibria before it.
//
// The row player, with strategy x, maximizes V = xᵀRy / xᵀSy, and the column
// player minimizes it. If S holds probabilities of stopping, V is the total
// reward of a game that repeats until it stops.
//
// The paper proves that OGD converges if the row player's rate is weighted by
// xᵀSy / x*ᵀSy, and the column player's alike. But x* is an optimum in hindsight
// of the whole run, so that schedule cannot be computed from the game alone. This
// package keeps the numerator, which turns the gradient into (R - VS)y, and takes
// the rate from a bound on the norm of R - VS. No theorem covers that schedule;
// the gap is exact, so each result carries its own proof.
package ratio

import (
	"context"
	"errors"
	"iter"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/meta/internal/online"
	"github.com/metanash/metanash/meta/internal/tasklist"
)

// Settings controls Learn.
type Settings struct {
	Iterations int // the most for one game; 0 means 1,000,000
	// Tolerance is the gap to stop at, as a share of the game's scale: the range
	// of R - vS over the largest entry of S, v being the value of uniform play.
	// 0 runs every iteration.
	Tolerance float64
	Init      meta.Init // Auto means Nash, or the previous equilibrium if its gap is less
}

// Result describes one game.
type Result struct {
	Strategies [][]float64 `json:"strategies"`  // x and y: the best iterate of each
	Value      float64     `json:"value"`       // V(x, y)
	Lower      float64     `json:"value_lower"` // what x guarantees
	Upper      float64     `json:"value_upper"` // the most that y concedes
	Gap        float64     `json:"gap"`         // Upper - Lower
	Iterations int         `json:"iterations"`
	Converged  bool        `json:"converged"`  // whether Gap met the tolerance
	Similarity float64     `json:"similarity"` // the variance of the equilibria so far
}

// Learn yields a result for each game in order, and stops after an error. The
// games must have the same actions. All are checked before any is solved.
func Learn(ctx context.Context, games []Game, settings Settings) iter.Seq2[Result, error] {
	return tasklist.Run(ctx, games, learner.solve, func() (learner, error) {
		space, errShape := tasklist.Shape(games, Game.shape)
		iterations, errIterations := tasklist.Setting("Iterations", settings.Iterations, 1_000_000)
		tolerance, errTolerance := tasklist.Setting("Tolerance", settings.Tolerance, 0)
		memory, errInit := tasklist.NewMemory(settings.Init, meta.Nash)
		l := learner{iterations: iterations, tolerance: tolerance, space: space, memory: memory}
		return l, errors.Join(errShape, errIterations, errTolerance, errInit)
	})
}

type learner struct {
	iterations int
	tolerance  float64
	space      online.Simplices
	memory     *tasklist.Memory
}

func (l learner) solve(ctx context.Context, g Game) (Result, error) {
	scaled, rows := newScaledGame(g), l.space[0]
	u, total := make([]float64, l.space.Len()), make([]float64, l.space.Len())
	z := l.memory.BestStart(l.space.Uniform(), func(start []float64) float64 {
		_, lower, upper := scaled.evaluate(u, start)
		return upper - lower
	})
	anchor, best := slices.Clone(z), slices.Clone(z)
	_, lower, upper := scaled.evaluate(u, z)
	var r Result
	for ; r.Iterations < l.iterations && (l.tolerance == 0 || upper-lower > l.tolerance); r.Iterations++ {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		l.space.Ascend(z, anchor, rate, u)
		_, guaranteed, conceded := scaled.evaluate(u, z)
		l.space.Ascend(anchor, anchor, rate, u)
		floats.Add(total, u)
		if guaranteed > lower {
			lower = guaranteed
			copy(best[:rows], z[:rows])
		}
		if conceded < upper {
			upper = conceded
			copy(best[rows:], z[rows:])
		}
	}
	value, _, _ := scaled.evaluate(u, best)
	r.Value, r.Lower, r.Upper = scaled.own(value), scaled.own(lower), scaled.own(upper)
	r.Strategies = l.space.Split(best)
	r.Gap = max(r.Upper-r.Lower, 0)
	r.Converged = upper-lower <= l.tolerance
	l.memory.Record(tasklist.Trace{Last: z, Optimum: l.space.Best(total), Solution: best})
	r.Similarity = l.memory.Solutions.Variance()
	return r, nil
}
