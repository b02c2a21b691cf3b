package poker

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// Betting says which bets a tree offers. It survives encoding/json exactly, so
// with a Spot and a stack it names a game.
type Betting struct {
	Flop  Street `json:"flop,omitzero"` // unused by a turn or a river spot
	Turn  Street `json:"turn"`          // unused by a river spot
	River Street `json:"river"`
	// SizedAt, if positive, is the stack at which the tree is built. At any other
	// stack its bets are scaled by stack/SizedAt, unrounded, so that all stacks
	// share one strategy space. If it is zero each stack has its own tree.
	SizedAt int64 `json:"sized_at"`
}

// Street holds the sizes of one betting round, for each player.
type Street struct {
	Bets      [2]Sizes `json:"bets"`
	Raises    [2]Sizes `json:"raises"`
	MaxRaises int      `json:"max_raises"` // after the first bet, by both players; or Uncapped
}

// Uncapped is the MaxRaises that lets raising go on until a player is all-in.
const Uncapped = -1

// The sizes that are offered unless the user asks for others.
const (
	DefaultBets   = "50%,100%,a"
	DefaultRaises = "100%,a"
)

// NewBetting gives both players the same sizes on every street, uncapped.
func NewBetting(bets, raises string) (Betting, error) {
	b, err := ParseSizes(bets)
	if err != nil {
		return Betting{}, fmt.Errorf("bets: %w", err)
	}
	r, err := ParseSizes(raises)
	if err != nil {
		return Betting{}, fmt.Errorf("raises: %w", err)
	}
	street := Street{Bets: [2]Sizes{b, b}, Raises: [2]Sizes{r, r}, MaxRaises: Uncapped}
	betting := Betting{Flop: street, Turn: street, River: street}
	return betting, betting.Validate()
}

// Validate returns the reason why no tree can be built, if there is one.
func (b Betting) Validate() error {
	for _, street := range []Street{b.Flop, b.Turn, b.River} {
		if street.MaxRaises < Uncapped {
			return fmt.Errorf("the cap on raises is %d", street.MaxRaises)
		}
		for _, s := range slices.Concat(street.Bets[OOP].list, street.Bets[IP].list) {
			if s.unit == 'x' {
				return fmt.Errorf("bets: %s multiplies the opponent's bet, so it can size only a raise", s.label)
			}
		}
	}
	if b.SizedAt != 0 {
		return checkStack(b.SizedAt)
	}
	return nil
}

func checkStack(stack int64) error {
	if stack < 1 || stack > MaxStack {
		return fmt.Errorf("the stack must be from 1 to %d chips, not %d", int64(MaxStack), stack)
	}
	return nil
}

// A round is the state of one street's betting.
type round struct {
	toCome int      // cards still to be dealt
	pot    int64    // as the street began
	behind int64    // each player's chips as the street began
	totals [2]int64 // on this street
	wagers int      // bets and raises on this street
	player int      // to act
}

// after returns the round after a bet or raise to total, or after the opening
// check for a total of 0.
func (r round) after(total int64) round {
	if total > 0 {
		r.totals[r.player] = total
		r.wagers++
	}
	r.player = 1 - r.player
	return r
}

// canClose reports whether a check or call would end the street.
func (r round) canClose() bool { return r.wagers > 0 || r.player == IP }

// closed returns the chips after the street's last check or call.
func (r round) closed() round {
	called := r.totals[1-r.player]
	return round{toCome: r.toCome, pot: r.pot + 2*called, behind: r.behind - called}
}

// A wager is a bet or raise to a street total.
type wager struct {
	total int64
	label string
}

// wagers appends to dst the distinct bets or raises open to the player, smallest first.
func (b *Betting) wagers(dst []wager, r round) []wager {
	street := [...]*Street{&b.River, &b.Turn, &b.Flop}[r.toCome]
	own, facing := r.totals[r.player], r.totals[1-r.player]
	if facing == r.behind || street.MaxRaises != Uncapped && r.wagers > street.MaxRaises {
		return dst
	}
	sizes, least := street.Bets[r.player], int64(1)
	if r.wagers > 0 {
		sizes, least = street.Raises[r.player], facing+(facing-own)
	}
	for i := range sizes.list {
		s := &sizes.list[i]
		w := wager{max(s.total(r), least), s.label}
		if w.total >= r.behind {
			w = wager{r.behind, allInLabel}
		}
		at, merged := slices.BinarySearchFunc(dst, w, func(a, b wager) int { return cmp.Compare(a.total, b.total) })
		if !merged {
			dst = slices.Insert(dst, at, w)
		}
	}
	return dst
}

// total is the street total that the size asks for, before any limit.
func (s *size) total(r round) int64 {
	facing := r.totals[1-r.player]
	pot := r.pot + 2*facing // after calling
	switch s.unit {
	case '%':
		return facing + s.number.times(pot)
	case 'x':
		return s.number.times(facing)
	case 'c':
		return facing + s.number.times(1)
	case 'e':
		// Each raise so far has used up one of the steps to all-in.
		steps := cmp.Or(s.streets, r.toCome+1) - max(r.wagers-1, 0)
		more := r.behind - facing
		if steps > 1 {
			growth := math.Pow(1+2*float64(more)/float64(pot), 1/float64(steps))
			more = int64(math.Round(float64(pot) * (growth - 1) / 2))
		}
		if s.number != (decimal{}) {
			more = min(more, s.number.times(pot))
		}
		return facing + more
	}
	return r.behind
}
