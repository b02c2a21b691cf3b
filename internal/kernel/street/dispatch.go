package street

import (
	"github.com/metanash/metanash/internal/kernel/isa"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A kernelSet is the kernels of one level. The generator fills those of the assembly.
type kernelSet struct {
	steady, trembling passSet
	single            tableKernels[float32]
	double            tableKernels[float64]
}

// In a passSet a name gives the width that the passes compute in, and then the width that they store.
type passSet struct {
	singleHalf   Passes[float32, uint16]
	singleSingle Passes[float32, float32]
	doubleHalf   Passes[float64, uint16]
	doubleSingle Passes[float64, float32]
	doubleDouble Passes[float64, float64]
}

var genericPasses = passSet{
	singleHalf: passTwins[float32, uint16](), singleSingle: passTwins[float32, float32](),
	doubleHalf: passTwins[float64, uint16](), doubleSingle: passTwins[float64, float32](),
	doubleDouble: passTwins[float64, float64](),
}

var generic = &kernelSet{
	steady: genericPasses, trembling: genericPasses, single: tableTwins[float32](), double: tableTwins[float64](),
}

func passTwins[T vec.Float, S Stored]() Passes[T, S] {
	return Passes[T, S]{
		play: play[T, S], learn: learn[T, S], playAverage: playAverage[T, S],
		follow: follow[T, S], respond: respond[T, S], width: 1,
	}
}

func tableTwins[T vec.Float]() tableKernels[T] {
	return tableKernels[T]{
		ToTable: toTable[T], FromTable: fromTable[T], Gather: gather[T], Scatter: scatter[T],
		Showdown: showdown[T], ShowdownOfBuckets: showdownOfBuckets[T],
		UnevenShowdown: showdown[T], UnevenShowdownOfBuckets: showdownOfBuckets[T],
		Expand: expand[T], Multiply: multiply[T], MultiplyTransposed: multiplyTransposed[T], AddRows: addRows[T],
	}
}

func current() *kernelSet { return sets[isa.Current()] }

// NewPasses returns the kernels in force. S must be no wider than T.
func NewPasses[T vec.Float, S Stored]() *Passes[T, S] { return passesOf[T, S](&current().steady) }

// NewTremblingPasses is NewPasses for a game in which each action has at least the
// probability that is the Rule's tremble. Regrets and totals share out what that leaves.
func NewTremblingPasses[T vec.Float, S Stored]() *Passes[T, S] {
	return passesOf[T, S](&current().trembling)
}

func passesOf[T vec.Float, S Stored](set *passSet) *Passes[T, S] {
	all := [...]any{&set.singleHalf, &set.singleSingle, &set.doubleHalf, &set.doubleSingle, &set.doubleDouble}
	for _, passes := range all {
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
