package ogd

import (
	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/internal/kernel/vec"
	"github.com/metanash/metanash/internal/solver/drive"
	"github.com/metanash/metanash/internal/solver/runner"
)

// doubling carries out the doubling trick. It watches the terms
//
//	η·‖u - m‖² - ‖x - previous x‖²/(8η)
//
// of the RVU bound, which sum over the players to nothing positive once
// η ≤ 1/(4‖A‖₂). Extra-gradient's bound has x̂ in place of the previous x, and a
// larger factor, so the same test serves it.
type doubling[T vec.Float] struct {
	*drive.Run[T]
	previous [2][]T
	// For each lane: 1 or, in the padding, 0; and the square of its weight.
	ones, squares [2][]T
	rows          []float64
	// noise is the squared length of a move that rounding could explain.
	noise float64

	// The loop under way.
	x, y, weights []T
	term          func(t *vec.Tree[T], sums []T, block int)
}

func newDoubling[T vec.Float](r *drive.Run[T]) *doubling[T] {
	d := &doubling[T]{Run: r, previous: r.Vectors(), rows: make([]float64, max(r.Shapes[0].Rows, r.Shapes[1].Rows))}
	for p, shape := range r.Shapes {
		perLane := make([]float64, shape.Lanes)
		d.squares[p] = vec.Padded[T](shape, floats.MulTo(perLane, r.Game.Players[p].Weights, r.Game.Players[p].Weights))
		vec.Fill(perLane, 1)
		d.ones[p] = vec.Padded[T](shape, perLane)
		d.noise += float64(shape.Len()) * 16 * vec.Epsilon[T]() * vec.Epsilon[T]()
	}
	d.term = func(t *vec.Tree[T], sums []T, block int) {
		weights := runner.LaneBlock(t.Shape, d.weights, block)
		t.Movement(sums, vec.Block(t.Shape, d.x, block), vec.Block(t.Shape, d.y, block), weights)
	}
	return d
}

// before notes where the players stand as an iteration begins.
func (d *doubling[T]) before(sides *[2]side[T], scheme scheme) {
	for p := range sides {
		if scheme == extraGradient {
			copy(d.previous[p], sides[p].center)
		} else {
			copy(d.previous[p], sides[p].played)
		}
	}
}

// halves takes in the iteration's terms, and reports whether it halved the rate.
func (d *doubling[T]) halves(sides *[2]side[T], c *gradientState) bool {
	var predictionError, path float64
	for p := range sides {
		s := &sides[p]
		path += d.distance(p, s.played, d.previous[p], d.ones[p])
		if p == 0 || c.updates == Simultaneous {
			predictionError += d.distance(p, s.utility, s.predicted, d.squares[p])
		}
	}
	if path <= d.noise {
		return false
	}
	if c.balance += c.eta*predictionError - path/(8*c.eta); c.balance <= 0 {
		return false
	}
	c.eta /= 2
	c.balance = 0
	return true
}

// distance returns Σ weight·(x - y)².
func (d *doubling[T]) distance(player int, x, y, weights []T) float64 {
	d.x, d.y, d.weights = x, y, weights
	rows := d.rows[:d.Shapes[player].Rows]
	d.SumRows(player, rows, d.term)
	return floats.Sum(rows)
}
