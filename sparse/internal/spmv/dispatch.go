package spmv

import (
	"unsafe"

	"github.com/metanash/metanash/internal/kernel/isa"
)

// kernels is the assembly for one precision.
type kernels struct {
	DotRuns, AxpyRuns func(runs *uint16, n int, values, y, x *byte, alpha float64)
	DotSlabs          func(slabs *uint16, n int, columns *uint16, values, y, x *byte, alpha float64)
}

// A kernelSet is the kernels of one instruction set in both precisions.
type kernelSet struct{ single, double kernels }

// generic is nil: the Go twins take slices where the assembly takes pointers.
var generic *kernelSet

// current returns nil if the Go twins are in force.
func current[T Float]() *kernels {
	switch set := sets[isa.Current()]; {
	case set == generic:
		return nil
	case unsafe.Sizeof(T(0)) == 4:
		return &set.single
	default:
		return &set.double
	}
}

func address[E any](s []E) *byte { return (*byte)(unsafe.Pointer(&s[0])) }
