package drive

import (
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/warmstart"
)

func (s *solve) startMayAnswer() bool {
	return s.start.Strategy[0] != nil && !s.algorithm.Footprint.KeepsLast
}

// proveStart returns the result that answers with the start.
func (s *solve) proveStart() (result efg.Result) {
	for player, p := range s.game.Players {
		shape := vec.ShapeOf(p.Tree)
		result.Strategy[player] = vec.Get[float64](shape.Len())
		if s.inDouble {
			vec.RealizeAll(shape, result.Strategy[player], s.start.Strategy[player])
		} else {
			vec.RealizeCoarse(shape, result.Strategy[player], s.start.Strategy[player])
		}
		result.Scales[player] = slices.Clone(s.start.Scales[player])
	}
	s.judge(&result)
	return result
}

// tryStart proves the start, before any solver is set up: in a dense sweep most
// starts meet the target as they are.
func (s *solve) tryStart() (result efg.Result, ok bool) {
	if result = s.proveStart(); !result.Converged && !s.inDouble && s.isBeyondSingle(result) {
		vec.Put(&result.Strategy[0], &result.Strategy[1])
		s.inDouble = true
		result = s.proveStart()
	}
	if !result.Converged {
		s.startGap = result.Gap()
		vec.Put(&result.Strategy[0], &result.Strategy[1])
	} else if s.settings.Progress != nil {
		s.settings.Progress(efg.Progress{Gap: result.Gap()})
	}
	return result, result.Converged
}

// judgeStart drops what is of no use in a start that is optional.
func (s *solve) judgeStart() {
	if !s.start.IsOptional {
		return
	}
	uniformGap := s.prove(s.game.Uniform()).Gap()
	switch {
	case warmstart.Vectors.IsHarmful(s.startGap, uniformGap):
		s.start, s.startGap = efg.Start{}, 0
		s.inDouble = s.game.Precise
	case warmstart.Scales.IsHarmful(s.startGap, uniformGap):
		s.start.Scales = efg.Profile{}
	default:
		s.startWorth = iterationsToNarrow(uniformGap, s.startGap)
	}
}

// isBeyondSingle reports that a result's gap is little more than the rounding of float32.
func (s *solve) isBeyondSingle(result efg.Result) bool {
	const units = 4
	r := s.newProver()
	defer r.Free()
	magnitudes := r.Magnitudes(result.Strategy)
	return result.Gap() < units*vec.Epsilon[float32]()*(magnitudes[0]+magnitudes[1])
}

// noWorseThanStart returns the better of a result and the start of its turn.
func (s *solve) noWorseThanStart(result efg.Result) efg.Result {
	if !s.startMayAnswer() || result.Converged && s.settings.Target > 0 {
		return result
	}
	// Rounding a start for float32 can cost more than a fine solution has to spare.
	wasInDouble := s.inDouble
	s.inDouble = true
	start := s.proveStart()
	s.inDouble = wasInDouble
	if start.Gap() < result.Gap() {
		return start
	}
	return result
}

// noWorseThanFirstStart is noWorseThanStart, but it also counts a start that was passed over.
func (s *solve) noWorseThanFirstStart(result efg.Result) efg.Result {
	if s.start.Strategy[0] == nil {
		s.start = s.settings.Start
	}
	return s.noWorseThanStart(result)
}
