package runout

import "slices"

const (
	deckSize = 52
	suits    = 4
)

// A Card is four times its rank plus its suit.
type Card = uint8

// A Hand is two cards.
type Hand = [2]Card

// A SuitMap is a permutation of the suits.
type SuitMap [suits]uint8

// SameSuits is the permutation that changes nothing.
var SameSuits = SuitMap{0, 1, 2, 3}

// Card returns the image of a card.
func (m SuitMap) Card(c Card) Card { return c&^(suits-1) | m[c%suits] }

// after returns the permutation that applies first, and then m.
func (m SuitMap) after(first SuitMap) SuitMap {
	return SuitMap{m[first[0]], m[first[1]], m[first[2]], m[first[3]]}
}

// fixing returns the members of a group that leave a card as it is.
func fixing(group []SuitMap, c Card) []SuitMap {
	if len(group) == 1 {
		return group
	}
	return slices.DeleteFunc(slices.Clone(group), func(m SuitMap) bool { return m.Card(c) != c })
}

// leastImage returns the member of a group that takes a card to the lowest number.
func leastImage(group []SuitMap, c Card) SuitMap {
	return slices.MinFunc(group, func(a, b SuitMap) int { return int(a.Card(c)) - int(b.Card(c)) })
}

// A cardSet has a bit for each card.
type cardSet uint64

func setOf(cards ...Card) (set cardSet) {
	for _, c := range cards {
		set |= 1 << c
	}
	return set
}

func (s cardSet) has(c Card) bool { return s>>c&1 != 0 }

func (s cardSet) blocks(h Hand) bool { return (s>>h[0]|s>>h[1])&1 != 0 }
