// Package welfare runs the paper's Meta-OGD with any number of players, and
// measures the social welfare of their play against the optimum.
//
// Every player runs optimistic gradient descent from the mean of its past
// optima in hindsight. The rate keeps the weighted sum of their regrets bounded
// by the distance from that start, which in a smooth game bounds the welfare.
// Welfare is the weighted sum of all the players' payoffs: to count an
// auctioneer's revenue, make it a player with one action.
package welfare

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/meta/internal/online"
	"github.com/metanash/metanash/meta/internal/payoff"
	"github.com/metanash/metanash/meta/internal/tasklist"
	"github.com/metanash/metanash/meta/normal"
)

// Settings controls Learn.
type Settings struct {
	Iterations int       // for each game; 0 means 1,000
	Init       meta.Init // Auto means Hindsight
	Weights    []float64 // one for each player, from 1e-6 to 1e6; nil means all 1
}

// Result describes one game. Amounts are weighted, in its payoff units, and
// averaged over the iterations.
type Result struct {
	Strategies  [][]float64 `json:"strategies"` // each player's mean play
	Welfare     float64     `json:"welfare"`
	Optimum     float64     `json:"optimum"`      // the welfare of the best action profile
	Regret      float64     `json:"regret"`       // the sum of the players' external regrets, or 0 if that is negative
	RegretBound float64     `json:"regret_bound"` // what the start and the rate prove about Regret
	Iterations  int         `json:"iterations"`
	Rate        float64     `json:"rate"`       // for payoffs scaled to a range of 2
	Similarity  float64     `json:"similarity"` // the variance of the optima in hindsight so far
}

// Bound returns the least that Welfare can be if the game is (λ, μ)-smooth. A
// Welfare below it proves that the game is not.
func (r Result) Bound(lambda, mu float64) float64 {
	return (lambda*r.Optimum - r.RegretBound) / (1 + mu)
}

// Learn yields a result for each game in order, and stops after an error. The
// games must have the same actions. All are checked before any is solved.
func Learn(ctx context.Context, games []normal.Game, settings Settings) iter.Seq2[Result, error] {
	return tasklist.Run(ctx, games, (*learner).solve, func() (*learner, error) {
		actions, err := tasklist.Shape(games, payoff.Shape)
		if err != nil {
			return nil, err
		}
		weights, errWeights := checkWeights(settings.Weights, len(actions))
		iterations, errIterations := tasklist.Setting("Iterations", settings.Iterations, 1000)
		memory, errInit := tasklist.NewMemory(settings.Init, meta.Hindsight)
		l := &learner{iterations: iterations, weights: weights, memory: memory}
		return l, errors.Join(errWeights, errIterations, errInit)
	})
}

func checkWeights(weights []float64, players int) ([]float64, error) {
	if weights == nil {
		return slices.Repeat([]float64{1}, players), nil
	}
	if len(weights) != players {
		return nil, fmt.Errorf("there are %d weights for %d players", len(weights), players)
	}
	for k, weight := range weights {
		if !(weight >= 1e-6 && weight <= 1e6) {
			return nil, fmt.Errorf("player %d's weight is %v; the limit is 1e-6 to 1e6", k+1, weight)
		}
	}
	return weights, nil
}

type learner struct {
	iterations int
	weights    []float64
	memory     *tasklist.Memory
}

// rate is 1/(4L√(n-1)) for equal weights. Otherwise the lightest player sets
// it, since its steps must pay for the variation that they cause all others.
func (l *learner) rate(table *payoff.Table) float64 {
	total, lightest := 0.0, math.Inf(1)
	for k, weight := range l.weights {
		if table.Space[k] > 1 {
			total += weight
			lightest = min(lightest, weight)
		}
	}
	return 1 / (4 * table.Lipschitz() * math.Sqrt(max(total/lightest-1, 1)))
}

func (l *learner) solve(ctx context.Context, g normal.Game) (Result, error) {
	table := payoff.NewTable(g, payoff.Common)
	space, rate, share := table.Space, l.rate(table), 1/float64(l.iterations)
	start := l.memory.Start(space.Uniform())
	anchor, x := slices.Clone(start), slices.Clone(start)
	u, mean, joint := make([]float64, len(x)), make([]float64, len(x)), make([]float64, table.Profiles())
	table.Utilities(u, x)
	for range l.iterations {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		space.Ascend(x, anchor, rate, u)
		table.Utilities(u, x)
		space.Ascend(anchor, anchor, rate, u)
		floats.AddScaled(mean, share, x)
		floats.AddScaled(joint, share, table.Joint())
	}

	r := Result{Strategies: space.Split(mean), Optimum: l.optimum(g), Iterations: l.iterations, Rate: rate}
	r.Welfare = floats.Dot(l.weights, table.Values(joint))
	var optimum []float64
	for k, own := range space.Parts(start) {
		gains := table.Advice(k, joint).Fixed()
		best := online.Simplices{len(own)}.Best(gains)
		distance, weight := floats.Distance(best, own, 2), l.weights[k]*table.Units[k]
		r.Regret += weight * floats.Max(gains)
		r.RegretBound += weight * share * distance * distance / (2 * rate)
		optimum = append(optimum, best...)
	}
	l.memory.Record(tasklist.Trace{Last: x, Optimum: optimum, Solution: mean})
	r.Regret = max(r.Regret, 0)
	r.Similarity = l.memory.Optima.Variance()
	return r, nil
}

func (l *learner) optimum(g normal.Game) float64 {
	best := math.Inf(-1)
	for payoffs := range slices.Chunk(g.Payoffs, len(g.Actions)) {
		best = max(best, floats.Dot(l.weights, payoffs))
	}
	return best
}
