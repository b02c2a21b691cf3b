package potential

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/meta/internal/payoff"
)

// An ascent is projected gradient ascent on one potential, in its table's units.
type ascent struct {
	table             *payoff.Table
	potential         []float64
	at, trial         point
	rate, least, most float64
	pathLength        float64
}

type point struct {
	x, utilities []float64
	value        float64
}

// newAscent adapts the rate unless fixed is given.
func newAscent(table *payoff.Table, potential, start []float64, fixed float64) *ascent {
	a := &ascent{table: table, potential: potential, least: fixed, most: fixed}
	if fixed == 0 {
		a.least = 1 / (table.Lipschitz() * math.Sqrt(table.Opponents()))
		a.most = a.least * 0x1p30
	}
	a.rate = a.least
	a.at = point{x: start, utilities: make([]float64, len(start))}
	a.trial = point{x: slices.Clone(start), utilities: make([]float64, len(start))}
	a.evaluate(&a.at)
	return a
}

func (a *ascent) evaluate(p *point) {
	a.table.Utilities(p.utilities, p.x)
	p.value = floats.Dot(a.table.Joint(), a.potential)
}

// step tries one step. The paper's bounds need the potential to rise by
// ‖step‖²/(2 rate), which the least rate guarantees and a higher one must show.
func (a *ascent) step() {
	const rounding = 1e-14
	a.table.Space.Ascend(a.trial.x, a.at.x, a.rate, a.at.utilities)
	a.evaluate(&a.trial)
	length := floats.Distance(a.trial.x, a.at.x, 2)
	rise, needed := a.trial.value-a.at.value-rounding, length*length/(2*a.rate)
	if rise < needed && a.rate > a.least {
		a.rate = max(a.rate/4, a.least)
		return
	}
	a.at, a.trial = a.trial, a.at
	a.pathLength += 2 * a.least * needed
	// A flat potential rises by twice what is needed, at any rate.
	if rise >= 1.5*needed {
		a.rate = min(2*a.rate, a.most)
	}
}
