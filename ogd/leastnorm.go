package ogd

import (
	"context"
	"errors"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/project"
)

// LeastNorm returns the strategies of least Euclidean norm in sequence form, from which the paper
// starts cold. On a tree they are not uniform play: they favour actions with few decisions after them.
func LeastNorm(game *efg.Game) (profile efg.Profile, err error) {
	if err := game.Validate(); err != nil {
		return profile, err
	}
	for player, p := range game.Players {
		profile[player] = make([]float64, p.Tree.Len())
		origin := project.Objective[float64]{Center: make([]float64, p.Tree.Len())}
		if err := project.Exact(p.Tree, profile[player], origin); err != nil {
			return efg.Profile{}, err
		}
	}
	return profile, nil
}

// FromLeastNorm is a Method whose cold start is LeastNorm.
type FromLeastNorm struct{ Method efg.Method }

// Solve implements efg.Method.
func (f FromLeastNorm) Solve(ctx context.Context, game *efg.Game, settings efg.Settings) (_ efg.Result, err error) {
	if f.Method == nil {
		return efg.Result{}, errors.New("ogd: FromLeastNorm has no Method")
	}
	if settings.Start.Strategy[0] == nil {
		if settings.Start.Strategy, err = LeastNorm(game); err != nil {
			return efg.Result{}, err
		}
	}
	return f.Method.Solve(ctx, game, settings)
}
