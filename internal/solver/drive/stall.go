package drive

import "math"

// A status says whether a phase should go on, and if not, why.
type status int

const (
	running          status = iota
	finished                // the target, the cap or the context ended the solve
	atPrecisionLimit        // rounding is all that is left of the gap
	stalled                 // the gap stopped falling well above rounding
)

const (
	// A gap counts as progress if it is under this share of the last that did.
	progressShare = 0.95
	// A gap near rounding is taken for the limit of the precision after this many
	// iterations without progress, or half of all if that is more.
	stallIterations = 400
	// Any other gap has stalled after this many, or nine tenths of all.
	giveUpIterations = 50_000

	// Gaps in units of ε times the payoffs' magnitude (see
	// runner.Runner.Magnitudes). One under floorUnits is rounding for sure. One
	// under noiseUnits is taken for rounding once it stops falling.
	floorUnits = 1
	noiseUnits = 1000
)

// An algorithm that takes turns has stalled sooner: once the iterations of the whole solve
// have doubled, and grown by turnIterations, without the gap falling to turnShare.
const (
	turnShare      = 0.7
	turnIterations = 5000
)

// A stallDetector tells from the gaps so far whether going on can help.
type stallDetector struct {
	epsilon float64
	began   int
	best    float64
	bestAt  int
	unit    float64 // ε times the payoffs' magnitude
	unitAt  int     // the iterations run when unit was measured; 0 if never

	takesTurns bool
	turnBest   float64 // the last gap that counted as progress for keeping the turn
	turnBestAt int
}

func newStallDetector(epsilon float64, done int, takesTurns bool) stallDetector {
	return stallDetector{
		epsilon: epsilon, began: done, best: math.Inf(1), bestAt: done,
		takesTurns: takesTurns, turnBest: math.Inf(1),
	}
}

func (d *stallDetector) update(done int, gap float64, magnitudes func() float64) status {
	if gap < progressShare*d.best {
		d.best, d.bestAt = gap, done
	}
	if gap < turnShare*d.turnBest {
		d.turnBest, d.turnBestAt = gap, done
	}
	// Measuring the magnitude costs a pass over the strategy. It changes little and
	// short solves never need it, so it is measured each time the iterations double.
	run, idle := done-d.began, done-d.bestAt
	if run >= max(stallIterations/4, 2*d.unitAt) {
		d.unit, d.unitAt = d.epsilon*magnitudes(), run
	}
	hasSettled := idle > max(stallIterations, run/2) && d.best <= noiseUnits*d.unit
	switch {
	case d.unitAt == 0:
		return running
	case gap <= floorUnits*d.unit, hasSettled:
		return atPrecisionLimit
	case d.takesTurns:
		if done-d.turnBestAt > max(turnIterations, d.turnBestAt) {
			return stalled
		}
	case idle > max(giveUpIterations, run-run/10):
		return stalled
	}
	return running
}

// nearsRounding reports that a gap is where rounding begins to disturb a general game, and that
// the goal is too far below to be reached in spite of that. Waiting for the stall would cost a
// thousand iterations, and spoil what the method has learned.
func (d *stallDetector) nearsRounding(gap, goal float64) bool {
	const disturbedUnits, reachableUnits = 3000, 10
	return gap < disturbedUnits*d.unit && goal < reachableUnits*d.unit
}
