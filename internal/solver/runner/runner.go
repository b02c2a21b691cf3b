// Package runner runs the kernels over a whole game in one precision: products,
// parallel loops over blocks, and the best responses that bracket its value.
// Every sum is taken in a fixed order, so no result depends on the workers.
package runner

import (
	"slices"

	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// Operator is efg.Operator, which cannot be imported from below.
type Operator interface {
	Mul32(player int, dst, src []float32, workers pool.Workers)
	Mul64(player int, dst, src []float64, workers pool.Workers)
	MulBound(player int, dst, src []float64)
}

// A Side is an efg.Player.
type Side struct {
	*vec.Shape
	Weights, Overlap []float64
}

// A Game is an efg.Game.
type Game struct {
	Sides  [2]Side
	Payoff Operator
}

// chunks is the number of partial sums in SumRows.
const chunks = 4

// An Engine works on one game, for one goroutine. Its loops allocate nothing.
type Engine[T vec.Float] struct {
	Game
	Workers pool.Workers
	// Odds is the probability that each lane occurs, padded.
	Odds [2][]T

	overlap float64 // the probability that lanes drawn independently can meet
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

// New returns an engine for the game. Free releases it.
func New[T vec.Float](g Game, workers pool.Workers) *Engine[T] {
	e := &Engine[T]{Game: g, Workers: workers, sums: make([][]T, workers.Count())}
	for player, side := range g.Sides {
		for range workers.Count() {
			e.trees[player] = append(e.trees[player], vec.NewTree[T](side.Shape))
		}
		e.Odds[player], e.overlap = odds[T](side)
	}
	for worker := range e.sums {
		e.sums[worker] = vec.Get[T](max(g.Sides[0].BlockLen(), g.Sides[1].BlockLen()))
	}
	e.partials = vec.Get[float64](max(min(chunks, g.Sides[0].Blocks)*g.Sides[0].Rows, min(chunks, g.Sides[1].Blocks)*g.Sides[1].Rows))
	e.runPart = func(part, worker int) {
		tree := e.trees[e.player][worker]
		for block, to := pool.Span(tree.Blocks, part, e.parts); block < to; block++ {
			e.body(tree, block)
		}
	}
	e.runChunk = e.sumChunk
	e.proof.bind(e)
	return e
}

func odds[T vec.Float](side Side) (padded []T, overlap float64) {
	if side.Overlap == nil {
		return vec.Padded[T](side.Shape, side.Weights), 1
	}
	for lane, w := range side.Weights {
		overlap += w * side.Overlap[lane]
	}
	padded = make([]T, side.Blocks*side.Width)
	for lane, w := range side.Weights {
		padded[lane] = vec.Flush[T](w * side.Overlap[lane] / overlap)
	}
	return padded, overlap
}

// ReserveUpdates lets the trees of Blocks run Regret.
func (e *Engine[T]) ReserveUpdates() {
	for _, tree := range slices.Concat(e.trees[:]...) {
		tree.ReserveUpdates()
	}
}

// Free gives the scratch memory back.
func (e *Engine[T]) Free() {
	for _, trees := range e.trees {
		for _, tree := range trees {
			tree.Free()
		}
	}
	for worker := range e.sums {
		vec.Put(&e.sums[worker])
	}
	vec.Put(&e.partials)
}

// MaxLen returns the length of the longer of the two players' vectors.
func (g Game) MaxLen() int { return max(g.Sides[0].Len(), g.Sides[1].Len()) }

// Mul sets the start of dst to the player's utilities against the start of src,
// and returns it.
func (e *Engine[T]) Mul(player int, dst, src []T) []T {
	dst, src = dst[:e.Sides[player].Len()], src[:e.Sides[1-player].Len()]
	if vec.Single[T]() {
		e.Payoff.Mul32(player, any(dst).([]float32), any(src).([]float32), e.Workers)
	} else {
		e.Payoff.Mul64(player, any(dst).([]float64), any(src).([]float64), e.Workers)
	}
	return dst
}

// Blocks calls body, in parallel, on each block of the player's treeplex.
func (e *Engine[T]) Blocks(player int, body func(t *vec.Tree[T], block int)) {
	e.player, e.body = player, body
	e.parts = min(e.Workers.Count(), e.Sides[player].Blocks)
	e.Workers.Run(e.parts, e.runPart)
}

// SumRows calls term on each block, which adds to the block sums, and sets each
// total to its row's sum over all blocks and lanes.
func (e *Engine[T]) SumRows(player int, totals []float64, term func(t *vec.Tree[T], sums []T, block int)) {
	side := e.Sides[player]
	e.player, e.term, e.parts = player, term, min(chunks, side.Blocks)
	e.Workers.Run(e.parts, e.runChunk)
	copy(totals, e.partials[:side.Rows])
	for chunk := 1; chunk < e.parts; chunk++ {
		vec.Combine(totals, 1, totals, 1, e.partials[chunk*side.Rows:])
	}
}

func (e *Engine[T]) sumChunk(chunk, worker int) {
	tree := e.trees[e.player][worker]
	sums, totals := e.sums[worker][:tree.BlockLen()], e.partials[chunk*tree.Rows:][:tree.Rows]
	clear(sums)
	clear(totals)
	for block, to := pool.Span(tree.Blocks, chunk, e.parts); block < to; block++ {
		e.term(tree, sums, block)
	}
	vec.FoldLanes(tree.Shape, totals, sums)
}

// LaneBlock returns one block's part of a padded vector with an entry a lane.
func LaneBlock[T vec.Float](s *vec.Shape, perLane []T, block int) []T {
	return perLane[block*s.Width:][:s.Width]
}
