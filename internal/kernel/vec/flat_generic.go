package vec

import "math"

func combine[T Float](dst, x, y []T, a, b T) {
	for i := range dst {
		dst[i] = a*x[i] + b*y[i]
	}
}

func reflect[T Float](z, mirror, x, anchor []T, damping, weight, tiny T) {
	for i := range z {
		step := x[i] - z[i]
		image := x[i] + step
		mirror[i] = image
		image -= damping * step
		next := anchor[i] + weight*(image-anchor[i])
		z[i] = (next + tiny) - tiny // so that an entry that decays ends at zero, and not among the slow denormals
	}
}

func hypot[T Float](norm, x, y []T) {
	for i, before := range norm {
		step := x[i] - y[i]
		norm[i] = T(math.Sqrt(float64(before*before + step*step)))
	}
}

func convert[D, S Float](dst []D, src []S) {
	for i := range dst {
		dst[i] = D(src[i])
	}
}
