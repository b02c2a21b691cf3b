package ogd

import (
	"math"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/drive"
	"github.com/metanash/metanash/project"
)

// gradientState is what the float32 solver hands on to the float64 one. The
// doubling trick changes its eta.
type gradientState struct {
	variant
	weight  float64 // of all iterates in the average
	payoff  float64 // their weighted mean payoff
	balance float64 // the sum that the doubling trick watches
}

// A side is one player's part of a gradient solver. Utilities are per unit of
// lane weight, as the operator gives them.
type side[T vec.Float] struct {
	played, center     []T // x and x̂
	predicted, utility []T // m and u; one vector unless something compares them
	average            []T // nil for LastIterate
	proxWeight         []T // AdaGrad's Q, less the lane weight and η
	gain               []T // for each lane
	// The two projections have different active sets, so each keeps its own.
	play, learn *project.Projector[T]
}

// gradient is the drive.Solver of all the paper's methods.
type gradient[T vec.Float] struct {
	*drive.Run[T]
	*gradientState
	sides    [2]side[T]
	scratch  []T
	doubling *doubling[T] // nil for a Fixed rate
	mirror   *mirror[T]   // nil for the Euclidean norm

	// The loop under way.
	side                 *side[T]
	share                T // of this iterate in the average
	keepPlay, keepCenter func(offset int, x []T)
}

func newGradient[T vec.Float](r *drive.Run[T], shared *gradientState) *gradient[T] {
	g := &gradient[T]{Run: r, gradientState: shared, scratch: r.Scratch()}
	center := r.Initial()
	predicted := r.Zeros()
	played := r.Clone(center)
	utility := predicted
	var average, proxWeight [2][]T
	if g.averaging != LastIterate {
		average = r.Clone(center)
	}
	if g.scheme == adaGrad || g.rate == Doubling {
		utility = r.Zeros()
	}
	if g.scheme == adaGrad {
		proxWeight = firstProxWeights(r)
	}
	for p, shape := range r.Shapes {
		tree := r.Game.Players[p].Tree
		g.sides[p] = side[T]{
			played: played[p], center: center[p], predicted: predicted[p], utility: utility[p],
			average: average[p], proxWeight: proxWeight[p], gain: make([]T, shape.PaddedLanes()),
			play: project.New[T](tree, r.Team), learn: project.New[T](tree, r.Team),
		}
		if g.prediction == PredictStart || r.Done > 0 {
			r.Mul(p, predicted[p], center[1-p])
		}
	}
	if g.rate == Doubling {
		g.doubling = newDoubling(r)
	}
	if g.isEntropic {
		g.mirror = newMirror(r, center)
	}
	g.setGains()
	g.keepPlay, g.keepCenter = g.storePlay, g.storeCenter
	return g
}

// AdaGrad's δ is deltaShare of the most that a sequence can win or lose against
// uniform play, but no less than deltaFloor of the largest δ, which keeps the
// projection well conditioned.
const (
	deltaShare = 0.25
	deltaFloor = 1e-2
)

func firstProxWeights[T vec.Float](r *drive.Run[T]) [2][]T {
	proxWeight := r.Zeros()
	var reach [2][]float64
	for p, q := range proxWeight {
		reach[p] = make([]float64, r.Shapes[p].Rows)
		r.Realize(p, q, q)
		r.MeanRows(p, reach[p], q)
	}
	for p, shape := range r.Shapes {
		magnitudes := make([]float64, shape.Rows)
		r.Game.Payoff.MulBound(p, magnitudes, reach[1-p])
		least := max(deltaFloor*slices.Max(magnitudes), math.Sqrt(vec.Tiny[T]()))
		for block := range shape.Blocks {
			q := vec.Block(shape, proxWeight[p], block)
			for s, magnitude := range magnitudes {
				vec.Fill(q[s*shape.Width:][:shape.Width], T(deltaShare*max(magnitude, least)))
			}
		}
	}
	return proxWeight
}

func (g *gradient[T]) setGains() {
	for p, s := range g.sides {
		for lane, weight := range g.Game.Players[p].Weights {
			if (g.scheme == adaGrad || g.isEntropic) && weight > 0 {
				weight = 1 // it cancels against the regularizer's
			}
			s.gain[lane] = vec.Flush[T](g.eta * weight)
		}
	}
}

func (g *gradient[T]) Interval(done int) int { return drive.SteadyInterval(done) }

