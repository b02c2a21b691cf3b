package vec

import "math"

func weigh[T Float](sums, x, laneWeights []T, rows, stride int) {
	for i := 0; i < rows*stride; i += stride {
		sums[i] += laneWeights[0] * x[i]
	}
}

func movement[T Float](sums, x, y, laneWeights []T, rows, stride int) {
	for i := 0; i < rows*stride; i += stride {
		d := x[i] - y[i]
		sums[i] += laneWeights[0] * d * d
	}
}

func rescale[T Float](sums, weight, x, y, laneWeights, unit []T, points []int32,
	least, most, mixing, idle T, stride int) {
	for j := range len(points) / PointSize {
		first, end, _ := actionsAt(points, j)
		reach := x[parentAt(points, j)*stride]
		for a := first; a < end; a++ {
			i := a * stride
			moved, mixed := unit[a]*max(x[i]-y[i], y[i]-x[i]), unit[a]*min(x[i], reach-x[i])
			inverseWeight := sqrt(sqrt(sqrt(min(least+moved+mixing*mixed, most))) / weight[i])
			weight[i] = 1 / inverseWeight
			sums[i] += laneWeights[0] * min(idle+moved+mixed, 1) * inverseWeight
		}
	}
}

func sqrt[T Float](v T) T { return T(math.Sqrt(float64(v))) }
