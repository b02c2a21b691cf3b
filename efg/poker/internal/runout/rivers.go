package runout

import (
	"cmp"
	"slices"

	"github.com/metanash/metanash/internal/cards"
)

// AllRivers is the number of cards that can follow a turn.
const AllRivers = cards.DeckSize - cards.FullBoard + 1

// riverWeights gives each card its chance of being the river, up to a factor. It is 0 for
// one that a draft does not keep. The weights sum to less than mostWeight.
type riverWeights [cards.DeckSize]uint8

const mostWeight = 62

func (w *riverWeights) total() (sum int) {
	for _, weight := range w {
		sum += int(weight)
	}
	return sum
}

// heldBy returns the weight of the rivers that a hand holds.
func (w *riverWeights) heldBy(h cards.Hand) int { return int(w[h[0]]) + int(w[h[1]]) }

// scale returns s: 1 over the share of the weight that a hand leaves, or 1 if it leaves none.
func (w *riverWeights) scale(h cards.Hand) float64 {
	total := w.total()
	return float64(total) / float64(cmp.Or(total-w.heldBy(h), total))
}

// keepRivers chooses n rivers under a turn. Stored drafts rely on this choice, which docs/formats.md gives.
//
// It lines the cards up by what they do to the board, and takes them at even steps, so each kind of
// river gets about its share. The first step differs from turn to turn, which evens out the rest.
// A card that is taken shares its weight with those that a symmetry makes of it.
func keepRivers(turn *Board, n int) *riverWeights {
	board, suits := cards.SetOf(turn.cards...), suitsByFlop(turn.parent.cards)
	var lineup []cards.Card
	for _, suit := range suits {
		for rank := range cards.Ranks {
			if c := cards.New(rank, suit); !board.Has(c) {
				lineup = append(lineup, c)
			}
		}
	}
	slices.SortStableFunc(lineup, func(a, b cards.Card) int { return riverKind(turn, a) - riverKind(turn, b) })
	var taken [cards.DeckSize]int
	// The four suits of a rank start a quarter of a step apart, and the ranks fill the gaps.
	const suitStride, rankStride = AllRivers / cards.Suits, 19
	suit := slices.Index(suits, turn.lastCard().Suit())
	first := (suitStride*suit + rankStride*turn.lastCard().Rank()) % AllRivers
	for i := range n {
		c := lineup[(first+i*AllRivers)/n]
		taken[cards.LeastImage(turn.group, c).Card(c)]++
	}
	weights := new(riverWeights)
	for _, c := range lineup {
		if times := taken[cards.LeastImage(turn.group, c).Card(c)]; times > 0 {
			like := len(turn.group) / len(cards.Fixing(turn.group, c))
			weights[c] = uint8(max(times*AllRivers/(n*like), 1))
		}
	}
	return weights
}

// suitsByFlop orders the suits by the ranks that a flop has in them, the highest first. So flops that
// differ by a swap of suits have the same draft.
func suitsByFlop(flop []cards.Card) []int {
	var ranks [cards.Suits]int
	for _, c := range flop {
		ranks[c.Suit()] |= 1 << c.Rank()
	}
	suits := []int{0, 1, 2, 3}
	slices.SortStableFunc(suits, func(a, b int) int { return ranks[b] - ranks[a] })
	return suits
}

// riverKind is a number that is close for rivers which change the board alike.
func riverKind(turn *Board, river cards.Card) int {
	suited, ranks := 0, uint16(0)
	for _, c := range turn.cards {
		ranks |= 1 << c.Rank()
		if c.Suit() == river.Suit() {
			suited++
		}
	}
	if suited < 2 {
		suited = 0
	}
	paired := int(ranks >> river.Rank() & 1)
	return (suited*2+paired)*2*cards.Ranks + river.Rank()
}

// nearestRiver returns the board under a turn whose river is most like a card.
func nearestRiver(turn *Board, river cards.Card) *Board {
	kind := riverKind(turn, river)
	distance := func(b *Board) int {
		other := riverKind(turn, b.lastCard())
		return max(other-kind, kind-other)
	}
	return slices.MinFunc(turn.children, func(a, b *Board) int { return distance(a) - distance(b) })
}
