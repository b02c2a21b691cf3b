package poker

import "slices"

// A showdown ranks both players' hands on one board. Its sums run over vectors
// with an entry for each hand of the handTable, and take time linear in them.
type showdown struct {
	handTable *handTable
	cards     cardSet
	held      [2][]int16  // the hands that the board leaves, in the handTable's order
	ranked    [2][]ranked // the same, weakest first
}

type ranked struct {
	strength int32
	index    int16
	hand     Hand
}

func (t *handTable) newShowdown(board cardSet) *showdown {
	s := &showdown{handTable: t, cards: board}
	for p, hands := range t.hands {
		keys := make([]int64, 0, len(hands)) // plain numbers sort fastest
		s.held[p] = make([]int16, 0, len(hands))
		for i, h := range hands {
			if h.set()&board == 0 {
				s.held[p] = append(s.held[p], int16(i))
				keys = append(keys, int64((board|h.set()).strength())<<16|int64(i))
			}
		}
		slices.Sort(keys)
		s.ranked[p] = make([]ranked, len(keys))
		for i, key := range keys {
			s.ranked[p][i] = ranked{int32(key >> 16), int16(key), hands[int16(key)]}
		}
	}
	return s
}

// A tally sums the weights of hands: in all, and for each card.
type tally struct {
	total float64
	cards [64]float64 // 64, so that a masked index needs no bounds check
}

func (t *tally) add(h Hand, weight float64) {
	t.total += weight
	t.cards[h[0]&63] += weight
	t.cards[h[1]&63] += weight
}

// excluding returns the total without the hands that share a card with h. It
// subtracts h itself twice, so the caller adds that weight back.
func (t *tally) excluding(h Hand) float64 { return t.total - t.cards[h[0]&63] - t.cards[h[1]&63] }

// cancellationLimit is the share of a tally's total below which excluding has lost
// too many digits, and the sum is taken hand by hand instead. Only a hand that
// blocks nearly all of a range gets there.
const cancellationLimit = 1e-3

// compatibleReach sets dst, for each of the player's hands, to the opponent's
// reach summed over the hands that share no card with it. A hand that the board
// rules out gets 0.
func (s *showdown) compatibleReach(dst []float64, player int, reach []float64) {
	clear(dst)
	all := s.tally(1-player, reach)
	if all.total == 0 {
		return
	}
	for _, h := range s.ranked[player] {
		sum := all.excluding(h.hand) + s.sameHandReach(player, h, reach)
		if sum < cancellationLimit*all.total {
			sum, _ = s.sumDirectly(player, h, reach)
		}
		dst[h.index] = sum
	}
}

// showdownReach is like compatibleReach, but counts the opposing hands that lose
// as +1, ties as 0 and those that win as -1.
func (s *showdown) showdownReach(dst []float64, player int, reach []float64) {
	clear(dst)
	all := s.tally(1-player, reach)
	if all.total == 0 {
		return
	}
	// As strength rises, each opposing hand moves from -1 to 0 and on to +1.
	var passed tally
	others := s.ranked[1-player]
	tied, weaker := 0, 0
	for _, h := range s.ranked[player] {
		for ; tied < len(others) && others[tied].strength <= h.strength; tied++ {
			passed.add(others[tied].hand, reach[others[tied].index])
		}
		for ; weaker < tied && others[weaker].strength < h.strength; weaker++ {
			passed.add(others[weaker].hand, reach[others[weaker].index])
		}
		compatible := all.excluding(h.hand)
		sum := passed.excluding(h.hand) - compatible
		if compatible+s.sameHandReach(player, h, reach) < cancellationLimit*all.total {
			_, sum = s.sumDirectly(player, h, reach)
		}
		dst[h.index] = sum
	}
}

func (s *showdown) tally(player int, reach []float64) (all tally) {
	for _, h := range s.ranked[player] {
		if w := reach[h.index]; w != 0 {
			all.add(h.hand, w)
		}
	}
	return all
}

func (s *showdown) sameHandReach(player int, h ranked, reach []float64) float64 {
	if same := s.handTable.sameHand[player][h.index]; same >= 0 {
		return reach[same]
	}
	return 0
}

func (s *showdown) sumDirectly(player int, h ranked, reach []float64) (compatible, beaten float64) {
	held := h.hand.set()
	for _, other := range s.ranked[1-player] {
		if w := reach[other.index]; w != 0 && other.hand.set()&held == 0 {
			compatible += w
			beaten += w * float64(compare(h.strength, other.strength))
		}
	}
	return compatible, beaten
}

// compare is cmp.Compare without a branch, for strengths.
func compare(a, b int32) int32 { return (a-b)>>31 - (b-a)>>31 }
