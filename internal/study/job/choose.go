package job

import (
	"cmp"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/solver/drive"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/text/usage"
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
func (s *Solver) choose(game *model.Game) error {
	m, asked, target := game.Model, s.Saved.Algo, s.Settings.Target
	hasRunouts := m.Kind() == model.Poker && m.Cards() < model.RiverCards
	needsBoards := m.NeedsBoards() || s.options.NeedsBoards
	needsVectors := s.options.NeedsVectors || m.Options().Engine != poker.Kron
	algoRunsByBoard := asked == "" || asked == "dcfr" || asked == "wdcfr"
	isTooFine := asked == "" && m.Cards() == model.TurnCards && 0 < target && target < boardTarget*m.PercentBase()

	const unless = "with no --engine, --regrets, or --init but auto or cold"
	switch {
	case m.HasGeneralTremble() && (s.options.NeedsVectors || asked != "" && asked != "pcfr+"):
		return usage.Errorf("a general game with a tremble is solved by pcfr+, " + unless)
	case m.HasGeneralTremble():
		s.Algo, s.backend = "pcfr+", onVectors{s}
	case s.Saved.Draft > 0 && (needsVectors || !algoRunsByBoard):
		return usage.Errorf("a draft is solved by board: by wdcfr or dcfr, " + unless)
	case needsBoards && (needsVectors || !algoRunsByBoard):
		return usage.Errorf("a game with rake, prizes, locks or a tremble is solved by board: by wdcfr or dcfr, " + unless)
	case needsBoards || s.Saved.Draft > 0:
		s.Algo, s.backend = cmp.Or(asked, "wdcfr"), byBoard{s}
	case asked == "wdcfr" && (!hasRunouts || needsVectors):
		return usage.Errorf("--algo wdcfr works only by board: on a flop or a turn, " + unless)
	case !hasRunouts || !algoRunsByBoard:
		s.Algo, s.backend = cmp.Or(asked, "adaptive"), onVectors{s}
	case needsVectors || isTooFine:
		s.Algo, s.backend = cmp.Or(asked, "adaptive"), onVectors{s}
		if game.Stack() < deepPots*m.Pot() {
			s.Algo = "dcfr"
		}
	default:
		s.Algo, s.backend = cmp.Or(asked, "wdcfr"), byBoard{s}
		// A tiny turn takes less as whole vectors, and may have been given no more.
		asVectors := drive.RegretFootprint.Memory(game.Entries(), 4) + game.PayoffMemory()
		if asked != "wdcfr" && s.Memory(game) > m.MaxMemory() && asVectors <= m.MaxMemory() {
			s.Algo, s.backend = "dcfr", onVectors{s}
		}
	}
	return nil
}

// IsByBoard reports that poker.Tree.Solve takes the place of Method.
func (s *Solver) IsByBoard() bool { return s.backend == byBoard{s} }
