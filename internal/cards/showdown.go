package cards

import "slices"

// A Showdown ranks both players' hands on one board. Its sums run over vectors
// with an entry for each of a player's hands, and take time linear in them.
type Showdown struct {
	Cards    Set
	Held     [2][]int16  // the places of the hands that the board leaves, ascending
	Ranked   [2][]Ranked // the same hands, weakest first
	sameHand *[2][]int16
}

// A Ranked is a hand on a board, with its place in its player's list.
type Ranked struct {
	strength int32
	Index    int16
	Hand     Hand
}

// NewShowdown ranks two lists of hands. sameHand holds each hand's place in the other list, or -1.
func NewShowdown(board Set, lists [2][]Hand, sameHand *[2][]int16) *Showdown {
	s := &Showdown{Cards: board, sameHand: sameHand}
	for p, hands := range lists {
		keys := make([]int64, 0, len(hands)) // plain numbers sort fastest
		s.Held[p] = make([]int16, 0, len(hands))
		for i, h := range hands {
			if !board.Blocks(h) {
				s.Held[p] = append(s.Held[p], int16(i))
				keys = append(keys, int64(board.WithHand(h).Strength())<<16|int64(i))
			}
		}
		slices.Sort(keys)
		s.Ranked[p] = make([]Ranked, len(keys))
		for i, key := range keys {
			s.Ranked[p][i] = Ranked{strength: int32(key >> 16), Index: int16(key), Hand: hands[int16(key)]}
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

// CompatibleReach sets dst, for each of the player's hands, to the opponent's
// reach summed over the hands that share no card with it. A hand that the board
// rules out gets 0.
func (s *Showdown) CompatibleReach(dst []float64, player int, reach []float64) {
	clear(dst)
	all := s.tally(1-player, reach)
	if all.total == 0 {
		return
	}
	for _, h := range s.Ranked[player] {
		sum := all.excluding(h.Hand) + s.sameHandReach(player, h, reach)
		if sum < cancellationLimit*all.total {
			sum, _ = s.sumDirectly(player, h, reach)
		}
		dst[h.Index] = sum
	}
}

// NetReach is like CompatibleReach, but counts the opposing hands that lose
// as +1, ties as 0 and those that win as -1.
func (s *Showdown) NetReach(dst []float64, player int, reach []float64) {
	clear(dst)
	all := s.tally(1-player, reach)
	if all.total == 0 {
		return
	}
	// As strength rises, each opposing hand moves from -1 to 0 and on to +1.
	var passed tally
	others := s.Ranked[1-player]
	tied, weaker := 0, 0
	for _, h := range s.Ranked[player] {
		for ; tied < len(others) && others[tied].strength <= h.strength; tied++ {
			passed.add(others[tied].Hand, reach[others[tied].Index])
		}
		for ; weaker < tied && others[weaker].strength < h.strength; weaker++ {
			passed.add(others[weaker].Hand, reach[others[weaker].Index])
		}
		compatible := all.excluding(h.Hand)
		sum := passed.excluding(h.Hand) - compatible
		if compatible+s.sameHandReach(player, h, reach) < cancellationLimit*all.total {
			_, sum = s.sumDirectly(player, h, reach)
		}
		dst[h.Index] = sum
	}
}

// TiedReach is like CompatibleReach, but counts only the opposing hands that tie.
func (s *Showdown) TiedReach(dst []float64, player int, reach []float64) {
	clear(dst)
	others := s.Ranked[1-player]
	var tied tally
	first, end := 0, 0 // of the opposing hands in tied
	for i, h := range s.Ranked[player] {
		if i == 0 || h.strength != s.Ranked[player][i-1].strength {
			tied = tally{}
			for first = end; first < len(others) && others[first].strength < h.strength; {
				first++
			}
			for end = first; end < len(others) && others[end].strength == h.strength; end++ {
				tied.add(others[end].Hand, reach[others[end].Index])
			}
		}
		sum := tied.excluding(h.Hand) + s.sameHandReach(player, h, reach)
		if sum < cancellationLimit*tied.total {
			sum = 0
			for _, other := range others[first:end] {
				if !Set(0).WithHand(h.Hand).Blocks(other.Hand) {
					sum += reach[other.Index]
				}
			}
		}
		dst[h.Index] = sum
	}
}

func (s *Showdown) tally(player int, reach []float64) (all tally) {
	for _, h := range s.Ranked[player] {
		if w := reach[h.Index]; w != 0 {
			all.add(h.Hand, w)
		}
	}
	return all
}

func (s *Showdown) sameHandReach(player int, h Ranked, reach []float64) float64 {
	if same := s.sameHand[player][h.Index]; same >= 0 {
		return reach[same]
	}
	return 0
}

func (s *Showdown) sumDirectly(player int, h Ranked, reach []float64) (compatible, beaten float64) {
	held := Set(0).WithHand(h.Hand)
	for _, other := range s.Ranked[1-player] {
		if w := reach[other.Index]; w != 0 && !held.Blocks(other.Hand) {
			compatible += w
			beaten += w * float64(compare(h.strength, other.strength))
		}
	}
	return compatible, beaten
}

// compare is cmp.Compare without a branch, for strengths.
func compare(a, b int32) int32 { return (a-b)>>31 - (b-a)>>31 }
