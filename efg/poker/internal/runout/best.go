package runout

import (
	"context"
	"math"
)

// bestSoFar is the earlier answers that a solve can go back to, with their gaps.
type bestSoFar struct {
	startGap float64 // the start takes no memory, since it can be blended again
	leastGap float64 // of all checks
	average  totals  // a copy of the best average, or nil
	gap      float64 // of the copy
	bytes    int64   // of the copy
}

// drop gives up the copy.
func (b *bestSoFar) drop() {
	*b = bestSoFar{startGap: b.startGap, leastGap: b.leastGap, gap: math.Inf(1)}
}

// The gap of an average nearly always falls, and a copy of it would add over a third
// to the memory. So a copy of more than smallCopy bytes is made only once the gap has
// been seen to rise by the factor setback, and not within twice a target that the solve will go on to.
const (
	smallCopy = 4 << 20
	setback   = 1.1
)

// remember takes the gap of the average, and copies that if it is the best.
func (p *phase[T, S]) remember(gap float64) {
	b, bytes := &p.best, p.averageBytes(widthOf[S]())
	hasRisen := gap > setback*b.leastGap
	if p.done == 0 {
		b.startGap = gap
		return // the gap after a warm start often rises, for a while
	}
	b.leastGap = min(b.leastGap, gap)
	if gap >= min(b.gap, b.startGap) {
		return
	}
	kept, ok := b.average.(rowStore[S])
	if !ok {
		isNearlyDone := p.settings.Iterations == 0 && gap/2 < 2*p.settings.Target
		isWanted := b.average != nil || hasRisen && !isNearlyDone
		if bytes > smallCopy && !(isWanted && p.settings.fits(p.memory(widthOf[S](), p.settings)+bytes)) {
			return
		}
		kept = newRowStore[S](p.Plan, averageRows)
		b.average, b.bytes = kept, bytes
	}
	for i, rows := range p.learner.average {
		copy(kept[i][0], rows[0])
		copy(kept[i][1], rows[1])
	}
	b.gap = gap
}

// proveBest returns the best of the average, the copy and the start. It may
// overwrite the average.
func (p *phase[T, S]) proveBest() (Result, error) {
	result := p.prove(p.learner.average)
	if p.best.average != nil && !(result.Gap() <= p.best.gap+2*p.allowance()) {
		if earlier := p.prove(p.best.average); !(result.Gap() <= earlier.Gap()) {
			result = earlier
		}
	}
	isStartGone := p.settings.predecessor != nil
	if p.done == 0 || result.Gap() <= p.best.startGap || math.IsInf(p.best.startGap, 1) || isStartGone {
		return result, nil
	}
	if err := p.learner.average.blend(context.Background(), p.Plan, p.settings.Start, p.team); err != nil {
		return Result{}, err
	}
	return p.prove(p.learner.average), nil
}
