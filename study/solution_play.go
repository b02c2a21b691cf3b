package study

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/infosets"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/study/record"
)

// A Play is both players' strategies in a Solution. It reads them from the solution's file as they
// are used, until Close.
type Play struct {
	*Game
	// Poker is nil for a general game. Replace it by what its Select returns to write only a part.
	Poker *poker.Solution
	// Profile is the sequence form of a general game's strategies.
	Profile efg.Profile

	contents *store.Contents
}

// Play opens the strategies. The caller must close them.
func (s *Solution) Play(ctx context.Context) (*Play, error) {
	contents, err := s.contents(ctx)
	if err != nil {
		return nil, err
	}
	p := &Play{Game: newGame(contents.Game), contents: contents}
	if p.General != nil {
		p.Profile = contents.Strategy.Vectors
	} else if p.Poker, err = contents.Game.Solution(contents.Strategy); err != nil {
		p.Close()
		return nil, fmt.Errorf("%s: %w", s.source(), err)
	}
	return p, nil
}

// Close lets go of the file.
func (p *Play) Close() { p.contents.Close() }

// InfoSets returns the play at every information set of a general game, the first player's first.
func (p *Play) InfoSets() ([]record.InfoSet, error) {
	if p.General == nil {
		return nil, usage.Errorf("%s is a poker spot, which is read by lines", p.Name)
	}
	return infosets.Describe(p.General, p.Profile)
}

// WriteCSV streams a row for every action. For a general game, any detail but poker.StrategyOnly adds reach and EV.
func (p *Play) WriteCSV(ctx context.Context, w io.Writer, detail poker.Detail) error {
	w = cancellableWriter{ctx, w}
	if p.General != nil {
		return infosets.WriteCSV(w, p.General, p.Profile, generalDetail(detail))
	}
	return p.blame(p.Poker.WithContext(ctx).WriteCSV(w, detail))
}

// WriteJSON is WriteCSV in JSON.
func (p *Play) WriteJSON(ctx context.Context, w io.Writer, detail poker.Detail) error {
	w = cancellableWriter{ctx, w}
	if p.General != nil {
		return infosets.WriteJSON(w, p.General, p.Profile, generalDetail(detail))
	}
	return p.blame(p.Poker.WithContext(ctx).WriteJSON(w, detail))
}

func generalDetail(detail poker.Detail) infosets.Detail {
	if detail == poker.StrategyOnly {
		return infosets.Strategy
	}
	return infosets.Analysis
}

// blame names the file in an error from reading it.
func (p *Play) blame(err error) error {
	if errors.Is(err, store.ErrDamaged) {
		return fmt.Errorf("%s: %w", p.contents.Name, err)
	}
	return err
}

// A cancellableWriter lets a context end a long export.
type cancellableWriter struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellableWriter) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}
