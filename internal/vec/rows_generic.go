package vec

import "math"

func weigh[T Float](sums, x, weights []T, rows, stride int) {
	for i := 0; i < rows*stride; i += stride {
		sums[i] += weights[0] * x[i]
	}
}

func movement[T Float](sums, x, y, weights []T, rows, stride int) {
	for i := 0; i < rows*stride; i += stride {
		d := x[i] - y[i]
		sums[i] += weights[0] * d * d
	}
}

func rescale[T Float](sums, stiffness, x, y, weights, unit []T, least, most T, rows, stride int) {
	for row := range rows {
		i := row * stride
		moved := min(least+max(x[i]-y[i], y[i]-x[i])*unit[row], most)
		softness := sqrt(sqrt(moved) / stiffness[i])
		stiffness[i] = 1 / softness
		sums[i] += weights[0] * softness
	}
}

func sqrt[T Float](v T) T { return T(math.Sqrt(float64(v))) }
