package poker

import (
	"errors"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker/internal/runout"
)

// DefaultDraft is the Settings.Draft that suits most flops.
const DefaultDraft = 4

var errDraftUnproved = errors.New("a draft has no bracket of its own: proving its flop takes two solves of the full game")

// checkDraft says why the tree cannot be solved with a number of rivers.
func (t *Tree) checkDraft(rivers int) error {
	switch {
	case rivers < 0:
		return fmt.Errorf("a draft cannot keep %d rivers", rivers)
	case rivers > 0 && len(t.family.board) != flopCards:
		return fmt.Errorf("only a flop can be drafted, and the board %v has %d cards",
			t.family.spot.Board, len(t.family.board))
	}
	return nil
}

// planFor returns the plan that keeps a number of rivers. It is the exact one if that is no draft.
func (t *Tree) planFor(rivers int) *runout.Plan {
	if rivers == 0 || rivers >= runout.AllRivers || t.checkDraft(rivers) != nil {
		return t.plan()
	}
	return t.planOver(t.family.draftBoards(rivers))
}

// Draft returns the number of rivers that the solution keeps under each turn card, or 0 if it is no draft.
func (s *Solution) Draft() int {
	if b, ok := s.play.(*boardPlay); ok {
		return b.strategy.Draft()
	}
	return 0
}

// draftedValues is evaluate at the end of a turn, in the game that a draft solved. It reports whether
// the walk reads the draft's own turns.
func (w *walker) draftedValues(dst []float64, player int, at location, reach []float64) bool {
	b, ok := w.play.(*boardPlay)
	if !ok || b.strategy.Draft() == 0 || at.deals != 1 || !b.holds(at) {
		return false
	}
	view, loss := b.strategy.View(at.cards()), w.tree.payoffs(&w.tree.nodes[at.node], player).Loss
	scaled, part, compatible := w.take(len(reach)), w.take(len(dst)), w.take(len(dst))
	for h, hand := range w.family.hands[1-player] {
		scaled[h] = reach[h] * view.RiverScale(hand)
	}
	for _, card := range w.family.cardsBesides(at.board.Cards) {
		chance := view.RiverChance(card)
		if chance == 0 {
			continue
		}
		river := w.tree.deal(at, card)
		w.evaluate(part, player, river, scaled)
		// The chips that are in the pot are lost once, whatever the rivers' chances sum to.
		river.board.CompatibleReach(compatible, player, scaled)
		floats.AddScaled(part, -loss, compatible)
		floats.AddScaled(dst, chance, part)
	}
	b.strategy.AddCorrection(dst, view, player, at.node, scaled)
	own, opposing := w.take(len(dst)), w.take(len(reach))
	b.strategy.Premiums(own, view, player, player, at.node)
	b.strategy.Premiums(opposing, view, 1-player, player, at.node)
	at.board.CompatibleReach(compatible, player, reach)
	at.board.CompatibleReach(part, player, w.product(reach, opposing))
	for h, hand := range w.family.hands[player] {
		dst[h] = dst[h]*view.RiverScale(hand) + (own[h]+loss)*compatible[h] - part[h]
	}
	return true
}
