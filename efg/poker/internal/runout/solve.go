package runout

import (
	"context"
	"fmt"
	"math"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// Settings says where a solve starts and when it stops, as efg.Settings does.
type Settings struct {
	Method     Method
	Target     float64
	Iterations int
	Threads    int
	// MaxMemory, if positive, keeps the solve from going on in wider numbers, or from
	// keeping a copy of its best answer, if that would take more bytes than this.
	MaxMemory int64
	Start     []Source
	// Rival, if not nil, takes the place of Start if the rival has the smaller gap.
	Rival    []Source
	Progress func(efg.Progress)
	// Checkpoint is given the strategy as it stands after each iteration.
	Checkpoint func(iterations int, soFar *Strategy)

	// These are for measurements: a solve then starts on the real rivers, or in single precision at least.
	SkipsCoarse, SkipsHalf bool

	// predecessor, in place of Start, is a solved strategy of a plan that differs only in its locks. The
	// solve goes on in its memory.
	predecessor *Strategy
}

// A Result is the outcome of a solve.
type Result struct {
	Proof
	Strategy   *Strategy
	Iterations int
	Converged  bool
	// NeedsMemory, if positive, is the bytes that the solve lacked to go on.
	NeedsMemory int64
}

// A solve is the state that outlives a change of width.
type solve struct {
	*Plan
	ctx      context.Context
	settings Settings
	team     *pool.Team
	method   Method // that of the settings, until it stalls
	done     int
	// rounds is done, plus the iterations that a warm start stands for.
	rounds float64
	// coarseGap is the last gap on coarse rivers, until the real one has been measured.
	coarseGap float64
	best      bestSoFar
	err       error // from reading the start
}

// Solve runs until the settings stop it or rounding lets it get no closer. If ctx ends
// first, it returns the result so far, proved like any other, along with ctx's error.
func Solve(ctx context.Context, p *Plan, settings Settings) (Result, error) {
	s := &solve{Plan: p, ctx: ctx, settings: settings, team: pool.New(settings.Threads), method: settings.Method}
	s.best = bestSoFar{startGap: math.Inf(1), leastGap: math.Inf(1), gap: math.Inf(1)}
	defer s.team.Close()
	if s.isBetterOffCold() {
		s.settings.Start, s.settings.Rival = nil, nil
	}
	var result Result
	var err error
	switch p.firstWidth(settings) {
	case Half:
		result, err = startIn(s, inHalf)
	case Single:
		result, err = startIn(s, inSingle)
	default:
		result, err = startIn(s, inDouble)
	}
	if err != nil || result.Converged {
		return result, err
	}
	if math.IsNaN(result.Gap()) {
		return result, fmt.Errorf("the gap is not a number after %d iterations", s.done)
	}
	return result, ctx.Err()
}

func startIn[T vec.Float, S street.Stored](s *solve, run func(*phase[T, S]) (Result, error)) (Result, error) {
	p, err := begin[T, S](s)
	if err != nil {
		return Result{}, err
	}
	return run(p)
}

func inHalf(p *phase[float32, uint16]) (Result, error)    { return runPhase(p, inSingle) }
func inSingle(p *phase[float32, float32]) (Result, error) { return runPhase(p, inDouble) }
func inDouble(p *phase[float64, float64]) (Result, error) {
	return runPhase[float64, float64, float64, float64](p, nil)
}

// runPhase iterates in one width, and hands over to the next if that runs out of digits.
func runPhase[T vec.Float, S street.Stored, U vec.Float, W street.Stored](
	p *phase[T, S], next func(*phase[U, W]) (Result, error),
) (Result, error) {
	result, outOfDigits := p.iterate()
	var lacking int64
	if outOfDigits && next != nil {
		if lacking = p.widenMemory(widthOf[W](), p.settings); p.settings.fits(lacking) {
			if !p.settings.fits(lacking + p.best.bytes) {
				p.best.drop()
			}
			return next(widen[U, W](p))
		}
	}
	result, err := p.conclude(result)
	result.NeedsMemory = lacking
	return result, err
}

func (s *Settings) fits(bytes int64) bool { return s.MaxMemory <= 0 || bytes <= s.MaxMemory }

func (s *solve) report(gap float64) {
	if s.settings.Progress != nil {
		s.settings.Progress(efg.Progress{Iterations: s.done, Gap: gap})
	}
}

func (s *solve) capped() bool { return s.settings.Iterations > 0 && s.done >= s.settings.Iterations }

func (s *solve) interrupted() bool { return s.ctx.Err() != nil }

func (s *solve) isWarm() bool { return len(s.settings.Start) > 0 || s.settings.predecessor != nil }
