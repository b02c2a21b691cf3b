// Package ce finds correlated equilibria of a list of normal-form games by
// Blum and Mansour's reduction of swap regret to external regret.
//
// Each action of each player has a learner, optimistic mirror descent with the
// logarithmic barrier, that starts from the mean of its own past optima in
// hindsight, kept off the boundary. Each player's payoffs are scaled to its own
// range first, so their units do not matter. The regrets reported are those of
// the very distribution that is handed out.
package ce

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

// maxActions bounds the cubic cost of a stationary distribution.
const maxActions = 128

// Settings controls Learn.
type Settings struct {
	Iterations int       // for each game; 0 means 20,000
	Init       meta.Init // Auto means Hindsight, with the distance from the boundary learned too
	// Rate is for payoffs scaled to a range of 2, and at most 1e6. 0 means 16,
	// which is far above what the paper's proof allows and works far better.
	Rate float64
}

// Result describes one game. Amounts are in its payoff units.
type Result struct {
	// Distribution is the mean play over action profiles, the first player's
	// action varying fastest.
	Distribution []float64 `json:"distribution"`
	Values       []float64 `json:"values"` // each player's expected payoff
	// Regrets holds each player's swap regret: what it gains by the best reply
	// to each action that the distribution draws for it.
	Regrets        []float64 `json:"regrets"`
	Regret         float64   `json:"regret"`           // the largest of Regrets
	RegretPctRange float64   `json:"regret_pct_range"` // the same, in percent of each player's payoff range
	Iterations     int       `json:"iterations"`
	Rate           float64   `json:"rate"`
	// Similarity sums, over all the learners, the mean Bregman divergence of
	// their optima in hindsight so far from the mean of those optima.
	Similarity float64 `json:"similarity"`
}

// Learn yields a result for each game in order, and stops after an error. The
// games must have the same actions, at most 128 for a player. All are checked
// before any is solved.
func Learn(ctx context.Context, games []normal.Game, settings Settings) iter.Seq2[Result, error] {
	return tasklist.Run(ctx, games, (*learner).solve, func() (*learner, error) {
		actions, errShape := tasklist.Shape(games, shape)
		iterations, errIterations := tasklist.Setting("Iterations", settings.Iterations, 20_000)
		rate, errRate := tasklist.Rate(settings.Rate, 16)
		var rows online.Simplices
		for _, count := range actions {
			rows = append(rows, slices.Repeat([]int{count}, count)...)
		}
		offset := 1 / math.Cbrt(float64(iterations)*float64(len(games)))
		memory, errInit := tasklist.NewInterior(settings.Init, rows, offset, barrierDivergence)
		l := &learner{iterations: iterations, rate: rate, rows: rows, memory: memory}
		return l, errors.Join(errShape, errIterations, errRate, errInit)
	})
}

func shape(g normal.Game) ([]int, error) {
	for k, count := range g.Actions {
		if count > maxActions {
			return nil, fmt.Errorf("player %d has %d actions; the limit for correlated equilibria is %d",
				k+1, count, maxActions)
		}
	}
	return payoff.Shape(g)
}

type learner struct {
	iterations int
	rate       float64
	rows       online.Simplices // one for each action of each player
	memory     *tasklist.Interior
	logOptima  online.Mean
}

func (l *learner) solve(ctx context.Context, g normal.Game) (Result, error) {
	table := payoff.NewTable(g, payoff.EachPlayer)
	space, share := table.Space, 1/float64(l.iterations)
	last := l.memory.Start()
	x, u, mean := make([]float64, space.Len()), make([]float64, space.Len()), make([]float64, len(last))
	strategies, utilities, rows := space.Split(x), space.Split(u), l.rows.Split(last)
	players := make([]*swapper, len(space))
	for k, count := range space {
		players[k] = newSwapper(rows[:count], strategies[k], utilities[k], l.rate)
		rows = rows[count:]
	}

	r := Result{Distribution: make([]float64, table.Profiles()), Iterations: l.iterations, Rate: l.rate}
	table.Utilities(u, x)
	for range l.iterations {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		for _, player := range players {
			player.play()
		}
		table.Utilities(u, x)
		for _, player := range players {
			player.observe()
		}
		floats.AddScaled(mean, share, last)
		floats.AddScaled(r.Distribution, share, table.Joint())
	}

	r.Values = table.Values(r.Distribution)
	var gains []float64
	for k := range space {
		advice := table.Advice(k, r.Distribution)
		regret := advice.SwapRegret()
		r.Regrets = append(r.Regrets, regret*table.Units[k])
		r.Regret = max(r.Regret, r.Regrets[k])
		r.RegretPctRange = max(r.RegretPctRange, tasklist.Percent(regret))
		gains = append(gains, slices.Concat(advice...)...)
	}
	r.Similarity = l.record(tasklist.Trace{Last: last, Optimum: l.rows.Best(gains), Solution: mean})
	return r, nil
}

// record returns the similarity. About their own mean, the linear terms of the
// barrier's divergences cancel, and only logarithms are left.
func (l *learner) record(t tasklist.Trace) float64 {
	l.memory.Record(t)
	l.logOptima.Add(online.Logs(l.rows.Interior(t.Optimum, l.memory.Offset)))
	logMean := online.Logs(l.rows.Interior(l.memory.Optima.Value(), l.memory.Offset))
	return max(floats.Sum(logMean)-floats.Sum(l.logOptima.Value()), 0)
}
