package job

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"time"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study/record"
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

// KeepCheckpoints has the job save its work in a file, and carry on from that if an earlier
// run left it. A solution that the same command left unfinished at one of the other paths
// serves too.
func (j *Job) KeepCheckpoints(ctx context.Context, file *store.Checkpoint, others ...string) {
	now := time.Now()
	j.checkpoints = &checkpoints{file: file, began: now, next: now.Add(leastInterval)}
	for _, path := range append([]string{file.Path}, others...) {
		err := j.carryOn(ctx, path)
		if err == nil {
			j.options.Warn(fmt.Sprintf("carrying on from %s, after %s", path, words.Count(j.earlier, "iteration")))
			return
		}
		if path == file.Path && !errors.Is(err, fs.ErrNotExist) && ctx.Err() == nil {
			j.options.Warn(fmt.Sprintf("not carrying on from a checkpoint: %v", err))
		}
	}
}

func (j *Job) carryOn(ctx context.Context, path string) error {
	saved, err := store.OpenFile(path)
	if err != nil {
		return err
	}
	asked := j.Saved
	asked.Keep = ""
	isUsedUp := saved.Converged || asked.MaxIterations > 0 && saved.Iterations >= asked.MaxIterations
	if isUsedUp || !saved.Solver.Equal(asked) || !saved.Solves(ctx, j.Game) {
		return fmt.Errorf("%s is of another game or other settings", path)
	}
	if _, err := store.OpenVerified(path); err != nil {
		return err
	}
	contents, err := saved.Open(ctx)
	if err != nil {
		return err
	}
	if err := j.backend.resume(j, contents); err != nil {
		contents.Close()
		return fmt.Errorf("%s: %w", path, err)
	}
	j.earlier = saved.Iterations
	j.checkpoints.source = contents
	return nil
}

// offerCheckpoint takes the iterations of the solve under way, and saves its work if that is due.
func (j *Job) offerCheckpoint(ctx context.Context, iterations int, soFar func() model.Strategy) {
	if iterations >= firstCheckpoint && time.Now().After(j.checkpoints.next) {
		j.checkpoint(ctx, iterations+j.earlier, soFar)
	}
}

// checkpoint saves the work so far. A failure is no reason to stop working.
func (j *Job) checkpoint(ctx context.Context, iterations int, soFar func() model.Strategy) {
	c, began := j.checkpoints, time.Now()
	result := j.Result(Outcome{Iterations: iterations}, began.Sub(c.began))
	j.warnOfCheckpoint(c.file.Put(ctx, j.Game, soFar(), j.Saved, result))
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
	if solved.HasStrategy() && solved.Iterations > j.earlier && time.Since(c.began) >= leastInterval {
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

// Save writes an outcome to the path of the job's checkpoints, or to a stream. It leaves a checkpoint
// only if the file cannot be carried on from.
func (j *Job) Save(ctx context.Context, path string, writer *store.Writer, solved Outcome, result record.Result) error {
	isInterrupted := ctx.Err() != nil && !solved.Converged
	if j.checkpoints != nil && isInterrupted && j.isAsGoodAt(ctx, path, result) {
		j.options.Warn(path + " already holds as good a solution of the same game, and is left as it is")
		j.Suspend(ctx, solved)
		return nil
	}
	err := atomicfile.Write(path, func(w io.Writer) error {
		return writer.Write(ctx, w, j.Game, solved.Strategy, j.Saved, result)
	})
	isUnfinished := isInterrupted || !solved.Converged && solved.NeedsMemory > 0
	// Without its later streets, or with no iteration of its own, the file has no regrets.
	lacksRegrets := j.Saved.Keep != "" || solved.Iterations == j.earlier
	if err != nil || isUnfinished && lacksRegrets {
		j.Suspend(ctx, solved)
	} else {
		j.DropCheckpoint()
	}
	return err
}

// isAsGoodAt reports that a path holds a solution of the job's game that is no worse than the result.
func (j *Job) isAsGoodAt(ctx context.Context, path string, result record.Result) bool {
	old, err := store.OpenVerified(path)
	if err != nil || old.IsCheckpoint || old.Solver.LastStreet() < j.Saved.LastStreet() {
		return false
	}
	return old.Exploitability <= result.Exploitability && old.Solves(ctx, j.Game)
}
