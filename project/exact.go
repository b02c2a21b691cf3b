package project

import (
	"errors"
	"math"
	"sort"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// Exact sets dst to the minimum of f over the treeplex. It works in float64,
// and takes time and memory in proportion to the sequences times their depth.
func Exact[T float32 | float64](tree *efg.Treeplex, dst []T, f Objective[T]) error {
	if tree == nil {
		return errors.New("project: there is no treeplex")
	}
	s := vec.ShapeOf(tree)
	if err := errors.Join(checkResult(s, dst), f.check(s), f.checkValues()); err != nil {
		return err
	}
	solver, d := exact[T]{}, newDefaults[T](s)
	for block := range s.Blocks {
		q := f.block(s, block, d)
		for lane := range s.Width {
			solver.solve(s, vec.Block(s, dst, block), &q, lane)
		}
	}
	return nil
}

// A knot starts a piece of an increasing piecewise-linear function.
type knot struct{ x, y, slope float64 }

func (k knot) at(x float64) float64 { return k.y + k.slope*(x-k.x) }

// A curve is such a function, and is zero left of its first knot.
type curve []knot

func (c curve) at(x float64) float64 {
	i := sort.Search(len(c), func(i int) bool { return c[i].x > x })
	if i == 0 {
		return 0
	}
	return c[i-1].at(x)
}

func (c curve) invert() {
	for i, k := range c {
		c[i] = knot{x: k.y, y: k.x, slope: 1 / k.slope}
	}
}

// exact solves one lane at a time. The marginal cost of sending mass t into a
// subtree is a curve. Below a sequence, marginal costs add; at a decision all
// actions in use share one marginal cost, so the inverse curves add.
type exact[T vec.Float] struct {
	knots []knot  // backs the curves
	mass  []curve // for each sequence, its mass at a marginal cost
	cost  []curve // for each decision, its marginal cost at a mass
	below [][]curve
}

func (e *exact[T]) solve(s *vec.Shape, x []T, f *vec.Quadratic[T], lane int) {
	if e.mass == nil {
		e.mass, e.cost, e.below = make([]curve, s.Rows), make([]curve, s.Points()), make([][]curve, s.Rows)
	}
	e.knots = e.knots[:0]
	for j := s.Points() - 1; j >= 0; j-- {
		p := s.Point(j)
		for a := int(p.First); a < int(p.End); a++ {
			i := a*s.Width + lane
			q := float64(f.Scale[a]) * float64(f.Weight[i])
			linear := q*float64(f.Center[i]) + float64(f.Gain[lane])*float64(f.Utility[i])
			e.below[a] = append(e.below[a], e.keep(knot{x: 0, y: -linear, slope: q}))
			e.mass[a] = e.sum(e.below[a])
			e.mass[a].invert()
			e.below[a] = e.below[a][:0]
		}
		e.cost[j] = e.keep(e.sum(e.mass[p.First:p.End])...)
		e.cost[j].invert()
		if p.Parent != 0 {
			e.below[p.Parent] = append(e.below[p.Parent], e.cost[j])
		}
	}
	x[lane] = 1
	for j := range s.Points() {
		p := s.Point(j)
		reach := float64(x[int(p.Parent)*s.Width+lane])
		level, total := e.cost[j].at(reach), 0.0
		cheapest := p.First
		for a := p.First; a < p.End; a++ {
			total += e.mass[a].at(level)
			if e.mass[a][0].x < e.mass[cheapest][0].x {
				cheapest = a
			}
		}
		// Where costs dwarf masses the level is coarse; the flow must still hold.
		for a := p.First; a < p.End; a++ {
			share := 0.0
			if total > 0 {
				share = e.mass[a].at(level) / total
			} else if a == cheapest {
				share = 1
			}
			x[int(a)*s.Width+lane] = T(reach * share)
		}
	}
}

// keep copies knots into the backing array.
func (e *exact[T]) keep(knots ...knot) curve {
	start := len(e.knots)
	e.knots = append(e.knots, knots...)
	return e.knots[start:]
}

// sum adds curves by halves. For one curve it returns that curve itself.
func (e *exact[T]) sum(curves []curve) curve {
	if len(curves) == 1 {
		return curves[0]
	}
	f, g := e.sum(curves[:len(curves)/2]), e.sum(curves[len(curves)/2:])
	start := len(e.knots)
	var a, b knot // the pieces in force
	for len(f) > 0 || len(g) > 0 {
		x := math.Inf(1)
		if len(g) == 0 || len(f) > 0 && f[0].x <= g[0].x {
			a, x = f[0], f[0].x
			f = f[1:]
		}
		if len(g) > 0 && !(g[0].x > x) {
			b, x = g[0], g[0].x
			g = g[1:]
		}
		e.knots = append(e.knots, knot{x: x, y: a.at(x) + b.at(x), slope: a.slope + b.slope})
	}
	return e.knots[start:]
}
