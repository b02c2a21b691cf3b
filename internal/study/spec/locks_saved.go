package spec

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/boards"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/words"
)

// This file has the locks that come from a saved solution: those that it has, and those made of its play.

// inheritedLocks returns the locks of the base that still have a meaning, and the shifts among them.
func (s *Spec) inheritedLocks() (locks []poker.Lock, shifts []string) {
	base := s.Base.Model
	locks, shifts = base.Options().Locks, base.Options().Shifts
	if s.dropsLocks {
		return nil, nil
	}
	isHandByHand := func(lock poker.Lock) bool {
		return slices.ContainsFunc(lock.Probabilities, func(row []float64) bool { return len(row) > 1 })
	}
	if s.board == nil || boards.AreSame(s.board, base.Spot.Board) {
		if s.stack != 0 && s.stack != s.Base.Stack() && slices.ContainsFunc(locks, isHandByHand) {
			s.warnf("the saved locks hold the play of stack %s; --lock none drops them", textio.Amount(s.Base.Stack()))
		}
		return locks, shifts
	}
	kept := slices.DeleteFunc(slices.Clone(locks), isHandByHand)
	if dropped := len(locks) - len(kept); dropped > 0 {
		const advice = "to make such a lock again, solve this board, and lock from that solution"
		s.warnf("dropping %s that fixed each hand's play on %v, where the same cards are another hand; %s",
			words.Count(dropped, "saved lock"), base.Spot.Board, advice)
	}
	if slices.ContainsFunc(kept, func(lock poker.Lock) bool { return lock.Hands != nil }) {
		s.warnf("the saved locks name hands that were chosen on %v; --lock none drops them", base.Spot.Board)
	}
	if len(kept) == 0 {
		return nil, nil
	}
	return kept, nil
}

// An unfitLock is the error for a lock that cannot be made of one solution, but may be of another stack's.
type unfitLock struct{ error }

func (u unfitLock) Unwrap() error { return u.error }

// savedLocks returns the play of a saved solution, moved as the request says.
func (s *Spec) savedLocks(ctx context.Context, r lockRequest, task store.Choice) ([]poker.Lock, error) {
	saved, err := s.LockFrom(task)
	if err != nil {
		return nil, err
	}
	defer saved.Close()
	if saved.Game.Poker == nil {
		return nil, fmt.Errorf("%s solves a general game", saved.Name)
	}
	source := saved.Game.Model
	if !boards.AreSame(source.Spot.Board, task.Board) {
		s.warnf("--lock %s takes each hand's play from %v, where the same cards are another hand", r.text, source.Spot.Board)
	}
	// A command that saves over its own source finds the action moved when it is run again.
	if atomicfile.IsSame(saved.Name, s.Out) && slices.Contains(source.Options().Shifts, r.text) {
		s.warnf("%s already has --lock %s, so the action is not moved again", saved.Name, r.text)
		r.action = ""
	}
	solution, err := saved.Game.Solution(saved.Strategy)
	if err == nil && r.player != "" && solution.LastStreet() < model.RiverCards {
		err = errors.New("it is a draft or was saved without its later streets, so it lacks some of that player's play")
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", saved.Name, err)
	}
	if solution, err = solution.Select(r.part); err != nil {
		return nil, unfitLock{fmt.Errorf("%s: %w", saved.Name, err)}
	}
	locks, err := s.locksOf(ctx, r, solution)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.text, err)
	}
	return locks, nil
}

// locksOf returns a lock for each decision of the request in the selected part of a solution.
func (s *Spec) locksOf(ctx context.Context, r lockRequest, part *poker.Solution) (locks []poker.Lock, _ error) {
	room, hasWarned := poker.MaxLockEntries, false
	err := part.Walk(func(n *poker.Node) error {
		if len(n.Hands) == 0 || r.player != "" && r.player != poker.PlayerName(n.Player) {
			return nil
		}
		if room -= len(n.Hands) * len(n.Actions); room < 0 {
			return fmt.Errorf("it would fix over %d probabilities", poker.MaxLockEntries)
		}
		if r.action == "" {
			locks = append(locks, n.Lock())
			return ctx.Err()
		}
		lock, made, err := n.Shift(r.action, r.change)
		if errors.Is(err, store.ErrDamaged) {
			return err
		} else if err != nil {
			return unfitLock{err}
		}
		locks = append(locks, lock)
		if math.Abs(made-r.change) > 1e-9 && !hasWarned {
			hasWarned = true
			s.warnf("--lock %s: at %s there is room for only %+.3g%%", r.text, n.Line, 100*made)
		}
		return nil
	})
	if err == nil && locks == nil {
		err = unfitLock{errors.New("the player holds none of those hands there")}
	}
	return locks, err
}
