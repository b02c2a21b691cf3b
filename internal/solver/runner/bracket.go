package runner

import (
	"slices"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// A Bracket is an efg.Bracket.
type Bracket struct{ Value, Lower, Upper float64 }

// proof is the state of the loops of this file.
type proof[T vec.Float] struct {
	x, y        []T
	best, value []float64 // for each block
	mean, bound []float64 // for each sequence
	respond     func(t *vec.Tree[T], block int)
	realize     func(t *vec.Tree[T], block int)
	weigh       func(t *vec.Tree[T], sums []T, block int)
}

func (p *proof[T]) bind(e *Engine[T]) {
	blocks := max(e.Sides[0].Blocks, e.Sides[1].Blocks)
	p.best, p.value = make([]float64, blocks), make([]float64, blocks)
	p.respond = func(t *vec.Tree[T], block int) {
		weights := e.Sides[e.player].Weights[block*t.Width : min((block+1)*t.Width, t.Lanes)]
		p.best[block], p.value[block] = t.BestResponse(vec.Block(t.Shape, p.y, block), vec.Block(t.Shape, p.x, block), weights)
	}
	p.realize = func(t *vec.Tree[T], block int) {
		t.Realize(vec.Block(t.Shape, p.x, block), vec.Block(t.Shape, p.y, block))
	}
	p.weigh = func(t *vec.Tree[T], sums []T, block int) {
		t.Weigh(sums, vec.Block(t.Shape, p.x, block), LaneBlock(t.Shape, e.Odds[e.player], block))
	}
}

// Realize is vec.Tree.Realize on the player's whole vectors.
func (e *Engine[T]) Realize(player int, x, weights []T) {
	e.proof.x, e.proof.y = x, weights
	e.Blocks(player, e.proof.realize)
	e.proof.x, e.proof.y = nil, nil
}

// Respond returns the player's payoff from a best response to the utilities,
// and from the strategy x.
func (e *Engine[T]) Respond(player int, utilities, x []T) (best, value float64) {
	p := &e.proof
	p.x, p.y = x, utilities
	e.Blocks(player, p.respond)
	p.x, p.y = nil, nil
	for block := range e.Sides[player].Blocks {
		best += p.best[block]
		value += p.value[block]
	}
	return best, value
}

// Estimate brackets the value with no allowance for rounding. It overwrites
// scratch, which holds MaxLen entries.
func (e *Engine[T]) Estimate(profile [2][]T, scratch []T) Bracket {
	upper, value := e.Respond(0, e.Mul(0, scratch, profile[1]), profile[0])
	loss, _ := e.Respond(1, e.Mul(1, scratch, profile[0]), profile[1])
	return Bracket{value, 0 - loss, upper}
}

// MeanRows sets each mean to that of its row of x, over the lanes by their odds.
func (e *Engine[T]) MeanRows(player int, means []float64, x []T) {
	e.proof.x = x
	e.SumRows(player, means, e.proof.weigh)
	e.proof.x = nil
}

// Stakes bounds, for each player, the sum of the magnitudes of the terms in the
// payoff of a response to the profile. Rounding errors are in proportion to it.
func (e *Engine[T]) Stakes(profile [2][]T) (stakes [2]float64) {
	p := &e.proof
	if p.mean == nil {
		rows := max(e.Sides[0].Rows, e.Sides[1].Rows)
		p.mean, p.bound = make([]float64, rows), make([]float64, rows)
	}
	for player, side := range e.Sides {
		mean, bound := p.mean[:e.Sides[1-player].Rows], p.bound[:side.Rows]
		e.MeanRows(1-player, mean, profile[1-player])
		e.Payoff.MulBound(player, bound, mean)
		for j := side.Points() - 1; j >= 0; j-- {
			point := side.Point(j)
			bound[point.Parent] += slices.Max(bound[point.First:point.End])
		}
		stakes[player] = bound[0] * e.overlap
	}
	return stakes
}

// laneTerms stands for the terms in a sum over lanes, and for the digits that
// an operator may lose to card removal.
const laneTerms = 4096

// Widen moves a float64 estimate outward by a bound on its rounding error: a
// sum of n terms errs by less than n·ε times the sum of their magnitudes.
func (e *Engine[T]) Widen(b Bracket, profile [2][]T) Bracket {
	terms := e.Sides[0].Rows + e.Sides[1].Rows
	if e.Sides[0].Lanes > 1 || e.Sides[1].Lanes > 1 {
		terms += laneTerms
	}
	relative, stakes := float64(terms)*vec.Epsilon[float64](), e.Stakes(profile)
	b.Upper += relative * stakes[0]
	b.Lower -= relative * stakes[1]
	b.Value = max(b.Lower, min(b.Value, b.Upper))
	return b
}
