package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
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
	// IsOutdone reports that Options.Out held a better solution of the same game, which was left in place.
	IsOutdone bool
	// IsCheckpoint marks the file of a solve under way, whose Result proves nothing.
	IsCheckpoint bool

	solver store.Solver
	saved  *store.Solution // nil if it is held
	held   store.Contents
}

// solutionOf returns an answer that is in memory, or that refers to the file of its strategy.
func solutionOf(a store.Answer) *Solution {
	m := a.Game.Model
	s := &Solution{Result: a.Result, Pot: m.Pot(), Betting: m.Betting(), solver: a.Solver, saved: a.Source}
	s.held = store.Contents{Name: s.source(), Game: a.Game, Strategy: a.Strategy}
	return s
}

// answer undoes solutionOf.
func (s *Solution) answer() (store.Answer, error) {
	game, err := s.outline()
	return store.Answer{Game: game, Strategy: s.held.Strategy, Source: s.saved, Solver: s.solver, Result: s.Result}, err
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

// gameFrom returns the game that begins at a line, or for "" the whole one.
func (s *Solution) gameFrom(ctx context.Context, line string) (*model.Game, error) {
	whole, err := s.outline()
	if err != nil || line == "" || whole.Poker == nil {
		return whole, err
	}
	play, err := s.Play(ctx)
	if err != nil {
		return nil, err
	}
	defer play.Close()
	endgame, err := play.Poker.WithContext(ctx).From(line)
	switch {
	case errors.Is(err, store.ErrDamaged) || err != nil && ctx.Err() != nil:
		return nil, play.blame(err)
	case err != nil:
		return nil, usage.Errorf("--from: %w", err)
	}
	options := whole.Model.Options()
	options.Betting = endgame.Betting
	options.Locks = endgame.Locks
	options.Shifts = nil
	m, err := model.FromSpot(&endgame.Spot, whole.Model.Name+" from "+line, options)
	if err != nil {
		return nil, err
	}
	return m.Outline(endgame.Betting.Chip.Amount(endgame.Stack))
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

// Evaluate works out again what the strategies prove, by exact best responses. It fails for a draft,
// which takes [Solution.Prove].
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
// Save fails if the file holds a better solution of the same game, which must be removed first.
func (s *Solution) Save(ctx context.Context, path string) error {
	if s.IsCheckpoint {
		return fmt.Errorf("%s is the checkpoint of a solve, and has no proof", s.Path)
	}
	answer, err := s.answer()
	if err != nil {
		return err
	}
	slot, err := store.ClaimFile(path, answer.Game, func(string) {})
	if err != nil {
		return err
	}
	defer slot.Close()
	better, err := slot.Put(ctx, answer)
	if better != nil {
		return errors.New(outdone(better, s.Pot))
	}
	return err
}

func outdone(better *store.Solution, pot float64) string {
	quality := "exploitable for " + better.Describe(better.Reached(), pot)
	if better.Draft > 0 {
		quality = "a draft with " + words.Count(better.Draft, "river")
	}
	return fmt.Sprintf("%s already holds a better solution of the same game, %s, and is left as it is", better.Path, quality)
}
