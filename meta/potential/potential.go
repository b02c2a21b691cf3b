// Package potential finds Nash equilibria of a sequence of potential games by
// projected gradient ascent, each game starting at the last one's last iterate.
//
// The rate is the inverse of the potential's smoothness, so the potential rises
// at every step. The equilibrium is the one that this climb reaches: it need
// not maximize the potential, and may depend on the start.
package potential

import (
	"context"
	"errors"
	"iter"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/internal/payoff"
	"github.com/metanash/metanash/internal/sequence"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/meta/normal"
)

// Settings controls Learn.
type Settings struct {
	Iterations int       // the most for one game; 0 means 1,000,000
	Tolerance  float64   // the gap to stop at, as a share of the payoff range; 0 runs every iteration
	Init       meta.Init // Auto means Last
}

// Result describes one game. Amounts are in its payoff units.
type Result struct {
	Strategies [][]float64 `json:"strategies"` // the last iterate, by player and action
	Gap        float64     `json:"gap"`        // the most that one player gains by deviating
	Iterations int         `json:"iterations"`
	Converged  bool        `json:"converged"`   // whether Gap met the tolerance
	Potential  float64     `json:"potential"`   // of Strategies, as Find scales it
	Rate       float64     `json:"rate"`        // for payoffs scaled to a range of 2
	PathLength float64     `json:"path_length"` // the sum of the squared steps
	Deviation  float64     `json:"deviation"`   // the most that the previous game's potential exceeds this one's
	Similarity float64     `json:"similarity"`  // the mean Deviation so far
}

// Learn yields a result for each game in order, and stops after an error. The
// games must have the same actions. All are checked before any is solved; one
// without a potential gives ErrNoPotential.
func Learn(ctx context.Context, games []normal.Game, settings Settings) iter.Seq2[Result, error] {
	return sequence.Run(games, func() (func(normal.Game) (Result, error), error) {
		_, errShape := sequence.Shape(games, func(g normal.Game) ([]int, error) {
			_, err := Find(g)
			return g.Actions, err
		})
		iterations, errIterations := sequence.Setting("Iterations", settings.Iterations, 1_000_000)
		tolerance, errTolerance := sequence.Setting("Tolerance", settings.Tolerance, 0)
		memory, errInit := sequence.NewMemory(settings.Init, meta.Last)
		l := &learner{iterations: iterations, tolerance: tolerance, memory: memory}
		return func(g normal.Game) (Result, error) { return l.solve(ctx, g) }, errors.Join(errShape, errIterations, errTolerance, errInit)
	})
}

type learner struct {
	iterations int
	tolerance  float64
	memory     *sequence.Memory
	previous   []float64 // the last game's potential
	deviations float64
}

func (l *learner) solve(ctx context.Context, g normal.Game) (Result, error) {
	table := payoff.NewTable(g, payoff.Common)
	potential, err := find(g, table)
	if err != nil {
		return Result{}, err
	}
	space := table.Space
	r := Result{Rate: 1 / (table.Lipschitz() * math.Sqrt(table.Opponents()))}
	x := l.memory.Start(space.Uniform())
	next, u, total := make([]float64, len(x)), make([]float64, len(x)), make([]float64, len(x))
	for ; ; r.Iterations++ {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		table.Utilities(u, x)
		floats.Add(total, u)
		_, gap := space.Gains(x, u)
		r.Gap, r.Converged = gap*table.Units[0], gap <= 2*l.tolerance
		if r.Converged && l.tolerance > 0 || r.Iterations == l.iterations {
			break
		}
		space.Ascend(next, x, r.Rate, u)
		step := floats.Distance(next, x, 2)
		r.PathLength += step * step
		x, next = next, x
	}
	r.Strategies, r.Potential = space.Split(x), floats.Dot(table.Joint(), potential)

	l.memory.Record(sequence.Trace{Last: x, Optimum: space.Best(total), Solution: x})
	for p, before := range l.previous {
		r.Deviation = max(r.Deviation, before-potential[p])
	}
	l.previous, l.deviations = potential, l.deviations+r.Deviation
	r.Similarity = l.deviations / float64(l.memory.Solutions.Count())
	return r, nil
}
