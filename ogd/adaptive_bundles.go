package ogd

import (
	"math"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/drive"
)

// A bundleMetric is a metric for a game in bundles, where each entry is a sequence of its own.
type bundleMetric[T vec.Float] struct {
	run    *drive.Run[T]
	policy *restartPolicy
	// travel and weights are those of a metric. distance is how far an entry counts as moving
	// when the opponent's steps are sized, and q is the weight of its projection.
	travel, weights, distance, q [2][]T

	// The arguments, results and bodies of the parallel loops.
	player                       int
	to, from                     []T
	least                        T
	extremes                     []T // for each block
	farthest, adapt, size, floor func(block, worker int)
}

func newBundleMetric[T vec.Float](r *drive.Run[T], policy *restartPolicy) *bundleMetric[T] {
	m := &bundleMetric[T]{run: r, policy: policy}
	m.travel, m.weights, m.distance, m.q = r.Vectors(), r.Vectors(), r.Vectors(), r.Vectors()
	m.extremes = make([]T, max(len(r.Bundles.Layouts[0].Blocks), len(r.Bundles.Layouts[1].Blocks)))
	m.farthest, m.adapt, m.size, m.floor = m.findFarthest, m.adaptBlock, m.sizeBlock, m.floorBlock
	if r.Resumed {
		return m
	}
	for player, layout := range r.Bundles.Layouts {
		vec.Fill(m.weights[player], 1)
		vec.Fill(m.travel[player], 1)
		if r.Start.Scales[player] != nil {
			bundle.Pack(layout, m.travel[player], r.Start.Scales[player])
			for i, travel := range m.travel[player] {
				m.travel[player][i] = min(max(travel, leastTravel), 1/leastTravel)
			}
		}
		copy(m.distance[player], m.travel[player])
		m.distance[player][0] = 0 // the empty sequence is fixed
	}
	m.update()
	return m
}

// bundledIdle takes the place of vec.ActivityRule.Idle.
const bundledIdle = 0.6

// leastTravel keeps the products of travels within the range of float32.
const leastTravel = 1e-18

func (m *bundleMetric[T]) step(player int, center, utility, opposing []T, visit func(offset int, x []T)) {
	m.run.Bundles.Prox(player, bundle.Step[T]{
		Center: center, Weight: m.q[player], Utility: utility, Opposing: opposing,
		Tolerance: projectionTolerance, Visit: visit,
	})
}

func (m *bundleMetric[T]) block(i int) *bundle.Block {
	return &m.run.Bundles.Layouts[m.player].Blocks[i]
}

func (m *bundleMetric[T]) learn(to, from [2][]T) {
	for player, layout := range m.run.Bundles.Layouts {
		m.player, m.to, m.from = player, to[player], from[player]
		m.run.Bundles.Downward(player, m.farthest)
		if m.least = leastMovement * slices.Max(m.extremes[:len(layout.Blocks)]); m.least > leastTravel {
			m.run.Bundles.Downward(player, m.adapt)
		}
	}
	m.to, m.from = nil, nil
}

func (m *bundleMetric[T]) findFarthest(block, _ int) {
	from, most := bundle.Part(m.block(block), m.from), T(0)
	for i, x := range bundle.Part(m.block(block), m.to) {
		if moved := x - from[i]; moved*moved > most {
			most = moved * moved
		}
	}
	m.extremes[block] = sqrt(most)
}

func sqrt[T vec.Float](x T) T { return T(math.Sqrt(float64(x))) }

// adaptBlock is vec.Tree.Rescale, with the update of the travels.
func (m *bundleMetric[T]) adaptBlock(block, _ int) {
	b, rule := m.block(block), activityRule[T]()
	to, from := bundle.Part(b, m.to), bundle.Part(b, m.from)
	travel, weights := bundle.Part(b, m.travel[m.player]), bundle.Part(b, m.weights[m.player])
	distance := bundle.Part(b, m.distance[m.player])
	for j := range b.Points() {
		point := b.Point(j)
		reach := (*[vec.Lanes]T)(to[point.Parent*vec.Lanes:])
		for i := point.First * vec.Lanes; i < point.End*vec.Lanes; i++ {
			change := T(math.Abs(float64(to[i] - from[i])))
			unit := 1 / (change + m.least)
			travel[i] /= sqrt(sqrt(unit * travel[i])) // a travelSmoothing of 3/4
			moved, mixed := unit*change, unit*max(min(to[i], reach[i%vec.Lanes]-to[i]), 0)
			inverse := sqrt(sqrt(sqrt(min(rule.Least+moved+rule.Mixing*mixed, rule.Most))) / weights[i])
			weights[i] = 1 / inverse
			distance[i] = travel[i] * inverse * min(1, bundledIdle+moved+mixed)
		}
	}
}

func (m *bundleMetric[T]) update() {
	for player, layout := range m.run.Bundles.Layouts {
		m.player = player
		m.run.Bundles.Downward(player, m.size)
		if m.least = slices.Min(m.extremes[:len(layout.Blocks)]); m.least > math.MaxFloat32 {
			m.least = 1 // no utility depends on the opponent, so any step is safe
		}
		m.run.Bundles.Downward(player, m.floor)
	}
}

func (m *bundleMetric[T]) sizeBlock(block, _ int) {
	q, travel := bundle.Part(m.block(block), m.q[m.player]), bundle.Part(m.block(block), m.travel[m.player])
	m.run.Bundles.MulMagnitudes(m.player, block, q, m.distance[1-m.player])
	least, stepScale := T(math.Inf(1)), T(m.policy.stepScale())
	for i := range q {
		if q[i] /= travel[i] * stepScale; q[i] > 0 && q[i] < least {
			least = q[i]
		}
	}
	m.extremes[block] = least
}

func (m *bundleMetric[T]) floorBlock(block, _ int) {
	b := m.block(block)
	q, weights := bundle.Part(b, m.q[m.player]), bundle.Part(b, m.weights[m.player])
	for j := range b.Points() {
		var most [vec.Lanes]T
		first, end := b.Point(j).First*vec.Lanes, b.Point(j).End*vec.Lanes
		for i := first; i < end; i++ {
			most[i%vec.Lanes] = max(most[i%vec.Lanes], q[i])
		}
		for i := first; i < end; i++ {
			q[i] = max(q[i], leastScale*max(m.least, most[i%vec.Lanes])) * weights[i]
		}
	}
}

func (m *bundleMetric[T]) state() [][]T {
	return slices.Concat(m.travel[:], m.weights[:], m.distance[:], m.q[:])
}

func (m *bundleMetric[T]) scales() efg.Profile { return m.run.InFloat64(m.travel) }

func (m *bundleMetric[T]) close() {}
