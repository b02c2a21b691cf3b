package bundle

import (
	"sync/atomic"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// maxPasses is how often a guess is corrected, in a block and over the whole tree.
const maxPasses = 6

// A Step is a player's move to the minimum of Σ Weight·(x - Center)²/2 - Utility·x.
type Step[T vec.Float] struct {
	Center, Weight []T
	// Utility is overwritten with the utilities against Opposing.
	Utility, Opposing []T
	// Tolerance is that of a project.Projector.
	Tolerance T
	// Visit gets each block of the minimum. It may overwrite x, and that block of Center and Utility.
	Visit func(offset int, x []T)
}

type proxPass[T vec.Float] struct {
	Step[T]
	active [2][]uint16
	x      []T

	// A single pass visits each block as soon as it has it, and so cannot go back.
	isSinglePass bool
	hasUtility   bool
	hasGuess     [2]bool
	isUnsettled  atomic.Bool

	up, down, visit func(block, worker int)
}

// Prox takes a step by the guesses of vec.Tree.Prox. A player's first step passes over the tree until
// they hold. After that each block only corrects its own guess, for the reach that it is given, and
// the blocks above learn of that in the next step. The result is always a strategy.
func (r *Runner[T]) Prox(player int, step Step[T]) {
	p := &r.prox
	if r.pairs == nil {
		for player, l := range r.Layouts {
			p.active[player] = make([]uint16, l.Len()>>r.laneShift)
		}
		r.pairs = vec.Get[T](2 * r.MaxLen())
		r.lines = vec.Get[T](vec.LineSlot * r.slots * vec.Lanes)
		p.x = vec.Get[T](r.MaxLen())
	}
	p.Step = step
	r.matrices[player].wakeFor(r.kernels, step.Opposing)
	p.isSinglePass = p.hasGuess[player]
	for pass := range maxPasses {
		p.hasUtility = pass > 0
		p.isUnsettled.Store(false)
		r.upward(player, p.up)
		r.Downward(player, p.down)
		if p.isSinglePass || !p.isUnsettled.Load() {
			break
		}
	}
	if !p.isSinglePass {
		r.Downward(player, p.visit)
	}
	p.Step = Step[T]{}
	p.hasGuess[player] = true
}

// lowest returns the first block of the lowest stage.
func (l *Layout) lowest() int { return l.stages[len(l.stages)-2] }

func (p *proxPass[T]) bind(r *Runner[T]) {
	k := r.kernels
	scratch := func(b *Block, lane int) (pairs, lines []T, active []uint16) {
		first := b.Offset() + lane*b.rows
		return r.pairs[2*first:], r.slotsOf(r.lines, vec.LineSlot, b, lane), p.active[r.player][first>>r.laneShift:]
	}
	up := func(b *Block, lane int) {
		pairs, lines, active := scratch(b, lane)
		first := b.Offset() + lane
		k.ProxUp(p.Center[first:], p.Utility[first:], p.Weight[first:], r.ones, r.ones,
			pairs, lines, b.points, b.below, active, vec.Lanes, prefetchEntries)
	}
	p.up = func(block, _ int) {
		b := r.block(block)
		if !p.hasUtility {
			r.matrices[r.player].mul(k, block, Part(b, p.Utility), p.Opposing)
		}
		r.fillInlets(r.lines, vec.LineSlot, 2, block)
		for lane := 0; lane < vec.Lanes; lane += k.Lanes {
			up(b, lane)
		}
	}
	rounding := T(8 * vec.Epsilon[T]())
	p.down = func(block, worker int) {
		b := r.block(block)
		x, own := Part(b, p.x), r.workers[worker].block[:b.rows*vec.Lanes]
		if p.isSinglePass && block >= r.Layouts[r.player].lowest() {
			x = own // nothing below needs it
		}
		fillEntries(b, x, p.x)
		for lane := 0; lane < vec.Lanes; lane += k.Lanes {
			pairs, lines, active := scratch(b, lane)
			for pass := 1; ; pass++ {
				inexact, wrong := k.ProxDown(x[lane:], pairs, lines, b.points, active,
					rounding, max(rounding, p.Tolerance), vec.Lanes)
				if wrong != 0 && !p.isSinglePass {
					p.isUnsettled.Store(true)
				} else if wrong != 0 && pass < maxPasses {
					up(b, lane)
					continue
				}
				if inexact != 0 {
					k.Realize(x[lane:], x[lane:], b.points, 1, vec.Lanes)
				}
				break
			}
		}
		if p.isSinglePass {
			if &x[0] != &own[0] {
				copy(own, x) // since Visit may overwrite it
			}
			p.Visit(b.Offset(), own)
		}
	}
	p.visit = func(block, _ int) { p.Visit(r.block(block).Offset(), Part(r.block(block), p.x)) }
}
