package poker

import (
	"slices"
	"sync"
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
	hands            [2][]Hand
	weights          [2][]float64        // summing to 1
	overlap          [2][]float64        // for each hand, the weight of the compatible opposing hands
	compatibleChance float64             // that two hands drawn from the ranges are compatible
	sameHand         [2][]int16          // for each hand, its index in the opponent's list, or -1
	indexOf          [2][handCount]int16 // by Hand.Index, the index in hands, or -1
	deck             []Card              // the cards that can come next; none on the river

	// start ranks the hands on the spot's own board, and runouts ranks them with
	// each card of deck added.
	start   *showdown
	runouts func() []*showdown
}

func newHandTable(spot *Spot) *handTable {
	t := &handTable{spot: *spot}
	t.spot.Board = slices.Clone(spot.Board)
	for p := range t.hands {
		t.hands[p] = spot.hands(p)
		t.weights[p] = make([]float64, len(t.hands[p]))
		for i := range t.indexOf[p] {
			t.indexOf[p][i] = -1
		}
		for i, h := range t.hands[p] {
			t.indexOf[p][h.Index()] = int16(i)
			t.weights[p][i] = spot.Ranges[p][h.Index()]
		}
		normalize(t.weights[p])
	}
	for p, hands := range t.hands {
		t.sameHand[p] = make([]int16, len(hands))
		for i, h := range hands {
			t.sameHand[p][i] = t.indexOf[1-p][h.Index()]
		}
	}
	board := spot.Board.set()
	for c := range Card(deckSize) {
		if t.toCome() > 0 && board&c.set() == 0 {
			t.deck = append(t.deck, c)
		}
	}
	t.start = t.newShowdown(board)
	t.runouts = sync.OnceValue(func() []*showdown {
		runouts := make([]*showdown, len(t.deck))
		for i, c := range t.deck {
			runouts[i] = t.newShowdown(board | c.set())
		}
		return runouts
	})
	for p := range t.overlap {
		t.overlap[p] = make([]float64, len(t.hands[p]))
		t.start.compatibleReach(t.overlap[p], p, t.weights[1-p])
	}
	for i, w := range t.weights[OOP] {
		t.compatibleChance += w * t.overlap[OOP][i]
	}
	return t
}

func (t *handTable) toCome() int { return riverCards - len(t.spot.Board) }

// cardChance is the chance of each card that neither player holds.
func (t *handTable) cardChance() float64 { return 1 / float64(len(t.deck)-4) }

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
