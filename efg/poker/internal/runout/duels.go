package runout

import (
	"math/bits"
	"slices"

	"github.com/metanash/metanash/internal/cards"
)

// rankBits is enough for the place of a strength among those of all hands on a board.
const rankBits = 11

// A duelist is a hand's strength on every river under one turn. Each word has a bit for each
// river, so a few operations compare two hands on all of them.
type duelist struct {
	held uint64           // its own cards
	rank [rankBits]uint64 // the bits of its place among the strengths, the lowest first
}

// duelists holds both players' hands under a turn, by their places in the spot.
type duelists struct {
	hands   [2][]duelist
	premium [2][]float64
	rivers  uint64
	bits    int // of the ranks that are in use
}

// A rankedHand is a hand's strength on a board, and below that its place in a list.
type rankedHand int64

func rankHand(strength int32, place int) rankedHand {
	return rankedHand(strength)<<16 | rankedHand(place)
}

func (h rankedHand) strength() int64 { return int64(h >> 16) }
func (h rankedHand) place() int      { return int(uint16(h)) }

func (d *Deck) newDuelists(turn *Board) *duelists {
	all, board := new(duelists), cards.SetOf(turn.cards...)
	hands, places := d.eitherRange()
	var nuts [2]nuttiness
	for player := range nuts {
		nuts[player] = newNuttiness(len(hands))
		for i, place := range places[1-player] {
			nuts[player].opposing[place] = d.Weights[1-player][i]
		}
	}
	list, ranked := make([]duelist, len(hands)), make([]rankedHand, 0, len(hands))
	for river := range cards.Card(cards.DeckSize) {
		if board.Has(river) {
			continue
		}
		ranked = appendRanked(ranked[:0], hands, board.With(river))
		all.addRiver(list, ranked, river)
		for player := range nuts {
			nuts[player].add(ranked, float64(turn.rivers[river]))
		}
	}
	total := turn.rivers.total()
	for player, own := range d.Hands {
		all.hands[player], all.premium[player] = make([]duelist, len(own)), make([]float64, len(own))
		for i, h := range own {
			all.hands[player][i] = duelist{held: 1<<h[0] | 1<<h[1], rank: list[places[player][i]].rank}
			all.premium[player][i] = nuts[player].premium(places[player][i], total-turn.rivers.heldBy(h))
		}
	}
	return all
}

// eitherRange lists once each hand that some player can hold, and gives the place there of each player's hands.
func (d *Deck) eitherRange() (hands []cards.Hand, places [2][]int) {
	var numbers [cards.HandCount]int // counted from 1
	for player, own := range d.Hands {
		places[player] = make([]int, len(own))
		for i, h := range own {
			if numbers[h.Index()] == 0 {
				hands = append(hands, h)
				numbers[h.Index()] = len(hands)
			}
			places[player][i] = numbers[h.Index()] - 1
		}
	}
	return hands, places
}

// appendRanked appends the hands that a full board leaves, weakest first.
func appendRanked(ranked []rankedHand, hands []cards.Hand, board cards.Set) []rankedHand {
	for place, h := range hands {
		if !board.Blocks(h) {
			ranked = append(ranked, rankHand(board.WithHand(h).Strength(), place))
		}
	}
	slices.Sort(ranked)
	return ranked
}

// addRiver writes the order of the hands on a river into a list of them.
func (all *duelists) addRiver(list []duelist, ranked []rankedHand, river cards.Card) {
	rank := uint(0)
	for i, h := range ranked {
		if i > 0 && h.strength() != ranked[i-1].strength() {
			rank++
		}
		for rest := rank; rest != 0; rest &= rest - 1 {
			list[h.place()].rank[bits.TrailingZeros(rest)] |= 1 << river
		}
	}
	all.rivers |= 1 << river
	all.bits = max(all.bits, bits.Len(rank))
}

// An outcome is the rivers that can come with two hands, and those on which the first wins and loses.
type outcome struct{ possible, won, lost uint64 }

func (all *duelists) duel(a, b *duelist) outcome {
	var differs, isHigher uint64
	for i := range min(all.bits, rankBits) { // the highest bit that differs decides
		differsHere := a.rank[i] ^ b.rank[i]
		differs |= differsHere
		isHigher ^= (isHigher ^ a.rank[i]) & differsHere
	}
	possible := all.rivers &^ (a.held | b.held)
	return outcome{possible: possible, won: possible & isHigher, lost: possible & differs &^ isHigher}
}

// net returns the wins less the losses.
func (o outcome) net() int { return bits.OnesCount64(o.won) - bits.OnesCount64(o.lost) }
