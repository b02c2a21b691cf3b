package ogd

import "math"

// The constants of the adaptive method were found by a search over rivers,
// small general games and random spots. Its speed is flat around them.
const (
	// A stride of 1 is safe whichever entries are free to move. Most are not,
	// except at a cold start, so a longer one usually works.
	usualStride = 1.6
	// The anchor starts as weak as Halpern's rule would have it after this many
	// steps.
	headStart = 24

	// An epoch ends when the gap is down to this share of the anchor's, or when
	// it has taken this share of all iterations.
	restartGap = 0.55
	longEpoch  = 0.8

	// A gap this many times the epoch's least means that the steps are unstable.
	blowUp = 4
	// Below this stride nothing is taken back, so that the method always moves on.
	leastRiskyStride = 0.3

	// What the stride is multiplied by after trouble, after a good epoch while it
	// is under the usual one, and when the gap creeps down.
	retreat  = 0.82
	recovery = 1.08
	surge    = 2
)

// A move is what the adaptive method does after a check.
type move int

const (
	carryOn  move = iota
	restart       // make the answer the anchor, and learn from the way there
	takeBack      // return to the anchor
)

// A restartPolicy decides from the gaps when to restart and how long the steps are.
type restartPolicy struct {
	epoch
	cold       bool    // until the first restart of a cold start
	stepFactor float64 // the stride, over the usual one
	anchorGap  float64
	tolerance  float64 // of a rise in the gap, before the epoch is taken back
}

// An epoch is the run since the last restart.
type epoch struct {
	steps, checks, rises int
	leastGap, lastGap    float64
}

func newEpoch() epoch { return epoch{leastGap: math.Inf(1), lastGap: math.Inf(1)} }

// newRestartPolicy takes the gap of the start if it is known, and zero if not.
func newRestartPolicy(startGap float64) restartPolicy {
	p := restartPolicy{epoch: newEpoch(), stepFactor: 1, anchorGap: startGap, tolerance: blowUp}
	if startGap == 0 {
		p.cold, p.anchorGap = true, math.Inf(1)
	}
	return p
}

// forgetGaps drops the gaps seen in float32, which near its floor are rounding.
func (p *restartPolicy) forgetGaps() { p.anchorGap, p.leastGap = math.Inf(1), math.Inf(1) }

func (p *restartPolicy) stride() float64 {
	if p.cold {
		return p.stepFactor
	}
	return p.stepFactor * usualStride
}

// interval is odd, so that checks see both sides of a cycle of two steps.
func (p *restartPolicy) interval(done int) int { return 9 + 2*min(done/64, 8) }

// advance counts a step, and returns the weight that it gets beside the anchor.
func (p *restartPolicy) advance() float64 {
	p.steps++
	k := float64(p.steps + headStart)
	return k / (k + 1)
}

func (p *restartPolicy) judge(done int, gap float64) move {
	least, risky := min(p.anchorGap, p.leastGap), p.stride() > leastRiskyStride
	if risky && gap > p.tolerance*least {
		// Tolerance grows in case the anchor's gap was a lucky dip.
		p.epoch, p.stepFactor, p.tolerance = newEpoch(), p.stepFactor*retreat, 2*p.tolerance
		return takeBack
	}
	if p.checks++; gap > p.lastGap {
		p.rises++
	}
	p.leastGap, p.lastGap = min(p.leastGap, gap), gap
	switch {
	case gap < restartGap*p.anchorGap:
		p.stepFactor = max(p.stepFactor, min(1, p.stepFactor*recovery))
	case p.stalled(done, gap):
		p.stepFactor *= p.remedy()
	case float64(p.steps) <= longEpoch*float64(done):
		return carryOn
	case risky && gap > least/retreat:
		p.stepFactor *= retreat
	}
	p.epoch, p.cold, p.anchorGap, p.tolerance = newEpoch(), false, gap, blowUp
	return restart
}

// stalled reports that over a long epoch the gap fell more slowly than
// 1/√iterations.
func (p *restartPolicy) stalled(done int, gap float64) bool {
	return p.steps >= max(50, done/4) && gap > p.anchorGap*math.Sqrt(1-float64(p.steps)/float64(done+1))
}

// remedy returns the factor for the stride after a stall. A gap that creeps
// down means steps far too short, as when a large pot hides a small bet; one
// that swings means steps too long.
func (p *restartPolicy) remedy() float64 {
	switch swings := float64(p.rises) / float64(max(p.checks-1, 1)); {
	case swings <= 0.15:
		return surge
	case p.stepFactor > 1:
		return 1.0 / surge
	case p.stride() > 1 || swings >= 0.4:
		return retreat
	}
	return 1
}
