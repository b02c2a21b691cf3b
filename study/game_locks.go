package study

import (
	"fmt"
	"slices"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/store"
)

// Locks returns the locks of a poker game, in their order. One that started from a saved solution
// holds the play that it found there. The caller must not change their contents.
func (g *Game) Locks() []poker.Lock { return slices.Clone(g.game.Model.Options().Locks) }

// WithLocks returns a poker game with these locks in place of its own, for use as Spec.Base. It has
// no strategy, so neither a solve nor a lock can start from it.
func (g *Game) WithLocks(locks []poker.Lock) (Source, error) {
	if g.Setup == nil {
		return nil, fmt.Errorf("locks are for poker spots, and %s is a general game", g.Name)
	}
	options := g.game.Model.Options()
	options.Locks = slices.Clone(locks)
	locked, err := g.game.Model.With(options)
	if err != nil {
		return nil, err
	}
	game, err := locked.Outline(g.Stack)
	if err != nil {
		return nil, err
	}
	return &Solution{held: store.Contents{Name: g.Name, Game: game}}, nil
}
