package tremble

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/metanash/metanash/efg"
)

// Method is predictive CFR+ on the players' intents, in float64 and on one thread. It answers with the
// best profile that it has measured: the start, an iterate, or their average.
type Method struct {
	Least float64 // the probability of each action
}

// A learner is one player's state.
type learner struct {
	side
	regrets, intent []float64
	played, average []float64 // in sequence form; the average is not scaled
	utilities       []float64
}

func newLearner(s side, start []float64) *learner {
	n := len(start)
	return &learner{
		side: s, intent: s.intentOf(start), played: slices.Clone(start),
		regrets: make([]float64, n), average: make([]float64, n), utilities: make([]float64, n),
	}
}

// step updates the intent from the utilities. With keepsStart it first gives the regrets the shape of the
// intent, at the scale of each decision's own utilities, so that the step does not forget a warm start.
func (l *learner) step(keepsStart bool) {
	for _, d := range slices.Backward(l.decisions) {
		utilities, intent, regrets := actionsOf(l.utilities, d), actionsOf(l.intent, d), actionsOf(l.regrets, d)
		intended, sum := 0.0, 0.0
		for a, u := range utilities {
			intended += intent[a] * u
			sum += u
		}
		l.utilities[d.Parent] += l.least*sum + l.free(d)*intended
		if keepsStart {
			spread := slices.Max(utilities) - slices.Min(utilities)
			for a := range regrets {
				regrets[a] = spread * intent[a]
			}
		}
		mostPredicted := 0.0
		for a, u := range utilities {
			regrets[a] = max(regrets[a]+u-intended, 0)
			mostPredicted = max(mostPredicted, regrets[a]+u-intended)
		}
		if mostPredicted > 0 { // otherwise the intent is as good as any
			for a, u := range utilities {
				intent[a] = regrets[a] + u - intended
			}
			normalize(intent)
		}
	}
	l.play(l.played, l.intent)
}

// A run is one solve.
type run struct {
	game     *efg.Game
	sides    [2]side
	learners [2]*learner
	isWarm   bool
	best     efg.Result
	// markGap is the gap at markedAt, the last iteration by which it had fallen by a tenth.
	markGap  float64
	markedAt int
}

func (r *run) iterate() {
	r.best.Iterations++
	weight := float64(r.best.Iterations) * float64(r.best.Iterations)
	for player, l := range r.learners {
		r.game.Payoff.Mul64(player, l.utilities, r.learners[1-player].played, nil)
		l.step(r.isWarm && r.best.Iterations == 1)
		for i, x := range l.played {
			l.average[i] += weight * x
		}
	}
}

// measure keeps the iterate or the average, if either is the best so far.
func (r *run) measure() {
	first, second := r.learners[0], r.learners[1]
	for _, profile := range []efg.Profile{{first.played, second.played}, {first.average, second.average}} {
		played := efg.Profile{first.nearest(profile[0]), second.nearest(profile[1])}
		if bracket := prove(r.game, r.sides, played); bracket.Gap() < r.best.Gap() {
			r.best.Bracket = bracket
			r.best.Strategy = played
		}
	}
	if r.best.Gap() < 0.9*r.markGap {
		r.markGap = r.best.Gap()
		r.markedAt = r.best.Iterations
	}
}

// hasStalled reports that the gap has hardly fallen in the last nine tenths of a long solve.
func (r *run) hasStalled() bool { return r.best.Iterations > 10*max(r.markedAt, 10_000) }

// Solve implements efg.Method. Its bracket is that of Evaluate.
func (m Method) Solve(ctx context.Context, game *efg.Game, settings efg.Settings) (efg.Result, error) {
	if settings.Target <= 0 && settings.Iterations <= 0 {
		return efg.Result{}, errors.New("a solve needs a target or a number of iterations")
	}
	r, err := m.begin(game, settings.Start.Strategy)
	if err != nil {
		return efg.Result{}, err
	}
	limit := settings.Iterations
	if limit <= 0 {
		limit = math.MaxInt
	}
	for {
		if settings.Target > 0 {
			r.best.Converged = r.best.Exploitability() <= settings.Target
			r.best.Stalled = !r.best.Converged && settings.Iterations <= 0 && r.hasStalled()
		} else {
			r.best.Converged = r.best.Iterations == limit
		}
		if r.best.Converged || r.best.Stalled || r.best.Iterations == limit {
			return r.best, nil
		}
		if err := ctx.Err(); err != nil {
			return r.best, err
		}
		if settings.Checkpoint != nil && r.best.Iterations > 0 {
			settings.Checkpoint(r.best.Iterations, func() efg.Profile {
				return efg.Profile{slices.Clone(r.best.Strategy[0]), slices.Clone(r.best.Strategy[1])}
			})
		}
		// Measuring costs about six iterations.
		batch := min(max(10, r.best.Iterations/20), 500, limit-r.best.Iterations)
		for i := 0; i < batch && ctx.Err() == nil; i++ {
			r.iterate()
		}
		r.measure()
		if settings.Progress != nil {
			settings.Progress(efg.Progress{Iterations: r.best.Iterations, Gap: r.best.Gap()})
		}
	}
}

func (m Method) begin(game *efg.Game, start efg.Profile) (_ *run, err error) {
	if err := Fits(game, m.Least); err != nil {
		return nil, err
	}
	r := &run{game: game, sides: sidesOf(game, m.Least), isWarm: start[0] != nil, markGap: math.Inf(1)}
	if !r.isWarm {
		start = game.Uniform()
	}
	if r.best.Strategy, err = nearest(game, r.sides, start); err != nil {
		return nil, err
	}
	r.best.Bracket = prove(game, r.sides, r.best.Strategy)
	for player, s := range r.sides {
		r.learners[player] = newLearner(s, r.best.Strategy[player])
	}
	return r, nil
}
