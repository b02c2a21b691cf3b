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

	// Gaps in units of ε times the stakes: one that is rounding for sure, and
	// one that is taken for rounding if the solve has stalled there.
	floorUnits = 1
	noiseUnits = 1000
)

// A watch tells from the gaps so far whether going on can help.
type watch struct {
	epsilon float64
	began   int
	best    float64
	bestAt  int
	unit    float64 // ε times the stakes
	unitAt  int
}

func newWatch(epsilon float64, done int) watch {
	return watch{epsilon: epsilon, began: done, best: math.Inf(1), bestAt: done}
}

func (w *watch) judge(done int, gap float64, stakes func() float64) verdict {
	if gap < progressShare*w.best {
		w.best, w.bestAt = gap, done
	}
	// The stakes settle with the strategy, and short solves never need them.
	run, idle := done-w.began, done-w.bestAt
	if run >= max(patience/4, 2*w.unitAt) {
		w.unit, w.unitAt = w.epsilon*stakes(), run
	}
	switch {
	case w.unitAt == 0:
		return proceed
	case gap <= floorUnits*w.unit, idle > max(patience, run/2) && w.best <= noiseUnits*w.unit:
		return outOfDigits
	case idle > max(longPatience, run-run/10):
		return hopeless
	}
	return proceed
}
