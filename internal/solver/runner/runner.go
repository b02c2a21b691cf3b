// Package runner runs the kernels over both players' whole vectors in one
// precision: parallel loops over blocks, and the best responses that bracket a
// game's value. Every sum is taken in a fixed order, so no result depends on the
// number of threads.
//
// Package efg proves its brackets here, so this package cannot name efg's types.
// It sees a game as two shapes, their lanes' weights, and two functions.
package runner

import (
	"slices"

	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// chunks is the number of partial sums in SumRows.
const chunks = 4

// A Runner works on one game, for one goroutine. Its loops allocate nothing.
type Runner[T vec.Float] struct {
	Shapes [2]*vec.Shape
	Team   *pool.Team
	// Odds is the probability that each lane occurs, padded.
	Odds [2][]T

	mul     Product[T]
	bound   Product[float64]
	weights [2][]float64
	overlap float64 // the probability that two lanes drawn independently can occur together
	trees   [2][]*vec.Tree[T]

	// The loop under way.
	player, parts int
	body          func(t *vec.Tree[T], block int)
	term          func(t *vec.Tree[T], sums []T, block int)
	runPart       func(part, worker int)
	runChunk      func(chunk, worker int)
	partials      []float64
	sums          [][]T

	proof proof[T]
}

// A Product sets dst from the opponent's vector src, for the given player.
type Product[T vec.Float] func(player int, dst, src []T)

// New returns a runner for a payoff operator's product and its MulBound. SetPrior
// must be called for both players before anything else, and Free at the end.
func New[T vec.Float](shapes [2]*vec.Shape, mul Product[T], bound Product[float64], team *pool.Team) *Runner[T] {
	r := &Runner[T]{Shapes: shapes, Team: team, mul: mul, bound: bound, sums: make([][]T, team.Count())}
	for player, shape := range shapes {
		for range team.Count() {
			r.trees[player] = append(r.trees[player], vec.NewTree[T](shape))
		}
	}
	for worker := range r.sums {
		r.sums[worker] = vec.Get[T](max(shapes[0].BlockLen(), shapes[1].BlockLen()))
	}
	partialsLen := func(s *vec.Shape) int { return min(chunks, s.Blocks) * s.Rows }
	r.partials = vec.Get[float64](max(partialsLen(shapes[0]), partialsLen(shapes[1])))
	r.runPart = func(part, worker int) {
		tree := r.trees[r.player][worker]
		for block, to := pool.Span(tree.Blocks, part, r.parts); block < to; block++ {
			r.body(tree, block)
		}
	}
	r.runChunk = r.sumChunk
	r.proof.bind(r)
	return r
}

// SetPrior gives the weights and overlaps of a player's lanes, as an efg.Player
// has them.
func (r *Runner[T]) SetPrior(player int, weights, overlaps []float64) {
	shape := r.Shapes[player]
	r.weights[player] = weights
	if overlaps == nil {
		r.Odds[player] = vec.Padded[T](shape, weights)
		r.overlap = 1
		return
	}
	r.overlap = 0
	for lane, w := range weights {
		r.overlap += w * overlaps[lane]
	}
	r.Odds[player] = make([]T, shape.PaddedLanes())
	for lane, w := range weights {
		r.Odds[player][lane] = vec.Flush[T](w * overlaps[lane] / r.overlap)
	}
}

// ReserveUpdates lets the trees of Blocks run Regret.
func (r *Runner[T]) ReserveUpdates() {
	for _, tree := range slices.Concat(r.trees[:]...) {
		tree.ReserveUpdates()
	}
}

// Free gives the scratch memory back.
func (r *Runner[T]) Free() {
	for _, tree := range slices.Concat(r.trees[:]...) {
		tree.Free()
	}
	for worker := range r.sums {
		vec.Put(&r.sums[worker])
	}
	vec.Put(&r.partials)
}

// MaxLen returns the length of the longer of the two players' vectors.
func (r *Runner[T]) MaxLen() int { return max(r.Shapes[0].Len(), r.Shapes[1].Len()) }

// Mul sets the start of dst to the player's utilities against the start of src,
// and returns it.
func (r *Runner[T]) Mul(player int, dst, src []T) []T {
	dst, src = dst[:r.Shapes[player].Len()], src[:r.Shapes[1-player].Len()]
	r.mul(player, dst, src)
	return dst
}

// Blocks calls body, in parallel, on each block of the player's treeplex.
func (r *Runner[T]) Blocks(player int, body func(t *vec.Tree[T], block int)) {
	r.player, r.body = player, body
	r.parts = min(r.Team.Count(), r.Shapes[player].Blocks)
	r.Team.Run(r.parts, r.runPart)
}

// SumRows calls term on each block, which adds to the block sums, and sets each
// total to its row's sum over all blocks and lanes.
func (r *Runner[T]) SumRows(player int, totals []float64, term func(t *vec.Tree[T], sums []T, block int)) {
	shape := r.Shapes[player]
	r.player, r.term = player, term
	r.parts = min(chunks, shape.Blocks)
	r.Team.Run(r.parts, r.runChunk)
	copy(totals, r.partials[:shape.Rows])
	for chunk := 1; chunk < r.parts; chunk++ {
		vec.Combine(totals, 1, totals, 1, r.partials[chunk*shape.Rows:])
	}
}

func (r *Runner[T]) sumChunk(chunk, worker int) {
	tree := r.trees[r.player][worker]
	sums, totals := r.sums[worker][:tree.BlockLen()], r.partials[chunk*tree.Rows:][:tree.Rows]
	clear(sums)
	clear(totals)
	for block, to := pool.Span(tree.Blocks, chunk, r.parts); block < to; block++ {
		r.term(tree, sums, block)
	}
	vec.FoldLanes(tree.Shape, totals, sums)
}

// LaneBlock returns one block's part of a padded vector with an entry a lane.
func LaneBlock[T vec.Float](s *vec.Shape, perLane []T, block int) []T {
	return perLane[block*s.Width:][:s.Width]
}
