package drive

import (
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A phase is the part of a solve that runs in one precision.
type phase[T vec.Float] struct {
	*solve
	run           *Run[T]
	solver        Solver[T]
	stallDetector stallDetector
	goal          float64 // the gap at which to stop, or zero
	reached       bool    // the goal, by an estimate that is not yet proven
}

func begin[T vec.Float](s *solve, start efg.Start, mul func(int, []T, []T, efg.Workers), newSolver func(*Run[T]) Solver[T]) *phase[T] {
	run := &Run[T]{Runner: newRunner(s, mul), Game: s.game, Start: start, StartGap: s.startGap, Resumed: s.resumed, Done: s.done}
	goal := 2 * s.settings.Target
	if vec.Single[T]() {
		goal *= singleMargin
	}
	return &phase[T]{solve: s, run: run, goal: goal, solver: newSolver(run), stallDetector: newStallDetector(vec.Epsilon[T](), s.done)}
}

// iterate runs the solver until the phase ends, and returns the reason.
func (p *phase[T]) iterate() status {
	for {
		p.advance()
		gap := p.check()
		if p.settings.Progress != nil {
			p.settings.Progress(efg.Progress{Iterations: p.done, Gap: gap})
		}
		if p.reached || gap != gap {
			return finished
		}
		v := p.stallDetector.update(p.done, gap, p.magnitudes)
		p.solver.Observe(p.done, gap)
		// With no target every iteration runs, whatever comes of it.
		switch {
		case p.interrupted(), v == stalled && p.goal > 0 && p.settings.Iterations == 0:
			return finished
		case v == atPrecisionLimit && (vec.Single[T]() || p.goal > 0):
			return v
		}
	}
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
	_, lower, upper := p.run.Estimate(profile, scratch)
	gap = upper - lower
	if p.goal > 0 && gap <= p.goal {
		if !vec.Single[T]() {
			lower, upper = p.run.Widen(lower, upper, profile)
		}
		p.reached = upper-lower <= p.goal
	}
	return gap
}

func (p *phase[T]) magnitudes() float64 {
	profile, _ := p.solver.Answer()
	magnitudes := p.run.Magnitudes(profile)
	return magnitudes[0] + magnitudes[1]
}

// conclude proves the answer. It frees the solver first, so that the float64
// vectors of the proof take its place instead of adding to the peak.
func (p *phase[T]) conclude() efg.Result {
	result := efg.Result{Iterations: p.done}
	profile, _ := p.solver.Answer()
	p.solver.Finish(&result)
	p.solver.Close()
	p.solver = nil
	p.run.release(profile)
	p.run.Free()
	vec.Trim()
	for player, x := range profile {
		result.Strategy[player] = vec.Get[float64](p.run.Shapes[player].Len())
		vec.Convert(result.Strategy[player], x)
	}
	p.run.release([2][]T{})
	vec.Trim()
	result.Bracket = p.prove(result.Strategy)
	if p.settings.Target > 0 {
		result.Converged = result.Exploitability() <= p.settings.Target
	} else {
		result.Converged = p.capped() && result.Gap() == result.Gap()
	}
	return result
}
