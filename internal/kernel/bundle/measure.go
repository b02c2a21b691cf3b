package bundle

import "github.com/metanash/metanash/internal/kernel/vec"

type measurePass[T vec.Float] struct {
	x, y             []T
	best             float64
	realize, respond func(block, worker int)
}

// Realize is vec.Tree.Realize on a player's whole vectors.
func (r *Runner[T]) Realize(player int, x, weights []T) {
	p := &r.measure
	p.x, p.y = x, weights
	r.Downward(player, p.realize)
	p.x, p.y = nil, nil
}

// Estimate brackets the value with no allowance for rounding.
func (r *Runner[T]) Estimate(profile [2][]T) (lower, upper float64) {
	p := &r.measure
	var best [2]float64
	for player := range 2 {
		p.y = profile[1-player]
		r.matrices[player].glanceAt(r.kernels, p.y)
		r.upward(player, p.respond)
		best[player] = p.best
	}
	p.y = nil
	return -best[1], best[0]
}

func (p *measurePass[T]) bind(r *Runner[T]) {
	k := r.kernels
	p.realize = func(block, _ int) {
		b := r.block(block)
		fillEntries(b, Part(b, p.x), p.x)
		r.realize(b, Part(b, p.x), Part(b, p.y))
	}
	p.respond = func(block, worker int) {
		b, own := r.block(block), &r.workers[worker]
		utility, bests, unused := own.block[:b.rows*vec.Lanes], own.roots[:vec.Lanes], own.roots[vec.Lanes:]
		r.matrices[r.player].mul(k, block, utility, p.y)
		r.fillInlets(r.sums, 1, 1, block)
		for lane := 0; lane < vec.Lanes; lane += k.Lanes {
			sums := r.slotsOf(r.sums, 1, b, lane)
			k.BestResponse(bests[lane:], unused[lane:], utility[lane:], utility[lane:], sums, b.points, b.below, vec.Lanes, 0)
		}
		if block == 0 {
			p.best = float64(bests[0])
		}
	}
}
