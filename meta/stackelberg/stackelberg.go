// Package stackelberg learns to defend in a list of repeated security
// games, by multiplicative weights over the extreme points of Balcan, Blum,
// Haghtalab and Procaccia (2015), with a meta-learned start and rate.
//
// In each round the defender commits to a coverage, a distribution over the
// targets. An attacker of one of the known types sees it and attacks its best
// target, breaking ties (within 1e-9 of half its payoff range) in the defender's
// favour; then its type is revealed. Results are exact expectations over the
// defender's draws, so nothing is sampled.
//
// The extreme points are those of all the distinct types in the list, at
// most 64. Their number is exponential: a list is refused if they take more
// than 10,000,000 linear systems to find, or number more than 50,000.
package stackelberg

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/meta/internal/online"
	"github.com/metanash/metanash/meta/internal/tasklist"
)

// Settings controls Learn.
type Settings struct {
	Iterations int // rounds in each game, its Attacks cut or repeated to fit; 0 plays them once
	// Init is the start. Auto means Hindsight, with the distance from the
	// boundary learned too. Cold also keeps the first game's rate.
	Init meta.Init
}

// Result describes one game. Amounts are in the defender's payoff units, and
// averaged over the rounds.
type Result struct {
	Coverage       []float64 `json:"coverage"`         // the mean coverage played
	Value          float64   `json:"value"`            // what the defender earned
	Commitment     []float64 `json:"commitment"`       // the best single coverage in hindsight
	Optimum        float64   `json:"optimum"`          // what Commitment would have earned
	Regret         float64   `json:"regret"`           // Stackelberg regret: Optimum - Value
	RegretPctRange float64   `json:"regret_pct_range"` // the same, in percent of the defender's payoff range
	Iterations     int       `json:"iterations"`
	ExtremePoints  int       `json:"extreme_points"`
	Rate           float64   `json:"rate"`       // for payoffs scaled to a range of 2
	Similarity     float64   `json:"similarity"` // the entropy of the commitments so far
}

// Learn yields a result for each game in order, and stops after an error. The
// games must have the same targets. All are checked before any is solved.
func Learn(ctx context.Context, games []Game, settings Settings) iter.Seq2[Result, error] {
	return tasklist.Run(ctx, games, (*learner).solve, func() (*learner, error) {
		_, errShape := tasklist.Shape(games, Game.shape)
		iterations, errIterations := tasklist.Setting("Iterations", settings.Iterations, 0)
		if err := errors.Join(errShape, errIterations); err != nil {
			return nil, err
		}
		types, err := distinctTypes(games)
		if err != nil {
			return nil, err
		}
		points, err := extremePoints(ctx, types)
		if err != nil {
			return nil, err
		}
		l := &learner{iterations: iterations, points: points}
		longest := 0
		for _, g := range games {
			longest = max(longest, l.rounds(g))
		}
		l.hedge, err = tasklist.NewHedge(settings.Init, len(points), longest, len(games), float64(longest))
		return l, err
	})
}

func (g Game) shape() ([]int, error) { return []int{len(g.Defender.Covered)}, g.Validate() }

// distinctTypes returns the attacker types of all the games, scaled.
func distinctTypes(games []Game) ([]Payoffs, error) {
	var types []Payoffs
	for _, g := range games {
		for _, attacker := range g.Attackers {
			if scaled, _, _ := attacker.scaled(); !slices.ContainsFunc(types, scaled.equal) {
				types = append(types, scaled)
			}
		}
		if len(types) > maxTypes {
			return nil, fmt.Errorf("the games have more than %d distinct attacker types, which is the limit", maxTypes)
		}
	}
	return types, nil
}

type learner struct {
	iterations int
	points     [][]float64
	hedge      *tasklist.Hedge
}

func (l *learner) rounds(g Game) int { return cmp.Or(l.iterations, len(g.Attacks)) }

func (l *learner) solve(ctx context.Context, g Game) (Result, error) {
	defender, centre, unit := g.Defender.scaled()
	utilities := make([][]float64, len(g.Attackers)) // by type and extreme point
	for j, attacker := range g.Attackers {
		attacker, _, _ = attacker.scaled()
		for _, point := range l.points {
			utilities[j] = append(utilities[j], defender.against(attacker, point))
		}
	}

	r := Result{Iterations: l.rounds(g), ExtremePoints: len(l.points), Rate: l.hedge.Rate()}
	weights := l.hedge.Start()
	prior, share, earned := online.Logs(weights), 1/float64(r.Iterations), 0.0
	totals, mean := make([]float64, len(weights)), make([]float64, len(weights))
	for i := range r.Iterations {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		u := utilities[g.Attacks[i%len(g.Attacks)]]
		earned += share * floats.Dot(weights, u)
		floats.AddScaled(mean, share, weights)
		floats.Add(totals, u)
		online.Softmax(floats.AddScaledTo(weights, prior, r.Rate, totals))
	}

	best := floats.MaxIdx(totals)
	regret := share*totals[best] - earned
	r.Commitment = slices.Clone(l.points[best])
	r.Coverage = make([]float64, len(defender.Covered))
	for e, point := range l.points {
		floats.AddScaled(r.Coverage, mean[e], point)
	}
	r.Value, r.Optimum = centre+unit*earned, centre+unit*share*totals[best]
	r.Regret, r.RegretPctRange = unit*regret, tasklist.Percent(regret)
	l.hedge.Record(tasklist.Trace{Last: weights, Optimum: online.Simplices{len(totals)}.Best(totals), Solution: mean})
	r.Similarity = l.hedge.Similarity()
	return r, nil
}
