package poker

import (
	"slices"
	"sync"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/system/digest"
)

const (
	// leastCompatibleChance is the least chance that a spot may give to two hands,
	// drawn from the ranges, sharing no card. Payoffs are divided by that chance.
	leastCompatibleChance = 1e-100
	// leastWeight keeps a hand whose share of its range would underflow. Even
	// divided by leastCompatibleChance it is far below rounding.
	leastWeight = 1e-200
)

// A handTable lists both players' hands in a spot, with all that depends on the
// cards alone. Two hands are compatible if they share no card.
type handTable struct {
	spot             Spot
	board            []cards.Card // the spot's
	hands            [2][]cards.Hand
	weights          [2][]float64        // summing to 1
	overlap          [2][]float64        // for each hand, the weight of the compatible opposing hands
	compatibleChance float64             // that two hands drawn from the ranges are compatible
	sameHand         [2][]int16          // for each hand, its index in the opponent's list, or -1
	indexOf          [2][handCount]int16 // by cards.Hand.Index, the index in hands, or -1
	deck             []cards.Card        // the cards that can come next; none on the river

	start  *cards.Showdown // ranks the hands on the spot's own board
	digest func() digest.Sum

	mutex sync.Mutex
	later map[cards.Set]*cards.Showdown // the later boards that have been asked for
}

func newHandTable(spot *Spot) *handTable {
	t := &handTable{spot: *spot, board: mapped(spot.Board, innerCard), later: map[cards.Set]*cards.Showdown{}}
	t.spot.Board = slices.Clone(spot.Board)
	t.digest = sync.OnceValue(t.digestOfCards)
	for p := range t.hands {
		t.hands[p] = spot.hands(p)
		t.weights[p] = mapped(t.hands[p], func(h cards.Hand) float64 { return spot.Ranges[p][h.Index()] })
		for i := range t.indexOf[p] {
			t.indexOf[p][i] = -1
		}
		for i, h := range t.hands[p] {
			t.indexOf[p][h.Index()] = int16(i)
		}
		normalize(t.weights[p])
	}
	for p, hands := range t.hands {
		t.sameHand[p] = mapped(hands, func(h cards.Hand) int16 { return t.indexOf[1-p][h.Index()] })
	}
	board := spot.Board.set()
	for c := range cards.Card(cards.DeckSize) {
		if t.toCome() > 0 && !board.Has(c) {
			t.deck = append(t.deck, c)
		}
	}
	t.start = cards.NewShowdown(board, t.hands, &t.sameHand)
	for p := range t.overlap {
		t.overlap[p] = make([]float64, len(t.hands[p]))
		t.start.CompatibleReach(t.overlap[p], p, t.weights[1-p])
	}
	for i, w := range t.weights[OOP] {
		t.compatibleChance += w * t.overlap[OOP][i]
	}
	return t
}

func (t *handTable) toCome() int { return riverCards - len(t.board) }

// cardsBesides returns the cards of the deck that are not yet dealt.
func (t *handTable) cardsBesides(dealt cards.Set) []cards.Card {
	return slices.DeleteFunc(slices.Clone(t.deck), dealt.Has)
}

// on returns the showdown of a later board.
func (t *handTable) on(board cards.Set) *cards.Showdown {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.later[board] == nil {
		t.later[board] = cards.NewShowdown(board, t.hands, &t.sameHand)
	}
	return t.later[board]
}

// cardChance is the chance of each card that neither player holds, after the given
// number of deals.
func (t *handTable) cardChance(deals int) float64 { return 1 / float64(len(t.deck)-deals-4) }

func normalize(weights []float64) {
	largest, sum := slices.Max(weights), 0.0
	for i := range weights {
		weights[i] /= largest // first, so that the sum cannot overflow
		sum += weights[i]
	}
	for i := range weights {
		weights[i] = max(weights[i]/sum, leastWeight)
	}
}
