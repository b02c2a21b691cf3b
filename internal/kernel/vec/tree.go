package vec

// A Tree runs the kernels that walk a Shape, on one block of its vectors at a
// time. It holds their scratch memory, so each goroutine needs its own.
// Arguments are blocks unless said otherwise.
type Tree[T Float] struct {
	*Shape
	kernels            *Kernels[T]
	pairs, sums, lines []T // scratch: two numbers an action; Shape's slots for values; those for Prox
	roots              []T
	ahead              int // how many entries away the upward passes prefetch
}

// prefetchRows is about two windows of decisions. Smaller trees stay in cache.
const prefetchRows = 192

// NewTree returns a Tree on the kernels in force. Free releases it.
func NewTree[T Float](s *Shape) *Tree[T] {
	k := forWidth[T](s.Width)
	t := &Tree[T]{
		Shape:   s,
		kernels: k,
		sums:    Get[T](k.Lanes * (s.Points() + 1)),
		roots:   Get[T](2 * Lanes),
	}
	if s.Rows > prefetchRows {
		t.ahead = -prefetchRows * Lanes
	}
	clear(t.sums[:k.Lanes])
	return t
}

// ReserveUpdates adds the scratch memory that Prox and Regret need, and returns t.
func (t *Tree[T]) ReserveUpdates() *Tree[T] {
	lanes := t.kernels.Lanes
	t.pairs = Get[T](2 * lanes * t.Rows)
	t.lines = Get[T](LineSlot * lanes * (t.Points() + 1))
	clear(t.lines[:LineSlot*lanes])
	return t
}

// Free gives the scratch memory back.
func (t *Tree[T]) Free() { Put(&t.pairs, &t.sums, &t.lines, &t.roots) }

func (t *Tree[T]) check(blocks ...[]T) {
	for _, block := range blocks {
		if len(block) != t.BlockLen() {
			panic("vec: not a block of the shape")
		}
	}
}

// A Quadratic is one block of the objective
//
//	Σ Scale[row]·Weight·(x - Center)²/2 - Gain[lane]·Utility·x.
type Quadratic[T Float] struct {
	Center, Utility, Weight []T
	Scale                   []T // for each row
	Gain                    []T // for each lane
}

// ActiveLen returns the length of a block's active set, which marks the positive
// entries. Any set that Prox left behind is a valid guess, and so is one of zeros.
func (t *Tree[T]) ActiveLen() int { return t.Width / t.kernels.Lanes * t.Rows }

// Prox minimizes f over the treeplex by guessing which sequences are positive,
// starting from the guess in active and correcting it for up to the given
// number of passes, until no entry is on the wrong side of zero by more than
// the tolerance. What is left of the error is scaled away, so x is a strategy.
// Prox returns a bit for each lane that did not settle. x must not overlap f.
func (t *Tree[T]) Prox(x []T, f *Quadratic[T], active []uint16, passes int, tolerance T) (unsettled uint32) {
	t.check(x, f.Center, f.Utility, f.Weight)
	k, scale, gain := t.kernels, f.Scale[:t.Rows], f.Gain[:t.Width]
	rounding := T(8 * Epsilon[T]())
	for lane := 0; lane < t.Width; lane += k.Lanes {
		guess := active[:t.Rows]
		active = active[t.Rows:]
		inexact, wrong := uint32(0), uint32(1)
		for pass := 0; pass < passes && wrong != 0; pass++ {
			k.ProxUp(f.Center[lane:], f.Utility[lane:], f.Weight[lane:], scale, gain[lane:],
				t.pairs[:2*k.Lanes*t.Rows], t.lines, t.points, t.slots, guess, t.Width, t.ahead)
			inexact, wrong = k.ProxDown(x[lane:], t.pairs, t.lines, t.points, guess, rounding, max(rounding, tolerance), t.Width)
		}
		if inexact != 0 {
			k.Realize(x[lane:], x[lane:], t.points, 1, t.Width)
		}
		unsettled |= wrong << lane
	}
	return unsettled
}

// Guess makes the positive entries of x the guess in active.
func (t *Tree[T]) Guess(active []uint16, x []T) {
	t.check(x)
	lanes := t.kernels.Lanes
	for part := range t.Width / lanes {
		for row := range t.Rows {
			var set uint16
			for i, v := range x[row*t.Width+part*lanes:][:lanes] {
				set |= bit(v > 0) << i
			}
			active[part*t.Rows+row] = set
		}
	}
}

// BestResponse returns the utility of a best response and that of the strategy
// x, each summed over the lanes with the given weights.
func (t *Tree[T]) BestResponse(utility, x []T, weights []float64) (best, value float64) {
	t.check(utility, x)
	bests, values := t.roots[:Lanes], t.roots[Lanes:]
	for lane := 0; lane < t.Width; lane += t.kernels.Lanes {
		t.kernels.BestResponse(bests[lane:], values[lane:], utility[lane:], x[lane:],
			t.sums, t.points, t.slots, t.Width, t.ahead)
	}
	for lane, w := range weights {
		best += w * float64(bests[lane])
		value += w * float64(values[lane])
	}
	return best, value
}

// Realize sets x to the sequence form that takes actions in proportion to the
// positive parts of their weights, or uniformly where there are none. Its
// entries are multiples of Epsilon and meet the flow constraints exactly. x may
// be weights.
func (t *Tree[T]) Realize(x, weights []T) {
	t.check(x, weights)
	for lane := 0; lane < t.Width; lane += t.kernels.Lanes {
		t.kernels.Realize(x[lane:], weights[lane:], t.points, 1, t.Width)
	}
}

// A RegretRule is a variant of regret matching.
type RegretRule[T Float] struct {
	Positive, Negative T // what old regrets of each sign are multiplied by
	Optimism           T // 1 predicts that the last regret will recur, 0 does not
}

// Regret adds to regrets those of having played in proportion to policy, and
// replaces policy with the next. Without optimism the two may be one slice.
func (t *Tree[T]) Regret(regrets, policy, utility []T, rule RegretRule[T]) {
	t.check(regrets, policy, utility)
	pairs := t.pairs[:2*t.kernels.Lanes*t.Rows]
	for lane := 0; lane < t.Width; lane += t.kernels.Lanes {
		t.kernels.Regret(regrets[lane:], policy[lane:], utility[lane:], pairs, t.sums, t.points, t.slots,
			rule.Positive, rule.Negative, rule.Optimism, T(Tiny[T]()), t.Width, t.ahead)
	}
}

// RealizeAll is Tree.Realize on whole vectors.
func RealizeAll[T Float](s *Shape, x, weights []T) {
	t := Tree[T]{Shape: s, kernels: forWidth[T](s.Width)} // needs no scratch
	for block := range s.Blocks {
		t.Realize(Block(s, x, block), Block(s, weights, block))
	}
}

// RealizeCoarse is RealizeAll onto the grid of float32.
func RealizeCoarse(s *Shape, x, weights []float64) {
	t := Tree[float32]{Shape: s, kernels: forWidth[float32](s.Width)}
	narrow := Get[float32](s.BlockLen())
	for block := range s.Blocks {
		Convert(narrow, Block(s, weights, block))
		t.Realize(narrow, narrow)
		Convert(Block(s, x, block), narrow)
	}
	Put(&narrow)
}
