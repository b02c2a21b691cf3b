package store

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
)

// This file tells whether a file is of a game. The game's model.Identity decides. Two games that are spelled
// alike are the same too, which serves for what was stored without an identity, and spares building a game.

// Solves reports whether the file is of that very game.
func (s *Solution) Solves(ctx context.Context, game *model.Game) bool {
	if s.Stack != game.Stack() || s.Kind != game.Model.Kind() {
		return false
	}
	if s.Identity == game.Identity() {
		return true
	}
	stored, storedErr := s.spelling(false)
	wanted, err := spellingOf(context.WithoutCancel(ctx), game.Model, false)
	if storedErr == nil && err == nil && stored == wanted && sameBetting(s.Betting, game.Model.Betting()) {
		return true
	}
	identity, err := s.identity()
	return err == nil && identity == game.Identity()
}

// identity builds the game if the file does not state its identity.
func (s *Solution) identity() (model.Identity, error) {
	if s.Identity != "" {
		return s.Identity, nil
	}
	game, err := s.Outline()
	if err != nil {
		return "", err
	}
	return game.Identity(), nil
}

// spellingOf returns the entry of Manifest.Games for a game: the SHA-256 of its source, and in a grid of its betting too.
func spellingOf(ctx context.Context, m *model.Model, isInGrid bool) (string, error) {
	source, err := m.Source(ctx)
	return spell(source, m.Betting(), isInGrid), err
}

// spelling is spellingOf for the game of a file.
func (s *Solution) spelling(isInGrid bool) (string, error) {
	source, err := s.source()
	return spell(source, s.Betting, isInGrid), err
}

func (s *Solution) source() (source []byte, err error) {
	err = s.use(func(c *container) error {
		source, err = c.read(sourceSection)
		return err
	})
	return source, err
}

func spell(source []byte, betting poker.Betting, isInGrid bool) string {
	sum := fmt.Sprintf("%x", sha256.Sum256(source))
	if !isInGrid {
		return sum
	}
	betting.SkipMissing = false
	text, _ := json.Marshal(betting) // a valid one has no number that JSON lacks
	return fmt.Sprintf("%x", sha256.Sum256(append(text, sum...)))
}

// sameBetting compares by print, in which a nil list and an empty one are alike.
// SkipMissing changes no tree that can be built without it.
func sameBetting(a, b poker.Betting) bool {
	a.SkipMissing = b.SkipMissing
	return fmt.Sprint(a) == fmt.Sprint(b)
}

// isSpelled reports that a task of the manifest has that entry of Games, and that betting.
func (m *Manifest) isSpelled(task int, spelling string, betting poker.Betting) bool {
	if m.Games[min(task, len(m.Games)-1)] != spelling {
		return false
	}
	return m.Grid != nil || sameBetting(m.Betting, betting)
}

// holds reports whether a file is of a task's game.
func (m *Manifest) holds(task int, s *Solution) (bool, error) {
	wanted := m.goal(task).Identity
	switch {
	case s.Stack != m.Key(task).Stack:
		return false, nil
	case m.isGuessed, wanted != "" && s.Identity == wanted:
		return true, nil
	}
	// A sweep over stacks has one spelling for all its tasks, though their locks may differ.
	if wanted == "" || len(m.Stacks) == 0 {
		spelling, err := s.spelling(m.Grid != nil)
		if isSpelled := m.isSpelled(task, spelling, s.Betting); err != nil || isSpelled || wanted == "" {
			return isSpelled, err
		}
	}
	identity, err := s.identity()
	return identity == wanted, err
}
