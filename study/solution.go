package study

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/job"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/study/record"
)

// A Solution is a solved game, in memory or in a file. It is safe for concurrent use.
type Solution struct {
	record.Result
	// Path is the file that it was opened from, or "" if it is in memory.
	Path string
	// Pot and Betting are those of a poker spot, and zero for a general game.
	Pot     float64
	Betting poker.Betting
	// Shortfall says why a solve that was not interrupted ended before its target. It is not saved.
	Shortfall string
	// IsCheckpoint marks the file of a solve under way, whose Result proves nothing.
	IsCheckpoint bool

	solver store.Solver
	saved  *store.Solution // nil if it is held
	held   store.Contents
}

func heldSolution(j *job.Job, solved job.Outcome, result record.Result) *Solution {
	s := &Solution{Result: result, Pot: j.Game.Model.Pot(), Betting: j.Game.Model.Betting(), solver: j.Saved}
	s.held = store.Contents{Name: s.source(), Game: j.Game, Strategy: solved.Strategy}
	return s
}

func savedSolution(saved *store.Solution, err error) (*Solution, error) {
	if err != nil {
		return nil, err
	}
	return &Solution{
		Result: saved.Result, Path: saved.Path, Pot: saved.Pot, Betting: saved.Betting, IsCheckpoint: saved.IsCheckpoint,
		solver: saved.Solver, saved: saved,
	}, nil
}

// Open reads the result in a saved file. The strategy is read as it is used.
func Open(path string) (*Solution, error) { return savedSolution(store.OpenFile(path)) }

// OpenTask is Open for one task of a sweep's folder, or for a file that must be of that task. The key
// needs only what tells the task from the others, and its Board may be the last card alone.
// warn may be nil.
func OpenTask(path string, key record.TaskKey, warn func(message string)) (*Solution, error) {
	board, err := poker.ParseBoard(key.Board)
	if key.Board == "" {
		board = nil
	} else if err != nil {
		return nil, usage.Invalid("board", key.Board, err)
	}
	choice := store.Choice{Stack: key.Stack, Board: board, Values: key.Vary}
	return savedSolution(choice.Exactly(path, Options{Warn: warn}.warn))
}

// source names the solution in messages.
func (s *Solution) source() string { return cmp.Or(s.Path, "the earlier solution") }

func (s *Solution) outline() (*model.Game, error) {
	if s.saved == nil {
		return s.held.Game, nil
	}
	return s.saved.Outline()
}

// contents must be closed.
func (s *Solution) contents(ctx context.Context) (*store.Contents, error) {
	if s.saved == nil {
		return new(s.held), nil
	}
	return s.saved.Open(ctx)
}

// Game returns the game that was solved.
func (s *Solution) Game() (*Game, error) {
	game, err := s.outline()
	if err != nil {
		return nil, err
	}
	return newGame(game), nil
}

// Evaluate works out again what the strategies prove, by exact best responses.
func (s *Solution) Evaluate(ctx context.Context) (record.Evaluation, error) {
	contents, err := s.contents(ctx)
	if err != nil {
		return record.Evaluation{}, err
	}
	defer contents.Close()
	e, err := contents.Game.Prove(ctx, contents.Strategy)
	if err != nil {
		return e, fmt.Errorf("%s: %w", s.source(), err)
	}
	e.Variant = s.Variant
	return e, nil
}

// Save writes the solution to a file that [Open] and the commands read. The file appears whole or not at all.
func (s *Solution) Save(ctx context.Context, path string) error {
	if s.IsCheckpoint {
		return fmt.Errorf("%s is the checkpoint of a solve, and has no proof", s.Path)
	}
	return atomicfile.Write(path, func(w io.Writer) error {
		contents, err := s.contents(ctx)
		if err != nil {
			return err
		}
		defer contents.Close() // before the file is replaced
		return new(store.Writer).Write(ctx, w, contents.Game, contents.Strategy, s.solver, s.Result)
	})
}
