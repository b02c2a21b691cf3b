package cli

import (
	"cmp"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/solver/drive"
	"github.com/metanash/metanash/internal/study/model"
)

const (
	// deepPots is the stack, in pots, from which the adaptive method overtakes DCFR
	// if both work on whole vectors.
	deepPots = 15
	// boardTarget is the least target, in pots, for which a turn is solved by board
	// unasked. The proof over whole vectors has the smaller allowance for rounding.
	boardTarget = 2e-6
)

// choose settles the algorithm, if the user has not, and whether it runs by board.
func (s *solver) choose(game *model.Game, needed form) {
	m, asked := game.Model, s.saved.Algo
	s.algo = cmp.Or(asked, "adaptive")
	if m.Kind() != model.Poker || m.Cards() == model.RiverCards || asked != "" && asked != "dcfr" {
		return
	}
	target := s.settings.Target
	isTooFine := asked == "" && m.Cards() == model.TurnCards && target > 0 && target < boardTarget*m.PercentBase()
	if needed == wholeVectors || m.Options().Engine != poker.Kron || isTooFine {
		if game.Stack() < deepPots*m.Pot() {
			s.algo = "dcfr"
		}
		return
	}
	s.algo, s.byBoard = "dcfr", true
	// A tiny turn takes less as whole vectors, and may have been given no more.
	if s.memory(game) > m.MaxMemory() && drive.RegretFootprint.Memory(game.Entries(), 4)+game.PayoffMemory() <= m.MaxMemory() {
		s.byBoard = false
	}
}
