// Package job runs the solve of one game, alone or as a task of a sweep: it chooses the method,
// checks the memory, keeps the checkpoints, and finds what any locks cost.
package job

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/study/variant"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
)

// MaxThreads is the most threads that a solve may ask for.
const MaxThreads = 1024

// Options say how games are solved; see study.Options.
type Options struct {
	Target, Algo, Keep  string
	Iterations, Threads int
	Draft               int
	Tuning              map[string]string
	NoLockCost          bool
	Warn                func(message string)

	IsSaved bool // the solution will be written to a file
	// NeedsVectors reports that the work around the solve takes strategies as whole vectors.
	NeedsVectors bool
	// NeedsBoards reports that some game of the sweep has no sequence form.
	NeedsBoards bool
}

// A Solver is a method with its settings. It is safe for concurrent use.
type Solver struct {
	Algo     string
	Method   efg.Method   // nil if it has no form for whole vectors
	Settings efg.Settings // with the target of the game that the solver was made for
	Saved    store.Solver
	// LacksRoom reports that a sweep fits only if its solves take the least that they can.
	LacksRoom bool

	backend backend
	goal    target
	options Options

	mu             sync.Mutex
	unlockedProofs map[model.Identity]poker.Proof // see solveUnlocked
}

// A backend is one of the two ways to solve: over whole vectors, or by board.
type backend interface {
	// memory estimates the bytes that solving the game takes.
	memory(game *model.Game) int64
	// prepare returns the game in the form that solve takes.
	prepare(game *model.Game) (*model.Game, error)

	// These set a job's start: to the solution of a similar game, to one of its own game,
	// and to one of its own game only if that is better than the start that it has.
	warmStart(j *Job, similar *store.Contents) error
	resume(j *Job, own *store.Contents) error
	challenge(j *Job, own *store.Contents, exploitability float64) error

	// solve runs from the job's start, and offers the job its work so far.
	solve(ctx context.Context, j *Job, settings efg.Settings) (Outcome, error)
}

// NewSolver returns the solver for a game, which in a sweep is the largest.
func NewSolver(game *model.Game, o Options) (_ *Solver, err error) {
	s := &Solver{options: o, unlockedProofs: map[model.Identity]poker.Proof{}}
	if o.Iterations < 0 || o.Threads < 0 || o.Threads > MaxThreads {
		return nil, usage.Errorf("a solve cannot take %d iterations on %d threads", o.Iterations, o.Threads)
	}
	s.Settings.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	if o.Algo != "" {
		if s.Saved.Algo, err = words.OneOf(Algos...)(o.Algo); err != nil {
			return nil, usage.Invalid("algo", o.Algo, err)
		}
	}
	if game.Poker != nil {
		s.Saved.Engine = game.Model.Options().Engine.String()
	}
	if err := cmp.Or(s.setTarget(game.Model), s.setKeep(game.Model), s.setDraft(game.Model), s.choose(game)); err != nil {
		return nil, err
	}
	return s, s.setMethod()
}

func (s *Solver) setTarget(m *model.Model) (err error) {
	iterations := s.options.Iterations
	if text := s.options.Target; text == "" {
		s.goal = defaultTarget(m)
		iterations = cmp.Or(iterations, m.Asked.Iterations) // a file's cap goes with its own target
	} else if s.goal, err = parseTarget(text); err != nil {
		return usage.Invalid("target", text, err)
	}
	// The paper's methods have one rate for all payoffs, and could not get that close.
	s.goal.followsPlay = s.goal.followsPlay && !slices.Contains(variant.Algos, s.Saved.Algo)
	amount := s.goal.of(m)
	if amount == 0 && iterations == 0 {
		return usage.Errorf("--target 0 runs every iteration, so it needs --iterations")
	}
	s.Settings.Target, s.Settings.Iterations = amount, iterations
	s.Saved.Target, s.Saved.MaxIterations = amount, iterations
	return nil
}

// Target returns the exploitability that is asked for in a game.
func (s *Solver) Target(m *model.Model) float64 { return s.goal.of(m) }

// TargetPercent returns the target in percent, or 0 if it is an amount.
func (s *Solver) TargetPercent() float64 { return s.goal.percent }

func (s *Solver) setKeep(m *model.Model) error {
	if s.options.Keep == "" {
		return nil
	}
	cards, err := model.ParseStreet(s.options.Keep)
	switch street := model.StreetNames[cards]; {
	case err != nil:
		return usage.Invalid("keep", s.options.Keep, err)
	case m.Kind() != model.Poker:
		return usage.Errorf("--keep is for a poker spot, and %s is a general game", m.Name)
	case cards < m.Cards():
		return usage.Errorf("--keep %s would save nothing: the spot starts on the %s",
			street, model.StreetNames[m.Cards()])
	case !s.options.IsSaved:
		s.options.Warn("--keep has no effect without --out")
	case cards < model.RiverCards:
		s.Saved.Keep = street
	}
	return nil
}
