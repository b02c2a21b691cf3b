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
	"github.com/metanash/metanash/study/record"
)

func (p *SweepPlan) manifest(ctx context.Context) (*store.Manifest, error) {
	list := p.list
	manifest := &store.Manifest{
		Solver: p.solver.Saved, Init: p.family.Init.String(), Order: p.family.Order.String(), Seed: p.family.Seed,
		DigestOf: func(key record.TaskKey) (string, error) { return list.digest(ctx, key) },
	}
	for i, t := range list.tasks {
		if i > 0 && t.String() == list.tasks[i-1].String() {
			return nil, usage.Errorf("--stacks has %s twice, and --out keeps one solution for each stack",
				textio.Amount(t.Stack))
		}
		if list.isGrid {
			manifest.Grid = append(manifest.Grid, t.TaskKey)
		} else if list.isOverStacks() {
			manifest.Stacks = append(manifest.Stacks, t.Stack)
			manifest.Betting = list.first.Betting()
		}
		if i > 0 && list.isOverStacks() {
			continue // they share one game
		}
		digest, err := manifest.DigestOf(t.TaskKey)
		if err != nil {
			return nil, err
		}
		manifest.Games = append(manifest.Games, digest)
	}
	return manifest, nil
}

// createFolder makes Options.Out, or adds the sweep to it. The caller must close it.
func (p *SweepPlan) createFolder(ctx context.Context) (*store.Folder, error) {
	manifest, err := await.Value(ctx, func() (*store.Manifest, error) { return p.manifest(ctx) })
	if err != nil {
		return nil, err
	}
	dir := p.options.Out
	folder, err := store.Create(ctx, dir, manifest)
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
	return folder, nil
}

// Pending lists the shards, counted from 1, of which Options.Out lacks some task. It writes nothing.
func (p *SweepPlan) Pending(ctx context.Context, shards int) ([]int, error) {
	manifest, err := p.manifest(ctx)
	if err != nil {
		return nil, err
	}
	folder, err := store.Inspect(p.options.Out, manifest)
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
