package study

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/schedule"
	"github.com/metanash/metanash/internal/solver/warmstart"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/meta"
)

// largeSolve is the memory of a solve from which its solution waits on disk.
const largeSolve = 32 << 20

// solveByBoard solves a chain of tasks board by board. A flop or a turn takes all threads, and
// rivers are solved side by side.
func (r *sweepRun) solveByBoard(ctx context.Context, places []int, threads int) error {
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(r.task(a).position, r.task(b).position) })
	isRiver := r.list.first.Cards() == model.RiverCards
	chain := schedule.Schedule[neighbour]{
		Route: schedule.EndsFirst, IsCold: r.family.Init == meta.Cold, Threads: threads, SideBySide: isRiver,
		Free: neighbour.close,
		Visit: func(ctx context.Context, step schedule.Step[neighbour]) (neighbour, error) {
			if isRiver {
				step.Threads = 1
			}
			return r.visitByBoard(ctx, places[step.Task], step)
		},
	}
	if r.list.isPath {
		chain.Route = schedule.OneByOne
	}
	for _, place := range places {
		chain.Tasks = append(chain.Tasks, schedule.Task{Position: r.task(place).position, IsSolved: r.isDone(place)})
	}
	return chain.Run(ctx)
}

// visitByBoard solves a task, unless it is stored, and returns what other tasks start from.
func (r *sweepRun) visitByBoard(ctx context.Context, place int, step schedule.Step[neighbour]) (neighbour, error) {
	if r.isDone(place) {
		return storedNeighbour(ctx, r.saved[place])
	}
	began := time.Now()
	j, err := r.newJob(ctx, place)
	if err != nil {
		return neighbour{}, err
	}
	j.Threads = step.Threads
	isAlongStacks := r.list.along == "" && !r.list.isPath
	for _, from := range step.From {
		if len(step.From) > 1 || !isAlongStacks || warmstart.IsNear(from.Position, r.task(place).position) {
			j.Start.Boards = append(j.Start.Boards, from.Solution.play)
			j.Start.Shares = append(j.Start.Shares, from.Share)
		}
	}
	isLarge := r.solver.Memory(j.Game) > largeSolve
	if isLarge {
		vec.Collect() // the last task's strategy would otherwise stay in memory beside this one's
	}
	solved, err := r.solve(ctx, place, j)
	if err != nil {
		return neighbour{}, err
	}
	if err := r.finish(ctx, place, j, solved, j.Answer(solved, time.Since(began))); err != nil {
		return neighbour{}, err
	}
	switch {
	case !step.IsNeeded || !isLarge:
		return neighbour{play: solved.Strategy.Boards}, nil
	case r.folder == nil || r.folder.Solver.Keep != "":
		return spill(j.Game, solved.Strategy.Boards, r.solver.Settings.Threads)
	}
	saved, err := r.folder.Task(r.tasks[place])
	if err != nil {
		return neighbour{}, err
	}
	return storedNeighbour(ctx, saved)
}
