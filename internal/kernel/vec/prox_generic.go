package vec

import "math"

// proxUp is the upward half of a pass of Tree.Prox. Given the guessed active set,
// the derivative of a subtree's cost in the mass t that enters it is a line, α·t +
// β. For each action it stores in pairs 1/α, and β less the least β of its
// decision. For each decision it stores, in the second half of its slot, the line
// from the entering mass to the derivative (the level) that all active actions
// share.
func proxUp[T Float](center, utility, weight, scale, gain, pairs, sums []T,
	points, slots []int32, active []uint16, stride, _ int) {
	for j := len(points)/PointSize - 1; j >= 0; j-- {
		first, end, sibling := actionsAt(points, j)
		least := T(math.Inf(1))
		for a := first; a < end; a++ {
			q := scale[a] * weight[a*stride]
			below := slotAt(sums, int(slots[a]))
			beta := below[1] - (gain[0]*utility[a*stride] + q*center[a*stride])
			pairs[2*a], pairs[2*a+1] = 1/(q+below[0]), beta
			least = min(least, beta)
		}
		var slope, offset T
		for a := first; a < end; a++ {
			// Without this shift the level would cancel against β.
			excess := pairs[2*a+1] - least
			pairs[2*a+1] = excess
			active[a] |= bit(excess == 0)
			inverse := pairs[2*a] * T(active[a])
			slope += inverse
			offset += inverse * excess
		}
		alpha := 1 / slope
		level := offset * alpha
		next := slotAt(sums, sibling)
		*slotAt(sums, j+1) = [...]T{alpha + next[0], least + next[1] + level, alpha, level}
	}
}

// proxDown is the downward half of a pass. It writes the minimizer and the new
// active set. Its results have a bit for each lane in which the guess was wrong:
// inexact by more than rounding, and unsettled by more than tolerance.
func proxDown[T Float](x, pairs, sums []T, points []int32, active []uint16,
	rounding, tolerance T, stride int) (inexact, unsettled uint32) {
	var worst T
	x[0] = 1
	for j := range len(points) / PointSize {
		first, end, _ := actionsAt(points, j)
		reach, own := x[parentAt(points, j)*stride], slotAt(sums, j+1)
		level := own[3] + reach*own[2]
		for a := first; a < end; a++ {
			free := (level - pairs[2*a+1]) * pairs[2*a]
			taken := bit(free > 0) & bit(reach > 0)
			x[a*stride] = max(free*T(taken), 0)
			if taken != active[a] {
				worst = max(worst, free, -free)
			}
			active[a] = taken
		}
	}
	return uint32(bit(worst > rounding)), uint32(bit(worst > tolerance))
}

func bit(condition bool) uint16 {
	if condition {
		return 1
	}
	return 0
}
