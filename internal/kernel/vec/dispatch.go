package vec

import "github.com/metanash/metanash/internal/kernel/isa"

// Kernels is one implementation of every kernel. The Go twins say what they compute, and nothing
// checks their arguments. Outside this package they serve a caller that compiles its own points
// and slots as Shape does.
type Kernels[T Float] struct {
	Lanes  int // that a kernel over decisions takes at once
	ProxUp func(center, utility, weight, scale, gain, pairs, sums []T,
		points, slots []int32, active []uint16, stride, ahead int)
	ProxDown func(x, pairs, sums []T, points []int32, active []uint16,
		rounding, tolerance T, stride int) (inexact, unsettled uint32)
	BestResponse func(best, value, utility, x, sums []T, points, slots []int32, stride, ahead int)
	Realize      func(x, weights []T, points []int32, rounder T, stride int)
	Regret       func(regrets, policy, utility, pairs, sums []T, points, slots []int32,
		positive, negative, optimism, tiny T, stride, ahead int)
	Weigh    func(sums, x, laneWeights []T, rows, stride int)
	Movement func(sums, x, y, laneWeights []T, rows, stride int)
	Rescale  func(sums, weight, x, y, laneWeights, unit []T, points []int32, least, most, mixing, idle T, stride int)

	Combine func(dst, x, y []T, a, b T)
	Reflect func(z, mirror, x, anchor []T, damping, weight, tiny T)
	Hypot   func(norm, x, y []T)
	Terms   func(dst, src, values []T, counts, code []int32, sign T)
	// The assembly has these two only among the kernels for float32.
	Widen  func(dst []float64, src []float32)
	Narrow func(dst []float32, src []float64)

	Columns  int // that a rank kernel takes at once
	Gather   func(mass, src, laneWeights []T, rows []int32, blocks, stride int)
	RankSums func(beaten, table, mass []T, classes, own, opposing []uint16)
	Mix      func(dst, x, y, a, b []T)
	Scatter  func(dst, beaten, mass, table, showdown, fold []T, hands []uint16,
		rows, keep []int32, hasShowdown bool, blocks, stride int)
}

// A kernelSet is the kernels of one instruction set. The generator fills those of the assembly.
type kernelSet struct {
	single Kernels[float32]
	double Kernels[float64]
}

var generic = &kernelSet{twins[float32](), twins[float64]()}

func twins[T Float]() Kernels[T] {
	return Kernels[T]{
		Lanes: 1, ProxUp: proxUp[T], ProxDown: proxDown[T], BestResponse: bestResponse[T], Realize: realize[T],
		Regret: regret[T], Weigh: weigh[T], Movement: movement[T], Rescale: rescale[T],
		Combine: combine[T], Reflect: reflect[T], Hypot: hypot[T], Terms: terms[T],
		Widen: convert[float64, float32], Narrow: convert[float32, float64],
		Columns: twinColumns, Gather: gather[T], RankSums: rankSums[T], Mix: mix[T], Scatter: scatter[T],
	}
}

func in[T Float](set *kernelSet) *Kernels[T] {
	if k, ok := any(&set.single).(*Kernels[T]); ok {
		return k
	}
	return any(&set.double).(*Kernels[T])
}

// CurrentKernels returns the kernels in force.
func CurrentKernels[T Float]() *Kernels[T] { return in[T](sets[isa.Current()]) }

// forWidth returns the kernels for vectors whose blocks have the given width:
// the assembly knows only full ones.
func forWidth[T Float](width int) *Kernels[T] {
	if width != Lanes {
		return in[T](generic)
	}
	return CurrentKernels[T]()
}
