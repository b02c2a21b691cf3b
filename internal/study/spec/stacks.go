package spec

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/usage"
)

// A Stacks returns the model of a spot for one stack of a sweep. It is safe for concurrent use.
type Stacks func(ctx context.Context, stack float64) (*model.Model, error)

// Always returns the Stacks that has one model for all.
func Always(m *model.Model) Stacks {
	return func(context.Context, float64) (*model.Model, error) { return m, nil }
}

// FitStacks returns a spot at the stacks of a sweep, with its sizing and its locks. The
// locks, and any added and removed lines, must fit the tree of the spec's own stack, or else the
// deepest. Other stacks pass over the lines that they lack.
func (s *Spec) FitStacks(ctx context.Context, m *model.Model, stacks []float64, sizing string) (Stacks, error) {
	for _, stack := range stacks {
		if err := checkTableStack(m.Betting(), "--stacks", stack); err != nil {
			return nil, err
		}
		if _, err := m.Betting().Chip.Count(stack); err != nil {
			return nil, usage.Errorf("--stacks: %w; --chip sets a smaller one", err)
		}
	}
	m, err := s.withSizing(m, sizing)
	if err != nil {
		return nil, err
	}
	hasOwnLocks := s.HasLocksByTask && slices.ContainsFunc(s.locks, lockRequest.isFromSolution)
	typical := cmp.Or(s.stack, slices.Max(stacks))
	if hasOwnLocks && !slices.Contains(stacks, typical) {
		typical = slices.Max(stacks)
	}
	game, err := s.outlineAt(ctx, m, typical)
	if err != nil {
		return nil, err
	}
	fit := func(m *model.Model) Stacks {
		return func(ctx context.Context, stack float64) (*model.Model, error) { return s.withLocks(ctx, m, stack) }
	}
	if !hasOwnLocks {
		m, fit = game.Model, Always
	}
	if options := game.Model.Options(); len(options.Locks)+len(options.Betting.Added)+len(options.Betting.Removed) == 0 {
		return fit(m), nil
	}
	lacksLines, err := s.findMissingLines(ctx, fit(m), stacks)
	if err == nil && lacksLines {
		m, err = m.SkippingMissing()
	}
	return fit(m), err
}

// findMissingLines reports whether some stack lacks a line or a lock, and warns of the deepest that does.
func (s *Spec) findMissingLines(ctx context.Context, at Stacks, stacks []float64) (isAny bool, _ error) {
	for _, stack := range slices.Backward(slices.Sorted(slices.Values(stacks))) {
		m, err := at(ctx, stack)
		if _, isUnfit := errors.AsType[unfitLock](err); err != nil && !isUnfit {
			return false, err
		}
		if err == nil && !isAny {
			_, err = m.Outline(stack)
		}
		if err != nil && !isAny {
			isAny = true
			const remedy = "A bet past a stack is taken as all-in, and any other line that a stack lacks is passed over"
			s.warnf("at stack %s, %v. %s", textio.Amount(stack), err, remedy)
		}
	}
	return isAny, nil
}

func (s *Spec) withSizing(m *model.Model, sizing string) (*model.Model, error) {
	if sizing != "stack" {
		if s.stack != 0 && s.firstGiven("lock", "add-line", "remove-line") == "" {
			s.Warn("--stack has no effect on a sweep without --sizing stack")
		}
		return m, nil
	}
	stack, err := s.stackOf(m)
	if err != nil {
		return nil, err
	}
	options := m.Options()
	if options.Betting.SizedAt, err = options.Betting.Chip.Count(stack); err != nil {
		return nil, err
	}
	return m.With(options)
}
