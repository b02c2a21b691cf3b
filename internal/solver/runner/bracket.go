package runner

import (
	"slices"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// proof holds the arguments and results of this file's parallel loops. Their
// bodies are bound once, so that a loop allocates nothing.
type proof[T vec.Float] struct {
	x, y        []T
	best, value []float64 // for each block
	mean, bound []float64 // for each sequence
	respond     func(t *vec.Tree[T], block int)
	realize     func(t *vec.Tree[T], block int)
	weigh       func(t *vec.Tree[T], sums []T, block int)
}

func (p *proof[T]) bind(r *Runner[T]) {
	blocks := max(r.Shapes[0].Blocks, r.Shapes[1].Blocks)
	p.best, p.value = make([]float64, blocks), make([]float64, blocks)
	p.respond = func(t *vec.Tree[T], block int) {
		weights := r.weights[r.player][block*t.Width : min((block+1)*t.Width, t.Lanes)]
		utilities, x := vec.Block(t.Shape, p.y, block), vec.Block(t.Shape, p.x, block)
		p.best[block], p.value[block] = t.BestResponse(utilities, x, weights)
	}
	p.realize = func(t *vec.Tree[T], block int) {
		t.Realize(vec.Block(t.Shape, p.x, block), vec.Block(t.Shape, p.y, block))
	}
	p.weigh = func(t *vec.Tree[T], sums []T, block int) {
		t.Weigh(sums, vec.Block(t.Shape, p.x, block), LaneBlock(t.Shape, r.Odds[r.player], block))
	}
}

// Realize is vec.Tree.Realize on the player's whole vectors.
func (r *Runner[T]) Realize(player int, x, weights []T) {
	r.proof.x, r.proof.y = x, weights
	r.Blocks(player, r.proof.realize)
	r.proof.x, r.proof.y = nil, nil
}

// Respond returns the player's payoff from a best response to the utilities,
// and from the strategy x.
func (r *Runner[T]) Respond(player int, utilities, x []T) (best, value float64) {
	p := &r.proof
	p.x, p.y = x, utilities
	r.Blocks(player, p.respond)
	p.x, p.y = nil, nil
	for block := range r.Shapes[player].Blocks {
		best += p.best[block]
		value += p.value[block]
	}
	return best, value
}

// Estimate brackets the value with no allowance for rounding. It overwrites
// scratch, which holds MaxLen entries.
func (r *Runner[T]) Estimate(profile [2][]T, scratch []T) (value, lower, upper float64) {
	upper, value = r.Respond(0, r.Mul(0, scratch, profile[1]), profile[0])
	loss, _ := r.Respond(1, r.Mul(1, scratch, profile[0]), profile[1])
	return value, 0 - loss, upper
}

// MeanRows sets each mean to that of its row of x over the lanes, weighted by
// Odds.
func (r *Runner[T]) MeanRows(player int, means []float64, x []T) {
	r.proof.x = x
	r.SumRows(player, means, r.proof.weigh)
	r.proof.x = nil
}

// Magnitudes bounds, for each player, the sum of the absolute values of the terms
// in the payoff of any response to the profile. Rounding errors are in proportion
// to it.
func (r *Runner[T]) Magnitudes(profile [2][]T) (magnitudes [2]float64) {
	p := &r.proof
	if p.mean == nil {
		rows := max(r.Shapes[0].Rows, r.Shapes[1].Rows)
		p.mean, p.bound = make([]float64, rows), make([]float64, rows)
	}
	for player, shape := range r.Shapes {
		mean, bound := p.mean[:r.Shapes[1-player].Rows], p.bound[:shape.Rows]
		r.MeanRows(1-player, mean, profile[1-player])
		r.bound(player, bound, mean)
		for j := shape.Points() - 1; j >= 0; j-- {
			point := shape.Point(j)
			bound[point.Parent] += slices.Max(bound[point.First:point.End])
		}
		magnitudes[player] = bound[0] * r.overlap
	}
	return magnitudes
}

// laneTerms is what Widen adds to its count of terms in a game with many lanes. It
// covers the sums over lanes, and the digits that an operator may lose to card
// removal.
const laneTerms = 4096

// Widen moves the ends of a float64 estimate outward by a bound on its rounding
// error: a sum of n terms errs by less than n·ε times the sum of their magnitudes.
func (r *Runner[T]) Widen(lower, upper float64, profile [2][]T) (float64, float64) {
	terms := r.Shapes[0].Rows + r.Shapes[1].Rows
	if r.Shapes[0].Lanes > 1 || r.Shapes[1].Lanes > 1 {
		terms += laneTerms
	}
	relative, magnitudes := float64(terms)*vec.Epsilon[float64](), r.Magnitudes(profile)
	return lower - relative*magnitudes[1], upper + relative*magnitudes[0]
}

// A Sparing operator has a product for proofs, whose few products would not repay building a matrix.
type Sparing interface {
	// MulOnce is efg.Operator.Mul64, but for the order of its sums.
	MulOnce(player int, dst, src []float64)
}

// ProofProduct returns the product of an efg.Operator that every proof must use, so that one
// profile has one bracket to the last bit. W is efg.Workers.
func ProofProduct[W any](operator interface {
	Mul64(int, []float64, []float64, W)
}, workers W) Product[float64] {
	if sparing, ok := operator.(Sparing); ok {
		return sparing.MulOnce
	}
	return func(player int, dst, src []float64) { operator.Mul64(player, dst, src, workers) }
}

// Prove returns the bracket of a profile that meets the flow constraints.
func Prove(r *Runner[float64], profile [2][]float64) (value, lower, upper float64) {
	scratch := vec.Get[float64](r.MaxLen())
	defer vec.Put(&scratch)
	value, lower, upper = r.Estimate(profile, scratch)
	lower, upper = r.Widen(lower, upper, profile)
	return max(lower, min(value, upper)), lower, upper
}