func (g *gradient[T]) Step(iteration, _ int) {
	weight := math.Pow(float64(iteration), float64(g.averaging))
	g.weight += weight
	share := weight / g.weight
	g.share = T(share)
	if g.doubling != nil {
		g.doubling.before(&g.sides, g.scheme)
	}
	if g.updates == Alternating {
		g.alternate()
	} else {
		g.moveTogether()
	}
	if first := &g.sides[0]; first.average != nil {
		_, payoff := g.Respond(0, first.utility, first.played)
		g.payoff += share * (payoff - g.payoff)
	}
	// A first prediction of zero errs by no fault of the rate.
	isErrorFair := iteration > 1 || g.prediction == PredictStart
	if g.doubling != nil && isErrorFair && g.doubling.halves(&g.sides, g.gradientState) {
		g.setGains()
	}
	for p := range g.sides {
		s := &g.sides[p]
		s.predicted, s.utility = s.utility, s.predicted
	}
}

func (g *gradient[T]) moveTogether() {
	for p := range g.sides {
		g.play(p)
	}
	for p := range g.sides {
		g.Mul(p, g.sides[p].utility, g.sides[1-p].played)
		g.learn(p)
	}
}

func (g *gradient[T]) alternate() {
	first, second := &g.sides[0], &g.sides[1]
	g.play(0)
	// With a perfect prediction, what the second player learns is what it plays.
	g.Mul(1, second.utility, first.played)
	g.learn(1)
	g.storePlay(0, second.center)
	g.Mul(0, first.utility, second.played)
	g.learn(0)
}

func (g *gradient[T]) play(p int) {
	s := &g.sides[p]
	if g.scheme == extraGradient {
		g.Mul(p, s.predicted, g.sides[1-p].center)
	}
	g.project(p, s.play, s.predicted, g.keepPlay)
}

func (g *gradient[T]) learn(p int) {
	s := &g.sides[p]
	g.project(p, s.learn, s.utility, g.keepCenter)
}

func (g *gradient[T]) project(p int, projector *project.Projector[T], direction []T, keep func(int, []T)) {
	s := &g.sides[p]
	g.side = s
	if g.mirror != nil {
		g.mirror.step(p, direction, s.gain, projector == s.learn, keep)
		return
	}
	f := project.Objective[T]{Center: s.center, Utility: direction, Weight: s.proxWeight, Gain: s.gain}
	_ = projector.Stream(f, keep) // it fails only on lengths that do not fit, and these come from the Run
}

func (g *gradient[T]) storePlay(offset int, x []T) {
	s := g.side
	copy(s.played[offset:], x)
	if s.average != nil {
		average := s.average[offset:][:len(x)]
		vec.Combine(average, 1-g.share, average, g.share, x)
	}
}

func (g *gradient[T]) storeCenter(offset int, x []T) {
	s := g.side
	copy(s.center[offset:], x)
	// With a perfect prediction the second player's Q would never grow, so under
	// alternation too its error is measured against its last utilities.
	if s.proxWeight != nil {
		vec.Hypot(s.proxWeight[offset:][:len(x)], s.utility[offset:], s.predicted[offset:])
	}
}

func (g *gradient[T]) last() [2][]T {
	if g.scheme == extraGradient {
		return [2][]T{g.sides[0].center, g.sides[1].center}
	}
	return [2][]T{g.sides[0].played, g.sides[1].played}
}

func (g *gradient[T]) Answer() (profile [2][]T, scratch []T) {
	if g.averaging == LastIterate {
		return g.last(), g.scratch
	}
	return [2][]T{g.sides[0].average, g.sides[1].average}, g.scratch
}

func (g *gradient[T]) Observe(int, float64) {}

func (g *gradient[T]) State() (state [][]T) {
	for _, s := range g.sides {
		state = append(state, s.played, s.center, s.predicted, s.average, s.proxWeight)
	}
	if g.mirror != nil {
		state = append(state, g.mirror.logs[:]...)
	}
	return state
}

func (g *gradient[T]) Finish(result *efg.Result) {
	if g.averaging != LastIterate {
		result.Last = g.Export(g.last())
		result.Play = &efg.Play{Payoff: g.payoff, Eta: g.eta}
	}
}

func (g *gradient[T]) Close() {
	for _, s := range g.sides {
		s.play.Close()
		s.learn.Close()
	}
}
