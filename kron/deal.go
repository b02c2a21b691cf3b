package kron

import (
	"fmt"
	"slices"
	"sync"

	"github.com/metanash/metanash/internal/cards"
)

const (
	maxHands = cards.DeckSize * (cards.DeckSize - 1) / 2
)

// Absent is the Strength of a hand that cannot be held under a board.
const Absent = -1

// A Hand is two private cards, each in [0, 52), and how they fare at a
// showdown: the higher Strength wins.
type Hand struct {
	Cards    [2]uint8
	Strength int32
}

func (h Hand) absent() bool { return h.Strength < 0 }

func (h Hand) mask() uint64 { return 1<<h.Cards[0] | 1<<h.Cards[1] }

// compatible reports whether both hands can be dealt together.
func (h Hand) compatible(other Hand) bool {
	return !h.absent() && !other.absent() && h.mask()&other.mask() == 0
}

// pair numbers the hand's cards, in either order, below cards.DeckSize².
func (h Hand) pair() int {
	return int(min(h.Cards[0], h.Cards[1]))*cards.DeckSize + int(max(h.Cards[0], h.Cards[1]))
}

// A Deal is both players' hands under one public board. It does not depend on
// the betting, so one Deal serves every stack, from any number of goroutines.
type Deal struct {
	hands [2][]Hand
	// What each engine derives from the hands, on first use.
	views    func() *[2]view
	outcomes func() outcomes
	peeled   func() peeledDeal
}

// NewDeal returns the deal in which each player's lane i holds hand i. The
// products are fastest when both lists ascend in strength.
func NewDeal(first, second []Hand) (*Deal, error) {
	d := &Deal{hands: [2][]Hand{slices.Clone(first), slices.Clone(second)}}
	if err := d.validate(); err != nil {
		return nil, fmt.Errorf("kron: %w", err)
	}
	d.views = sync.OnceValue(func() *[2]view { return newViews(d.hands) })
	d.outcomes = sync.OnceValue(func() outcomes { return countOutcomes(d.hands) })
	d.peeled = sync.OnceValue(func() peeledDeal { return peelDeal(d.hands) })
	return d, nil
}

func (d *Deal) validate() error {
	for player, hands := range d.hands {
		if len(hands) == 0 || len(hands) > maxHands {
			return fmt.Errorf("player %d has %d hands, want 1 to %d", player, len(hands), maxHands)
		}
		var seen [cards.DeckSize * cards.DeckSize]bool
		for i, h := range hands {
			switch {
			case h.Cards[0] >= cards.DeckSize || h.Cards[1] >= cards.DeckSize || h.Cards[0] == h.Cards[1]:
				return fmt.Errorf("hand %d of player %d has cards %v", i, player, h.Cards)
			case seen[h.pair()]:
				return fmt.Errorf("hand %d of player %d repeats cards %v", i, player, h.Cards)
			}
			seen[h.pair()] = true
		}
	}
	return nil
}
