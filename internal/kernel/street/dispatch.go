package street

import (
	"github.com/metanash/metanash/internal/kernel/isa"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A kernelSet is the kernels of one level. A name gives the width that they
// compute in, and then the width that they store.
type kernelSet struct {
	singleHalf   Passes[float32, uint16]
	singleSingle Passes[float32, float32]
	doubleHalf   Passes[float64, uint16]
	doubleSingle Passes[float64, float32]
	doubleDouble Passes[float64, float64]
	single       tableKernels[float32]
	double       tableKernels[float64]
}

var generic = kernelSet{
	passTwins[float32, uint16](), passTwins[float32, float32](),
	passTwins[float64, uint16](), passTwins[float64, float32](), passTwins[float64, float64](),
	tableTwins[float32](), tableTwins[float64](),
}

func passTwins[T vec.Float, S Stored]() Passes[T, S] {
	return Passes[T, S]{play[T, S], learn[T, S], playAverage[T, S], follow[T, S], respond[T, S], 1}
}

func tableTwins[T vec.Float]() tableKernels[T] {
	return tableKernels[T]{toTable[T], fromTable[T], gather[T], scatter[T], showdown[T]}
}

func current() *kernelSet { return sets[isa.Current()] }

// NewPasses returns the kernels in force. S must be no wider than T.
func NewPasses[T vec.Float, S Stored]() *Passes[T, S] {
	set := current()
	for _, passes := range [...]any{&set.singleHalf, &set.singleSingle, &set.doubleHalf, &set.doubleSingle, &set.doubleDouble} {
		if found, ok := passes.(*Passes[T, S]); ok {
			return found
		}
	}
	panic("street: float32 cannot compute on float64")
}

func tableKernelsOf[T vec.Float](set *kernelSet) tableKernels[T] {
	if k, ok := any(set.single).(tableKernels[T]); ok {
		return k
	}
	return any(set.double).(tableKernels[T])
}
