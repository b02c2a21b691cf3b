package poker

import (
	"cmp"
	"crypto/sha256"
	"maps"
	"slices"

	"github.com/metanash/metanash/efg/poker/internal/runout"
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/system/digest"
)

// Saved files and folders hold these digests, so what goes into them must never change for a game that
// can be played today.

// Digest names the game by its content. Two trees have the same digest if they have the same board in any
// order, ranges of any scale that agree to ten digits, the same pot and stack, the same amounts bet on every
// line however their sizes were spelled, and the same rake, prizes, tremble and locked play.
func (t *Tree) Digest() [sha256.Size]byte {
	w := t.digestWithoutLocks()
	byPlace := func(a, b nodeKey) int {
		return cmp.Or(cmp.Compare(a.node, b.node), slices.Compare(a.dealt[:], b.dealt[:]))
	}
	for _, key := range slices.SortedFunc(maps.Keys(t.locks), byPlace) {
		w.Word(uint64(key.node))
		for _, card := range key.dealt {
			w.Word(uint64(card))
		}
		for _, probability := range t.locks[key] {
			w.Rounded(probability)
		}
	}
	return w.Sum()
}

// stamp marks a saved strategy as that of this tree. It leaves out the locks, which override any strategy.
func (t *Tree) stamp() runout.Stamp { return t.digestWithoutLocks().Sum() }

func (t *Tree) digestWithoutLocks() *digest.Writer {
	w, betting := digest.New(), &t.family.betting
	cards := t.family.digest()
	w.Text(string(cards[:]))
	w.Exact(betting.Chip.Amount(t.firstPot))
	w.Exact(betting.Chip.Amount(t.stack))
	w.Exact(betting.Tremble)
	if t.isRaked() {
		w.Exact(betting.Rake.Share.Fraction())
		w.Exact(betting.Rake.Cap)
	}
	if betting.Tournament != nil {
		betting.Tournament.writeDigest(w)
	}
	w.Word(uint64(len(t.nodes)))
	for i := range t.nodes {
		n := &t.nodes[i]
		w.Word(uint64(n.event)<<40 | uint64(n.player)<<32 | uint64(n.actions))
		w.Exact(t.amount(n.put[OOP]))
		w.Exact(t.amount(n.put[IP]))
	}
	return w
}

// digestOfCards covers the board, and the hands that it leaves with their weights.
func (t *handTable) digestOfCards() digest.Sum {
	w := digest.New()
	w.Word(uint64(t.spot.Board.set()))
	for player, hands := range t.hands {
		weights := mapped(hands, func(h cards.Hand) float64 { return t.spot.Ranges[player][h.Index()] })
		largest := slices.Max(weights)
		w.Word(uint64(len(hands)))
		for i, h := range hands {
			w.Word(uint64(h.Index()))
			w.Rounded(weights[i] / largest)
		}
	}
	return w.Sum()
}
