package main

import "math"

func (t target) proxUp() {
	t.begin("proxUp", "func(center, utility, weight, scale, gain, pairs, sums []T, "+
		"points, slots []int32, active []uint16, stride, ahead int)")
	gain, zero, one, infinity := t.load(at(base("gain"), 0)), t.zero(), t.constant(1), t.constant(math.Inf(1))
	readMask := cpu.MaskReader()
	center, utility, weight, scale := base("center"), base("utility"), base("weight"), base("scale")
	pairs, slots, active := base("pairs"), base("slots"), base("active")
	t.upward(base("sums"), lineSlot, func(w walk) {
		least := t.load(infinity)
		w.actions(func(a action) {
			w.prefetch(a, center, utility, weight)
			q := t.mul(t.broadcast(t.row(scale, a.sequence)), t.row(weight, a.element))
			below := w.below(slots, a)
			t.store(t.div(one, t.add(q, below)), t.pair(pairs, a))
			linear := t.mul(gain, t.row(utility, a.element))
			t.mulAdd(linear, q, t.row(center, a.element))
			beta := t.sub(t.load(below.Offset(t.bytes)), linear)
			t.store(beta, t.pair(pairs, a).Offset(t.bytes))
			t.minTo(least, beta)
		})
		slope, offset := t.zero(), t.zero()
		w.actions(func(a action) {
			excess := t.sub(t.load(t.pair(pairs, a).Offset(t.bytes)), least)
			t.store(excess, t.pair(pairs, a).Offset(t.bytes))
			bits := indexed(active, a.sequence, 2)
			guess := t.either(readMask(bits), t.compare(excess, equal, zero))
			cpu.StoreMask(guess, bits)
			inverse := t.where(guess, t.pair(pairs, a))
			t.addTo(slope, inverse)
			t.mulAdd(offset, inverse, excess)
		})
		alpha := t.div(one, slope)
		level := t.mul(offset, alpha)
		sibling := w.sibling()
		t.store(t.add(alpha, sibling), w.own(0))
		t.store(t.add(t.add(least, sibling.Offset(t.bytes)), level), w.own(1))
		t.store(alpha, w.own(2))
		t.store(level, w.own(3))
	})
	t.end()
}

func (t target) proxDown() {
	t.begin("proxDown", "func(x, pairs, sums []T, points []int32, active []uint16, "+
		"rounding, tolerance T, stride int) (inexact, unsettled uint32)")
	zero, sign, worst := t.zero(), t.signBit(), t.zero()
	readMask := cpu.MaskReader()
	x, pairs, active := base("x"), base("pairs"), base("active")
	t.store(t.constant(1), at(x, 0))
	t.downward(base("sums"), func(w walk) {
		reach := t.load(w.parent(x))
		reached := t.compare(reach, greater, zero)
		level := t.load(w.own(3))
		t.mulAdd(level, reach, w.own(2))
		w.actions(func(a action) {
			free := t.mul(t.sub(level, t.pair(pairs, a).Offset(t.bytes)), t.pair(pairs, a))
			taken := t.both(t.compare(free, greater, zero), reached)
			t.store(t.where(taken, free), t.row(x, a.element))
			bits := indexed(active, a.sequence, 2)
			t.maxTo(worst, t.where(t.differ(readMask(bits), taken), t.abs(sign, free)))
			cpu.StoreMask(taken, bits)
		})
	})
	for result, limit := range []string{"rounding", "tolerance"} {
		cpu.SetResult(result, cpu.MaskBits(t.compare(worst, greater, t.number(limit))))
	}
	t.end()
}
