package spec

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/internal/text/usage"
)

// edit changes a poker game as the settings say.
func (s *Spec) edit(game *setup.Setup) error {
	for _, warning := range game.Warnings {
		s.Warn(warning)
	}
	if err := s.betting.applyTo(&game.Betting); err != nil {
		return err
	}
	s.setTerms(&game.Betting)
	if err := s.setTournament(&game.Betting); err != nil {
		return err
	}
	return cmp.Or(s.setAmounts(game), s.setCards(game))
}

// setAmounts puts the pot and the stack into the chips that the settings ask for.
func (s *Spec) setAmounts(game *setup.Setup) error {
	stack, err := s.typedStack(game.Betting)
	if err != nil {
		return err
	}
	before := game.Betting.Chip
	chip := s.chipFor(before)
	game.Betting.Chip = chip
	recount := func(flag string, typed float64, chips *int64, least, most int64) (err error) {
		amount := cmp.Or(typed, before.Amount(*chips))
		if *chips, err = chip.Count(amount); err != nil {
			return usage.Errorf("--%s: %w; --chip sets a smaller one", flag, err)
		}
		if amount > 0 && (*chips < least || *chips > most) {
			return usage.Errorf("--%s: want from %d to %d chips of %v", flag, least, most, chip)
		}
		return nil
	}
	return cmp.Or(
		recount("pot", s.pot, &game.Spot.Pot, poker.MinPot, poker.MaxPot),
		recount("stack", stack, &game.Stack, 1, poker.MaxStack),
		recount("stack", 0, &game.Betting.SizedAt, 1, poker.MaxStack),
	)
}

// chipFor returns the chip of a game that had another one before the settings.
func (s *Spec) chipFor(before poker.Chip) poker.Chip {
	if s.has("chip") {
		return s.terms.chip
	}
	hasDecimals := s.HasDecimals || strings.Contains(s.texts["pot"]+s.texts["stack"]+s.texts["table"], ".")
	if before == (poker.Chip{}) && hasDecimals {
		cent, _ := poker.ParseChip("0.01") // it is valid
		return cent
	}
	return before
}

func (s *Spec) setCards(game *setup.Setup) error {
	if s.board != nil {
		game.Spot.Board = s.board
	}
	for player := range game.Spot.Ranges {
		flag := poker.PlayerName(player)
		if !s.has(flag) {
			continue
		}
		hands, err := s.Hands(flag, s.texts[flag])
		if err != nil {
			return fmt.Errorf("--%s: %w", flag, err)
		}
		game.Spot.Ranges[player] = hands.On(game.Spot.Board)
		if game.Spot.Ranges[player] == (poker.Range{}) && game.Spot.Board != nil {
			return fmt.Errorf("--%s has no hand on %v: %w", flag, game.Spot.Board, poker.ErrNoHands)
		}
	}
	return nil
}
