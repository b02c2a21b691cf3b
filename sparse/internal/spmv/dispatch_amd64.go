//go:build !noasm

package spmv

import (
	"unsafe"

	"github.com/metanash/metanash/internal/kernel/isa"
)

type runsKernel func(runs *uint16, n int, values, y, x *byte, alpha float64)

// The kernels by level, and then by precision.
var (
	dotRunsKernels = [...][2]runsKernel{
		isa.AVX2:   {dotRuns32AVX2, dotRuns64AVX2},
		isa.AVX512: {dotRuns32AVX512, dotRuns64AVX512},
	}
	axpyRunsKernels = [...][2]runsKernel{
		isa.AVX2:   {axpyRuns32AVX2, axpyRuns64AVX2},
		isa.AVX512: {axpyRuns32AVX512, axpyRuns64AVX512},
	}
)

// precision is 0 for float32 and 1 for float64.
func precision[T Float]() uintptr { return unsafe.Sizeof(T(0)) / 8 }

func address[E any](s []E) *byte { return (*byte)(unsafe.Pointer(&s[0])) }

func dotRuns[T Float](t *Runs[T], y []T, alpha T, x []T) {
	if kernel := dotRunsKernels[isa.Current()][precision[T]()]; kernel != nil {
		kernel(&t.runs[0].row, len(t.runs), address(t.values), address(y), address(x), float64(alpha))
		return
	}
	dotRunsGo(t, y, alpha, x)
}

func axpyRuns[T Float](t *Runs[T], y []T, alpha T, x []T) {
	if kernel := axpyRunsKernels[isa.Current()][precision[T]()]; kernel != nil {
		kernel(&t.runs[0].row, len(t.runs), address(t.values), address(y), address(x), float64(alpha))
		return
	}
	axpyRunsGo(t, y, alpha, x)
}

func dotSlabs[T Float](t *Slabs[T], y []T, alpha T, x []T) {
	if isa.Current() == isa.Generic {
		dotSlabsGo(t, y, alpha, x)
		return
	}
	kernel := dotSlabs32AVX2
	if precision[T]() == 1 {
		kernel = dotSlabs64AVX2
	}
	kernel(&t.slabs[0].rows[0], len(t.slabs), &t.columns[0][0], address(t.values), address(y), address(x), float64(alpha))
}
