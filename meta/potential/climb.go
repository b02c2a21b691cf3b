package potential

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/meta/internal/payoff"
)

// A climb is projected gradient ascent on one potential, in its table's units.
type climb struct {
	table             *payoff.Table
	potential         []float64
	at, trial         point
	rate, least, most float64
	pathLength        float64
}

type point struct {
	x, utilities []float64
	height       float64
}

// newClimb adapts the rate unless fixed is given.
func newClimb(table *payoff.Table, potential, start []float64, fixed float64) *climb {
	c := &climb{table: table, potential: potential, least: fixed, most: fixed}
	if fixed == 0 {
		c.least = 1 / (table.Lipschitz() * math.Sqrt(table.Opponents()))
		c.most = c.least * 0x1p30
	}
	c.rate = c.least
	c.at = point{x: start, utilities: make([]float64, len(start))}
	c.trial = point{x: slices.Clone(start), utilities: make([]float64, len(start))}
	c.evaluate(&c.at)
	return c
}

func (c *climb) evaluate(p *point) {
	c.table.Utilities(p.utilities, p.x)
	p.height = floats.Dot(c.table.Joint(), c.potential)
}

// step tries one step. The paper's bounds need the potential to rise by
// ‖step‖²/(2 rate), which the least rate guarantees and a higher one must show.
func (c *climb) step() {
	const rounding = 1e-14
	c.table.Space.Ascend(c.trial.x, c.at.x, c.rate, c.at.utilities)
	c.evaluate(&c.trial)
	length := floats.Distance(c.trial.x, c.at.x, 2)
	rise, needed := c.trial.height-c.at.height-rounding, length*length/(2*c.rate)
	if rise < needed && c.rate > c.least {
		c.rate = max(c.rate/4, c.least)
		return
	}
	c.at, c.trial = c.trial, c.at
	c.pathLength += 2 * c.least * needed
	// A flat potential rises by twice what is needed, at any rate.
	if rise >= 1.5*needed {
		c.rate = min(2*c.rate, c.most)
	}
}
