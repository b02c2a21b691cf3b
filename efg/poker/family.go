package poker

import (
	"fmt"
	"slices"
	"sync"

	"github.com/metanash/metanash/efg/poker/internal/runout"
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/kron"
)

// A Family is one spot and one way of betting, at every stack. It holds what the
// stacks share, and is safe for concurrent use.
type Family struct {
	*handTable
	betting Betting
	locks   []Lock
	lanes   *lanes
	deals   func() (*deals, error)
	// symmetries is the group by which Tree.Solve merges suits. The lanes of whole
	// vectors are merged only on a turn.
	symmetries []cards.SuitMap
	boards     func() *runout.Deck
	drafts     *sync.Map          // the decks of drafts, by their number of rivers
	prizes     func() *prizeTable // which is nil unless there is a tournament
}

// NewFamily copies the spot and does the work that every stack needs. Before the
// river it merges the suits that the board and both ranges treat alike.
func NewFamily(spot *Spot, betting Betting) (*Family, error) {
	if err := spot.Validate(); err != nil {
		return nil, err
	}
	if err := betting.Validate(); err != nil {
		return nil, err
	}
	t := newHandTable(spot)
	if t.compatibleChance < leastCompatibleChance {
		return nil, fmt.Errorf("the ranges block each other almost wholly: the chance of a compatible pair is under %g",
			leastCompatibleChance)
	}
	if t.toCome() == 0 {
		return newFamily(t, betting, []cards.SuitMap{cards.SameSuits}), nil
	}
	return newFamily(t, betting, t.findSymmetries()), nil
}

func newFamily(t *handTable, betting Betting, group []cards.SuitMap) *Family {
	f := &Family{handTable: t, betting: betting, symmetries: group}
	if t.toCome() > 1 {
		group = group[:1]
	}
	f.lanes = newLanes(t, group)
	f.deals = sync.OnceValues(func() (*deals, error) { return newDeals(t, f.lanes) })
	f.boards = sync.OnceValue(func() *runout.Deck { return f.newDeck(0) })
	f.drafts = new(sync.Map)
	f.prizes = sync.OnceValue(func() *prizeTable {
		if betting.Tournament == nil {
			return nil
		}
		return newPrizeTable(betting.Tournament, betting.Chip.Amount(t.spot.Pot))
	})
	return f
}

// Unmerged returns the family with a lane for every hand, which can also hold
// strategies that treat like suits differently.
func (f *Family) Unmerged() *Family {
	if len(f.symmetries) == 1 {
		return f
	}
	return f.mergedBy([]cards.SuitMap{cards.SameSuits})
}

func (f *Family) mergedBy(group []cards.SuitMap) *Family {
	merged := newFamily(f.handTable, f.betting, group)
	merged.locks = f.locks
	merged.prizes = f.prizes
	return merged
}

// hasCardsOf reports whether two families have the same board and the same hands.
func (f *Family) hasCardsOf(other *Family) bool {
	return f.start.Cards == other.start.Cards && slices.EqualFunc(f.hands[:], other.hands[:], slices.Equal)
}

// Hands lists the hands of positive weight that the player can hold on the
// spot's board, from AsAh down.
func (f *Family) Hands(player int) []Hand { return mapped(f.hands[player], exportHand) }

// Lanes returns the hand of each lane of the player's treeplex: where suits are
// merged, the one that stands for the others.
func (f *Family) Lanes(player int) []Hand { return mapped(f.lanes.hands[player], exportHand) }

// deals holds the lanes' cards and strengths in the form that package kron takes.
// The innermost index is the suit permutation, one of lanes.group, that is applied
// to the second player's hands.
type deals struct {
	start   []*kron.Deal
	runouts [][]*kron.Deal // by card of the deck
	// A flop has one for each two cards of the deck too, and its suits are not merged.
	pairs map[cards.Set]*kron.Deal
}

func newDeals(t *handTable, l *lanes) (d *deals, err error) {
	board := t.spot.Board.set()
	d = &deals{runouts: make([][]*kron.Deal, len(t.deck)), pairs: map[cards.Set]*kron.Deal{}}
	d.start, err = l.dealsOn(board)
	for i := 0; i < len(t.deck) && err == nil; i++ {
		d.runouts[i], err = l.dealsOn(board.With(t.deck[i]))
		for j := 0; j < i && t.toCome() > 1 && err == nil; j++ {
			pair := cards.SetOf(t.deck[i], t.deck[j])
			oop := kronHands(l.hands[OOP], cards.SameSuits, board|pair)
			d.pairs[pair], err = kron.NewDeal(oop, kronHands(l.hands[IP], cards.SameSuits, board|pair))
		}
	}
	return d, err
}
