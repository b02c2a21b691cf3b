package runout

import (
	"context"
	"math"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A phase is the part of a solve that runs in one width.
type phase[T vec.Float, S street.Stored] struct {
	*solve
	learner *traversal[T, S]
}

// begin returns the first phase of a solve, at its start. It has no regrets yet,
// since a warm start may need none.
func begin[T vec.Float, S street.Stored](s *solve) (*phase[T, S], error) {
	average := newRowStore[S](s.Plan, averageRows)
	if len(s.settings.Start) > 0 {
		if err := average.blend(s.ctx, s.Plan, s.settings.Start, s.team); err != nil {
			return nil, err
		}
	}
	return &phase[T, S]{s, newTraversal[T](s.Plan, nil, average, s.team)}, nil
}

// makeRegrets readies the first iteration.
func (p *phase[T, S]) makeRegrets() {
	p.learner.regrets = newRowStore[S](p.Plan, regretRows)
	if len(p.settings.Start) > 0 {
		p.learner.sources = p.settings.Start
		p.learner.pass(seeding, 0, 0)
		p.learner.pass(seeding, 1, 0)
		p.rounds = warmRounds
	}
}

// widen returns a phase that goes on from p in a wider type.
func widen[U vec.Float, W street.Stored, T vec.Float, S street.Stored](p *phase[T, S]) *phase[U, W] {
	p.learner.free()
	regrets := widened(p.Plan, p.learner.regrets, regretRows, func(r S) W { return W(street.LoadRegret[float64](r)) })
	average := widened(p.Plan, p.learner.average, averageRows, func(total S) W { return W(float64(total) / street.Unit[S]()) })
	vec.Trim()
	return &phase[U, W]{p.solve, newTraversal[U](p.Plan, regrets, average, p.team)}
}

// The parameters of discounted CFR (Brown and Sandholm, 2019). After t iterations a
// positive regret is multiplied by t^α/(t^α + 1), and iteration t weighs about t^γ.
const (
	alpha          = 1.5
	negativeFactor = 0.5
	gamma          = 3
)

// step runs one iteration of discounted CFR.
func (p *phase[T, S]) step() {
	const goldenRatio = 0.6180339887498949 // its multiples spread most evenly over [0, 1)
	if p.learner.regrets == nil {
		p.makeRegrets()
	}
	grown := math.Pow(p.rounds, alpha)
	_, dither := math.Modf(float64(p.done) * goldenRatio)
	p.learner.rule = street.NewRule[T, S](grown/(grown+1), negativeFactor, dither)
	share := 1 - math.Pow(p.rounds/(p.rounds+1), gamma+1)
	for player := range 2 {
		p.learner.pass(learning, player, T(share))
	}
	p.rounds++
	p.done++
}

// gap estimates the duality gap of the average.
func (p *phase[T, S]) gap() float64 {
	return p.learner.pass(responding, 0, 0) + p.learner.pass(responding, 1, 0)
}

// iterate runs until the target is proved, or something else ends the phase. The
// result has a Strategy only in the first case.
func (p *phase[T, S]) iterate() (result Result, outOfDigits bool) {
	goal := 2 * (p.settings.Target - p.allowance())
	schedule, began, interrupted := checkSchedule{goal: goal}, p.done, p.interrupted
	for until := began + p.firstRun(); ; until = began + schedule.next() {
		for p.done < until && !p.capped() {
			if p.step(); p.interrupted() {
				return result, false
			}
			// From the second iteration on there is a strategy to hand out.
			p.learner.abandon = interrupted
		}
		gap := p.gap()
		if p.interrupted() || gap != gap {
			return result, false
		}
		if p.settings.Progress != nil {
			p.settings.Progress(efg.Progress{Iterations: p.done, Gap: gap})
		}
		if p.capped() {
			return result, false
		}
		if p.settings.Target > 0 && gap <= goal {
			if result = p.prove(); result.Converged {
				return result, false
			}
			gap, result = result.Gap(), Result{}
		}
		if schedule.record(p.done-began, gap); p.done > began && p.isOutOfDigits(&schedule, gap) {
			return result, true
		}
	}
}

// firstRun returns the iterations before a phase's first check. A warm start may
// meet the target as it is.
func (s *solve) firstRun() int {
	if s.done == 0 && len(s.settings.Start) > 0 && s.settings.Target > 0 {
		return 0
	}
	return firstCheck
}

// isOutOfDigits reports whether rounding is what keeps the gap from falling.
func (p *phase[T, S]) isOutOfDigits(schedule *checkSchedule, gap float64) bool {
	const (
		halfIterations = 2000 // see regretBound
		// A stall in float32 counts only if the gap is within so many roundings.
		singleNoise = 1000
	)
	switch hasTarget := p.settings.Target > 0; widthOf[S]() {
	case Half:
		return p.done >= halfIterations || hasTarget && schedule.hasStalled(500)
	case Single:
		return hasTarget && gap < singleNoise*vec.Epsilon[float32]()*p.deepest/p.deck.CompatibleChance && schedule.hasStalled(1000)
	default:
		return hasTarget && (gap < p.allowance() && schedule.goal < gap || schedule.hasStalled(50_000))
	}
}

func (s *solve) interrupted() bool { return s.ctx.Err() != nil }

func (p *phase[T, S]) prove() Result {
	result := Result{Iterations: p.done, Strategy: &Strategy{Plan: p.Plan, totals: p.learner.average, Streets: len(p.streets)}}
	result.Bracket, result.Strategy.later, _ = p.learner.average.prove(context.Background(), p.Plan, p.team) // only a context can fail it
	if p.settings.Target > 0 {
		result.Converged = result.Exploitability() <= p.settings.Target
	} else {
		result.Converged = p.capped() && !math.IsNaN(result.Gap())
	}
	return result
}

// conclude frees all but the average, and proves that unless the result has.
func (p *phase[T, S]) conclude(result Result) Result {
	p.learner.free()
	for player := 0; player < 2 && p.learner.regrets != nil; player++ {
		p.learner.regrets.release(player)
	}
	if result.Strategy != nil {
		return result
	}
	proved := p.prove()
	proved.NeedsMemory = result.NeedsMemory
	return proved
}
