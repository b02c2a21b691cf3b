package icm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A distribution gives the chance of each count from the least that matters.
type distribution struct {
	least   int
	chances []float64
}

// A counter finds how many players have come by some time. It keeps only the counts that leave a prize.
type counter struct {
	limit            int
	sum, next, group []float64 // room for chances
}

// countAt returns a distribution that lasts until the next call.
func (c *counter) countAt(groups []group, t float64) distribution {
	c.sum = append(c.sum[:0], 1)
	come := distribution{chances: c.sum}
	for _, g := range groups {
		if come = c.add(come, c.binomial(g, t)); len(come.chances) == 0 {
			break
		}
	}
	return come
}

// binomial works outward from the likeliest count, since the chances of the others may underflow.
func (c *counter) binomial(g group, t float64) distribution {
	come := -math.Expm1(-g.stack * t)
	if g.count == 1 {
		c.group = append(c.group[:0], 1-come, come)
		return distribution{chances: c.group}
	}
	stay, n := math.Exp(-g.stack*t), float64(g.count)
	mode := min(int((n+1)*come), g.count)
	chances := append(c.group[:0], 1)
	least := mode
	for chance := 1.0; least > 0 && chance > negligible; least-- {
		chance *= float64(least) * stay / ((n - float64(least) + 1) * come)
		chances = append(chances, chance)
	}
	slices.Reverse(chances)
	for k, chance := mode, 1.0; k < g.count && chance > negligible; k++ {
		chance *= (n - float64(k)) * come / (float64(k+1) * stay)
		chances = append(chances, chance)
	}
	floats.Scale(1/floats.Sum(chances), chances)
	c.group = chances
	return distribution{least: least, chances: chances}
}

// add returns the distribution of the sum of two counts.
func (c *counter) add(a, b distribution) distribution {
	n := len(a.chances) + len(b.chances) - 1
	chances := slices.Grow(c.next[:0], n)[:n]
	clear(chances)
	for i, chance := range b.chances {
		floats.AddScaled(chances[i:i+len(a.chances)], chance, a.chances)
	}
	c.sum, c.next = chances, c.sum

	least := a.least + b.least
	chances = chances[:min(n, max(c.limit-least, 0))]
	for len(chances) > 0 && chances[0] < negligible {
		chances = chances[1:]
		least++
	}
	for len(chances) > 0 && chances[len(chances)-1] < negligible {
		chances = chances[:len(chances)-1]
	}
	return distribution{least: least, chances: chances}
}
