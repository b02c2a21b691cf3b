package drive

import "math"

type verdict int

const (
	proceed     verdict = iota
	stop                // the target, the cap or the context ended the solve
	outOfDigits         // rounding is all that is left of the gap
	hopeless            // the gap stopped falling well above rounding
)

const (
	// A gap counts as progress if it is under this share of the last that did.
	progressShare = 0.95
	// A solve has stalled after this many iterations without progress, or half
	// of all if that is more.
	patience = 400
	// It is hopeless after this many, or nine tenths of all.
	longPatience = 50_000

	// Gaps in units of ε times the magnitudes: one that is rounding for sure, and
	// one that is taken for rounding if the solve has stalled there.
	floorUnits = 1
	noiseUnits = 1000
)

// A stallDetector tells from the gaps so far whether going on can help.
type stallDetector struct {
	epsilon float64
	began   int
	best    float64
	bestAt  int
	unit    float64 // ε times the magnitudes
	unitAt  int
}

func newStallDetector(epsilon float64, done int) stallDetector {
	return stallDetector{epsilon: epsilon, began: done, best: math.Inf(1), bestAt: done}
}

func (d *stallDetector) judge(done int, gap float64, magnitudes func() float64) verdict {
	if gap < progressShare*d.best {
		d.best, d.bestAt = gap, done
	}
	// The magnitudes settle with the strategy, and short solves never need them.
	run, idle := done-d.began, done-d.bestAt
	if run >= max(patience/4, 2*d.unitAt) {
		d.unit, d.unitAt = d.epsilon*magnitudes(), run
	}
	switch {
	case d.unitAt == 0:
		return proceed
	case gap <= floorUnits*d.unit, idle > max(patience, run/2) && d.best <= noiseUnits*d.unit:
		return outOfDigits
	case idle > max(longPatience, run-run/10):
		return hopeless
	}
	return proceed
}
