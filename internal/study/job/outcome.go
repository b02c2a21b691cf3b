package job

import (
	"fmt"
	"time"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/study/record"
)

// An Outcome is what a job has found, on either backend.
type Outcome struct {
	poker.Proof
	Strategy    model.Strategy
	Vectors     efg.Result // of a solve over whole vectors
	Target      float64
	Iterations  int
	Converged   bool
	NeedsMemory int64 // to go on in wider numbers

	lockCost     *record.LockCost
	lockCostTime time.Duration
}

// HasStrategy is false if the solve ended before it had any answer.
func (o Outcome) HasStrategy() bool { return o.Strategy.Boards != nil || o.Strategy.Vectors[0] != nil }

// Result returns the figures of an outcome.
func (j *Job) Result(solved Outcome, elapsed time.Duration) record.Result {
	r := record.Result{
		Evaluation: j.Game.Evaluation(solved.Proof),
		Target:     solved.Target,
		Iterations: solved.Iterations,
		Seconds:    (elapsed - solved.lockCostTime).Seconds(),
		Converged:  solved.Converged,
		Algo:       j.Algo,
		Kernel:     efg.Kernel(),
		Threads:    j.Threads,
		LockCost:   solved.lockCost,
		Actions:    j.Game.Opening(solved.Strategy),
	}
	if draft := j.Saved.Draft; draft > 0 {
		r.Evaluation = j.Game.Estimate(solved.Proof, draft)
		r.DraftExploitability = solved.Exploitability()
	}
	r.Variant = j.Variant
	return r
}

// Answer returns an outcome with its figures, as it is stored.
func (j *Job) Answer(solved Outcome, elapsed time.Duration) store.Answer {
	return store.Answer{Game: j.Game, Strategy: solved.Strategy, Solver: j.Saved, Result: j.Result(solved, elapsed)}
}

// Shortfall says why a solve that was not interrupted ended before its target.
func (j *Job) Shortfall(o Outcome) string {
	switch {
	case o.NeedsMemory > 0:
		need, limit := memory.Format(o.NeedsMemory), j.Game.Model.Options().Limit()
		return fmt.Sprintf("going on takes wider numbers, which need about %s of memory, and %v", need, limit)
	case j.Settings.Iterations > 0 && o.Iterations >= j.Settings.Iterations:
		return "--iterations ran out"
	case o.Vectors.Stalled:
		return j.Algo + " has stalled; the default method does not give up"
	}
	return "rounding lets the solver get no closer"
}
