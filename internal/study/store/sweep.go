package store

import (
	"context"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/study/record"
)

// A Sweep is the manifest of one run's tasks, with the way to the games of any others.
type Sweep struct {
	*Manifest
	// Open returns the model of a task, which need not be one of the sweep's own.
	Open func(context.Context, record.TaskKey) (*model.Model, error)
	// Target returns the exploitability that the sweep asks for in a game.
	Target func(*model.Model) float64
	// HasAllBoards reports that its boards stand for all that can come, so no other has a part in a mean.
	HasAllBoards bool
}

// List puts tasks into the manifest. They must be all of a grid, all plain stacks in ascending order,
// or all games of a list.
func (s *Sweep) List(ctx context.Context, keys []record.TaskKey) error {
	for _, key := range keys {
		m, goal, err := s.goalOf(ctx, key)
		if err != nil {
			return err
		}
		s.Goals = append(s.Goals, goal)
		switch {
		case !key.IsPlain():
			s.Grid = append(s.Grid, key)
		case key.Stack > 0:
			s.Stacks = append(s.Stacks, key.Stack)
			s.Betting = m.Betting()
		}
		if len(s.Stacks) > 1 {
			continue // they share one spelling
		}
		spelling, err := spellingOf(ctx, m, s.Grid != nil)
		if err != nil {
			return err
		}
		s.Games = append(s.Games, spelling)
	}
	return nil
}

func (s *Sweep) goalOf(ctx context.Context, key record.TaskKey) (*model.Model, Goal, error) {
	m, err := s.Open(ctx, key)
	if err != nil {
		return nil, Goal{}, err
	}
	game, err := m.Outline(key.Stack)
	if err != nil && !m.Betting().SkipMissing { // another run's stack may lack a line that all of this run's have
		if m, err = m.SkippingMissing(); err == nil {
			game, err = m.Outline(key.Stack)
		}
	}
	if err != nil {
		return nil, Goal{}, err
	}
	return m, Goal{Identity: game.Identity(), Target: s.Target(m)}, ctx.Err()
}
