package history

import (
	"errors"
	"fmt"
	"slices"
)

// A Duel is the play of a hand from the flop on, between two players. Index 0 is out of position.
type Duel struct {
	Players [2]int // among the hand's
	Pot     Amount
	Stack   Amount // the shorter one
	// Streets has each one's actions, by Duel's own players. No total passes what the shorter stack has left.
	Streets [][]Action
}

// Duel returns the hand from the flop on, or says why that is no heads-up game.
func (h *Hand) Duel() (*Duel, error) {
	switch {
	case h.Problem != nil:
		return nil, h.Problem
	case len(h.Streets) < 2:
		return nil, errors.New("it ends before the flop")
	}
	flop := h.Streets[1]
	if len(flop.Active) != 2 {
		return nil, fmt.Errorf("%d players see the flop", len(flop.Active))
	}
	d := &Duel{Players: [2]int(flop.Active), Pot: flop.Pot}
	if d.Stack = min(flop.Behind[d.Players[0]], flop.Behind[d.Players[1]]); d.Stack == 0 {
		return nil, errors.New("a player is all-in before the flop")
	}
	behind := d.Stack
	for _, street := range h.Streets[1:] {
		actions, called, err := d.limit(street.Actions, behind)
		if err != nil {
			return nil, err
		}
		if len(actions) == 0 {
			break
		}
		d.Streets = append(d.Streets, actions)
		if behind -= called; behind == 0 {
			break
		}
	}
	return d, nil
}

// limit returns a street's actions as they are when both players have the shorter stack, and the last total.
func (d *Duel) limit(played []Action, behind Amount) (actions []Action, total Amount, _ error) {
	for i, a := range played {
		if a.Player = slices.Index(d.Players[:], a.Player); a.Player != i%2 {
			return nil, 0, errors.New("a player acts out of turn after the flop")
		}
		a.Total = min(a.Total, behind)
		if a.Kind == Bet && total == behind { // there is nothing left to raise
			a.Kind = Call
		}
		actions = append(actions, a)
		total = max(total, a.Total)
		if a.Kind == Call || a.Kind == Fold || a.Kind == Check && i > 0 {
			break
		}
	}
	return actions, total, nil
}
