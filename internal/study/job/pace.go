package job

import (
	"math"
	"time"

	"github.com/metanash/metanash/efg"
)

// A pace tells when a solve is unlikely ever to reach its target.
type pace struct {
	settings efg.Settings
	began    time.Time
	warned   bool
	patience int     // the iterations before which it judges nothing
	least    float64 // of all gaps
	last     int     // the iterations of the last report
	// marks holds the least gap so far at each doubling of the iterations.
	marks []efg.Progress
}

const (
	// A solve is judged once it has run for both this time and this many iterations.
	paceTime       = 5 * time.Second
	paceIterations = 500
	// The gap of a general game often stands for thousands of iterations, and then plunges.
	generalPaceIterations = 10_000
	// It is hopeless if at its pace it would take this long.
	hopelessTime = 6 * time.Hour
	// A flop may take that long, but not this many times what it has taken.
	hopelessFactor = 100
)

func newPace(settings efg.Settings, now time.Time) *pace {
	return &pace{settings: settings, began: now, patience: paceIterations, least: math.Inf(1)}
}

// isHopeless takes the progress, and reports true at most once. It supposes that the gap
// goes on falling as the power of the iterations that it has over their last three quarters.
func (p *pace) isHopeless(now efg.Progress, at time.Time) bool {
	if now.Iterations == p.last { // the earlier gaps were those of a coarser game
		p.least, p.marks = math.Inf(1), nil
	}
	p.last = now.Iterations
	p.least = min(p.least, now.Gap)
	if n := len(p.marks); now.Iterations > 0 && (n == 0 || now.Iterations >= 2*p.marks[n-1].Iterations) {
		p.marks = append(p.marks, efg.Progress{Iterations: now.Iterations, Gap: p.least})
	}
	elapsed := at.Sub(p.began)
	isTooEarly := elapsed < paceTime || now.Iterations < p.patience || len(p.marks) < 3
	if p.warned || isTooEarly || p.settings.Target == 0 || p.least <= 2*p.settings.Target {
		return false
	}
	from, done := p.marks[len(p.marks)-3], float64(now.Iterations)
	power := math.Log(from.Gap/p.least) / math.Log(done/float64(from.Iterations))
	factor := math.Pow(p.least/(2*p.settings.Target), 1/power)
	if p.settings.Iterations > 0 {
		factor = min(factor, float64(p.settings.Iterations)/done)
	}
	p.warned = factor > hopelessFactor && factor*elapsed.Seconds() > hopelessTime.Seconds()
	return p.warned
}
