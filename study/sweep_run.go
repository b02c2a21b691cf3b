package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/metanash/metanash/internal/study/job"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/await"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/study/record"
)

// A sweepRun solves the tasks of one shard in this process. tasks lists their numbers in the
// order in which they are reported, and a task's place is its index in that list.
type sweepRun struct {
	*SweepPlan
	tasks   []int
	folder  *store.Folder     // nil without Options.Out
	saved   []*store.Solution // by place, what the folder held at the start
	regrets *regretLedger     // nil unless they are asked for

	// The game that checkMemory built is kept for its task, so that it is built once.
	measured     atomic.Pointer[model.Game]
	measuredTask int

	mu               sync.Mutex
	finished         []*Task // by place
	reported         int     // the places that Options.Each has had
	reportErr        error   // the first from Options.Each, which is not called after it
	solved, unsolved int     // the second counts those at the start
}

// Run solves the tasks, and stores each in Options.Out as it ends. Those that the folder already
// holds are read. A task that falls short of its target is no error: see its Converged.
//
// If ctx ends or a task fails, Run returns the tasks that are finished along with the error.
// The Outcome is nil only if the sweep could not begin.
func (p *SweepPlan) Run(ctx context.Context) (*Outcome, error) {
	first, end := span(p.family.Shard, p.family.Shards, p.Tasks)
	r := &sweepRun{SweepPlan: p, tasks: p.list.arrange(first, end, p.family.Order, p.family.Seed)}
	r.saved, r.finished = make([]*store.Solution, end-first), make([]*Task, end-first)
	if p.family.Regrets {
		r.regrets = &regretLedger{ledger: meta.NewLedger(p.solver.Method, p.family.Init)}
	}
	if first < end {
		if err := await.Done(ctx, func() error { return r.checkMemory(ctx, first, end) }); err != nil {
			return nil, err
		}
	}
	if p.options.Out != "" {
		var err error
		if r.folder, err = p.createFolder(ctx); err != nil {
			return nil, err
		}
		defer r.folder.Close()
		if err := r.folder.Claim(first, end); err != nil {
			return nil, err
		}
		if err := await.Done(ctx, func() error { return r.readFolder(ctx) }); err != nil {
			return nil, err
		}
	}
	for place := range r.tasks {
		if !r.isDone(place) {
			r.unsolved++
		}
	}
	err := r.report()
	if err == nil && r.unsolved > 0 {
		r.count()
		err = r.solveChains(ctx)
	}
	outcome := r.outcome()
	if err == nil && r.list.isGrid && r.Game.Tree != nil && len(outcome.Tasks) == r.Tasks {
		err = r.addFindings(outcome)
	}
	return outcome, cmp.Or(err, r.reportErr)
}

// readFolder takes the results of the tasks that need no more work.
func (r *sweepRun) readFolder(ctx context.Context) (err error) {
	for place, task := range r.tasks {
		r.saved[place], err = r.folder.Task(task)
		switch {
		case ctx.Err() != nil:
			return ctx.Err()
		case errors.Is(err, store.ErrDamaged):
			r.options.warn(err.Error() + "; solving it again")
		case err != nil && !store.IsAbsent(err):
			return err
		case r.isDone(place):
			r.finished[place] = &Task{Result: r.saved[place].Result, Number: task, WasSaved: true}
		}
	}
	return nil
}

// isDone reports that the folder held a task at the start, solved to the sweep's target.
func (r *sweepRun) isDone(place int) bool { return r.saved[place] != nil && r.saved[place].IsDone() }

func (r *sweepRun) task(place int) task { return r.list.tasks[r.tasks[place]] }

// solveChains solves small games side by side: whole chains if there are enough to go round,
// and otherwise the tasks within each.
func (r *sweepRun) solveChains(ctx context.Context) error {
	chains, threads, workers := r.chains(), r.solver.Settings.Threads, 1
	if len(chains) >= 2*threads {
		workers = r.solvesAtOnce(r.measured.Load(), len(chains))
	}
	solveChain := r.solveOnVectors
	if r.solver.IsByBoard() {
		solveChain = r.solveByBoard
	}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(workers)
	for _, places := range chains {
		group.Go(func() error { return solveChain(ctx, places, threads/workers) })
	}
	return group.Wait()
}

// chains returns the places of the tasks that start from each other.
func (r *sweepRun) chains() (chains [][]int) {
	numbers := map[int]int{}
	for place := range r.tasks {
		chain := r.task(place).chain
		if r.family.isInOneRow() {
			chain = 0
		}
		if _, isKnown := numbers[chain]; !isKnown {
			numbers[chain] = len(chains)
			chains = append(chains, nil)
		}
		chains[numbers[chain]] = append(chains[numbers[chain]], place)
	}
	return chains
}

