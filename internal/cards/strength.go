package cards

import "math/bits"

// The classes of hands, weakest first.
const (
	highCard = iota
	onePair
	twoPair
	threeOfAKind
	straight
	flush
	fullHouse
	fourOfAKind
	straightFlush
)

// Strength ranks the best five of five to seven cards: the higher number wins, and equal
// numbers tie. It works on masks of ranks, which compare as numbers just as kickers do,
// so it needs no table.
func (set Set) Strength() int32 {
	s, h, d, c := uint16(set), uint16(set>>16), uint16(set>>32), uint16(set>>48)
	// Seven cards with a flush hold neither a full house nor four of a kind.
	for _, suit := range [...]uint16{s, h, d, c} {
		if bits.OnesCount16(suit) >= 5 {
			if tops := straightTops(suit); tops != 0 {
				return score(straightFlush, highest(tops, 1), 0)
			}
			return score(flush, highest(suit, 5), 0)
		}
	}
	// The ranks held at least once, twice, three and four times.
	one := s | h | d | c
	two := s&h | d&c | (s|h)&(d|c)
	three := s&h&(d|c) | d&c&(s|h)
	four := s & h & d & c
	pairs := bits.OnesCount16(two)
	switch tops := straightTops(one); {
	case four != 0:
		return score(fourOfAKind, four, highest(one&^four, 1))
	case three != 0 && pairs > 1:
		three = highest(three, 1)
		return score(fullHouse, three, highest(two&^three, 1))
	case tops != 0:
		return score(straight, highest(tops, 1), 0)
	case three != 0:
		return score(threeOfAKind, three, highest(one&^three, 2))
	case pairs > 1:
		two = highest(two, 2)
		return score(twoPair, two, highest(one&^two, 1))
	case pairs == 1:
		return score(onePair, two, highest(one&^two, 3))
	}
	return score(highCard, highest(one, 5), 0)
}

func score(class int32, made, kickers uint16) int32 {
	return class<<(2*Ranks) | int32(made)<<Ranks | int32(kickers)
}

// straightTops returns the ranks that top a straight within held.
func straightTops(held uint16) uint16 {
	run := held<<1 | held>>(Ranks-1) // the ace also plays below the two
	return (run & (run << 1) & (run << 2) & (run << 3) & (run << 4)) >> 1
}

// highest keeps the n highest ranks of held.
func highest(held uint16, n int) uint16 {
	for extra := bits.OnesCount16(held) - n; extra > 0; extra-- {
		held &= held - 1
	}
	return held
}
