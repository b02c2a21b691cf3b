package street

import "github.com/metanash/metanash/internal/kernel/vec"

// A decoded decision is one from the code of a program, with its stored rows.
type decoded[T vec.Float, S Stored] struct {
	slots            Slots[T]
	actions, folds   int
	regrets, average []S
	parent           int
	lanes, stride    int
	// An action has the probability tremble, and its part of free.
	tremble, free T
}

func decode[T vec.Float, S Stored](slots []T, regrets, average []S, code []int32,
	rule []T, lanes, stride int) decoded[T, S] {
	from := func(rows []S, word int) []S { return rows[min(int(code[word])*stride, len(rows)):] }
	return decoded[T, S]{
		slots: slots, actions: int(code[wordActions]), folds: int(code[wordFolds]), parent: int(code[wordParent]),
		regrets: from(regrets, wordRegretRow), average: from(average, wordAverageRow), lanes: lanes, stride: stride,
		tremble: rule[ruleTremble], free: 1 - T(code[wordActions])*rule[ruleTremble],
	}
}

// at returns the place in the slots of one lane.
func at(slot int, plane Plane, lane int) int { return slot*slotLen + int(plane) + lane }

// maxActions is more than the fold, the call and the 32 sizes that poker allows.
const maxActions = 64

// positiveParts sets parts to the regrets of a lane, raised to least, and returns their sum.
func (d *decoded[T, S]) positiveParts(parts *[maxActions]T, lane int, least T) (sum T) {
	if d.actions == 1 {
		parts[0] = 1
		return 1
	}
	for a := range d.actions {
		parts[a] = max(LoadRegret[T](d.regrets[a*d.stride+lane]), least)
		sum += parts[a]
	}
	return sum
}

// averageParts sets parts to the probabilities of a lane times unit. Totals that
// fall, or that pass the unit, are read as those of a strategy all the same.
func (d *decoded[T, S]) averageParts(parts *[maxActions]T, lane int, unit T) {
	var previous T
	for a := range d.actions - 1 {
		total := min(max(T(d.average[a*d.stride+lane]), previous), unit)
		parts[a] = total - previous
		previous = total
	}
	parts[d.actions-1] = unit - previous
}

// descend fills Reach and the side payments of a lane, if the opponent takes each
// action with a probability of scale times its part.
func (d *decoded[T, S]) descend(parts *[maxActions]T, scale T, lane, first int, payments []T) {
	parent := d.slots[at(d.parent, Reach, lane)]
	scale, trembled := scale*parent*d.free, d.tremble*parent
	for i, payment := range payments[1 : 1+d.actions-d.folds] {
		reach := scale*parts[d.folds+i] + trembled
		if float64(reach) < vec.Tiny[T]() {
			reach = 0
		}
		side := payment * reach
		if d.folds == 1 && i == 0 {
			side = payment*parent + payments[0]*(scale*parts[0]+trembled)
		}
		d.slots[at(first+i, Reach, lane)], d.slots[at(first+i, Value, lane)] = reach, side
	}
}

// play is Passes.Play. The Share of a decision is the part that this iteration
// has in all the reach that its average stands for, so an action's follows from
// the decision's by Bayes' rule.
func play[T vec.Float, S Stored](slots []T, regrets, average []S, code []int32, payments, rule []T, lanes, stride int) {
	var parts [maxActions]T
	for unit := rule[ruleUnit]; len(code) > 0; code = code[downWords:] {
		d, first := decode(slots, regrets, average, code, rule, lanes, stride), int(code[wordFirst])
		for lane := range lanes {
			inverse := 1 / d.positiveParts(&parts, lane, rule[ruleLeast])
			d.descend(&parts, inverse, lane, first, payments)
			share := slots[at(d.parent, Share, lane)]
			step, keep := share*unit*inverse, 1-share
			var played, previous T
			for a := range d.actions {
				total := unit
				played += parts[a]
				if a < d.actions-1 {
					stored := &d.average[a*stride+lane]
					total = T(*stored)
					*stored = S(min(step*played+rule[ruleDither]+keep*total, unit))
				}
				if i := a - d.folds; i >= 0 && code[wordShares]>>i&1 != 0 {
					added := step*parts[a]*d.free + share*d.tremble*unit + rule[ruleFloor]
					slots[at(first+i, Share, lane)] = added / (added + keep*((total-previous)*d.free+d.tremble*unit))
				}
				previous = total
			}
		}
		payments = payments[1+d.actions-d.folds:]
	}
}

