package job

import (
	"fmt"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
)

// Memory estimates the bytes that the solver needs for the game.
func (s *Solver) Memory(game *model.Game) int64 { return s.backend.memory(game) }

// Prepare returns the game in the form that the solver takes, or refuses it for its
// size. It allocates nothing large before it has done that.
func (s *Solver) Prepare(game *model.Game) (*model.Game, error) {
	if err := s.CheckMemory(game); err != nil {
		return nil, err
	}
	return s.backend.prepare(game)
}

// CheckMemory refuses a game that is too large, and says what would make it fit.
func (s *Solver) CheckMemory(game *model.Game) error {
	need, m := s.Memory(game), game.Model
	if need <= m.MaxMemory() {
		return nil
	}
	isPoker := m.Kind() == model.Poker
	defaultNeedsLess := footprintOf(s.Method).KeepsLast || isPoker && m.Cards() < model.RiverCards
	switch {
	case isPoker && m.Options().Engine != poker.Kron:
		return m.MemoryError(need, "--engine kron stores no matrix")
	case s.Saved.Algo != "" && !s.IsByBoard() && defaultNeedsLess:
		return fmt.Errorf("--algo %s: %w", s.Algo, m.MemoryError(need, "the default method needs less"))
	case isPoker:
		return m.MemoryError(need, s.draftAdvice(game)+game.SizesToDrop(need))
	}
	return m.MemoryError(need, "")
}
