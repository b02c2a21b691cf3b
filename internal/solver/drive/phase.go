package drive

import (
	"math"
	"unsafe"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A phase is the part of a solve that runs one algorithm in one precision.
type phase[T vec.Float] struct {
	*solve
	run           *Run[T]
	solver        Solver[T]
	stallDetector stallDetector
	goal          float64 // the gap at which to stop, or zero
	reached       bool    // the goal, by an estimate that is not yet proven

	checked      [2][]T // the better of the solver's candidates at the last check
	isRivalAhead bool

	keepsBest bool
	best      [2][]T // a copy of the answer that had the least gap, or nil
	bestGap   float64
	// soFar is nil if nobody takes checkpoints, or there is no memory for one.
	soFar func() efg.Profile
}

func begin[T vec.Float](s *solve, mul func(int, []T, []T, efg.Workers), newSolver func(*Run[T]) Solver[T]) *phase[T] {
	run := &Run[T]{Game: s.game, Start: s.start, StartGap: s.startGap, Resumed: s.resumed, Done: s.done}
	run.Runner = newRunner(s, func(player int, dst, src []T) { mul(player, dst, src, s.team) })
	if s.algorithm.TakesBundles && s.bundled != nil {
		run.Bundles = bundle.NewRunner[T](s.bundled, s.team)
	}
	p := &phase[T]{solve: s, run: run, goal: 2 * s.settings.Target, solver: newSolver(run), bestGap: math.Inf(1)}
	if vec.Single[T]() {
		p.goal *= singleMargin
	}
	p.stallDetector = newStallDetector(vec.Epsilon[T](), s.done, s.takesTurns)
	footprint, entryBytes := s.algorithm.Footprint, int(unsafe.Sizeof(T(0)))
	if run.Bundles != nil {
		footprint = footprint.InBundles()
	}
	if p.keepsBest = !footprint.KeepsLast && s.fits(footprint.WithBest(), entryBytes, 0); p.keepsBest {
		footprint = footprint.WithBest()
	}
	if s.settings.Checkpoint != nil && s.fits(footprint, entryBytes, ProofMemory(s.entries())) {
		p.soFar = func() efg.Profile { return p.run.InFloat64(p.answer()) }
	}
	return p
}

// iterate runs the solver until the phase ends, and returns the reason.
func (p *phase[T]) iterate() status {
	for {
		p.advance()
		gap := p.check()
		if p.settings.Progress != nil {
			p.settings.Progress(efg.Progress{Iterations: p.done, Gap: gap})
		}
		if p.reached {
			p.best = [2][]T{}
		}
		if p.reached || math.IsNaN(gap) {
			return finished
		}
		p.remember(gap)
		if p.soFar != nil && !p.interrupted() {
			p.settings.Checkpoint(p.done, p.soFar)
		}
		p.finishExactly()
		if p.exact.Converged {
			return finished
		}
		v := p.stallDetector.update(p.done, gap, p.magnitudes)
		if p.run.Bundles != nil && vec.Single[T]() && p.stallDetector.nearsRounding(gap, p.goal) {
			v = atPrecisionLimit
		}
		p.solver.Observe(p.done, gap)
		// With no target every iteration runs, whatever comes of it.
		givesUp := p.goal > 0 && p.settings.Iterations == 0
		switch {
		case p.interrupted():
			return finished
		case v == stalled && (p.takesTurns || givesUp):
			return stalled
		case v == atPrecisionLimit && (vec.Single[T]() || p.goal > 0):
			return atPrecisionLimit
		}
	}
}

// remember copies the solver's answer if it is the best.
func (p *phase[T]) remember(gap float64) {
	if !p.keepsBest || gap >= p.bestGap {
		return
	}
	p.bestGap = gap
	if p.best[0] == nil {
		p.best = p.run.Vectors()
	}
	copy(p.best[0], p.checked[0])
	copy(p.best[1], p.checked[1])
}

// inheritBest takes over the best answer in float32, and measures it afresh.
func (p *phase[T]) inheritBest(best [2][]float32) {
	if best[0] == nil || !p.keepsBest {
		return
	}
	p.best = p.run.Vectors()
	vec.Convert(p.best[0], best[0])
	vec.Convert(p.best[1], best[1])
	scratch := vec.Get[T](p.run.MaxLen())
	defer vec.Put(&scratch)
	lower, upper := p.run.bounds(p.best, scratch)
	p.bestGap = upper - lower
}

// answer returns the best profile that the phase still has.
func (p *phase[T]) answer() [2][]T {
	if p.best[0] != nil {
		return p.best
	}
	if p.isRivalAhead {
		return p.checked
	}
	profile, _ := p.solver.Answer()
	return profile
}

func (p *phase[T]) advance() {
	remaining := p.solver.Interval(p.done)
	if p.settings.Iterations > 0 {
		remaining = min(remaining, p.settings.Iterations-p.done)
	}
	for remaining > 0 {
		remaining--
		if p.ctx.Err() != nil {
			remaining = 0
		}
		p.done++
		p.solver.Step(p.done, remaining)
	}
}

// check estimates the gap of the solver's answer.
func (p *phase[T]) check() (gap float64) {
	profile, scratch := p.solver.Answer()
	for player, x := range profile {
		p.run.Realize(player, x, x)
	}
	lower, upper := p.run.bounds(profile, scratch)
	p.checked, p.isRivalAhead = profile, false
	if rival, ok := p.solver.(Rival[T]); ok {
		if low, high := p.run.bounds(rival.Alternative(), scratch); high-low < upper-lower {
			p.checked, p.isRivalAhead = rival.Alternative(), true
			lower, upper = low, high
		}
	}
	gap = upper - lower
	if p.goal > 0 && gap <= p.goal {
		if !vec.Single[T]() {
			p.run.inOwnOrder(p.checked, func(profile [2][]T) { lower, upper = p.run.Widen(lower, upper, profile) })
		}
		p.reached = upper-lower <= p.goal
	}
	return gap
}

func (p *phase[T]) magnitudes() float64 {
	var magnitudes [2]float64
	p.run.inOwnOrder(p.checked, func(profile [2][]T) { magnitudes = p.run.Magnitudes(profile) })
	return magnitudes[0] + magnitudes[1]
}

// conclude proves the answer. It frees the solver first, so that the float64
// vectors of the proof take its place instead of adding to the peak.
func (p *phase[T]) conclude() (result efg.Result) {
	profile := p.answer()
	p.solver.Finish(&result)
	p.solver.Close()
	p.solver = nil
	p.run.release(profile)
	p.run.free()
	vec.Trim()
	result.Strategy = p.run.InFloat64(profile)
	p.run.release([2][]T{})
	vec.Trim()
	p.judge(&result)
	if p.exact.Strategy[0] != nil && p.exact.Gap() < result.Gap() {
		result.Strategy = p.exact.Strategy
		p.judge(&result)
	}
	return result
}