// playAverage is Passes.PlayAverage.
func playAverage[T vec.Float, S Stored](slots []T, regrets, average []S, code []int32,
	payments, rule []T, lanes, stride int) {
	var parts [maxActions]T
	for ; len(code) > 0; code = code[downWords:] {
		d := decode(slots, regrets, average, code, rule, lanes, stride)
		for lane := range lanes {
			d.averageParts(&parts, lane, rule[ruleUnit])
			d.descend(&parts, rule[rulePerUnit], lane, int(code[wordFirst]), payments)
		}
		payments = payments[1+d.actions-d.folds:]
	}
}

// actionValues sets values to those of a lane's actions, that of a fold being zero.
func (d *decoded[T, S]) actionValues(values *[maxActions]T, code []int32, lane int) {
	values[0] = 0
	for i, slot := range code[upWords:][:d.actions-d.folds] {
		values[d.folds+i] = d.slots[at(int(slot), Value, lane)]
	}
}

// ascend hands the value of a lane to the decision's parent.
func (d *decoded[T, S]) ascend(value T, code []int32, lane int) {
	if d.tremble > 0 {
		value *= d.free
		for _, slot := range code[upWords:][:d.actions-d.folds] {
			value += d.tremble * d.slots[at(int(slot), Value, lane)]
		}
	}
	d.slots[at(d.parent, Value, lane)] = value + d.slots[at(int(code[wordAddend]), Value, lane)]
}

func (d *decoded[T, S]) dot(x, y *[maxActions]T) (sum T) {
	for a := range d.actions {
		sum += x[a] * y[a]
	}
	return sum
}

// learn is Passes.Learn.
func learn[T vec.Float, S Stored](slots []T, regrets, average []S, code []int32, steps, rule []T, lanes, stride int) {
	var parts, values [maxActions]T
	for len(code) > 0 {
		d := decode(slots, regrets, average, code, rule, lanes, stride)
		for lane := range lanes {
			sum := d.positiveParts(&parts, lane, rule[ruleLeast])
			d.actionValues(&values, code, lane)
			value := d.dot(&parts, &values) / sum
			if d.actions == 1 {
				d.ascend(value, code, lane)
				continue
			}
			var newSum, gain T
			for a, step := range steps[:d.actions] {
				stored, advantage := &d.regrets[a*stride+lane], values[a]-value
				regret := step*advantage + rule[ruleNegative]*LoadRegret[T](*stored) + rule[rulePositive]*parts[a]
				part := max(regret, rule[ruleLeast])
				*stored = StoreRegret[S](regret)
				newSum += part
				gain += part * advantage
			}
			d.ascend(value+rule[ruleLookahead]*gain/newSum, code, lane)
		}
		code, steps = code[upWords+d.actions-d.folds:], steps[d.actions:]
	}
}

// follow is Passes.Follow.
func follow[T vec.Float, S Stored](slots []T, regrets, average []S, code []int32, _, rule []T, lanes, stride int) {
	var parts, values [maxActions]T
	for len(code) > 0 {
		d := decode(slots, regrets, average, code, rule, lanes, stride)
		for lane := range lanes {
			d.averageParts(&parts, lane, rule[ruleUnit])
			d.actionValues(&values, code, lane)
			d.ascend(d.dot(&parts, &values)*rule[rulePerUnit], code, lane)
		}
		code = code[upWords+d.actions-d.folds:]
	}
}

// respond is Passes.Respond.
func respond[T vec.Float, S Stored](slots []T, regrets, average []S, code []int32, _, rule []T, lanes, stride int) {
	var values [maxActions]T
	for len(code) > 0 {
		d := decode(slots, regrets, average, code, rule, lanes, stride)
		for lane := range lanes {
			d.actionValues(&values, code, lane)
			best := values[0]
			for _, value := range values[1:d.actions] {
				best = max(best, value)
			}
			d.ascend(best, code, lane)
		}
		code = code[upWords+d.actions-d.folds:]
	}
}