// newJob builds a task's game, which in a list is read only now.
func (r *sweepRun) newJob(ctx context.Context, place int) (*job.Job, error) {
	var game *model.Game
	if r.tasks[place] == r.measuredTask {
		game = r.measured.Swap(nil)
	}
	build := func() (*model.Game, error) {
		outline, err := r.list.outline(ctx, r.tasks[place])
		if err != nil {
			return nil, err
		}
		return r.solver.Prepare(outline)
	}
	err := ctx.Err()
	if err == nil && game == nil && r.Game.General != nil {
		game, err = await.Value(ctx, build) // its file may be long to read
	} else if err == nil && game == nil {
		game, err = build()
	}
	if err != nil {
		return nil, err
	}
	j := r.solver.NewJob(game, r.options.Progress)
	j.Variant = r.task(place).Variant
	return j, nil
}

// solve runs a task's job, with checkpoints if there is a folder.
func (r *sweepRun) solve(ctx context.Context, place int, j *job.Job) (job.Outcome, error) {
	if loose := r.saved[place]; loose != nil { // it was not held to this target
		contents, err := loose.Open(ctx)
		if err != nil {
			return job.Outcome{}, err
		}
		defer contents.Close()
		if err := j.Challenge(contents, loose.Reached()); err != nil {
			return job.Outcome{}, fmt.Errorf("%s: %w", loose.Path, err)
		}
	}
	if r.folder != nil {
		j.Slot = r.folder.Slot(r.tasks[place])
	}
	if r.regrets == nil { // regrets are those of one unbroken run
		j.KeepCheckpoints(ctx)
	}
	solved, err := j.Run(ctx)
	if err != nil {
		j.Suspend(ctx, solved)
	} else if solved.NeedsMemory > 0 {
		j.Warnf("%s", j.Shortfall(solved))
	}
	return solved, err
}

// store puts a solved task into the folder. It returns the result that the folder then has for the task.
func (r *sweepRun) store(ctx context.Context, place int, j *job.Job, solved job.Outcome, a store.Answer) (record.Result, error) {
	better, err := j.Save(ctx, solved, a)
	if err != nil {
		return a.Result, fmt.Errorf("%w; the tasks stored so far are safe, and the same command carries on", err)
	}
	if better == nil {
		return a.Result, nil
	}
	r.options.warn(outdone(better, j.Game.Model.Pot()))
	if better, err = r.folder.Task(r.tasks[place]); err != nil {
		return a.Result, err
	}
	return better.Result, nil
}

// finish stores a solved task if there is a folder, and reports it.
func (r *sweepRun) finish(ctx context.Context, place int, j *job.Job, solved job.Outcome, a store.Answer) (err error) {
	result := a.Result
	if r.folder != nil {
		if result, err = r.store(ctx, place, j, solved, a); err != nil {
			return err
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.finished[place] = &Task{Result: result, Number: r.tasks[place]}
	r.solved++
	r.count()
	return r.report()
}

func (r *sweepRun) count() {
	r.options.count(r.solved, r.unsolved)
}

// report gives Options.Each the results before which none is missing.
func (r *sweepRun) report() error {
	for ; r.reported < len(r.finished) && r.finished[r.reported] != nil; r.reported++ {
		if r.options.Each != nil && r.reportErr == nil {
			r.reportErr = r.options.Each(r.finished[r.reported].Result)
		}
	}
	return r.reportErr
}

// outcome also reports the results that were waiting for a task which never came.
func (r *sweepRun) outcome() *Outcome {
	isMissing := func(t *Task) bool { return t == nil }
	r.finished = slices.DeleteFunc(r.finished, isMissing)
	_ = r.report() // Run returns its error
	o := &Outcome{Wanted: len(r.tasks), Algo: r.solver.Algo, Threads: r.solver.Settings.Threads}
	for _, t := range r.finished {
		o.Tasks = append(o.Tasks, *t)
	}
	slices.SortFunc(o.Tasks, func(a, b Task) int { return a.Number - b.Number })
	if r.regrets != nil {
		if read := len(r.tasks) - r.unsolved; read > 0 {
			const reason = " read from the folder: regrets are measured while solving"
			r.options.warn("--regrets leaves out the " + words.Count(read, "task") + reason)
		}
		o.Regrets = r.regrets.summary()
	}
	return o
}
