package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// An ascent emits what the three passes over an UpProgram share.
type ascent struct {
	*pass
	parent, addend reg.Register   // offsets of slots
	slots          []reg.Register // those of the actions, if they are unrolled
}

// up emits a pass over an UpProgram. decision emits its loop over the lanes.
func (s storage) up(name string, setUp func(p *pass), decision func(u *ascent)) {
	s.decisions(name, setUp, func(p *pass) {
		u := &ascent{pass: p, parent: p.slotOffset(at(p.code, wordParent)), addend: p.slotOffset(at(p.code, wordAddend))}
		for i := range max(p.actions-p.folds, 0) {
			u.slots = append(u.slots, p.slotOffset(at(p.code, upBytes+4*i)))
		}
		decision(u)
		build.LEAQ(indexed(p.code, p.withSlots(), 4).Offset(upBytes), p.code)
	})
}

// values returns a function that addresses the value of each action but a fold, in turn.
func (u *ascent) values() func(a actionIndex) operand.Mem {
	if u.unrolled() {
		return func(a actionIndex) operand.Mem { return u.plane(u.slots[a.index-u.folds], valuePlane) }
	}
	word := u.newCursor(at(u.code, upBytes), 4, nil)
	return func(a actionIndex) operand.Mem {
		defer word.next(a)
		return u.plane(u.slotOffset(word.place), valuePlane)
	}
}

// finish hands the decision's value to its parent.
func (u *ascent) finish(value vector) {
	u.store(u.add(value, u.plane(u.addend, valuePlane)), u.plane(u.parent, valuePlane))
}

func (s storage) learn() {
	var least, negative, positive vector
	s.up("learn", func(p *pass) {
		least, negative, positive = p.constant(ruleLeast), p.constant(ruleNegative), p.constant(rulePositive)
	}, func(u *ascent) {
		regrets := u.storedRow("regrets", wordRegretRow)
		// outcome returns an action's value plus its discounted regret.
		outcome := func(regret, part, value vector) vector {
			if value == nil {
				value = u.mul(regret, negative)
			} else {
				u.mulAdd(value, regret, negative)
			}
			u.mulAdd(value, part, positive)
			return value
		}
		u.eachLane(func() {
			var weighted vector
			var outcomes []vector
			valueOf := u.values()
			sum := u.positiveParts(regrets, least, func(a actionIndex, regret, part vector) {
				var value vector
				if a.index >= u.folds {
					if value = u.load(valueOf(a)); weighted == nil {
						weighted = u.mul(part, value)
					} else {
						u.mulAdd(weighted, part, value)
					}
				}
				if u.unrolled() {
					outcomes = append(outcomes, outcome(regret, part, value))
				}
			})
			mean := u.div(weighted, sum)
			u.finish(mean)
			row, valueOf := u.rows(regrets), u.values()
			u.eachAction(u.folds, false, func(a actionIndex) {
				var next vector
				if u.unrolled() {
					next = outcomes[a.index]
				} else {
					if a.index >= u.folds {
						next = u.load(valueOf(a))
					}
					regret := u.loadRegret(row.place)
					next = outcome(regret, u.max(regret, least), next)
				}
				u.storeRegret(u.sub(next, mean), row.place)
				row.next(a)
			})
		}, regrets)
	})
}

func (s storage) follow() {
	var unit, perUnit vector
	s.up("follow", func(p *pass) { unit, perUnit = p.constant(ruleUnit), p.constant(rulePerUnit) }, func(u *ascent) {
		average := u.storedRow("average", wordAverageRow)
		u.eachLane(func() {
			sum, valueOf, partOf := u.zero(), u.values(), u.averageParts(average, unit)
			u.eachAction(u.folds, true, func(a actionIndex) {
				if part := partOf(a); a.index >= u.folds {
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
