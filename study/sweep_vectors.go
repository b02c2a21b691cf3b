package study

import (
	"context"
	"slices"
	"sync"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/study/job"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/study/record"
)

// solveOnVectors solves a chain of tasks as a meta.Sweep, which moves whole vectors between their games.
func (r *sweepRun) solveOnVectors(ctx context.Context, places []int, threads int) error {
	// A task has its job from when it is built until it is finished.
	jobs, outcomes := make([]*job.Job, len(places)), make([]*job.Outcome, len(places))
	tasks := make([]meta.Task, len(places))
	for i, place := range places {
		tasks[i].Position = r.task(place).position
		tasks[i].Build = func() (*efg.Game, error) {
			j, err := r.newJob(ctx, place)
			if err != nil {
				return nil, err
			}
			if !r.isDone(place) {
				jobs[i] = j
			}
			return j.Game.Game, nil
		}
		tasks[i].Solve = func(ctx context.Context, _ *efg.Game, settings efg.Settings) (efg.Result, error) {
			jobs[i].Start.Vectors, jobs[i].Threads = settings.Start, settings.Threads
			solved, err := r.solve(ctx, place, jobs[i])
			outcomes[i] = &solved
			result := solved.Vectors
			result.Iterations, result.Converged = solved.Iterations, solved.Converged
			return result, err
		}
		if r.isDone(place) {
			tasks[i].Solved = func() (efg.Profile, error) {
				_, profile, err := r.saved[place].Load(ctx)
				return profile, err
			}
		}
	}
	done := func(o meta.Outcome) error {
		j, solved := jobs[o.Task], *outcomes[o.Task]
		jobs[o.Task], outcomes[o.Task] = nil, nil
		answer := j.Answer(solved, o.Elapsed)
		if r.regrets != nil {
			if err := r.regrets.add(ctx, o, answer.Result); err != nil {
				return err
			}
		}
		return r.finish(ctx, places[o.Task], j, solved, answer)
	}
	return meta.Sweep{Init: r.family.Init, Settings: efg.Settings{Threads: threads}, Done: done}.Run(ctx, tasks)
}

// A regretLedger collects what Family.Regrets asks for. Such a sweep is one chain.
type regretLedger struct {
	ledger *meta.Ledger

	mu    sync.Mutex
	tasks []record.TaskRegrets
}

func figures(pair [2]float64) [2]record.Figure {
	return [2]record.Figure{record.Figure(pair[0]), record.Figure(pair[1])}
}

func (l *regretLedger) add(ctx context.Context, outcome meta.Outcome, result record.Result) error {
	a, err := l.ledger.Add(ctx, outcome)
	if err != nil {
		return err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.tasks = append(l.tasks, record.TaskRegrets{
		Task: outcome.Task + 1, Name: result.Name, Stack: result.Stack, Iterations: result.Iterations, Gap: *result.Gap,
		Regrets: figures(a.Regrets), Distance: a.Distance, Bound: record.Figure(a.Bound), Proven: a.Proven,
	})
	return nil
}

// summary is nil if no task was solved.
func (l *regretLedger) summary() *record.Regrets {
	if len(l.tasks) == 0 {
		return nil
	}
	slices.SortFunc(l.tasks, func(a, b record.TaskRegrets) int { return a.Task - b.Task })
	s := l.ledger.Summary()
	return &record.Regrets{
		Gap: s.Gap, Regrets: figures(s.Regrets), Hindsight: s.Hindsight, Equilibria: s.Equilibria,
		TaskBound: record.Figure(s.TaskBound), Bound: record.Figure(s.Bound), Proven: s.Proven, Tasks: l.tasks,
	}
}
