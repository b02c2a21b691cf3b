package poker

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/metanash/metanash/internal/cards"
)

// The players, as they index every pair in this package.
const (
	OOP = 0 // out of position: acts first on each street; values are this player's
	IP  = 1 // in position
)

// PlayerName returns "oop" or "ip".
func PlayerName(player int) string {
	if player == OOP {
		return "oop"
	}
	return "ip"
}

// The limits on chips. Within them every payoff is exact in a float64.
const (
	MinPot   = 2
	MaxPot   = 1_000_000_000
	MaxStack = 1_000_000_000_000
)

const (
	flopCards  = 3
	riverCards = cards.FullBoard
)

// A Spot is where an endgame starts, whatever the stacks and the bet sizes.
type Spot struct {
	Board  Board
	Pot    int64    // in chips; each player has put in half
	Ranges [2]Range // of any scale; hands that hold a card of the board take no part
}

// DefaultStack is what each player has left of 20,000 chips, as in the Libratus
// match. It is not positive for a pot of 40,000 or more.
func (s *Spot) DefaultStack() int64 { return 20_000 - s.Pot/2 }

// ErrNoHands is wrapped by the error for a spot whose board cannot be dealt with its ranges.
var ErrNoHands = errors.New("the board leaves no two hands that can meet")

type noHandsError string

func (e noHandsError) Error() string { return string(e) }
func (e noHandsError) Unwrap() error { return ErrNoHands }

// Validate returns the reason why the spot cannot be played, if there is one.
func (s *Spot) Validate() error {
	if s == nil {
		return errors.New("there is no spot")
	}
	if err := errors.Join(checkBoard(s.Board), checkPot(s.Pot)); err != nil {
		return err
	}
	var hands [2][]cards.Hand
	for p := range hands {
		for h := range cards.AllHands {
			if w := s.Ranges[p][h.Index()]; !(w >= 0) || math.IsInf(w, 0) {
				return fmt.Errorf("the %s range gives %v the weight %v", PlayerName(p), h, w)
			}
		}
		if hands[p] = s.hands(p); len(hands[p]) == 0 {
			const empty = "the %s range is empty: it has no hand that can be held on %v"
			return noHandsError(fmt.Sprintf(empty, PlayerName(p), s.Board))
		}
	}
	for _, a := range hands[OOP] {
		held := cards.SetOf(a[:]...)
		if slices.ContainsFunc(hands[IP], func(b cards.Hand) bool { return !held.Blocks(b) }) {
			return nil
		}
	}
	return noHandsError("the ranges have no compatible pair: every oop hand shares a card with every ip hand")
}

// hands lists the hands of positive weight that the board leaves to a player.
func (s *Spot) hands(player int) []cards.Hand {
	hands := make([]cards.Hand, 0, handCount)
	board := s.Board.set()
	for h := range cards.AllHands {
		if s.Ranges[player][h.Index()] > 0 && !board.Blocks(h) {
			hands = append(hands, h)
		}
	}
	return hands
}

func checkBoard(board Board) error {
	if len(board) < flopCards || len(board) > riverCards {
		return fmt.Errorf("the board has %d cards, but an endgame starts on the flop (3), the turn (4) or the river (5)",
			len(board))
	}
	for i, c := range board {
		if int(c) >= cards.DeckSize {
			return fmt.Errorf("there is no card number %d", c)
		}
		if slices.Contains(board[:i], c) {
			return fmt.Errorf("the card %v is repeated", c)
		}
	}
	return nil
}

func checkPot(pot int64) error {
	if pot < MinPot || pot > MaxPot {
		return fmt.Errorf("the pot must be from %d to %d chips, not %d", MinPot, MaxPot, pot)
	}
	return nil
}
