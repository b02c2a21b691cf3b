package vec

// The functions of this file work entry by entry on as many entries as their
// first argument has. Any of their arguments may be the same slice.

// whole returns the number of leading entries that the assembly can take.
func whole(n int) int { return n &^ (Lanes - 1) }

// Combine sets dst = a·x + b·y.
func Combine[T Float](dst []T, a T, x []T, b T, y []T) {
	n := whole(len(dst))
	if n > 0 {
		CurrentKernels[T]().Combine(dst[:n], x[:n], y[:n], a, b)
	}
	combine(dst[n:], x[n:], y[n:], a, b)
}

// Reflect mirrors z through x and pulls the image toward an anchor:
// mirror = 2x - z, then z = weight·(mirror - damping·(x - z)) + (1-weight)·anchor.
func Reflect[T Float](z, mirror, x, anchor []T, damping, weight T) {
	n, tiny := whole(len(z)), T(Tiny[T]())
	if n > 0 {
		CurrentKernels[T]().Reflect(z[:n], mirror[:n], x[:n], anchor[:n], damping, weight, tiny)
	}
	reflect(z[n:], mirror[n:], x[n:], anchor[n:], damping, weight, tiny)
}

// Hypot sets norm = √(norm² + (x-y)²).
func Hypot[T Float](norm, x, y []T) {
	n := whole(len(norm))
	if n > 0 {
		CurrentKernels[T]().Hypot(norm[:n], x[:n], y[:n])
	}
	hypot(norm[n:], x[n:], y[n:])
}

// Convert sets dst = src, rounding if dst is the narrower.
func Convert[D, S Float](dst []D, src []S) {
	if same, ok := any(src).([]D); ok {
		copy(dst, same[:len(dst)])
		return
	}
	n := whole(len(dst))
	if n > 0 && Single[S]() {
		CurrentKernels[float32]().Widen(any(dst[:n]).([]float64), any(src[:n]).([]float32))
	} else if n > 0 {
		CurrentKernels[float32]().Narrow(any(dst[:n]).([]float32), any(src[:n]).([]float64))
	}
	convert(dst[n:], src[n:])
}

// Fill sets every entry of dst to value.
func Fill[T Float](dst []T, value T) {
	if len(dst) == 0 {
		return
	}
	dst[0] = value
	for n := 1; n < len(dst); n *= 2 {
		copy(dst[n:], dst[:n])
	}
}
