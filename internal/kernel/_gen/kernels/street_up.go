package main

// An ascent emits what the three passes over an UpProgram share.
type ascent struct {
	*pass
	parent, addend scalar   // offsets of slots
	slots          []scalar // those of the actions, if they are unrolled
}

// up emits a pass over an UpProgram. decision emits its loop over the lanes.
func (s storage) up(name string, setUp func(p *pass), decision func(u *ascent)) {
	s.decisions(name, setUp, func(p *pass) {
		u := &ascent{pass: p, parent: p.slotOffset(at(p.code, wordParent)), addend: p.slotOffset(at(p.code, wordAddend))}
		for i := range max(p.actions-p.folds, 0) {
			u.slots = append(u.slots, p.slotOffset(at(p.code, upBytes+4*i)))
		}
		decision(u)
		cpu.Point(p.code, indexed(p.code, p.withSlots(), 4).Offset(upBytes))
	})
}

// values returns a function that addresses the value of each action but a fold, in turn.
func (u *ascent) values() func(a actionIndex) address {
	if u.unrolled() {
		return func(a actionIndex) address { return u.plane(u.slots[a.index-u.folds], valuePlane) }
	}
	word := u.newCursor(at(u.code, upBytes), 4, nil)
	return func(a actionIndex) address {
		defer word.next(a)
		return u.plane(u.slotOffset(word.place), valuePlane)
	}
}

// finish hands the decision's value to its parent.
func (u *ascent) finish(value vector) {
	if u.trembles {
		sum, valueOf := u.zero(), u.values()
		u.eachAction(u.folds, false, func(a actionIndex) {
			if a.index >= u.folds {
				u.addTo(sum, valueOf(a))
			}
		})
		value = u.mulAddOver(sum, u.constant(ruleTremble), u.mul(value, u.free))
	}
	u.store(u.add(value, u.plane(u.addend, valuePlane)), u.plane(u.parent, valuePlane))
}

func (s storage) learn() {
	var least, negative, positive vector
	var steps scalar
	s.up("learn", func(p *pass) {
		least, negative, positive = p.constant(ruleLeast), p.constant(ruleNegative), p.constant(rulePositive)
		steps = base("factors")
	}, func(u *ascent) {
		if u.decisionKind == forced {
			u.eachLane(func() { u.finish(u.load(u.values()(actionIndex{isLast: true}))) })
			advance(steps, u.element)
			return
		}
		regrets := u.storedRow("regrets", wordRegretRow)
		discount := func(regret, part vector) vector { return u.mulAddOver(regret, negative, u.mul(part, positive)) }
		u.eachLane(func() {
			var weighted vector
			var discounted []vector
			valueOf := u.values()
			sum := u.positiveParts(regrets, least, func(a actionIndex, regret, part vector) {
				if a.index >= u.folds {
					weighted = u.addProduct(weighted, part, valueOf(a))
				}
				if u.unrolled() {
					discounted = append(discounted, discount(regret, part))
				}
			})
			mean := u.div(weighted, sum)

			var newSum, gain vector
			row, step, valueOf := u.rows(regrets), u.newCursor(at(steps, 0), u.element, nil), u.values()
			u.eachAction(1, false, func(a actionIndex) {
				var regret, advantage vector
				if u.unrolled() {
					regret = discounted[a.index]
				} else {
					regret = u.loadRegret(row.place)
					regret = discount(regret, u.max(regret, least))
				}
				if a.index < u.folds {
					advantage = u.sub(u.zero(), mean)
				} else {
					advantage = u.sub(u.load(valueOf(a)), mean)
				}
				u.mulAdd(regret, advantage, u.broadcast(step.place))
				u.storeRegret(regret, row.place)
				u.maxTo(regret, least)
				gain = u.addProduct(gain, regret, advantage)
				if newSum == nil {
					newSum = regret
				} else {
					u.addTo(newSum, regret)
				}
				row.next(a)
				step.next(a)
			})
			u.finish(u.mulAddOver(u.div(gain, newSum), u.constant(ruleLookahead), mean))
		}, regrets)
		cpu.Point(steps, u.row(steps, loadInt32(at(u.code, wordActions))))
	})
}

// addProduct adds a·b to a sum, which is nil before its first term, and returns it.
func (t target) addProduct(sum, a vector, b op) vector {
	if sum == nil {
		return t.mul(a, b)
	}
	t.mulAdd(sum, a, b)
	return sum
}

func (s storage) follow() {
	var unit, perUnit vector
	s.up("follow", func(p *pass) { unit, perUnit = p.constant(ruleUnit), p.constant(rulePerUnit) }, func(u *ascent) {
		average := u.storedRow("average", wordAverageRow)
		u.eachLane(func() {
			sum, valueOf, partOf := u.zero(), u.values(), u.averageParts(average, unit)
			u.eachAction(u.folds, true, func(a actionIndex) {
				part := partOf(a)
				if a.index >= u.folds {
					u.mulAdd(sum, part, valueOf(a))
				}
			})
			u.finish(u.mul(sum, perUnit))
		}, average)
	})
}

func (s storage) respond() {
	s.up("respond", func(*pass) {}, func(u *ascent) {
		u.eachLane(func() {
			var best vector
			valueOf := u.values()
			u.eachAction(1, false, func(a actionIndex) {
				switch {
				case a.index < u.folds:
					best = u.zero()
				case a.index == 0:
					best = u.load(valueOf(a))
				default:
					u.maxTo(best, valueOf(a))
				}
			})
			u.finish(best)
		})
	})
}
