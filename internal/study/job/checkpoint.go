package job

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"sync/atomic"
	"time"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/text/words"
)

// checkpoints decides when a job saves its work so far.
type checkpoints struct {
	file        *store.Checkpoint
	began, next time.Time
	hasFailed   bool
	source      *store.Contents // that the job carries on from, or nil
}

const (
	// The first checkpoint waits for both of these. It costs about two iterations of a flop.
	leastInterval   = 2 * time.Second
	firstCheckpoint = 50
	// The work between two checkpoints takes this many times as long as writing the last one did.
	workPerCheckpoint = 30
	// Cheap checkpoints still grow rarer, up to this, to spare the disk.
	restfulInterval = time.Minute
)

// CheckpointAtOnce has every job keep a checkpoint after each iteration, until restore is called. It is for tests.
func CheckpointAtOnce() (restore func()) {
	isEager.Store(true)
	return func() { isEager.Store(false) }
}

var isEager atomic.Bool

// KeepCheckpoints has the job save its work beside its slot, if it has one, and carry on if an earlier run
// left a checkpoint of the same game there, whatever its settings. It reports whether the job carries on.
func (j *Job) KeepCheckpoints(ctx context.Context) bool {
	if j.Slot == nil || j.Slot.Checkpoint == nil {
		return false
	}
	file, now := j.Slot.Checkpoint, time.Now()
	j.checkpoints = &checkpoints{file: file, began: now, next: now.Add(leastInterval)}
	saved, err := file.Open()
	if err == nil && !saved.Solves(ctx, j.Game) {
		err = fmt.Errorf("%s is of another game", file.Path)
	}
	if err == nil && saved.Solver.Rivers() > j.Saved.Rivers() {
		j.checkpoints = nil
		j.options.Warn(file.Path + " is of a solve with more rivers: it is left as it is, and this draft keeps none")
		return false
	}
	if err == nil {
		err = j.carryOn(ctx, saved)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) && ctx.Err() == nil {
		j.options.Warn(fmt.Sprintf("not carrying on from a checkpoint: %v", err))
	}
	return err == nil
}

// TakeUp has a job that keeps checkpoints carry on from the solution in its slot, if a solve left that unfinished.
func (j *Job) TakeUp(ctx context.Context) {
	if j.checkpoints == nil {
		return
	}
	saved, err := store.OpenFile(j.Slot.Path)
	if err != nil || saved.Converged || saved.Solver.LastStreet() < model.RiverCards {
		return
	}
	if saved.Draft != j.Saved.Draft {
		return
	}
	if limit := j.Saved.MaxIterations; limit > 0 && saved.Iterations >= limit {
		return // the same command gives the same answer again
	}
	if saved = j.Slot.Earlier(ctx, j.Game); saved != nil {
		_ = j.carryOn(ctx, saved) // the job can start without it
	}
}

func (j *Job) carryOn(ctx context.Context, saved *store.Solution) error {
	contents, err := saved.Open(ctx)
	if err != nil {
		return err
	}
	if err := j.backend.resume(j, contents); err != nil {
		contents.Close()
		return fmt.Errorf("%s: %w", saved.Path, err)
	}
	j.checkpoints.source = contents
	if saved.Draft != j.Saved.Draft { // its iterations were those of another game
		j.options.Warn("starting from the draft in " + saved.Path)
		return nil
	}
	j.earlier = saved.Iterations
	j.options.Warn(fmt.Sprintf("carrying on from %s, after %s", saved.Path, words.Count(j.earlier, "iteration")))
	return nil
}

// offerCheckpoint takes the iterations of the solve under way, and saves its work if that is due.
func (j *Job) offerCheckpoint(ctx context.Context, iterations int, soFar func() model.Strategy) {
	if iterations >= firstCheckpoint && time.Now().After(j.checkpoints.next) || isEager.Load() {
		j.checkpoint(ctx, iterations+j.earlier, soFar)
	}
}

// checkpoint saves the work so far. A failure is no reason to stop working.
func (j *Job) checkpoint(ctx context.Context, iterations int, soFar func() model.Strategy) {
	c, began := j.checkpoints, time.Now()
	result := j.Result(Outcome{Iterations: iterations}, began.Sub(c.began))
	j.warnOfCheckpoint(c.file.Put(ctx, store.Answer{Game: j.Game, Strategy: soFar(), Solver: j.Saved, Result: result}))
	now := time.Now()
	cost, elapsed := now.Sub(began), now.Sub(c.began)
	c.next = now.Add(max(leastInterval, workPerCheckpoint*cost, min(elapsed/10, restfulInterval)))
}

func (j *Job) warnOfCheckpoint(err error) {
	if err != nil && !j.checkpoints.hasFailed {
		j.checkpoints.hasFailed = true
		j.options.Warn(fmt.Sprintf("cannot keep a checkpoint: %v", err))
	}
}

// CloseSource lets go of the file that the job carried on from, so that it can be replaced.
func (j *Job) CloseSource() {
	if j.checkpoints != nil && j.checkpoints.source != nil {
		j.checkpoints.source.Close()
		j.checkpoints.source = nil
	}
}

// Suspend leaves an unfinished outcome in the checkpoint, if it took long enough to be worth it.
func (j *Job) Suspend(ctx context.Context, solved Outcome) {
	c := j.checkpoints
	if c == nil {
		return
	}
	j.CloseSource()
	isWorthKeeping := time.Since(c.began) >= leastInterval || isEager.Load()
	if solved.HasStrategy() && solved.Iterations > j.earlier && isWorthKeeping {
		j.checkpoint(ctx, solved.Iterations, func() model.Strategy { return solved.Strategy })
	}
	j.warnOfCheckpoint(c.file.Wait())
}

// DropCheckpoint is for when the outcome is safely stored.
func (j *Job) DropCheckpoint() {
	j.CloseSource()
	if j.checkpoints != nil {
		j.warnOfCheckpoint(j.checkpoints.file.Remove())
	}
}

// Save puts an answer into the job's slot, unless that holds a better solution, which it then
// returns. It leaves a checkpoint only if the slot's file cannot be carried on from.
func (j *Job) Save(ctx context.Context, solved Outcome, a store.Answer) (*store.Solution, error) {
	j.CloseSource()
	a.IsInterrupted = ctx.Err() != nil && !a.Result.Converged
	better, err := j.Slot.Put(ctx, a)
	isUnfinished := a.IsInterrupted || !a.Result.Converged && solved.NeedsMemory > 0
	// Without its later streets, or with no iteration of its own, the file has no regrets.
	lacksWork := j.Saved.Keep != "" || solved.Iterations == j.earlier || better != nil
	lacksStreets := better != nil && better.Solver.LastStreet() < j.Saved.LastStreet()
	if err != nil || isUnfinished && lacksWork || lacksStreets {
		j.Suspend(ctx, solved)
	} else {
		j.DropCheckpoint()
	}
	return better, err
}
