package history

import (
	"errors"
	"fmt"
	"slices"

	"github.com/metanash/metanash/efg/poker"
)

// A table replays a hand, and refuses what the rules do not allow. Both readers play into one.
type table struct {
	*Hand
	pot       Amount   // of the earlier streets, and the antes
	behind    []Amount // by player
	totals    []Amount // on this street
	hasFolded []bool
}

// newTable takes a hand that has its players.
func newTable(h *Hand) (*table, error) {
	n := len(h.Players)
	if n < 2 || n > maxSeats {
		return nil, fmt.Errorf("it has %d players, and a hand has from 2 to %d", n, maxSeats)
	}
	t := &table{Hand: h, totals: make([]Amount, n), hasFolded: make([]bool, n)}
	for _, p := range h.Players {
		t.behind = append(t.behind, p.Stack)
	}
	t.beginStreet()
	return t, nil
}

func (t *table) beginStreet() {
	street := Street{Pot: t.pot, Behind: slices.Clone(t.behind)}
	for player, hasFolded := range t.hasFolded {
		if !hasFolded {
			street.Active = append(street.Active, player)
		}
	}
	t.Streets = append(t.Streets, street)
}

// ante adds money that does not count toward a call. A short stack pays what it has.
func (t *table) ante(player int, amount Amount) {
	amount = min(amount, t.behind[player])
	t.behind[player] -= amount
	t.pot += amount
}

// blind adds money that does count toward a call.
func (t *table) blind(player int, amount Amount) {
	amount = min(amount, t.behind[player])
	t.behind[player] -= amount
	t.totals[player] += amount
}

// toCall returns what a call would add.
func (t *table) toCall(player int) Amount {
	return min(slices.Max(t.totals)-t.totals[player], t.behind[player])
}

// act plays an action. Only a bet takes a total.
func (t *table) act(player int, kind Kind, total Amount) error {
	added := Amount(0)
	switch kind {
	case Call:
		added = t.toCall(player)
	case Bet:
		added = total - t.totals[player]
	}
	switch {
	case t.hasFolded[player]:
		return errors.New("a player acts after folding")
	case kind == Check && t.toCall(player) > 0:
		return errors.New("a player checks who has a bet to call")
	case kind == Bet && total <= slices.Max(t.totals):
		return fmt.Errorf("a raise to %v is no more than the bet before it", total)
	case added > t.behind[player]:
		return fmt.Errorf("a player bets %v who has %v left", added, t.behind[player])
	}
	t.blind(player, added)
	t.hasFolded[player] = kind == Fold
	street := &t.Streets[len(t.Streets)-1]
	street.Actions = append(street.Actions, Action{Player: player, Kind: kind, Total: t.totals[player]})
	return nil
}

// collect ends a street's betting. What nobody has matched goes back to its owner.
func (t *table) collect() {
	sorted := slices.Sorted(slices.Values(t.totals))
	matched := sorted[len(sorted)-2]
	for player, total := range t.totals {
		t.pot += min(total, matched)
		t.behind[player] += max(total-matched, 0)
		t.totals[player] = 0
	}
}

// deal adds the flop, the turn or the river.
func (t *table) deal(text string) error {
	const flopCards, riverCards = 3, 5
	board, err := poker.ParseBoard(t.Board.String() + text)
	if err != nil {
		return err
	}
	if want := max(len(t.Board)+1, flopCards); len(board) != want || want > riverCards {
		return fmt.Errorf("%.20q cannot be dealt to a board of %d cards", text, len(t.Board))
	}
	t.Board = board
	t.collect()
	t.beginStreet()
	return nil
}

// finish checks that no card is in two places, and returns the final pot.
func (t *table) finish() (pot Amount, _ error) {
	t.collect()
	seen := slices.Clone(t.Board)
	for _, p := range t.Players {
		if p.Cards == nil {
			continue
		}
		for _, card := range p.Cards {
			if slices.Contains(seen, card) {
				return 0, fmt.Errorf("the card %v is dealt twice", card)
			}
			seen = append(seen, card)
		}
	}
	if t.BigBlind == 0 {
		return 0, errors.New("it has no big blind")
	}
	return t.pot, nil
}
