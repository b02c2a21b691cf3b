package job

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study/record"
)

// A Job is the solving of one game.
type Job struct {
	*Solver
	Game     *model.Game // as Prepare returned it
	Variant  record.Variant
	Start    Start
	Threads  int
	Progress func(record.Progress) // may be nil
	Slot     *store.Slot           // where its answer is saved, or nil

	// earlier counts the iterations of the run that this one carries on.
	earlier     int
	checkpoints *checkpoints // nil if it keeps none
}

// A Start is where a job begins. The zero value is a cold start.
type Start struct {
	Vectors efg.Start
	// Boards, Shares and rival are for a solve by board, as in poker.Settings.
	Boards []*poker.Solution
	Shares []float64
	rival  *poker.Solution
	// unlocked is a solution of the game without its locks, or nil.
	unlocked *poker.Solution
}

// NewJob returns a job that starts cold, on all of the solver's threads.
func (s *Solver) NewJob(game *model.Game, progress func(record.Progress)) *Job {
	return &Job{Solver: s, Game: game, Threads: s.Settings.Threads, Progress: progress}
}

// WarmStart has the job start from the solution of a similar game, which must stay open.
func (j *Job) WarmStart(similar *store.Contents) error { return j.backend.warmStart(j, similar) }

// Challenge has the job start from a solution of its own game, unless the start that it has is better.
func (j *Job) Challenge(own *store.Contents, exploitability float64) error {
	return j.backend.challenge(j, own, exploitability)
}

// Run solves the game to its target, and finds what its locks cost. If ctx ends first, the
// outcome is the best so far.
func (j *Job) Run(ctx context.Context) (Outcome, error) {
	solved, err := j.runTo(ctx, j.goal.of(j.Game.Model), 0)
	if err == nil {
		solved, err = j.tighten(ctx, solved)
	}
	began := time.Now()
	solved.lockCost = j.lockCost(ctx, solved)
	solved.lockCostTime = time.Since(began)
	return solved, err
}

// tighten solves on to a finer target if the play that was found calls for one.
func (j *Job) tighten(ctx context.Context, solved Outcome) (_ Outcome, err error) {
	patience := tighteningPatience(solved.Iterations)
	for err == nil && solved.Converged {
		met, aim := solved.Target, j.goal.after(j.Game, solved)
		if solved.Exploitability() <= aim || aim == 0 {
			solved.Target = aim
			break
		}
		solved, err = j.continueTo(ctx, solved, aim, patience)
		if err == nil && !solved.Converged && solved.Iterations >= patience {
			return j.continueTo(ctx, solved, min(met, fallbackFactor*aim), 0)
		}
	}
	return solved, err
}

// continueTo is runTo from an earlier outcome over whole vectors.
func (j *Job) continueTo(ctx context.Context, from Outcome, target float64, until int) (Outcome, error) {
	if limit := smallerCap(j.Settings.Iterations, until); limit > 0 && from.Iterations >= limit {
		from.Target = target
		from.Converged = from.Exploitability() <= target
		return from, nil
	}
	j.Start.Vectors = efg.Start{Strategy: from.Vectors.Strategy, Scales: from.Vectors.Scales}
	j.earlier = from.Iterations
	return j.runTo(ctx, target, until)
}

// smallerCap takes two caps on the iterations, of which 0 is none.
func smallerCap(a, b int) int { return cmp.Or(min(a, b), a, b) }

// runTo runs one solve. until, if positive, caps the iterations of the whole job.
func (j *Job) runTo(ctx context.Context, target float64, until int) (Outcome, error) {
	settings := efg.Settings{Target: target, Iterations: smallerCap(j.Settings.Iterations, until), Threads: j.Threads}
	settings.Progress = j.watch(settings)
	if settings.Iterations > 0 {
		settings.Iterations = max(settings.Iterations-j.earlier, 1) // a checkpoint may be past the cap
	}
	solved, err := j.backend.solve(ctx, j, settings)
	solved.Iterations += j.earlier
	solved.Target = target
	return solved, err
}

// watch returns the hook that passes on the progress, and warns once if it is too slow.
func (j *Job) watch(settings efg.Settings) func(efg.Progress) {
	scale := j.Game.Model.Scale()
	forecast := &forecast{pot: scale.Pot, settings: settings, isDraft: j.Saved.Draft > 0}
	pace := newPace(settings, time.Now())
	if j.Game.General != nil {
		pace.patience = generalPaceIterations
	}
	return func(p efg.Progress) {
		now := time.Now()
		isHopeless := pace.isHopeless(p, now)
		p.Iterations += j.earlier
		if isHopeless {
			j.Warnf("progress is too slow to finish: after %s the exploitability is %s. %s",
				words.Count(p.Iterations, "iteration"), scale.Exploitability(pace.least/2),
				"Ctrl-C keeps the best so far; a looser --target or --iterations would end sooner")
		}
		if j.Progress != nil {
			j.Progress(forecast.next(p, now))
		}
	}
}

// Warnf gives a warning that begins with the job's name.
func (j *Job) Warnf(format string, args ...any) {
	name := j.Game.Model.Name
	if j.Game.Poker != nil {
		name = record.TaskKey{Variant: j.Variant, Stack: j.Game.Stack()}.String()
	}
	j.options.Warn(name + ": " + fmt.Sprintf(format, args...))
}
