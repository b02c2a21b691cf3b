package main

import "math"

func (t target) bestResponse() {
	t.begin("bestResponse", "func(best, value, utility, x, sums []T, points, slots []int32, stride, ahead int)")
	lowest := t.constant(math.Inf(-1))
	utility, x, sums, slots := base("utility"), base("x"), base("sums"), base("slots")
	value := t.load(at(utility, 0))
	t.upward(sums, valueSlot, func(w walk) {
		most, expected := t.load(lowest), t.zero()
		w.actions(func(a action) {
			w.prefetch(a, utility, x)
			u := t.load(t.row(utility, a.element))
			t.mulAdd(expected, u, t.row(x, a.element))
			t.maxTo(most, t.add(u, w.below(slots, a)))
		})
		t.addTo(value, expected)
		t.store(t.add(most, w.sibling()), w.own(0))
	})
	t.store(t.add(t.load(at(utility, 0)), t.root(sums, slots)), at(base("best"), 0))
	t.store(value, at(base("value"), 0))
	t.end()
}

// positiveParts returns the sum of the weights' positive parts at the current
// point. If that is zero, every weight counts as 1: filler is what to add to
// each, and is in the sum. It calls visit on each positive part.
func (w walk) positiveParts(weights func(action) op, zero, one vector,
	visit func(action, vector)) (total, filler vector) {
	total, count := w.zero(), w.zero()
	w.actions(func(a action) {
		part := w.max(zero, weights(a))
		w.addTo(total, part)
		w.addTo(count, one)
		visit(a, part)
	})
	filler = w.where(w.compare(total, equal, zero), one)
	w.mulAdd(total, filler, count)
	return total, filler
}

func (t target) realize() {
	t.begin("realize", "func(x, weights []T, points []int32, rounder T, stride int)")
	zero, one, rounder := t.zero(), t.constant(1), t.number("rounder")
	x, weights := base("x"), base("weights")
	weight := func(a action) op { return t.row(weights, a.element) }
	t.store(one, at(x, 0))
	t.downward(nil, func(w walk) {
		total, filler := w.positiveParts(weight, zero, one, func(action, vector) {})
		reach, partial, previous := t.load(w.parent(x)), t.zero(), t.load(rounder)
		w.actions(func(a action) {
			t.addTo(partial, t.max(filler, weight(a)))
			next := t.load(rounder)
			t.mulAdd(next, reach, t.div(partial, total))
			t.store(t.sub(next, previous), t.row(x, a.element))
			t.store(next, previous)
		})
	})
	t.end()
}

func (t target) regret() {
	t.begin("regret", "func(regrets, policy, utility, pairs, sums []T, points, slots []int32, "+
		"positive, negative, optimism, tiny T, stride, ahead int)")
	zero, one := t.zero(), t.constant(1)
	positive, negative := t.number("positive"), t.number("negative")
	optimism, tiny := t.number("optimism"), t.number("tiny")
	regrets, policy, utility := base("regrets"), base("policy"), base("utility")
	pairs, slots := base("pairs"), base("slots")
	weight := func(a action) op { return t.row(policy, a.element) }
	t.upward(base("sums"), valueSlot, func(w walk) {
		weighted, plain := t.zero(), t.zero()
		total, filler := w.positiveParts(weight, zero, one, func(a action, part vector) {
			w.prefetch(a, regrets, utility)
			u := t.add(t.load(t.row(utility, a.element)), w.below(slots, a))
			t.store(u, t.pair(pairs, a))
			t.mulAdd(weighted, part, u)
			t.addTo(plain, u)
		})
		t.mulAdd(weighted, filler, plain)
		value := t.div(weighted, total)
		t.store(t.add(value, w.sibling()), w.own(0))
		w.actions(func(a action) {
			gain := t.sub(t.load(t.pair(pairs, a)), value)
			old := t.load(t.row(regrets, a.element))
			next := t.load(tiny)
			t.mulAdd(next, negative, t.min(old, zero))
			next = t.add(t.sub(next, tiny), gain)
			t.mulAdd(next, positive, t.max(old, zero))
			t.store(next, t.row(regrets, a.element))
			t.mulAdd(next, optimism, t.sub(gain, t.min(next, zero)))
			t.store(next, t.row(policy, a.element))
		})
	})
	t.end()
}
