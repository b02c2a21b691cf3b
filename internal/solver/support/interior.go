package support

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	mostSteps = 80
	// mostIdleSteps is how many steps in a row may fail to find a better point.
	mostIdleSteps = 5
	// toBoundary is the share of the way to the nearest zero that a step takes.
	toBoundary = 0.995
	// leastGap is about the rounding of payoffs that are at most 1.
	leastGap = 1e-17
)

// A point is the unknowns of a system. The slacks, and the entries of w that they pair with, are positive.
type point struct{ w, slack []float64 }

func (p point) clone() point { return point{w: slices.Clone(p.w), slack: slices.Clone(p.slack)} }

// A path is the state of Mehrotra's predictor-corrector method.
type path struct {
	point
	jacobian jacobian
	residual []float64
	goal     []float64 // for the product of each pair
	change   point
}

// followPath goes from a start until the gap and the residual together are at most enough, or stop
// falling. It returns the best point on its way.
func followPath(ctx context.Context, s *system, j jacobian, start point, enough float64) (best point) {
	p := path{point: start.clone(), jacobian: j, change: start.clone()}
	p.residual = make([]float64, len(s.q))
	p.goal = make([]float64, s.pairs)
	z, diagonal := p.w[:s.pairs], make([]float64, len(s.q))
	best = start.clone()
	least, idle := math.Inf(1), 0
	for step := 0; step < mostSteps && idle < mostIdleSteps && ctx.Err() == nil; step++ {
		s.residual(p.residual, p.w)
		floats.Sub(p.residual[:s.pairs], p.slack)
		gap := floats.Dot(z, p.slack)
		idle++
		if miss := gap + floats.Norm(p.residual, math.Inf(1)); miss < least {
			least = miss
			idle = 0
			copy(best.w, p.w)
			copy(best.slack, p.slack)
		}
		floats.DivTo(diagonal[:s.pairs], p.slack, z)
		if least <= enough || !(gap > leastGap) || !j.factor(diagonal) {
			break
		}
		p.advance(gap)
	}
	return best
}

// advance aims at a gap of zero first. How near that gets decides how close to the centre the real step keeps.
func (p *path) advance(gap float64) {
	clear(p.goal)
	length, predicted := p.newton(), 0.0
	for i, slack := range p.slack {
		predicted += (p.w[i] + length*p.change.w[i]) * (slack + length*p.change.slack[i])
	}
	centering := math.Pow(predicted/gap, 3)
	for i := range p.goal {
		p.goal[i] = centering*gap/float64(len(p.goal)) - p.change.w[i]*p.change.slack[i]
	}
	length = p.newton()
	floats.AddScaled(p.w, length, p.change.w)
	floats.AddScaled(p.slack, length, p.change.slack)
}

// newton finds the change that would make each product its goal, and returns how much of it can be taken.
func (p *path) newton() (length float64) {
	floats.ScaleTo(p.change.w, -1, p.residual)
	for i, slack := range p.slack {
		p.change.slack[i] = p.goal[i]/p.w[i] - slack
		p.change.w[i] += p.change.slack[i]
	}
	p.jacobian.solve(p.change.w)
	shrink := 0.0
	for i, slack := range p.slack {
		growth := p.change.w[i] / p.w[i]
		p.change.slack[i] -= slack * growth
		shrink = max(shrink, -growth, -p.change.slack[i]/slack)
	}
	return min(1, toBoundary/shrink)
}
