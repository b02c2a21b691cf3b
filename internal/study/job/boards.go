package job

import (
	"context"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
)

// byBoard is the backend that runs poker.Tree.Solve.
type byBoard struct{ solver *Solver }

func (b byBoard) settings(game *model.Game, from efg.Settings) poker.Settings {
	method := poker.WeightedDCFR
	if b.solver.Algo == "dcfr" {
		method = poker.DCFR
	}
	return poker.Settings{
		Method: method, Target: from.Target, Iterations: from.Iterations, Threads: from.Threads,
		MaxMemory: game.Model.MaxMemory(), Progress: from.Progress, Draft: b.solver.Saved.Draft,
	}
}

func (b byBoard) memory(game *model.Game) int64 {
	return game.Poker.Memory(b.settings(game, b.solver.Settings))
}

func (byBoard) prepare(game *model.Game) (*model.Game, error) { return game, nil }

func (b byBoard) warmStart(j *Job, similar *store.Contents) error {
	err := b.resume(j, similar)
	if err == nil && similar.Game.Model.Options().Locks == nil {
		j.Start.unlocked = j.Start.Boards[0]
	}
	return err
}

func (byBoard) resume(j *Job, own *store.Contents) error {
	solution, err := own.Game.Solution(own.Strategy)
	if err == nil {
		j.Start.Boards, j.Start.Shares = []*poker.Solution{solution}, nil
	}
	return err
}

func (byBoard) challenge(j *Job, own *store.Contents, _ float64) (err error) {
	j.Start.rival, err = own.Game.Solution(own.Strategy)
	return err
}

func (b byBoard) solve(ctx context.Context, j *Job, s efg.Settings) (Outcome, error) {
	settings := b.settings(j.Game, s)
	settings.Start, settings.Shares = j.Start.Boards, j.Start.Shares
	settings.Rival = j.Start.rival
	if j.checkpoints != nil {
		settings.Checkpoint = func(iterations int, soFar *poker.Solution) {
			j.offerCheckpoint(ctx, iterations, func() model.Strategy { return model.Strategy{Boards: soFar} })
		}
	}
	r, err := j.Game.Poker.Solve(ctx, settings)
	return Outcome{
		Proof: r.Proof, Iterations: r.Iterations, Converged: r.Converged,
		Strategy: model.Strategy{Boards: r.Solution}, NeedsMemory: r.NeedsMemory,
	}, err
}
