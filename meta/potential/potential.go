// Package potential finds Nash equilibria of a list of potential games by
// projected gradient ascent, each game starting at the last one's last iterate.
//
// By default the rate starts at the inverse of the potential's smoothness, and
// grows while the potential keeps rising as the paper's proof requires. At a
// fixed rate, leaving an equilibrium that has only just stopped being one takes
// time inverse to the gain, which can cost a warm start all that it saves.
//
// The equilibrium is the one that this ascent reaches: it need not maximize the
// potential, and may depend on the start.
package potential

import (
	"context"
	"errors"
	"iter"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/meta/internal/payoff"
	"github.com/metanash/metanash/meta/internal/tasklist"
	"github.com/metanash/metanash/meta/normal"
)

// Settings controls Learn.
type Settings struct {
	Iterations int       // the most for one game; 0 means 1,000,000
	Tolerance  float64   // the gap to stop at, as a share of the payoff range; 0 runs every iteration
	Init       meta.Init // Auto means Last
	// Rate, if not 0, is fixed as in the paper. It is for payoffs scaled to a
	// range of 2, at most 1e6, and safe up to the Rate of a default Result.
	Rate float64
}

// Result describes one game. Amounts are in its payoff units.
type Result struct {
	Strategies [][]float64 `json:"strategies"`  // the last iterate, by player and action
	Gap        float64     `json:"gap"`         // the most that one player gains by deviating
	Iterations int         `json:"iterations"`  // steps tried, taken or not
	Converged  bool        `json:"converged"`   // whether Gap met the tolerance
	Potential  float64     `json:"potential"`   // of Strategies, as Find scales it
	Rate       float64     `json:"rate"`        // the least used, for payoffs scaled to a range of 2
	PathLength float64     `json:"path_length"` // the sum of the squared steps, each times Rate over its own rate
	Deviation  float64     `json:"deviation"`   // the most that the previous game's potential exceeds this one's
	Similarity float64     `json:"similarity"`  // the mean Deviation so far
}

// Learn yields a result for each game in order, and stops after an error. The
// games must have the same actions. All are checked before any is solved; one
// without a potential gives ErrNoPotential.
func Learn(ctx context.Context, games []normal.Game, settings Settings) iter.Seq2[Result, error] {
	return tasklist.Run(ctx, games, (*learner).solve, func() (*learner, error) {
		_, errShape := tasklist.Shape(games, func(g normal.Game) ([]int, error) {
			_, err := Find(g)
			return g.Actions, err
		})
		iterations, errIterations := tasklist.Setting("Iterations", settings.Iterations, 1_000_000)
		tolerance, errTolerance := tasklist.Setting("Tolerance", settings.Tolerance, 0)
		rate, errRate := tasklist.Rate(settings.Rate, 0)
		memory, errInit := tasklist.NewMemory(settings.Init, meta.Last)
		l := &learner{iterations: iterations, tolerance: tolerance, rate: rate, memory: memory}
		return l, errors.Join(errShape, errIterations, errTolerance, errRate, errInit)
	})
}

type learner struct {
	iterations int
	tolerance  float64
	rate       float64
	memory     *tasklist.Memory
	previous   []float64 // the last game's potential
	deviations float64
}

func (l *learner) solve(ctx context.Context, g normal.Game) (Result, error) {
	table := payoff.NewTable(g, payoff.Common)
	values, err := find(g, table)
	if err != nil {
		return Result{}, err
	}
	space, unit := table.Space, table.Units[0]
	c := newAscent(table, values, l.memory.Start(space.Uniform()), l.rate)
	r, total := Result{Rate: c.least}, make([]float64, space.Len())
	for ; ; r.Iterations++ {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		floats.Add(total, c.at.utilities)
		_, gap := space.Gains(c.at.x, c.at.utilities)
		r.Gap = gap * unit
		r.Converged = gap <= 2*l.tolerance
		if r.Converged && l.tolerance > 0 || r.Iterations == l.iterations {
			break
		}
		c.step()
	}
	r.Strategies = space.Split(c.at.x)
	r.Potential = unit * c.at.value
	r.PathLength = c.pathLength

	l.memory.Record(tasklist.Trace{Last: c.at.x, Optimum: space.Best(total), Solution: c.at.x})
	potential := floats.ScaleTo(values, unit, values)
	for p, before := range l.previous {
		r.Deviation = max(r.Deviation, before-potential[p])
	}
	l.previous = potential
	l.deviations += r.Deviation
	r.Similarity = l.deviations / float64(l.memory.Solutions.Count())
	return r, nil
}
