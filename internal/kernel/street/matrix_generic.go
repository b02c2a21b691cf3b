package street

import "github.com/metanash/metanash/internal/kernel/vec"

// expand sets dst to the numbers that some entries of a Matrix stand for.
func expand[T vec.Float](dst []T, entries []uint16) {
	for i, entry := range entries {
		dst[i] = T(entry) - matrixBias
	}
}

// multiply adds to row i of dst each row j of src, times the panel's entry in row i and column j.
func multiply[T vec.Float](dst, src, panel []T, dstRows, srcRows int) {
	multiplyBySteps(dst[:dstRows*Columns[T]()], src[:srcRows*Columns[T]()], panel, MaxLanes, 1)
}

// multiplyTransposed is multiply with the entry in row j and column i.
func multiplyTransposed[T vec.Float](dst, src, panel []T, dstRows, srcRows int) {
	multiplyBySteps(dst[:dstRows*Columns[T]()], src[:srcRows*Columns[T]()], panel, 1, MaxLanes)
}

func multiplyBySteps[T vec.Float](dst, src, panel []T, dstStep, srcStep int) {
	n := Columns[T]()
	for i := range len(dst) / n {
		sums := dst[i*n:][:n]
		for j := range len(src) / n {
			entry := panel[i*dstStep+j*srcStep]
			for column, v := range src[j*n:][:n] {
				sums[column] += entry * v
			}
		}
	}
}

// addRows adds row from[i] of src, times weights[i] and each column's factor, to row to[i] of dst.
func addRows[T vec.Float](dst, src, factors, weights []T, to, from []uint16) {
	for i, weight := range weights {
		sums := rowOf(dst, to[i])
		for column, v := range rowOf(src, from[i]) {
			sums[column] += factors[column] * v * weight
		}
	}
}
