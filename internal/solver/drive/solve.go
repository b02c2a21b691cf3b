package drive

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/runner"
)

// teamEntries is the least length of the two vectors together for which a second
// thread saves more time than synchronizing with it costs.
const teamEntries = 1 << 16

// collectedEntries is the size of a game in bundles from which building and reducing it leave much garbage.
const collectedEntries = 1 << 18

// singleMargin keeps a float32 solve a little inside its target, so that the
// rounding of its estimate rarely lets the proof fail.
const singleMargin = 0.998

// A solve is the state that outlives a change of precision or of algorithm.
type solve struct {
	ctx        context.Context
	game       *efg.Game
	settings   efg.Settings
	team       *pool.Team
	takesTurns bool
	done       int
	inDouble   bool
	isReduced  bool         // the game has already lost its dominated actions
	bundled    *bundle.Game // nil if the game is solved in its own order
	finish

	// The turn under way.
	algorithm Algorithm
	start     efg.Start
	startGap  float64 // zero if it is not known
	resumed   bool
}

// Solve implements efg.Method. If it is given several algorithms, each hands over to
// the next when it stalls, and the next starts afresh from the best answer so far.
// The turns grow longer without bound, so the solve converges if any of them does.
func Solve(ctx context.Context, game *efg.Game, settings efg.Settings,
	algorithms ...func() Algorithm) (efg.Result, error) {
	if err := validate(game, settings); err != nil {
		return efg.Result{}, err
	}
	s := newSolve(ctx, game, settings, algorithms)
	result := s.run(algorithms)
	return result, s.err(result)
}

func newSolve(ctx context.Context, game *efg.Game, settings efg.Settings, algorithms []func() Algorithm) *solve {
	return &solve{
		ctx: ctx, game: game, settings: settings, team: pool.Serial,
		takesTurns: len(algorithms) > 1, inDouble: game.Precise, algorithm: algorithms[0](), start: settings.Start,
	}
}

func (s *solve) run(algorithms []func() Algorithm) efg.Result {
	s.startTeam(s.game.Players[0].Tree.Len() + s.game.Players[1].Tree.Len())
	defer func() { s.team.Close() }()
	if s.startMayAnswer() && s.settings.Target > 0 {
		if result, ok := s.tryStart(); ok {
			return result
		}
		s.judgeStart()
	}
	if result, ok := s.solveReduced(algorithms); ok {
		return result
	}
	s.layOut()
	if result, ok := s.finishStart(); ok {
		return result
	}
	for turn := 1; ; turn++ {
		result, status := s.takeTurn()
		if turn == 1 {
			result = s.noWorseThanFirstStart(result)
		} else {
			result = s.noWorseThanStart(result)
		}
		if status != stalled || !s.takesTurns || result.Converged {
			result.Stalled = status == stalled && !result.Converged
			return result
		}
		s.algorithm = algorithms[turn%len(algorithms)]()
		s.start, s.startGap = efg.Start{Strategy: result.Strategy}, result.Gap()
	}
}

// startTeam starts the threads, if a pass over so many entries gains from them.
func (s *solve) startTeam(entries int) {
	if s.team == pool.Serial && pool.Threads(s.settings.Threads) > 1 && entries >= teamEntries {
		s.team = pool.New(s.settings.Threads)
	}
}

// layOut puts the game in bundles, if it suits them.
func (s *solve) layOut() {
	if !s.algorithm.TakesBundles {
		return
	}
	s.bundled = bundle.NewGame(s.game)
	if s.bundled == nil {
		return
	}
	s.startTeam(s.bundled.Size())
	if s.bundled.Size() >= collectedEntries {
		vec.Collect()
	}
}

// takeTurn runs the algorithm in float32 as far as that goes, and then in float64.
func (s *solve) takeTurn() (efg.Result, status) {
	var single *phase[float32]
	if !s.inDouble {
		single = begin(s, s.game.Payoff.Mul32, s.algorithm.Single)
		status := single.iterate()
		s.resumed = status == atPrecisionLimit
		if !s.resumed {
			result := single.conclude()
			if result.Converged || s.interrupted() || !single.reached {
				return result, status
			}
			s.start, s.startGap = efg.Start{Strategy: result.Strategy, Scales: result.Scales}, result.Gap()
		}
	}
	s.inDouble = true
	var state [][]float32
	if s.resumed {
		state = single.solver.State()
		single.solver.Close()
		single.run.free()
	}
	double := begin(s, s.game.Payoff.Mul64, s.algorithm.Double)
	if s.resumed {
		for i, v := range double.solver.State() {
			vec.Convert(v, state[i])
		}
		double.inheritBest(single.best)
		s.resumed = false
	}
	status := double.iterate()
	return double.conclude(), status
}

// judge completes a result that has a strategy.
func (s *solve) judge(result *efg.Result) {
	result.Bracket = s.prove(result.Strategy)
	result.Iterations = s.done
	if s.settings.Target > 0 {
		result.Converged = result.Exploitability() <= s.settings.Target
	} else {
		result.Converged = s.capped() && !math.IsNaN(result.Gap())
	}
}

// fits reports whether the settings have room for a footprint whose numbers take entryBytes each,
// and for more bytes beside it.
func (s *solve) fits(f Footprint, entryBytes int, more int64) bool {
	return s.settings.MaxMemory <= 0 || f.Memory(s.entries(), entryBytes)+more <= s.settings.MaxMemory
}

func (s *solve) entries() [2]int64 {
	return [2]int64{int64(s.game.Players[0].Tree.Len()), int64(s.game.Players[1].Tree.Len())}
}

// newRunner returns a runner for the game, on the solve's threads.
func newRunner[T vec.Float](s *solve, mul runner.Product[T]) *runner.Runner[T] {
	players := &s.game.Players
	shapes := [2]*vec.Shape{vec.ShapeOf(players[0].Tree), vec.ShapeOf(players[1].Tree)}
	r := runner.New(shapes, mul, s.game.Payoff.MulBound, s.team)
	for i, p := range players {
		r.SetPrior(i, p.Weights, p.Overlap)
	}
	return r
}

func (s *solve) newProver() *runner.Runner[float64] {
	return newRunner(s, runner.ProofProduct[efg.Workers](s.game.Payoff, s.team))
}

// prove returns the bracket of a profile that meets the flow constraints.
func (s *solve) prove(profile efg.Profile) (b efg.Bracket) {
	r := s.newProver()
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
	warm := s.Start.Strategy[0] != nil || s.Start.Strategy[1] != nil
	scaled := s.Start.Scales[0] != nil || s.Start.Scales[1] != nil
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
