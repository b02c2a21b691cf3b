package study

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/system/await"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study/record"
)

// forStore describes the sweep to a folder.
func (p *SweepPlan) forStore(ctx context.Context) (*store.Sweep, error) {
	var keys []record.TaskKey
	for i, t := range p.list.tasks {
		if i > 0 && t.String() == keys[i-1].String() {
			return nil, usage.Errorf("--stacks has %s twice, and --out keeps one solution for each stack",
				textio.Amount(t.Stack))
		}
		keys = append(keys, t.TaskKey)
	}
	f := p.family
	sweep := &store.Sweep{
		Manifest: &store.Manifest{Solver: p.solver.Saved, Init: f.Init.String(), Order: f.Order.String(), Seed: f.Seed},
		Open:     p.list.open, Target: p.solver.Target, HasAllBoards: f.hasAllBoards(),
	}
	return sweep, sweep.List(ctx, keys)
}

// createFolder makes Options.Out, or adds the sweep to it. The caller must close it.
func (p *SweepPlan) createFolder(ctx context.Context) (*store.Folder, error) {
	sweep, err := await.Value(ctx, func() (*store.Sweep, error) { return p.forStore(ctx) })
	if err != nil {
		return nil, err
	}
	dir := p.options.Out
	folder, err := store.Create(ctx, dir, sweep)
	if err != nil {
		return nil, fmt.Errorf("--out: %w", err)
	}
	// The lock file of an earlier run may be writable in a folder that is not.
	if err := atomicfile.CheckOutput("--out", filepath.Join(dir, store.MergedName)); err != nil {
		_ = folder.Close() // it holds no task yet
		return nil, err
	}
	if folder.LockErr != nil {
		const advice = "take care that no two processes solve the same task"
		p.options.warn(fmt.Sprintf("the file system of %s has no locks (%v): %s", dir, folder.LockErr, advice))
	}
	if folder.IsRebuilt {
		p.options.warn(dir + " had lost its manifest; its tasks are of this sweep, so it is written again")
	}
	if n := folder.Unweighted(); n > 0 && sweep.HasAllBoards {
		p.options.warn(fmt.Sprintf("--boards %s stands for all boards, so the %s in %s will have no part in a mean",
			p.family.Boards, words.Count(n, "other board"), dir))
	}
	return folder, nil
}

// Pending lists the shards, counted from 1, of which Options.Out lacks some task. It writes nothing.
func (p *SweepPlan) Pending(ctx context.Context, shards int) ([]int, error) {
	sweep, err := p.forStore(ctx)
	if err != nil {
		return nil, err
	}
	folder, err := store.Inspect(ctx, p.options.Out, sweep)
	if err != nil {
		return nil, fmt.Errorf("--out: %w", err)
	}
	pending := []int{}
	for shard := 1; shard <= shards; shard++ {
		for task, end := span(shard, shards, p.Tasks); task < end; task++ {
			saved, err := folder.Task(task)
			if err != nil && !store.IsAbsent(err) {
				return nil, err
			}
			if err != nil || !saved.IsDone() {
				pending = append(pending, shard)
				break
			}
		}
	}
	return pending, nil
}

// Reserve creates Options.Out, and calls submit while no other process reserves it, so that the shards
// are handed to a cluster only once. submit is given an error if some process is solving tasks there.
func (p *SweepPlan) Reserve(ctx context.Context, submit func(inUse error) error) error {
	folder, err := p.createFolder(ctx)
	if err != nil {
		return err
	}
	defer folder.Close()
	return folder.Exclusively(ctx, func() error { return submit(folder.CheckIdle()) })
}
