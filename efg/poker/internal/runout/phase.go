package runout

import (
	"context"
	"math"

	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A phase is the part of a solve that runs in one width.
type phase[T vec.Float, S street.Stored] struct {
	*solve
	learner *traversal[T, S]
	// live is what a checkpoint is offered.
	live       Strategy
	checkpoint coarseCheckpoint
}

func newPhase[T vec.Float, S street.Stored](s *solve, regrets, average rowStore[S]) *phase[T, S] {
	learner := newTraversal[T](s.Plan, s.settings.Method, regrets, average, s.team)
	if s.reusesCorrections(s.method) {
		learner.lastCorrections = newLastCorrections[T](s.Plan)
	}
	p := &phase[T, S]{solve: s, learner: learner}
	p.live.makeReady = p.refineForCheckpoint
	return p
}

// begin returns the first phase of a solve, at its start. It has no regrets yet,
// since a warm start may need none.
func begin[T vec.Float, S street.Stored](s *solve) (*phase[T, S], error) {
	if before := s.settings.predecessor; before != nil {
		return newPhase[T](s, nil, before.totals.(rowStore[S])), nil
	}
	average := newRowStore[S](s.Plan, averageRows)
	if s.isWarm() {
		if err := average.blend(s.ctx, s.Plan, s.settings.Start, s.team); err != nil {
			return nil, err
		}
	}
	p := newPhase[T](s, nil, average)
	if s.settings.Rival == nil {
		return p, nil
	}
	gap := p.gap()
	if err := average.blend(s.ctx, s.Plan, s.settings.Rival, s.team); err != nil {
		return nil, err
	}
	if p.gap() < gap {
		s.settings.Start = s.settings.Rival
		return p, nil
	}
	return p, average.blend(s.ctx, s.Plan, s.settings.Start, s.team)
}

// widen returns a phase that goes on from p in a wider type.
func widen[U vec.Float, W street.Stored, T vec.Float, S street.Stored](p *phase[T, S]) *phase[U, W] {
	p.learner.free()
	widenRegret := func(regret S) W { return W(street.LoadRegret[float64](regret)) }
	widenTotal := func(total S) W { return W(float64(total) / street.Unit[S]()) }
	regrets := widened(p.Plan, p.learner.regrets, regretRows, widenRegret)
	average := widened(p.Plan, p.learner.average, averageRows, widenTotal)
	vec.Trim()
	return newPhase[U](p.solve, regrets, average)
}

// step runs one iteration of discounted CFR.
func (p *phase[T, S]) step() {
	const goldenRatio = 0.6180339887498949 // its multiples spread most evenly over [0, 1)
	_, dither := math.Modf(float64(p.done) * goldenRatio)
	for i := range p.streets {
		update := p.method.update(p.rounds, len(p.streets)-1-i)
		p.learner.rules[i] = street.NewRule[T, S](update, dither, p.constraints.Tremble)
	}
	share := 1 - math.Pow(p.rounds/(p.rounds+1), gamma+1)
	for player := range 2 {
		p.learner.pass(learning, player, T(share))
	}
	p.learner.iterations++
	p.rounds++
	p.done++
}

// gap estimates what the two best responses to the average gain together.
func (p *phase[T, S]) gap() (gap float64) {
	for player := range 2 {
		gap += p.learner.pass(responding, player, 0)
		if p.constraints.IsGeneralSum { // otherwise the two payoffs cancel
			gap -= p.learner.pass(following, player, 0)
		}
	}
	return gap
}

// iterate runs until the target is proved, or something else ends the phase. The
// result has a Strategy only in the first case.
func (p *phase[T, S]) iterate() (result Result, outOfDigits bool) {
	goal := 2 * (p.settings.Target - p.allowance())
	schedule, began := checkSchedule{goal: goal}, p.done
	for until := began + p.firstRun(); p.runUntil(until); until = began + schedule.next() {
		gap := p.gap()
		if p.interrupted() && p.done > 0 || math.IsNaN(gap) {
			break
		}
		p.report(gap)
		if p.capped() {
			break
		}
		if p.settings.Target > 0 && gap <= goal {
			proved := p.prove(p.learner.average)
			if proved.Converged {
				return proved, false
			}
			gap = proved.Gap()
		}
		p.remember(gap)
		if p.done == 0 {
			schedule.headStart = p.startRounds(gap)
		}
		if p.coarseGap > 0 { // what was learnt there is a warm start like any other
			p.rounds *= math.Pow(max(gap/p.coarseGap, 1), roundsPower)
			schedule, began = checkSchedule{goal: goal, headStart: p.rounds}, p.done
			p.coarseGap = 0
			p.best.leastGap = math.Inf(1) // since the gap may now rise for a while
		}
		schedule.checks = append(schedule.checks, check{p.done - began, gap})
		if p.done > began && p.isOutOfDigits(&schedule, gap) {
			return result, true
		}
		if schedule.hasStalled(methodPatience) {
			p.method = Plain
		}
	}
	return result, false
}

// methodPatience is the iterations of a phase after which a stall is blamed on the method.
const methodPatience = 300

// runUntil iterates until the count of iterations reaches done or the cap. It reports false
// if the solve is interrupted or cannot read its start.
func (p *phase[T, S]) runUntil(done int) bool {
	for p.done < done && !p.capped() {
		if p.interrupted() && (p.done > 0 || p.isWarm()) {
			return false
		}
		if p.learner.regrets == nil {
			if p.err = p.makeRegrets(); p.err != nil {
				return false
			}
			if p.learnCoarsely() {
				return !p.interrupted()
			}
		}
		p.advance()
	}
	return true
}

// advance runs an iteration, and offers a checkpoint.
func (p *phase[T, S]) advance() {
	p.step()
	if p.learner.abandon == nil { // now there is a strategy to hand out
		p.learner.abandon = p.interrupted
	}
	if p.settings.Checkpoint != nil && !p.interrupted() && !p.capped() {
		p.offerCheckpoint()
	}
}

// firstRun returns the iterations before a phase's first check. A warm start may
// meet the target as it is, and the answer must be no worse than it.
func (s *solve) firstRun() int {
	if s.done == 0 && s.isWarm() {
		return 0
	}
	return firstCheck
}

// halfIterations is the most that half precision has room for: see regretBound.
const halfIterations = 2000

// isOutOfDigits reports whether rounding is what keeps the gap from falling.
func (p *phase[T, S]) isOutOfDigits(schedule *checkSchedule, gap float64) bool {
	// A stall in wider numbers counts only if the gap is within this many roundings of a payoff.
	const noise = 1000
	isNoise := gap < noise*vec.Epsilon[T]()*p.deepest/p.deck.CompatibleChance
	hasTarget := p.settings.Target > 0
	switch widthOf[S]() {
	case Half:
		return p.rounds >= halfIterations || hasTarget && schedule.hasStalled(500)
	case Single:
		return hasTarget && isNoise && schedule.hasStalled(1000)
	}
	isUnprovable := schedule.goal < gap && gap < p.allowance()
	isNearAllowance := gap < 4*p.allowance()
	isStuck := (isNoise || isNearAllowance) && schedule.hasStalled(50_000)
	return hasTarget && (isUnprovable || isStuck)
}

// conclude proves the best answer, unless the result has one.
func (p *phase[T, S]) conclude(result Result) (Result, error) {
	p.learner.free()
	if result.Strategy != nil || p.err != nil {
		return result, p.err
	}
	return p.proveBest()
}

// prove returns the result that answers with an average.
func (p *phase[T, S]) prove(average totals) Result {
	strategy := new(p.strategy(average))
	result := Result{Iterations: p.done, Strategy: strategy}
	average.recordLocks(p.Plan)
	result.Proof, strategy.later, _ = average.prove(context.Background(), p.Plan, p.team) // only a context can fail it
	if p.done > 0 && average.width() == widthOf[S]() && result.Gap() > 0 {
		strategy.regrets, strategy.history = p.learner.regrets, history{p.rounds, result.Gap()}
	}
	if p.settings.Target > 0 {
		result.Converged = result.Exploitability() <= p.settings.Target
	} else {
		result.Converged = p.capped() && !math.IsNaN(result.Gap())
	}
	return result
}
