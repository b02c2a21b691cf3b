package pokertest

import (
	"slices"

	"github.com/metanash/metanash/efg/poker"
)

// BestOfFive ranks five to seven cards by trying every five of them. Only the
// order of its numbers means anything.
func BestOfFive(cards []poker.Card) int {
	if len(cards) == 5 {
		return rankFive([5]poker.Card(cards))
	}
	best := 0
	for i := range cards {
		var room [6]poker.Card
		best = max(best, BestOfFive(append(append(room[:0], cards[:i]...), cards[i+1:]...)))
	}
	return best
}

// rankFive spells the class and then the ranks, most repeated first, in base 13.
func rankFive(cards [5]poker.Card) int {
	var counts [13]int
	flush := true
	for _, c := range cards {
		counts[c.Rank()]++
		flush = flush && c.Suit() == cards[0].Suit()
	}
	order := make([]int, 0, 5)
	shape := 0 // the counts, as digits: 32 is a full house
	for count := 4; count > 0; count-- {
		for rank := 12; rank >= 0; rank-- {
			if counts[rank] == count {
				order, shape = append(order, rank), 10*shape+count
			}
		}
	}
	wheel := slices.Equal(order, []int{12, 3, 2, 1, 0})
	straight := wheel || len(order) == 5 && order[0]-order[4] == 4
	if wheel {
		order = order[1:]
	}
	value := slices.Index([]int{11111, 2111, 221, 311, 0, 0, 32, 41}, shape)
	switch {
	case straight && flush:
		value = 8
	case flush:
		value = 5
	case straight:
		value = 4
	}
	for i := range 5 {
		value *= 13
		if i < len(order) {
			value += order[i]
		}
	}
	return value
}
