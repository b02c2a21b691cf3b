package poker

import (
	"slices"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/kron"
)

// findSymmetries returns the group of suit permutations that fix the board and both
// ranges, the identity first.
func (t *handTable) findSymmetries() []cards.SuitMap {
	return slices.DeleteFunc(cards.SuitMaps(), func(m cards.SuitMap) bool { return !t.isFixedBy(m) })
}

func (t *handTable) isFixedBy(m cards.SuitMap) bool {
	if m.SetOf(t.board) != t.start.Cards {
		return false
	}
	for p, hands := range t.hands {
		for _, h := range hands {
			if weights := &t.spot.Ranges[p]; weights[m.Hand(h).Index()] != weights[h.Index()] {
				return false
			}
		}
	}
	return true
}

// lanes maps hands to the lanes of a game. A lane is an orbit of hands under a
// group G of suit permutations. Hand g·h plays after card g·c as the lane of h
// plays after card c, averaged in sequence form over all g that give that hand.
// The payoff matrix is then the mean over G of ordinary payoff matrices, each
// between the first player's lanes and the g-images of the second's.
type lanes struct {
	group    []cards.SuitMap
	hands    [2][]cards.Hand // one of each orbit, weakest first
	weights  [2][]float64    // of the whole orbit
	overlap  [2][]float64
	laneRefs [2][]laneRef // for each hand of the handTable
	sources  [][]int32    // sources[g][c] is where in the deck g⁻¹·deck[c] lies
	orbits   [][]int32    // of the cards in the deck
}

// A laneRef names the lane that stands for a hand, and the suit permutations that
// turn the lane's own hand into that hand.
type laneRef struct {
	lane int32
	maps uint32 // a bit for each member of the group
}

// isLeader reports that the hand is the lane's own, which stands for the others.
func (r laneRef) isLeader() bool { return r.maps&1 != 0 }

func newLanes(t *handTable, group []cards.SuitMap) *lanes {
	l := &lanes{group: group}
	for p, hands := range t.hands {
		l.laneRefs[p] = make([]laneRef, len(hands))
		for _, h := range t.start.Ranked[p] {
			if l.laneRefs[p][h.Index].maps != 0 {
				continue
			}
			weight := 0.0
			for g, m := range group {
				ref := &l.laneRefs[p][t.indexOf[p][m.Hand(h.Hand).Index()]]
				if ref.maps == 0 {
					weight += t.weights[p][h.Index]
				}
				ref.lane = int32(len(l.hands[p]))
				ref.maps |= 1 << g
			}
			l.hands[p] = append(l.hands[p], h.Hand)
			l.weights[p] = append(l.weights[p], weight)
			l.overlap[p] = append(l.overlap[p], t.overlap[p][h.Index])
		}
	}
	l.permuteDeck(t.deck)
	return l
}

func (l *lanes) permuteDeck(deck []cards.Card) {
	l.sources = make([][]int32, len(l.group))
	for g, m := range l.group {
		l.sources[g] = make([]int32, len(deck))
		for from, c := range deck {
			l.sources[g][slices.Index(deck, m.Card(c))] = int32(from)
		}
	}
	for c := range deck {
		orbit := mapped(l.sources, func(source []int32) int32 { return source[c] })
		slices.Sort(orbit)
		if orbit[0] == int32(c) {
			l.orbits = append(l.orbits, slices.Compact(orbit))
		}
	}
}

// dealsOn returns a deal for each member of the group.
func (l *lanes) dealsOn(board cards.Set) (deals []*kron.Deal, err error) {
	first := kronHands(l.hands[OOP], cards.SameSuits, board)
	deals = make([]*kron.Deal, len(l.group))
	for g := 0; g < len(deals) && err == nil; g++ {
		deals[g], err = kron.NewDeal(first, kronHands(l.hands[IP], l.group[g], board))
	}
	return deals, err
}

func kronHands(hands []cards.Hand, m cards.SuitMap, board cards.Set) []kron.Hand {
	return mapped(hands, func(h cards.Hand) kron.Hand {
		h = m.Hand(h)
		hand := kron.Hand{Cards: [2]uint8{uint8(h[0]), uint8(h[1])}, Strength: kron.Absent}
		if !board.Blocks(h) {
			hand.Strength = board.WithHand(h).Strength()
		}
		return hand
	})
}
