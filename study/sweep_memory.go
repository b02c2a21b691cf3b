package study

import (
	"cmp"
	"context"
	"fmt"
	"math/bits"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/memory"
)

// A sweepMemory is the bytes of each solve of a sweep, and those that it keeps beside them.
type sweepMemory struct{ each, kept, atOnce int64 }

func (p *SweepPlan) memory(game *model.Game, tasks int) sweepMemory {
	m := sweepMemory{each: p.solver.Memory(game), atOnce: int64(p.solvesAtOnce(game, tasks))}
	// By board, large neighbours wait on disk. Otherwise warm starts keep a float64 profile
	// for each solve under way, and one for each level of the bisection of the tasks.
	if !p.solver.IsByBoard() && tasks > 1 {
		profile := 8 * (game.Entries()[0] + game.Entries()[1])
		m.each += profile
		m.kept = profile * int64(bits.Len(uint(tasks)))
	}
	return m
}

func (p *SweepPlan) solvesAtOnce(game *model.Game, tasks int) int {
	hasRunouts := p.solver.IsByBoard() && game.Model.Cards() < model.RiverCards
	if hasRunouts || game.Entries()[0]+game.Entries()[1] > pool.SideBySideEntries {
		return 1
	}
	return min(p.solver.Settings.Threads, tasks)
}

func (m sweepMemory) total() int64 { return m.atOnce*m.each + m.kept }

func (m sweepMemory) check(limit memory.Limit) error {
	if m.total() <= limit.Bytes {
		return nil
	}
	advice := "solve the tasks one by one"
	if fit := (limit.Bytes - m.kept) / m.each; fit > 0 {
		advice = fmt.Sprintf("--threads %d would fit", fit)
	}
	return fmt.Errorf("this sweep needs about %s of memory, and %v; %s", memory.Format(m.total()), limit, advice)
}

// checkMemory refuses the tasks first to end-1 if the threads could not all hold a game like the
// largest of them, or like the first of a list. It keeps that game for its task.
func (r *sweepRun) checkMemory(ctx context.Context, first, end int) (err error) {
	game, largest := r.Game.game, r.list.largest
	if r.list.isOverStacks() && largest != end-1 {
		largest = end - 1
		if game, err = r.list.outline(ctx, largest); err != nil {
			return err
		}
	}
	if game, err = r.solver.Prepare(game); err != nil {
		return err
	}
	r.measuredTask = largest
	r.measured.Store(game)
	limit := r.list.first.Options().Limit()
	// The solves do without a copy of their best iterates rather than be refused.
	r.solver.LacksRoom = r.memory(game, end-first).total() > limit.Bytes
	return r.memory(game, end-first).check(limit)
}

// ShardMemory estimates the bytes that each of the shards holds as it solves, and its peak, which
// also covers reading general games. If a shard would not fit in Options.MaxMemory, where that is
// set, or in a grant that is positive, the error says so and names the grant by its cause.
func (p *SweepPlan) ShardMemory(ctx context.Context, shards int, grant int64, cause string) (solving, peak int64, err error) {
	game, games := p.Game.game, 1 // the largest stands for the others, except in a list
	if !p.list.isGrid && !p.list.isOverStacks() {
		games = p.Tasks
	}
	var need sweepMemory
	for task := range games {
		if task > 0 {
			game, err = p.list.outline(ctx, task)
		} else if game.Model.Options().Engine != poker.Kron { // the engine counts what it would store
			game, err = game.WithVectors()
		}
		if err != nil {
			return 0, 0, err
		}
		if m := p.memory(game, (p.Tasks+shards-1)/max(shards, 1)); m.total() > need.total() {
			need = m
		}
		peak = max(peak, need.total(), need.atOnce*game.Model.BuildingMemory())
	}
	if p.options.MaxMemory > 0 {
		err = cmp.Or(p.solver.CheckMemory(game), need.check(game.Model.Options().Limit()))
	}
	if err == nil && grant > 0 {
		err = need.check(memory.Limit{Bytes: grant, Cause: cause})
	}
	return need.total(), peak, err
}
