package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/named"
	"github.com/metanash/metanash/internal/system/await"
	"github.com/metanash/metanash/study/record"
)

// A Game is what a Spec stands for: a poker spot at one stack, or a general game.
type Game struct {
	Name string

	// These are zero for a general game.
	Pot, Stack float64
	Setup      *setup.Setup // the spot and its betting
	Tree       *poker.Tree

	Terms string // describes any rake, prizes, tremble and locks

	// General is nil for a poker spot.
	General *labeled.Game

	game *model.Game
}

func newGame(game *model.Game) *Game {
	g := &Game{Name: game.Model.Name, Pot: game.Model.Pot(), Stack: game.Stack(), General: game.General, game: game}
	if game.Poker != nil {
		g.Setup = game.Setup()
		g.Tree = game.Poker
	}
	g.Terms = game.Terms()
	return g
}

// Unit is the word that follows a payoff of the game: "chips", "in prizes" or "payoff units".
func (g *Game) Unit() string { return g.game.Model.Scale().Unit() }

// PotWorth returns Pot in that unit.
func (g *Game) PotWorth() float64 { return g.game.Model.Scale().Pot }

// NewGame reads the game of a spec. Of the options it heeds MaxMemory, Warm, Stdin and Warn.
func NewGame(ctx context.Context, s Spec, o Options) (*Game, error) {
	return await.Value(ctx, func() (*Game, error) {
		game, _, err := readGame(ctx, s, o)
		return game, err
	})
}

// readGame also returns the solution that the game was taken from, if any.
func readGame(ctx context.Context, s Spec, o Options) (_ *Game, base *Solution, _ error) {
	parsed, err := s.request(ctx, o).Parse()
	if err != nil {
		return nil, nil, err
	}
	// Some of the fields of a spot change a saved one, and all of them make a new one.
	if s.Game == "" && s.Setup == nil && !parsed.TypesASpot() {
		s.Base = cmp.Or(s.Base, o.Warm)
	}
	if s.Base != nil {
		if base, err = s.Base.nearest(parsed.Choice(), o.warn); err != nil {
			return nil, nil, err
		}
		if parsed.Base, err = base.gameFrom(ctx, s.From); err != nil {
			return nil, nil, err
		}
	}
	if s.From != "" && isFolder(s.Base) {
		parsed.DropChoice()
	}
	m, err := parsed.Open(ctx)
	if err != nil {
		return nil, nil, err
	}
	game, err := parsed.Outline(ctx, m)
	if err != nil {
		return nil, nil, err
	}
	return newGame(game), base, nil
}

// Hands lists the hands that a player of a poker spot can hold, as poker.Family.Hands does.
func (g *Game) Hands(player int) []poker.Hand { return g.game.Model.Hands(player) }

// Evaluate returns what the strategies in a CSV prove, by exact best responses. name is for errors.
func (g *Game) Evaluate(ctx context.Context, csv io.Reader, name string) (record.Evaluation, error) {
	game, strategy, err := g.game.Model.ReadStrategy(g.Stack, csv, name)
	if err != nil {
		return record.Evaluation{}, err
	}
	return game.Prove(ctx, strategy)
}

// WritePio writes a poker game as a PioSOLVER tree config.
func (g *Game) WritePio(w io.Writer) error {
	if g.Setup == nil {
		return fmt.Errorf("a PioSOLVER config holds a poker spot, and %s is a general game", g.Name)
	}
	if len(g.game.Model.Options().Locks) > 0 {
		return errors.New("a PioSOLVER config cannot state locks")
	}
	return g.Setup.WritePio(w)
}

// WriteSizes writes the sizes and the thresholds of a poker game, as a file that Spec.Sizes takes.
func (g *Game) WriteSizes(w io.Writer) error {
	if g.Setup == nil {
		return fmt.Errorf("sizes are for a poker spot, and %s is a general game", g.Name)
	}
	return named.WriteTree(w, g.Setup.Betting, len(g.Setup.Spot.Board))
}
