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

// duelists holds both players' hands under a turn.
type duelists struct {
	hands  [2][]duelist // by their places in the spot
	rivers uint64
	bits   int // of the ranks that are in use
}

func (d *Deck) newDuelists(turn *Board) *duelists {
	all, board := new(duelists), cards.SetOf(turn.cards...)
	// A hand that both players can hold is ranked once.
	var places [cards.HandCount]int
	var hands []cards.Hand
	for _, h := range slices.Concat(d.Hands[0], d.Hands[1]) {
		if places[h.Index()] == 0 {
			hands = append(hands, h)
			places[h.Index()] = len(hands)
		}
	}
	ranked, keys := make([]duelist, len(hands)), make([]int64, 0, len(hands))
	for river := range cards.Card(cards.DeckSize) {
		if board.Has(river) {
			continue
		}
		all.rivers |= 1 << river
		full := board.With(river)
		keys = keys[:0]
		for i, h := range hands {
			if !full.Blocks(h) {
				keys = append(keys, int64(full.WithHand(h).Strength())<<16|int64(i))
			}
		}
		slices.Sort(keys)
		place := uint(0)
		for i, key := range keys {
			if i > 0 && key>>16 != keys[i-1]>>16 {
				place++
			}
			for rest := place; rest != 0; rest &= rest - 1 {
				ranked[uint16(key)].rank[bits.TrailingZeros(rest)] |= 1 << river
			}
		}
		all.bits = max(all.bits, bits.Len(place))
	}
	for player, own := range d.Hands {
		all.hands[player] = make([]duelist, len(own))
		for i, h := range own {
			all.hands[player][i] = duelist{held: 1<<h[0] | 1<<h[1], rank: ranked[places[h.Index()]-1].rank}
		}
	}
	return all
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
