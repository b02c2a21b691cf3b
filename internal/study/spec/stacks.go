package spec

import (
	"cmp"
	"context"
	"slices"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/usage"
)

// FitStacks returns a spot as all the stacks of a sweep share it, with its sizing and its locks. The
// locks, and any added and removed lines, must fit the tree of the spec's own stack, or else the
// deepest. Other stacks pass over the lines that they lack.
func (s *Spec) FitStacks(ctx context.Context, m *model.Model, stacks []float64, sizing string) (*model.Model, error) {
	for _, stack := range stacks {
		if _, err := m.Betting().Chip.Count(stack); err != nil {
			return nil, usage.Errorf("--stacks: %w; --chip sets a smaller one", err)
		}
	}
	m, err := s.withSizing(m, sizing)
	if err != nil {
		return nil, err
	}
	game, err := s.outlineAt(ctx, m, cmp.Or(s.stack, slices.Max(stacks)))
	if err != nil {
		return nil, err
	}
	m = game.Model
	options := m.Options()
	if len(options.Locks)+len(options.Betting.Added)+len(options.Betting.Removed) == 0 {
		return m, nil
	}
	for _, stack := range slices.Backward(slices.Sorted(slices.Values(stacks))) {
		if _, err := m.Outline(stack); err != nil {
			const remedy = "A bet past a stack is taken as all-in, and any other line that a stack lacks is passed over"
			s.warnf("at stack %s, %v. %s", textio.Amount(stack), err, remedy)
			options.Betting.SkipMissing = true
			return m.With(options)
		}
	}
	return m, nil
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
