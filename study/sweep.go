package study

import (
	"context"

	"github.com/metanash/metanash/internal/study/job"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/system/await"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/study/record"
)

// A Family says how the tasks of a sweep differ from its Spec. It has a task for each board, each
// value and each stack, or else one for each game of a list.
type Family struct {
	// Stacks is such as "100:20000:100" or "500,1000,2500".
	Stacks string
	// Vary gives the values of each {x} in the Spec and its range files: "x=20:200:5" or "x=33,50,75".
	Vary []string
	// Boards is "AsKd7h,Qh9h2c:0.5", a file, "all" or "subset:25". If the Spec has a Board, each is a card to add to it.
	Boards string
	// Games lists general games, after that of the Spec if it names one. Their information sets are matched by label.
	Games []string
	// Sizing is "pot", a real tree for each stack, or "stack", the tree of the Spec's Stack scaled.
	Sizing string

	// Init is the rule for warm starts.
	Init meta.Init
	// Order is that in which the tasks are reported, and in which the paper's rules solve them. Seed is for meta.Random.
	Order meta.Order
	Seed  uint64
	// Shard, counted from 1, leaves only one of Shards runs of neighbouring tasks. Shards can share a folder.
	Shard, Shards int
	// Regrets has the sweep measure the regrets and the bounds of the paper.
	Regrets bool
}

// span returns the tasks of a shard, first to end-1.
func span(shard, shards, tasks int) (first, end int) {
	return (shard - 1) * tasks / shards, shard * tasks / shards
}

// isInOneRow reports that each task depends on all before it, as in the paper.
func (f Family) isInOneRow() bool { return f.Init != meta.Auto && f.Init != meta.Cold || f.Regrets }

// Sweep solves a family of games. It is [NewSweepPlan] and then [SweepPlan.Run].
func Sweep(ctx context.Context, s Spec, f Family, o Options) (*Outcome, error) {
	plan, err := NewSweepPlan(ctx, s, f, o)
	if err != nil {
		return nil, err
	}
	return plan.Run(ctx)
}

// A SweepPlan is a sweep that has not begun.
type SweepPlan struct {
	// Game is the largest of the family, or the first of a list.
	Game *Game
	// Tasks counts those of all shards.
	Tasks int
	// Along names the variable along which tasks start from each other. It is "" for the stack.
	Along string
	// IsGeneralSum reports that some task has rake or prizes, and HasLockCost that the tasks find what their locks cost.
	IsGeneralSum, HasLockCost bool

	family  Family
	options Options
	list    *taskList
	solver  *job.Solver
}

// NewSweepPlan lists the tasks and chooses their method. It writes nothing.
func NewSweepPlan(ctx context.Context, s Spec, f Family, o Options) (*SweepPlan, error) {
	if f.Shard == 0 && f.Shards == 0 {
		f.Shard, f.Shards = 1, 1
	}
	switch {
	case f.Shard < 1 || f.Shard > f.Shards || f.Shards > store.MaxTasks:
		return nil, usage.Errorf("--shard: want I/N with I from 1 to N, such as 3/8, and N at most %d", store.MaxTasks)
	case f.Init < meta.Auto || f.Init > meta.Nash:
		return nil, usage.Errorf("--init: there is no rule %d", f.Init)
	case o.Warm != nil:
		return nil, usage.Errorf("the tasks of a sweep start from each other, so it takes no Warm")
	case o.Out == atomicfile.Stdout:
		const advice = "--json prints the results there, and ./- is a folder of that name"
		return nil, usage.Errorf("--out needs a folder, and - is standard output; " + advice)
	case f.Order != meta.Random && f.Seed != 0:
		o.warn("--seed has no effect without --order random")
		f.Seed = 0
	}
	return await.Value(ctx, func() (*SweepPlan, error) { return planSweep(ctx, s, f, o) })
}

func planSweep(ctx context.Context, s Spec, f Family, o Options) (*SweepPlan, error) {
	list, err := listTasks(ctx, s, f, o)
	if err != nil {
		return nil, err
	}
	largest, err := list.first.Outline(list.tasks[list.largest].Stack)
	if err != nil {
		return nil, err
	}
	options := o.forJob()
	options.NeedsVectors = f.isInOneRow() // the paper's initializers and its ledger work on those
	options.NeedsBoards = list.needsBoards
	solver, err := job.NewSolver(largest, options)
	if err != nil {
		return nil, err
	}
	if percent := solver.TargetPercent(); list.isGrid && percent > 0 {
		solver.Saved.Target, solver.Saved.TargetPercent = 0, percent
	}
	return &SweepPlan{
		Game: newGame(largest), Tasks: len(list.tasks), Along: list.along,
		IsGeneralSum: list.isGeneralSum, HasLockCost: list.first.Options().Locks != nil && !o.NoLockCost,
		family: f, options: o, list: list, solver: solver,
	}, nil
}

// An Outcome is what a sweep has found.
type Outcome struct {
	// Tasks holds the finished ones, in order of board, values and stack, or as the games were listed.
	Tasks []Task
	// Wanted counts the tasks of the shard, finished or not.
	Wanted int
	// Algo and Threads are what the sweep ran with.
	Algo    string
	Threads int

	// Means and Best are for a poker sweep over boards or values, once all of its tasks are finished.
	// Best leaves out a player if a variable stands only in the other one's sizes or range.
	Means []record.Mean
	Best  []record.Best
	// Regrets covers the tasks that were solved in this run, if Family.Regrets asks for it.
	Regrets *record.Regrets
}

// A Task is a finished member of a sweep.
type Task struct {
	record.Result
	Number int // among those of all shards, from 0
	// WasSaved reports that it was read from the folder, and not solved in this run.
	WasSaved bool
}
