package vec

import "math"

// terms is a sparse product that sets each row of dst to a sum of terms. A term is
// a row of values, times one entry of src or times a row of it. For each row, code
// counts the terms of the two kinds, and then gives each term's places in src and in
// values. If sign is negative zero, the values count as positive.
func terms[T Float](dst, src, values []T, code []int32, sign T) {
	isAbsolute := math.Signbit(float64(sign))
	for ; len(dst) > 0; dst = dst[Lanes:] {
		var sums [Lanes]T
		shared, count := code[0], code[0]+code[1]
		code = code[2:]
		for i := range count {
			row := *(*[Lanes]T)(values[code[1]:])
			for lane := 0; isAbsolute && lane < Lanes; lane++ {
				row[lane] = max(row[lane], -row[lane])
			}
			factor := src[code[0]]
			if i < shared {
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
		*(*[Lanes]T)(dst) = sums
	}
}
