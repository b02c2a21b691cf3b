package poker

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/metanash/metanash/efg/poker/internal/runout"
	"github.com/metanash/metanash/internal/cards"
)

// bridgeTo says which cards and hands of a family that has been solved stand for f's.
//
// A hand takes after the one with the same cards, or else after one that is as strong. If
// a swap of suits keeps the ranges and brings the boards closer, the cards are swapped first.
func (f *Family) bridgeTo(from *Family) (*runout.Bridge, error) {
	if f.toCome() != from.toCome() {
		return nil, fmt.Errorf("the start solves a spot on %v, which is another street than %v",
			from.spot.Board, f.spot.Board)
	}
	m, bridge := f.bestSuitMap(from), new(runout.Bridge)
	images := m.SetOf(f.board)
	for c := range cards.Card(cards.DeckSize) {
		bridge.Cards[c] = m.Card(c)
	}
	bridge.IsForeign = images != from.start.Cards
	left := slices.DeleteFunc(slices.Sorted(slices.Values(from.board)), images.Has)
	for _, c := range slices.Sorted(slices.Values(f.board)) {
		if !from.start.Cards.Has(m.Card(c)) {
			other := slices.Index(bridge.Cards[:], left[0])
			bridge.Cards[c], bridge.Cards[other] = bridge.Cards[other], bridge.Cards[c]
			left = left[1:]
		}
	}
	for p, hands := range f.hands {
		bridge.Hands[p] = f.asStrong(from, p)
		for h, hand := range hands {
			if same := from.indexOf[p][m.Hand(hand).Index()]; same >= 0 {
				bridge.Hands[p][h] = runout.Counterpart{Hand: int(same)}
			}
		}
	}
	return bridge, nil
}

func (f *Family) bestSuitMap(from *Family) cards.SuitMap {
	best, most := cards.SameSuits, -1
	for _, m := range cards.SuitMaps() {
		shared := bits.OnesCount64(uint64(m.SetOf(f.board) & from.start.Cards))
		if shared > most && (m == cards.SameSuits || f.spot.takesRangesTo(&from.spot, m)) {
			best, most = m, shared
		}
	}
	return best
}

func (s *Spot) takesRangesTo(other *Spot, m cards.SuitMap) bool {
	for h := range cards.AllHands {
		own, image := h.Index(), m.Hand(h).Index()
		if s.Ranges[OOP][own] != other.Ranges[OOP][image] || s.Ranges[IP][own] != other.Ranges[IP][image] {
			return false
		}
	}
	return true
}

// asStrong gives each hand the one that has as much of the other family's range below it.
func (f *Family) asStrong(from *Family, player int) []runout.Counterpart {
	weights := func(f *Family) []float64 {
		return mapped(f.start.Ranked[player], func(h cards.Ranked) float64 { return f.weights[player][h.Index] })
	}
	own, others := f.start.Ranked[player], from.start.Ranked[player]
	like := make([]runout.Counterpart, len(own))
	for i, place := range runout.AppendByStrength(nil, weights(f), weights(from), 1) {
		like[own[i].Index] = runout.Counterpart{Hand: int(others[place].Index), IsStandIn: true}
	}
	return like
}

// Canonical returns the same text for any two boards that a swap of suits, which keeps both
// ranges, makes equal. The spot has the same solution on all such boards.
func (s *Spot) Canonical(boards []Board) []string {
	group := slices.DeleteFunc(cards.SuitMaps(), func(m cards.SuitMap) bool { return !s.takesRangesTo(s, m) })
	names := make([]string, len(boards))
	for i, board := range boards {
		var best Board
		for _, m := range group {
			image := mapped(board, func(c Card) Card { return Card(m.Card(cards.Card(c))) })
			// High cards first, and of a rank the suits in order.
			slices.SortFunc(image, func(a, b Card) int { return int(b^3) - int(a^3) })
			if best == nil || slices.Compare(image, best) < 0 {
				best = image
			}
		}
		names[i] = best.String()
	}
	return names
}
