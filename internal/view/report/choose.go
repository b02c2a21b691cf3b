package report

import (
	"cmp"
	"math/bits"
	"slices"
)

// A choice says which parts of one solution go on the page.
type choice struct {
	opening    bool
	laterParts []bool
}

// choose picks the parts that fit in room bytes, and always the opening part of
// the last solution. If not all fit, half of the room goes to opening parts spread
// evenly over the sweep. Then the likeliest lines get their rivers, and more
// opening parts get what is left.
func choose(solutions []encoded, room int64) []choice {
	c := chooser{solutions, make([]choice, len(solutions)), room}
	for i, s := range solutions {
		c.choices[i].laterParts = make([]bool, len(s.laterParts))
	}
	last := len(solutions) - 1
	c.choices[last].opening = true
	c.room -= solutions[last].opening.pageSize()
	for _, spare := range []int64{room / 2, 0} {
		c.addOpenings(spare)
		c.addLaterParts()
	}
	return c.choices
}

type chooser struct {
	solutions []encoded
	choices   []choice
	room      int64
}

func (c *chooser) take(p part, spare int64) bool {
	fits := !p.isLeftOut && p.pageSize() <= c.room-spare && p.unpacked <= maxUnpacked
	if fits {
		c.room -= p.pageSize()
	}
	return fits
}

func (c *chooser) addOpenings(spare int64) {
	for _, i := range spreadOrder(len(c.solutions)) {
		if !c.choices[i].opening {
			c.choices[i].opening = c.take(c.solutions[i].opening, spare)
		}
	}
}

func (c *chooser) addLaterParts() {
	type candidate struct {
		part
		chosen *bool
	}
	var candidates []candidate
	for _, i := range spreadOrder(len(c.solutions)) {
		for r, street := range c.solutions[i].laterParts {
			if chosen := &c.choices[i].laterParts[r]; c.choices[i].opening && !*chosen {
				candidates = append(candidates, candidate{street, chosen})
			}
		}
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.chance, a.chance) })
	for _, street := range candidates {
		*street.chosen = c.take(street.part, 0)
	}
}

// spreadOrder orders 0 to n-1, starting with n-1, so that every prefix of the list
// is spread evenly over that range.
func spreadOrder(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(bits.Reverse(uint(n-1-a)), bits.Reverse(uint(n-1-b))) })
	return order
}
