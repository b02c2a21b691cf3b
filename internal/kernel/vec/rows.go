package vec

// The methods of this file add a term for each entry of a block to sums, a
// block too, with a weight for each lane. FoldLanes finishes the sums.

// Weigh adds laneWeight·x to sums.
func (t *Tree[T]) Weigh(sums, x, laneWeights []T) {
	t.check(sums, x)
	for lane := 0; lane < t.Width; lane += t.kernels.Lanes {
		t.kernels.Weigh(sums[lane:], x[lane:], laneWeights[lane:t.Width], t.Rows, t.Width)
	}
}

// Movement adds laneWeight·(x-y)² to sums.
func (t *Tree[T]) Movement(sums, x, y, laneWeights []T) {
	t.check(sums, x, y)
	for lane := 0; lane < t.Width; lane += t.kernels.Lanes {
		t.kernels.Movement(sums[lane:], x[lane:], y[lane:], laneWeights[lane:t.Width], t.Rows, t.Width)
	}
}

// An ActivityRule holds the constants in the formulas of Rescale.
type ActivityRule[T Float] struct{ Least, Most, Mixing, Idle T }

// Rescale lowers the projection weights of the active entries of the strategy x,
// so that they take longer steps. An entry is active if it has moved far from y,
// or is neither zero nor all of its parent. With moved and mixed multiplied by
// unit[row],
//
//	moved, mixed = |x - y|, min(x, parent - x)
//	weight = √weight / min(Least + moved + Mixing·mixed, Most)^⅛
//	sums += laneWeight · min(Idle + moved + mixed, 1) / weight
func (t *Tree[T]) Rescale(sums, weight, x, y, laneWeights, unit []T, rule ActivityRule[T]) {
	t.check(sums, weight, x, y)
	for lane := 0; lane < t.Width; lane += t.kernels.Lanes {
		t.kernels.Rescale(sums[lane:], weight[lane:], x[lane:], y[lane:], laneWeights[lane:t.Width], unit[:t.Rows], t.points,
			rule.Least, rule.Most, rule.Mixing, rule.Idle, t.Width)
	}
}

// FoldLanes adds the lanes of each row of the block sums to that row's total.
func FoldLanes[T Float](s *Shape, totals []float64, sums []T) {
	for row := range s.Rows {
		var total T
		for _, v := range sums[row*s.Width:][:s.Width] {
			total += v
		}
		totals[row] += float64(total)
	}
}
