package vec

import "math"

// LineSlot is the number of values in a lane of a projection's slot.
const LineSlot = 4

func slotAt[T Float](sums []T, slot int) *[LineSlot]T { return (*[LineSlot]T)(sums[LineSlot*slot:]) }

func parentAt(points []int32, j int) int { return int(points[PointSize*j]) }

func actionsAt(points []int32, j int) (first, end, sibling int) {
	p := (*[PointSize]int32)(points[PointSize*j:])
	return int(p[1]), int(p[2]), int(p[3])
}

// bestResponse finds the utility of a best response, and that of x.
func bestResponse[T Float](best, value, utility, x, sums []T, points, slots []int32, stride, _ int) {
	total := utility[0]
	for j := len(points)/PointSize - 1; j >= 0; j-- {
		first, end, sibling := actionsAt(points, j)
		most, expected := T(math.Inf(-1)), T(0)
		for a := first; a < end; a++ {
			u := utility[a*stride]
			expected += u * x[a*stride]
			most = max(most, u+sums[slots[a]])
		}
		total += expected
		sums[j+1] = most + sums[sibling]
	}
	best[0] = utility[0] + sums[slots[0]]
	value[0] = total
}

// positiveParts sums the positive parts of a decision's weights. If that is
// zero every weight counts as 1: filler is the least that a weight counts as.
func positiveParts[T Float](weights []T, first, end, stride int) (total, filler T) {
	for a := first; a < end; a++ {
		total += max(weights[a*stride], 0)
	}
	if total == 0 {
		return T(end - first), 1
	}
	return total, 0
}

// realize shares out each decision's reach in proportion to the weights. Adding
// rounder to the running sums rounds them to a fixed grid, and the shares are
// their differences. So with a rounder of 1 or more they add up to the reach
// exactly.
func realize[T Float](x, weights []T, points []int32, rounder T, stride int) {
	x[0] = 1
	for j := range len(points) / PointSize {
		first, end, _ := actionsAt(points, j)
		total, filler := positiveParts(weights, first, end, stride)
		reach, partial, previous := x[parentAt(points, j)*stride], T(0), rounder
		for a := first; a < end; a++ {
			partial += max(weights[a*stride], filler)
			next := rounder + reach*(partial/total)
			x[a*stride] = next - previous
			previous = next
		}
	}
}

// regret is Tree.Regret. Adding and removing tiny stops a negative regret from
// decaying into the denormal numbers.
func regret[T Float](regrets, policy, utility, pairs, sums []T, points, slots []int32,
	positive, negative, optimism, tiny T, stride, _ int) {
	for j := len(points)/PointSize - 1; j >= 0; j-- {
		first, end, sibling := actionsAt(points, j)
		total, filler := positiveParts(policy, first, end, stride)
		var weighted T
		for a := first; a < end; a++ {
			pairs[2*a] = utility[a*stride] + sums[slots[a]]
			weighted += max(policy[a*stride], filler) * pairs[2*a]
		}
		value := weighted / total
		sums[j+1] = value + sums[sibling]
		for a := first; a < end; a++ {
			gain, old := pairs[2*a]-value, regrets[a*stride]
			next := (tiny + negative*min(old, 0)) - tiny + gain + positive*max(old, 0)
			regrets[a*stride] = next
			policy[a*stride] = next + optimism*(gain-min(next, 0))
		}
	}
}
