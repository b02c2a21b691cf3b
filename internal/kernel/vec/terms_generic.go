package vec

import "math"

// TermCounts is the numbers that Kernels.Terms takes for each row.
const TermCounts = 3

// terms is a sparse product that sets each row of dst to a sum of terms. A term is a row of
// values, times a row of src or times one entry of it. For each row, counts has the number of
// terms of the first kind, of the second, and of those after them that are passed over. code has
// each term's places in src and in values. If sign is negative zero, the values count as positive.
func terms[T Float](dst, src, values []T, counts, code []int32, sign T) {
	isAbsolute := math.Signbit(float64(sign))
	for ; len(dst) > 0; dst = dst[Lanes:] {
		var sums [Lanes]T
		onRows, onPlaces, skipped := counts[0], counts[1], counts[2]
		counts = counts[TermCounts:]
		for i := range onRows + onPlaces {
			row := *(*[Lanes]T)(values[code[1]:])
			for lane := 0; isAbsolute && lane < Lanes; lane++ {
				row[lane] = max(row[lane], -row[lane])
			}
			factor := src[code[0]]
			if i >= onRows {
				for lane := range sums {
					sums[lane] += row[lane] * factor
				}
			} else {
				for lane, factor := range (*[Lanes]T)(src[code[0]:]) {
					sums[lane] += row[lane] * factor
				}
			}
			code = code[2:]
		}
		code = code[2*skipped:]
		*(*[Lanes]T)(dst) = sums
	}
}
