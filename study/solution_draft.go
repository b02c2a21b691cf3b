package study

import (
	"context"
	"fmt"

	"github.com/metanash/metanash/internal/study/job"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/study/record"
)

// Prove is [Solution.Evaluate] that also takes a draft. It then solves the full game twice, with each player's
// flop locked in turn, and returns what those strategies prove: see poker.Tree.ProveFlop. That is kept in the
// draft's file, where [Open] finds it. Of the options it heeds Target, Iterations, Threads, MaxMemory, Warn
// and Progress.
func (s *Solution) Prove(ctx context.Context, o Options) (record.Evaluation, error) {
	if s.Draft == 0 {
		return s.Evaluate(ctx)
	}
	if s.saved == nil || s.IsCheckpoint {
		return s.proveFlop(ctx, o)
	}
	// The claim keeps the file from being replaced by another draft, of which the proof would not be true.
	slot, current, err := s.claim(o)
	if err != nil {
		return record.Evaluation{}, err
	}
	defer slot.Close()
	if current.Draft == 0 {
		return current.Evaluate(ctx)
	}
	proved, err := current.proveFlop(ctx, o)
	if err != nil {
		return proved, err
	}
	if err := slot.KeepProof(ctx, current.saved, proved); err != nil {
		o.warn(fmt.Sprintf("the proof could not be kept in the file: %v", err))
	}
	proved.Variant = s.Variant
	return proved, nil
}

// claim returns the slot of the solution's file, and what that holds now.
func (s *Solution) claim(o Options) (*store.Slot, *Solution, error) {
	game, err := s.outline()
	if err != nil {
		return nil, nil, err
	}
	slot, err := store.ClaimFile(s.Path, game, o.warn)
	if err != nil {
		return nil, nil, err
	}
	current, err := savedSolution(store.OpenVerified(s.Path))
	if err != nil {
		slot.Close()
		return nil, nil, err
	}
	return slot, current, nil
}

func (s *Solution) proveFlop(ctx context.Context, o Options) (record.Evaluation, error) {
	contents, err := s.contents(ctx)
	if err != nil {
		return record.Evaluation{}, err
	}
	defer contents.Close()
	options := job.Options{Target: o.Target, Iterations: o.Iterations, Threads: o.Threads, Warn: o.warn}
	proved, err := job.ProveDraft(ctx, contents, options, o.MaxMemory, o.Progress)
	if err != nil {
		return proved, fmt.Errorf("%s: %w", s.source(), err)
	}
	proved.Variant = s.Variant
	return proved, nil
}
