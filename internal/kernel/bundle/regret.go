package bundle

import "github.com/metanash/metanash/internal/kernel/vec"

// An Update is one player's half of an iteration of regret matching.
type Update[T vec.Float] struct {
	Rule            vec.RegretRule[T]
	Regrets, Policy []T // as in vec.Tree.Regret
	// Strategy is overwritten with the next, which is Share of the new Average.
	Strategy, Opposing, Average []T
	Share                       T
}

type regretPass[T vec.Float] struct {
	Update[T]
	up, down func(block, worker int)
}

// Regret makes an update.
func (r *Runner[T]) Regret(player int, update Update[T]) {
	r.regret.Update = update
	r.matrices[player].wakeFor(r.kernels, update.Opposing)
	r.upward(player, r.regret.up)
	r.Downward(player, r.regret.down)
	r.regret.Update = Update[T]{}
}

func (p *regretPass[T]) bind(r *Runner[T]) {
	k, tiny := r.kernels, T(vec.Tiny[T]())
	p.up = func(block, worker int) {
		b, own := r.block(block), &r.workers[worker]
		utility, regrets, policy := own.block[:b.rows*vec.Lanes], Part(b, p.Regrets), Part(b, p.Policy)
		r.matrices[r.player].mul(k, block, utility, p.Opposing)
		r.fillInlets(r.sums, 1, 1, block)
		for lane := 0; lane < vec.Lanes; lane += k.Lanes {
			k.Regret(regrets[lane:], policy[lane:], utility[lane:], own.pairs, r.slotsOf(r.sums, 1, b, lane), b.points, b.below,
				p.Rule.Positive, p.Rule.Negative, p.Rule.Optimism, tiny, vec.Lanes, prefetchEntries)
		}
	}
	p.down = func(block, _ int) {
		b := r.block(block)
		x, average := Part(b, p.Strategy), Part(b, p.Average)
		fillEntries(b, x, p.Strategy)
		r.realize(b, x, Part(b, p.Policy))
		vec.Combine(average, 1-p.Share, average, p.Share, x)
	}
}
