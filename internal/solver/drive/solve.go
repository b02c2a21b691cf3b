package drive

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/runner"
)

// teamEntries is the least length of the two vectors together for which a second
// thread saves more time than synchronizing with it costs.
const teamEntries = 1 << 16

// singleMargin keeps a float32 solve a little inside its target, so that the
// rounding of its estimate rarely lets the proof fail.
const singleMargin = 0.998

// A solve is the state that outlives a change of precision.
type solve struct {
	ctx      context.Context
	game     *efg.Game
	settings efg.Settings
	team     *pool.Team
	done     int
	startGap float64
	resumed  bool
}

// Solve implements efg.Method for an algorithm.
func Solve(ctx context.Context, game *efg.Game, settings efg.Settings, algorithm Algorithm) (efg.Result, error) {
	if err := validate(game, settings); err != nil {
		return efg.Result{}, err
	}
	s := &solve{ctx: ctx, game: game, settings: settings, team: pool.Serial}
	if pool.Threads(settings.Threads) > 1 && game.Players[0].Tree.Len()+game.Players[1].Tree.Len() >= teamEntries {
		s.team = pool.New(settings.Threads)
		defer s.team.Close()
	}
	start := settings.Start
	if algorithm.TryStart && settings.Target > 0 && start.Strategy[0] != nil {
		if result, ok := s.tryStart(); ok {
			return result, nil
		}
	}
	var singleState [][]float32
	if !game.Precise {
		single := begin(s, start, game.Payoff.Mul32, algorithm.Single)
		if single.iterate() == atPrecisionLimit {
			singleState, s.resumed = single.solver.State(), true
			single.solver.Close()
		} else {
			result := single.conclude()
			if result.Converged || s.interrupted() || !single.reached {
				return result, s.err(result)
			}
			start, s.startGap = efg.Start{Strategy: result.Strategy, Scales: result.Scales}, result.Gap()
		}
	}
	double := begin(s, start, game.Payoff.Mul64, algorithm.Double)
	if s.resumed {
		for i, v := range double.solver.State() {
			vec.Convert(v, singleState[i])
		}
	}
	double.iterate()
	result := double.conclude()
	return result, s.err(result)
}

// tryStart proves the start, before any solver is set up: in a dense sweep most
// starts meet the target as they are.
func (s *solve) tryStart() (result efg.Result, ok bool) {
	for player, p := range s.game.Players {
		shape := vec.ShapeOf(p.Tree)
		result.Strategy[player] = vec.Get[float64](shape.Len())
		if s.game.Precise {
			vec.RealizeAll(shape, result.Strategy[player], s.settings.Start.Strategy[player])
		} else {
			vec.RealizeCoarse(shape, result.Strategy[player], s.settings.Start.Strategy[player])
		}
		result.Scales[player] = slices.Clone(s.settings.Start.Scales[player])
	}
	result.Bracket = s.prove(result.Strategy)
	if result.Converged = result.Exploitability() <= s.settings.Target; !result.Converged {
		s.startGap = result.Gap()
		vec.Put(&result.Strategy[0], &result.Strategy[1])
	} else if s.settings.Progress != nil {
		s.settings.Progress(efg.Progress{Gap: result.Gap()})
	}
	return result, result.Converged
}

// newRunner returns a runner for the game, on the solve's threads.
func newRunner[T vec.Float](s *solve, mul func(player int, dst, src []T, workers efg.Workers)) *runner.Runner[T] {
	players := &s.game.Players
	shapes := [2]*vec.Shape{vec.ShapeOf(players[0].Tree), vec.ShapeOf(players[1].Tree)}
	r := runner.New(shapes, func(player int, dst, src []T) { mul(player, dst, src, s.team) }, s.game.Payoff.MulBound, s.team)
	for i, p := range players {
		r.SetPrior(i, p.Weights, p.Overlap)
	}
	return r
}

// prove returns the bracket of a profile that meets the flow constraints.
func (s *solve) prove(profile efg.Profile) (b efg.Bracket) {
	r := newRunner(s, s.game.Payoff.Mul64)
	defer r.Free()
	b.Value, b.Lower, b.Upper = runner.Prove(r, profile)
	return b
}

func validate(game *efg.Game, s efg.Settings) error {
	if err := game.Validate(); err != nil {
		return err
	}
	switch {
	case !(s.Target >= 0) || math.IsInf(s.Target, 0):
		return fmt.Errorf("the target is %v, want a finite number from 0 up", s.Target)
	case s.Iterations < 0 || s.Threads < 0:
		return fmt.Errorf("the settings ask for %d iterations on %d threads", s.Iterations, s.Threads)
	case s.Target == 0 && s.Iterations == 0:
		return errors.New("the settings need a target or a number of iterations")
	}
	warm, scaled := s.Start.Strategy[0] != nil || s.Start.Strategy[1] != nil, s.Start.Scales[0] != nil || s.Start.Scales[1] != nil
	for i, p := range game.Players {
		if warm && len(s.Start.Strategy[i]) != p.Tree.Len() || scaled && len(s.Start.Scales[i]) != p.Tree.Sequences() {
			return fmt.Errorf("the start does not fit player %d's treeplex", i)
		}
		if slices.ContainsFunc(s.Start.Scales[i], func(v float64) bool { return !(v > 0) || math.IsInf(v, 0) }) {
			return fmt.Errorf("player %d's scales are not all positive and finite", i)
		}
	}
	return nil
}

func (s *solve) capped() bool { return s.settings.Iterations > 0 && s.done >= s.settings.Iterations }

func (s *solve) interrupted() bool { return s.capped() || s.ctx.Err() != nil }

func (s *solve) err(result efg.Result) error {
	switch {
	case result.Converged:
		return nil
	case math.IsNaN(result.Gap()):
		return errors.New("the gap is not a number: the start is not finite, or the payoffs overflow")
	}
	return s.ctx.Err()
}
