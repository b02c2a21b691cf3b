package drive

import (
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/solver/reduce"
)

// reducedMargin keeps the solve of a reduced game a little inside the target, since the proof for the whole
// game allows for more rounding.
const reducedMargin = 0.995

// solveReduced solves the game without its dominated actions, if it has many, and proves the answer in the
// whole game. If ok is false, the whole game is still to be solved, and the start is the best that is known.
func (s *solve) solveReduced(algorithms []func() Algorithm) (result efg.Result, ok bool) {
	if !s.algorithm.Reduces || s.settings.Target == 0 || s.isReduced {
		return result, false
	}
	reduction := reduce.Undominated(s.ctx, s.game)
	if reduction == nil {
		return result, false
	}
	inner := newSolve(s.ctx, reduction.Game, s.settingsFor(reduction), algorithms)
	inner.isReduced = true
	reduced := inner.run(algorithms)
	s.done = reduced.Iterations
	result.Strategy = reduction.Lift(reduced.Strategy)
	result.Scales = reduction.LiftScales(reduced.Scales)
	s.judge(&result)
	result = s.noWorseThanFirstStart(result)
	if result.Converged || !reduced.Converged || s.interrupted() {
		return result, true
	}
	s.start = efg.Start{Strategy: result.Strategy, Scales: result.Scales}
	s.startGap = result.Gap()
	s.startWorth = 0
	s.inDouble = true
	return result, false
}

func (s *solve) settingsFor(reduction *reduce.Reduction) efg.Settings {
	settings := s.settings
	settings.Target *= reducedMargin
	settings.Start = s.start
	settings.Start.Strategy = reduction.Select(s.start.Strategy)
	settings.Start.Scales = reduction.Select(s.start.Scales)
	if s.settings.Checkpoint != nil {
		settings.Checkpoint = func(iterations int, soFar func() efg.Profile) {
			s.settings.Checkpoint(iterations, func() efg.Profile { return reduction.Lift(soFar()) })
		}
	}
	return settings
}
