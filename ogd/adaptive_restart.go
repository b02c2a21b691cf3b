package ogd

import "math"

// The constants of the adaptive method were found by a search over rivers, small
// general games and random spots. Its speed changes little near them.
const (
	// The step scale multiplies every step. A scale of 1 is safe whichever entries
	// are free to move. Most are not, except at a cold start, so a larger one
	// usually works.
	usualStepScale = 1.6

	// An epoch ends when the gap is down to this share of the anchor's.
	restartGap = 0.55
	// After this many steps of an epoch, the damping has fallen to half.
	dampingSteps = 10

	// A gap this many times the epoch's least means that the steps are unstable.
	unstableGap = 4
	// Below this step scale nothing is rolled back, so the method always advances.
	leastRiskyScale = 0.3

	// What the step scale is multiplied by: after unstable steps, after a good epoch
	// while it is under the usual one, and when the gap falls steadily but too
	// slowly.
	shrinkFactor   = 0.82
	recoveryFactor = 1.08
	stallFactor    = 2
)

// An epochRule has the constants that differ between kinds of game.
type epochRule struct {
	// After a restart the anchor's weight is what Halpern's rule gives after anchorOffset steps.
	anchorOffset int
	// damping is the share of a step that the first reflection of an epoch leaves out.
	damping float64
	// An epoch ends once it has taken longShare of all iterations.
	longShare float64
}

// The iterates of a general game tend to swing about the answer. A pure reflection would keep that up.
var (
	pokerEpochs   = epochRule{anchorOffset: 24, longShare: 0.8}
	generalEpochs = epochRule{anchorOffset: 2, damping: 0.4, longShare: 0.36}
)

// A reaction is what the adaptive method does after a check.
type reaction int

const (
	continueEpoch reaction = iota
	restart                // make the answer the anchor, and update the metric
	rollBack               // return to the anchor
)

// A restartPolicy decides from the gaps when to restart and how long the steps are.
type restartPolicy struct {
	epoch
	rule       epochRule
	cold       bool    // until the first restart of a cold start
	stepFactor float64 // the step scale, over the usual one
	anchorGap  float64
	tolerance  float64 // the factor by which the gap may rise before a rollBack
}

// An epoch is the iterations since the last restart.
type epoch struct {
	steps, checks, rises int
	leastGap, lastGap    float64
}

func newEpoch() epoch { return epoch{leastGap: math.Inf(1), lastGap: math.Inf(1)} }

// newRestartPolicy takes the gap of the start if it is known, and zero if not.
func newRestartPolicy(rule epochRule, startGap float64) restartPolicy {
	p := restartPolicy{epoch: newEpoch(), rule: rule, stepFactor: 1, anchorGap: startGap, tolerance: unstableGap}
	if startGap == 0 {
		p.cold = true
		p.anchorGap = math.Inf(1)
	}
	return p
}

// forgetGaps drops the gaps seen in float32, which near its floor are rounding.
func (p *restartPolicy) forgetGaps() { p.anchorGap, p.leastGap = math.Inf(1), math.Inf(1) }

func (p *restartPolicy) stepScale() float64 {
	if p.cold {
		return p.stepFactor
	}
	return p.stepFactor * usualStepScale
}

// interval returns the iterations between checks. It is odd, so that checks see
// both sides of a cycle of two steps.
func (p *restartPolicy) interval(done int) int { return 9 + 2*min(done/64, 8) }

// advance counts a step, and returns its damping and the weight that it gets beside the anchor.
func (p *restartPolicy) advance() (damping, weight float64) {
	p.steps++
	k := float64(p.steps + p.rule.anchorOffset)
	return p.rule.damping * dampingSteps / float64(dampingSteps+p.steps), k / (k + 1)
}

func (p *restartPolicy) decide(done int, gap float64) reaction {
	least := min(p.anchorGap, p.leastGap)
	risky := p.stepScale() > leastRiskyScale
	if risky && gap > p.tolerance*least {
		p.epoch = newEpoch()
		p.stepFactor *= shrinkFactor
		p.tolerance *= 2 // in case the anchor's gap was unusually low by chance
		return rollBack
	}
	p.checks++
	if gap > p.lastGap {
		p.rises++
	}
	p.leastGap = min(p.leastGap, gap)
	p.lastGap = gap
	switch {
	case gap < restartGap*p.anchorGap:
		p.stepFactor = max(p.stepFactor, min(1, p.stepFactor*recoveryFactor))
	case p.stalled(done, gap):
		p.stepFactor *= p.factorAfterStall()
	case float64(p.steps) <= p.rule.longShare*float64(done):
		return continueEpoch
	case risky && gap > least/shrinkFactor:
		p.stepFactor *= shrinkFactor
	}
	p.epoch = newEpoch()
	p.cold = false
	p.anchorGap = gap
	p.tolerance = unstableGap
	return restart
}

// stalled reports that over a long epoch the gap fell more slowly than
// 1/√iterations.
func (p *restartPolicy) stalled(done int, gap float64) bool {
	return p.steps >= max(50, done/4) && gap > p.anchorGap*math.Sqrt(1-float64(p.steps)/float64(done+1))
}

// factorAfterStall returns what the step scale is multiplied by after a stall. A
// gap that falls steadily means steps far too short, as when a large pot hides a
// small bet. One that often rises means steps too long.
func (p *restartPolicy) factorAfterStall() float64 {
	switch riseShare := float64(p.rises) / float64(max(p.checks-1, 1)); {
	case riseShare <= 0.15:
		return stallFactor
	case p.stepFactor > 1:
		return 1.0 / stallFactor
	case p.stepScale() > 1 || riseShare >= 0.4:
		return shrinkFactor
	}
	return 1
}
