// Package vi solves a list of variational inequalities by optimistic
// gradient descent or the extra-gradient method, each starting from the
// solutions before it.
//
// A min-max problem is the case F = (∇ₓf, -∇ᵧf); a game, the case in which F is
// minus each player's gradient. The guarantees are for the best iterate, so the
// solution handed out is the iterate of least residual, and the residual and gap
// reported are its own. An operator that breaks its Rule may fail to converge,
// and the result then says so.
package vi

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/meta/internal/online"
	"github.com/metanash/metanash/meta/internal/tasklist"
)

// Method is the algorithm within a task.
type Method int

// The methods.
const (
	Optimistic    Method = iota // OGD: one call of the operator an iteration
	ExtraGradient               // two calls an iteration
)

// Settings controls Learn.
type Settings struct {
	Iterations int // the most for one problem; 0 means 1,000,000
	// Tolerance is the residual to stop at, as a share of the residual at the
	// domain's centre, but no less than rounding allows. 0 runs every iteration.
	Tolerance float64
	// Init is the start. Auto means Nash, or the previous solution if its residual
	// is less. An optimum in hindsight needs a bounded domain.
	Init   meta.Init
	Method Method
}

// Result describes one problem.
type Result struct {
	Solution []float64 `json:"solution"`
	// Average is the mean z̄ of the m iterates after the start z₀, or z₀ if there are none. For a monotone
	// operator under the Lipschitz rule, ⟨F(z), z̄ - z⟩ ≤ ‖z - z₀‖²/(2·Rate·m) at every z of the domain.
	Average []float64 `json:"average"`
	// Residual is L‖z - Π(z - F(z)/L)‖, with Π the projection and L the rule's L
	// or H. On a Space it is ‖F(z)‖.
	Residual float64 `json:"residual"`
	// Gap is the largest ⟨F(z), z - z′⟩ over the domain; nil on a Space.
	Gap        *float64 `json:"gap,omitempty"`
	Iterations int      `json:"iterations"`
	Converged  bool     `json:"converged"` // whether Residual met the tolerance
	Rate       float64  `json:"rate"`
	// PathLength sums the squared distances from each iterate to the secondary
	// iterates before and after it.
	PathLength float64 `json:"path_length"`
	Similarity float64 `json:"similarity"` // the variance of the solutions so far
}

// Learn yields a result for each problem in order, and stops after an error.
// The domains must have the same sizes. All are checked before any is solved.
func Learn(ctx context.Context, problems []Problem, settings Settings) iter.Seq2[Result, error] {
	return tasklist.Run(ctx, problems, (*learner).solve, func() (*learner, error) {
		_, errShape := tasklist.Shape(problems, settings.shape)
		iterations, errIterations := tasklist.Setting("Iterations", settings.Iterations, 1_000_000)
		tolerance, errTolerance := tasklist.Setting("Tolerance", settings.Tolerance, 0)
		memory, errInit := tasklist.NewMemory(settings.Init, meta.Nash)
		if err := errors.Join(errShape, errIterations, errTolerance, errInit); err != nil {
			return nil, err
		}
		if settings.Method != Optimistic && settings.Method != ExtraGradient {
			return nil, fmt.Errorf("the setting Method is %d, which names no method", settings.Method)
		}
		farthest := 0.0
		for _, p := range problems {
			if rule, ok := p.Rule.(Holder); ok {
				farthest = max(farthest, cmp.Or(rule.Distance, p.Domain.diameter()))
			}
		}
		l := &learner{iterations: iterations, tolerance: tolerance, method: settings.Method, memory: memory}
		l.distances = online.NewEWOO(farthest, len(problems))
		return l, nil
	})
}

func (s Settings) shape(p Problem) ([]int, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if math.IsInf(p.Domain.diameter(), 0) && (s.Init == meta.Hindsight || s.Init == meta.PrevHindsight) {
		return nil, fmt.Errorf("an unbounded domain has no optimum in hindsight, which the initializer %v needs",
			s.Init)
	}
	return p.Domain.shape()
}

type learner struct {
	iterations int
	tolerance  float64
	method     Method
	memory     *tasklist.Memory
	distances  *online.EWOO // from start to solution, for the Hölder rule
}

func (l *learner) solve(ctx context.Context, p Problem) (Result, error) {
	centre := p.Domain.centre()
	// This domain may not hold the last ones' points.
	bringIn := func(z []float64) []float64 {
		p.Domain.descend(z, z, 0, centre)
		return z
	}
	start := bringIn(l.memory.BestStart(centre, func(z []float64) float64 { return newRun(p, bringIn(z)).residual }))
	cold, run := newRun(p, centre), newRun(p, start)
	if !(max(cold.residual, run.residual) < math.Inf(1)) {
		return Result{}, errors.New("the operator is not finite at the start")
	}
	rounding := 0x1p-46 * p.Rule.modulus() * max(floats.Norm(centre, 2), floats.Norm(start, 2))
	target, method := max(l.tolerance*cold.residual, rounding), l.method
	if _, ok := p.Rule.(Holder); ok {
		method = ExtraGradient
	}

	r := Result{Rate: p.Rule.rate(l.iterations, l.distances.Rate()), Average: slices.Clone(start)}
	for ; r.Iterations < l.iterations && (l.tolerance == 0 || run.residual > target) && !run.diverged(); r.Iterations++ {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		run.step(method, r.Rate)
		if !run.diverged() {
			share := 1 / float64(r.Iterations+1)
			floats.Scale(1-share, r.Average)
			floats.AddScaled(r.Average, share, run.z)
		}
	}
	r.Solution, r.Residual, r.Gap = run.best, run.residual, run.gap()
	r.Converged = run.residual <= target
	r.PathLength = run.pathLength

	trace := tasklist.Trace{Last: run.z, Optimum: p.Domain.lowest(run.total), Solution: run.best}
	if run.diverged() {
		trace.Last = run.best
	}
	l.memory.Record(trace)
	if l.memory.Init != meta.Cold {
		l.distances.Observe(floats.Distance(start, run.best, 2))
	}
	r.Similarity = l.memory.Solutions.Variance()
	return r, nil
}
