package cards

import "slices"

// A SuitMap is a permutation of the suits.
type SuitMap [Suits]uint8

// SameSuits is the permutation that changes nothing.
var SameSuits = SuitMap{0, 1, 2, 3}

// Card returns the image of a card.
func (m SuitMap) Card(c Card) Card { return c&^(Suits-1) | Card(m[c%Suits]) }

// Hand returns the image of a hand.
func (m SuitMap) Hand(h Hand) Hand { return NewHand(m.Card(h[0]), m.Card(h[1])) }

// SetOf returns the set of the images of some cards.
func (m SuitMap) SetOf(cards []Card) (images Set) {
	for _, c := range cards {
		images = images.With(m.Card(c))
	}
	return images
}

// After returns the permutation that applies first, and then m.
func (m SuitMap) After(first SuitMap) SuitMap {
	return SuitMap{m[first[0]], m[first[1]], m[first[2]], m[first[3]]}
}

// Fixing returns the members of a group that leave a card as it is.
func Fixing(group []SuitMap, c Card) []SuitMap {
	if len(group) == 1 {
		return group
	}
	return slices.DeleteFunc(slices.Clone(group), func(m SuitMap) bool { return m.Card(c) != c })
}

// LeastImage returns the member of a group that takes a card to the lowest number.
func LeastImage(group []SuitMap, c Card) SuitMap {
	return slices.MinFunc(group, func(a, b SuitMap) int { return int(a.Card(c)) - int(b.Card(c)) })
}

// SuitMaps returns all 24 permutations, the identity first.
func SuitMaps() []SuitMap {
	group := []SuitMap{SameSuits}
	for code := range 256 {
		m := SuitMap{uint8(code >> 6), uint8(code >> 4 & 3), uint8(code >> 2 & 3), uint8(code & 3)}
		if m != SameSuits && 1<<m[0]|1<<m[1]|1<<m[2]|1<<m[3] == 15 {
			group = append(group, m)
		}
	}
	return group
}
