package ogd

import (
	"math"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/drive"
	"github.com/metanash/metanash/internal/solver/runner"
	"github.com/metanash/metanash/project"
)

const (
	// travelSmoothing is the weight of the old estimate of a sequence's travel, in
	// its geometric mean with the distance just moved.
	travelSmoothing = 0.75
	// No sequence counts as moving less than this share of the one that moves most.
	leastMovement = 0.003
	// No action's scale is below this share of its siblings' largest, or their
	// rounding would swamp its probability.
	leastScale = 1e-4
)

// activityRule keeps the steps of a sequence's lanes within a factor of 18 of each
// other. A lane that is not moving still counts in part (Idle) when the opponent's
// steps are sized, since it may start to move.
func activityRule[T vec.Float]() vec.ActivityRule[T] {
	return vec.ActivityRule[T]{Least: 0.001, Most: 100, Mixing: 0.1, Idle: 0.45}
}

// A metric is the diagonal preconditioner of the adaptive method.
//
// With d[s,h] the distance that an entry is expected to travel, the rule of Pock
// and Chambolle, q = |A|d / d, makes steps that are in proportion to d and
// together as long as is safe. Here d = travel[s] / weights[s,h], and |A|d is
// taken from the operator's bound and the opponent's mean d over its lanes.
type metric[T vec.Float] struct {
	run *drive.Run[T]
	*adaptiveState
	projectors [2]*project.Projector[T]
	weights    [2][]T
	scale      [2][]T // for each sequence, q / weights
	// gain converts a lane's utilities to what it earns given that it is dealt, so
	// that rare hands learn as fast as common ones.
	gain [2][]T

	rows, bound []float64 // scratch, an entry a sequence
	unit        []T

	// The arguments and bodies of learn's parallel loops.
	player            int
	to, from          []T
	movement, rescale func(t *vec.Tree[T], sums []T, block int)
}

func newMetric[T vec.Float](r *drive.Run[T], shared *adaptiveState) *metric[T] {
	rows := max(r.Shapes[0].Rows, r.Shapes[1].Rows)
	m := &metric[T]{run: r, adaptiveState: shared, weights: r.Vectors()}
	m.rows, m.bound, m.unit = make([]float64, rows), make([]float64, rows), make([]T, rows)
	for player, shape := range r.Shapes {
		m.projectors[player] = project.New[T](r.Game.Players[player].Tree, r.Team)
		m.projectors[player].Tolerance = projectionTolerance
		vec.Fill(m.weights[player], 1)
		m.scale[player] = make([]T, shape.Rows)
		m.gain[player] = make([]T, shape.PaddedLanes())
		vec.Fill(m.gain[player][:shape.Lanes], 1)
		for lane, overlap := range r.Game.Players[player].Overlap {
			m.gain[player][lane] = 0
			if overlap > vec.Tiny[T]() {
				m.gain[player][lane] = T(1 / overlap)
			}
		}
		if !r.Resumed {
			m.travel[player] = slices.Repeat([]float64{1}, shape.Rows)
			m.inverseWeight[player] = slices.Repeat([]float64{1}, shape.Rows)
			copy(m.travel[player], r.Start.Scales[player])
		}
	}
	m.movement = func(t *vec.Tree[T], sums []T, block int) {
		odds := runner.LaneBlock(t.Shape, r.Odds[m.player], block)
		t.Movement(sums, vec.Block(t.Shape, m.to, block), vec.Block(t.Shape, m.from, block), odds)
	}
	m.rescale = func(t *vec.Tree[T], sums []T, block int) {
		part := func(v []T) []T { return vec.Block(t.Shape, v, block) }
		odds := runner.LaneBlock(t.Shape, r.Odds[m.player], block)
		t.Rescale(sums, part(m.weights[m.player]), part(m.to), part(m.from), odds, m.unit, activityRule[T]())
	}
	m.update()
	return m
}

func (m *metric[T]) step(player int, center, utility, opposing []T, visit func(offset int, x []T)) {
	utility = m.run.Mul(player, utility, opposing)
	f := project.Objective[T]{
		Center: center, Utility: utility, Weight: m.weights[player], Scale: m.scale[player], Gain: m.gain[player],
	}
	_ = m.projectors[player].Stream(f, visit) // the lengths are right by construction
}

func (m *metric[T]) state() [][]T        { return [][]T{m.weights[0], m.weights[1]} }
func (m *metric[T]) scales() efg.Profile { return m.travel }

func (m *metric[T]) close() {
	m.projectors[0].Close()
	m.projectors[1].Close()
}

func (m *metric[T]) learn(to, from [2][]T) {
	for player, shape := range m.run.Shapes {
		m.player, m.to, m.from = player, to[player], from[player]
		squares := m.rows[:shape.Rows]
		m.run.SumRows(player, squares, m.movement)
		least := leastMovement * math.Sqrt(slices.Max(squares))
		if least < vec.Tiny[T]() {
			continue // nothing moved, so keep the old estimates
		}
		for s, square := range squares {
			moved := math.Sqrt(square) + least
			m.travel[player][s] *= math.Pow(moved/m.travel[player][s], 1-travelSmoothing)
			m.unit[s] = T(1 / moved)
		}
		m.run.SumRows(player, m.inverseWeight[player], m.rescale)
	}
	m.to, m.from = nil, nil
}

func (m *metric[T]) update() {
	for player, shape := range m.run.Shapes {
		distance, q := m.rows[:len(m.travel[1-player])], m.bound[:shape.Rows]
		for s := range distance {
			distance[s] = m.travel[1-player][s] * m.inverseWeight[1-player][s]
		}
		distance[0] = 0 // the empty sequence is fixed
		m.run.Game.Payoff.MulBound(player, q, distance)
		least := math.Inf(1)
		for s := range q {
			if q[s] /= m.travel[player][s] * m.stepScale(); q[s] > 0 {
				least = min(least, q[s])
			}
		}
		if math.IsInf(least, 1) {
			least = 1 // no utility depends on the opponent, so any step is safe
		}
		for j := range shape.Points() {
			point := shape.Point(j)
			floor := leastScale * max(least, slices.Max(q[point.First:point.End]))
			for s := point.First; s < point.End; s++ {
				m.scale[player][s] = T(max(q[s], floor))
			}
		}
	}
}
