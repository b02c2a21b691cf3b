// Package cce finds coarse correlated equilibria of a list of normal-form
// games by optimistic Hedge.
//
// Each player starts from the mean of its past optima in hindsight, kept off
// the boundary, and learns its rate by EWOO. Each player's payoffs are scaled
// to its own range first, so their units do not matter. The regrets reported
// are those of the very distribution that is handed out.
package cce

import (
	"context"
	"errors"
	"iter"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/meta/internal/online"
	"github.com/metanash/metanash/meta/internal/payoff"
	"github.com/metanash/metanash/meta/internal/tasklist"
	"github.com/metanash/metanash/meta/normal"
)

// Settings controls Learn.
type Settings struct {
	Iterations int // for each game; 0 means 20,000
	// Init is the start. Auto means Hindsight, with the distance from the
	// boundary learned too. Cold also keeps the first game's rates.
	Init meta.Init
}

// Result describes one game. Amounts are in its payoff units.
type Result struct {
	// Distribution is the mean play over action profiles, the first player's
	// action varying fastest.
	Distribution []float64 `json:"distribution"`
	Values       []float64 `json:"values"` // each player's expected payoff
	// Regrets holds what each player gains by its best fixed action. It is
	// negative where following the distribution beats them all.
	Regrets        []float64 `json:"regrets"`
	Regret         float64   `json:"regret"`           // the largest of Regrets, or 0
	RegretPctRange float64   `json:"regret_pct_range"` // the same, in percent of each player's payoff range
	Iterations     int       `json:"iterations"`
	Rates          []float64 `json:"rates"`      // each player's, for payoffs scaled to a range of 2
	Similarity     float64   `json:"similarity"` // Σ over players of the entropy of the mean optimum in hindsight so far
}

// Learn yields a result for each game in order, and stops after an error. The
// games must have the same actions. All are checked before any is solved.
func Learn(ctx context.Context, games []normal.Game, settings Settings) iter.Seq2[Result, error] {
	return tasklist.Run(ctx, games, (*learner).solve, func() (*learner, error) {
		actions, errShape := tasklist.Shape(games, payoff.Shape)
		iterations, errIterations := tasklist.Setting("Iterations", settings.Iterations, 20_000)
		if err := errors.Join(errShape, errIterations); err != nil {
			return nil, err
		}
		l := &learner{iterations: iterations}
		for _, count := range actions {
			player, err := tasklist.NewHedge(settings.Init, count, iterations, len(games), variation(iterations))
			if err != nil {
				return nil, err
			}
			l.players = append(l.players, player)
		}
		return l, nil
	})
}

// variation is the γ in the regret bound KL/η + γη. The paper has C′ log⁵ m and
// leaves C′ open; this C′, and the floor for short runs, give rates that are
// stable on random games.
func variation(iterations int) float64 {
	return max(math.Pow(math.Log(float64(iterations)), 5)/1000, 8)
}

type learner struct {
	iterations int
	players    []*tasklist.Hedge
}

func (l *learner) solve(ctx context.Context, g normal.Game) (Result, error) {
	table := payoff.NewTable(g, payoff.EachPlayer)
	space, share := table.Space, 1/float64(l.iterations)
	r := Result{Distribution: make([]float64, table.Profiles()), Iterations: l.iterations}
	var x []float64
	for _, player := range l.players {
		x = append(x, player.Start()...)
		r.Rates = append(r.Rates, player.Rate())
	}
	u, mean := make([]float64, len(x)), make([]float64, len(x))
	anchors, utilities := space.Split(online.Logs(x)), space.Split(u)
	table.Utilities(u, x)
	for range l.iterations {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		for k, strategy := range space.Parts(x) {
			online.Softmax(floats.AddScaledTo(strategy, anchors[k], r.Rates[k], utilities[k]))
		}
		table.Utilities(u, x)
		for k, anchor := range anchors {
			floats.AddScaled(anchor, r.Rates[k], utilities[k])
		}
		floats.AddScaled(mean, share, x)
		floats.AddScaled(r.Distribution, share, table.Joint())
	}

	r.Values = table.Values(r.Distribution)
	means := space.Split(mean)
	for k, last := range space.Parts(x) {
		gains := table.Advice(k, r.Distribution).Fixed()
		regret := floats.Max(gains)
		r.Regrets = append(r.Regrets, regret*table.Units[k])
		r.Regret = max(r.Regret, r.Regrets[k])
		r.RegretPctRange = max(r.RegretPctRange, tasklist.Percent(regret))
		optimum := online.Simplices{len(last)}.Best(gains)
		l.players[k].Record(tasklist.Trace{Last: last, Optimum: optimum, Solution: means[k]})
		r.Similarity += l.players[k].Similarity()
	}
	return r, nil
}
