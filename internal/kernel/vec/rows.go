package vec

// The methods of this file add a term for each entry of a block to sums, a
// block too, with a weight for each lane. FoldLanes finishes the sums.

// Weigh adds weight·x to sums.
func (t *Tree[T]) Weigh(sums, x, laneWeights []T) {
	t.check(sums, x)
	for lane := 0; lane < t.Width; lane += t.kernels.lanes {
		t.kernels.weigh(sums[lane:], x[lane:], laneWeights[lane:t.Width], t.Rows, t.Width)
	}
}

// Movement adds weight·(x-y)² to sums.
func (t *Tree[T]) Movement(sums, x, y, laneWeights []T) {
	t.check(sums, x, y)
	for lane := 0; lane < t.Width; lane += t.kernels.lanes {
		t.kernels.movement(sums[lane:], x[lane:], y[lane:], laneWeights[lane:t.Width], t.Rows, t.Width)
	}
}

// A Softening says how Rescale weighs the activity of an entry.
type Softening[T Float] struct{ Least, Most, Mixing, Idle T }

// Rescale softens the entries of the strategy x that are active: that moved
// far from y, or are neither zero nor all of their parent. In units of 1/unit[row],
//
//	moved, mixed = |x - y|, min(x, parent - x)
//	weight = √weight / min(Least + moved + Mixing·mixed, Most)^⅛
//	sums += weight · min(Idle + moved + mixed, 1) / weight
func (t *Tree[T]) Rescale(sums, weight, x, y, laneWeights, unit []T, s Softening[T]) {
	t.check(sums, weight, x, y)
	for lane := 0; lane < t.Width; lane += t.kernels.lanes {
		t.kernels.rescale(sums[lane:], weight[lane:], x[lane:], y[lane:], laneWeights[lane:t.Width], unit[:t.Rows], t.points,
			s.Least, s.Most, s.Mixing, s.Idle, t.Width)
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
