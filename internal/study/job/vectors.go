package job

import (
	"context"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/meta"
)

// onVectors is the backend that runs the solver's efg.Method.
type onVectors struct{ solver *Solver }

// singleTarget is the least target, as a share of the pot or of the payoffs' range,
// that a solve over whole vectors is expected to reach in float32.
const singleTarget = 2e-6

func (v onVectors) memory(game *model.Game) int64 {
	entryBytes, target := 4, v.solver.Settings.Target
	if game.Game != nil && game.Precise || 0 < target && target < singleTarget*game.Model.PercentBase() {
		entryBytes = 8
	}
	footprint := footprintOf(v.solver.Method)
	if game.General != nil {
		footprint = footprint.InBundles()
	}
	withBest := footprint.WithBest().Memory(game.Entries(), entryBytes) + game.PayoffMemory()
	if withBest <= game.Model.MaxMemory() && !v.solver.LacksRoom {
		return withBest
	}
	return footprint.Memory(game.Entries(), entryBytes) + game.PayoffMemory()
}

func (v onVectors) prepare(game *model.Game) (*model.Game, error) {
	game, err := game.WithVectors()
	if err != nil {
		return nil, err
	}
	return game, v.solver.CheckMemory(game) // now with the matrices that the engine would store
}

func (onVectors) warmStart(j *Job, similar *store.Contents) error {
	from, profile, err := takeVectors(similar)
	if err != nil {
		return err
	}
	j.Start.Vectors.IsOptional = true
	j.Start.Vectors.Strategy, err = meta.Transfer(j.Game.Game, from.Game, profile)
	return err
}

func (onVectors) resume(j *Job, own *store.Contents) error {
	_, profile, err := takeVectors(own)
	if err == nil {
		j.Start.Vectors = efg.Start{Strategy: profile}
	}
	return err
}

// takeVectors leaves the contents without their strategy, so that it is not held in memory twice.
func takeVectors(contents *store.Contents) (*model.Game, efg.Profile, error) {
	strategy := contents.Strategy
	contents.Strategy = model.Strategy{}
	return contents.Game.InVectors(strategy)
}

func (v onVectors) challenge(j *Job, own *store.Contents, exploitability float64) error {
	if start := j.Start.Vectors.Strategy; start[0] != nil {
		if bracket, err := j.Game.Evaluate(start); err != nil || bracket.Exploitability() < exploitability {
			return err
		}
	}
	return v.resume(j, own)
}

func (v onVectors) solve(ctx context.Context, j *Job, settings efg.Settings) (Outcome, error) {
	settings.Start = j.Start.Vectors
	settings.MaxMemory = max(j.Game.Model.MaxMemory()-j.Game.PayoffMemory(), 1)
	if v.solver.LacksRoom {
		settings.MaxMemory = 1
	}
	if j.checkpoints != nil {
		settings.Checkpoint = func(iterations int, soFar func() efg.Profile) {
			j.offerCheckpoint(ctx, iterations, func() model.Strategy { return model.Strategy{Vectors: soFar()} })
		}
	}
	r, err := j.Game.MethodFor(v.solver.Method).Solve(ctx, j.Game.Game, settings)
	return Outcome{
		Proof: model.ProofOf(r.Bracket), Iterations: r.Iterations, Converged: r.Converged,
		Strategy: model.Strategy{Vectors: r.Strategy}, Vectors: r,
	}, err
}

// NoWorseThan returns the better of an outcome and a start. It is for the paper's methods, which
// always answer with their average.
func (j *Job) NoWorseThan(start efg.Profile, solved Outcome) Outcome {
	if !footprintOf(j.Method).KeepsLast || solved.Converged || start[0] == nil {
		return solved
	}
	var err error
	for player, p := range j.Game.Players {
		if start[player], err = p.Tree.Realize(start[player]); err != nil {
			return solved
		}
	}
	if bracket, err := j.Game.Evaluate(start); err == nil && bracket.Gap() < solved.Gap() {
		solved.Proof = model.ProofOf(bracket)
		solved.Strategy.Vectors = start
		solved.Converged = bracket.Exploitability() <= solved.Target
	}
	return solved
}
