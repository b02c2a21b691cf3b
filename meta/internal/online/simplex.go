package online

import (
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Simplices is a product of probability simplices, given by their sizes. A
// point of it is one flat vector, a part for each simplex.
type Simplices []int

// Len returns the length of a point.
func (s Simplices) Len() int {
	total := 0
	for _, size := range s {
		total += size
	}
	return total
}

// Parts yields the number of each simplex and its part of x.
func (s Simplices) Parts(x []float64) iter.Seq2[int, []float64] {
	return func(yield func(int, []float64) bool) {
		for k, size := range s {
			if !yield(k, x[:size:size]) {
				return
			}
			x = x[size:]
		}
	}
}

// Split returns the parts of x, which share its storage.
func (s Simplices) Split(x []float64) [][]float64 {
	parts := make([][]float64, len(s))
	for k, part := range s.Parts(x) {
		parts[k] = part
	}
	return parts
}

// Uniform returns the centre.
func (s Simplices) Uniform() []float64 {
	return s.Interior(make([]float64, s.Len()), 1)
}

// Interior returns x moved the given share of the way to the centre.
func (s Simplices) Interior(x []float64, share float64) []float64 {
	moved := slices.Clone(x)
	for _, part := range s.Parts(moved) {
		floats.Scale(1-share, part)
		floats.AddConst(share/float64(len(part)), part)
	}
	return moved
}

// Best returns the vertex that earns most against the utilities u. The first
// of equal actions wins.
func (s Simplices) Best(u []float64) []float64 {
	vertex := slices.Clone(u)
	for _, part := range s.Parts(vertex) {
		best := floats.MaxIdx(part)
		clear(part)
		part[best] = 1
	}
	return vertex
}

// Gains returns the sum and the largest of what each part of x would gain
// against the utilities u by moving to its best vertex.
func (s Simplices) Gains(x, u []float64) (sum, largest float64) {
	for _, utility := range s.Parts(u) {
		best, gain := floats.Max(utility), 0.0
		for a, v := range utility {
			gain += x[a] * (best - v)
		}
		sum += gain
		largest = max(largest, gain)
		x = x[len(utility):]
	}
	return sum, largest
}

// Ascend sets dst to the Euclidean projection of from + rate×u. It may alias
// from or u.
func (s Simplices) Ascend(dst, from []float64, rate float64, u []float64) {
	floats.AddScaledTo(dst, from, rate, u)
	for _, part := range s.Parts(dst) {
		project(part)
	}
}

// project is Michelot's algorithm: raise a threshold until the entries above
// it exceed it by 1 in all.
func project(x []float64) {
	floats.AddConst(-floats.Max(x), x) // or huge entries would swallow the 1
	threshold := -1.0
	for previous := len(x) + 1; ; {
		sum, active := 0.0, 0
		for _, v := range x {
			if v > threshold {
				sum += v
				active++
			}
		}
		if active >= previous {
			break
		}
		threshold, previous = (sum-1)/float64(active), active
	}
	for i, v := range x {
		x[i] = max(v-threshold, 0)
	}
}

// Softmax turns the logarithms of weights into probabilities, in place.
func Softmax(x []float64) {
	// Weights below e^-negligible change no sum, and their products with one
	// another would be denormal and slow.
	const negligible = 100
	top, total := floats.Max(x), 0.0
	for i, v := range x {
		x[i] = 0
		if v > top-negligible {
			x[i] = math.Exp(v - top)
			total += x[i]
		}
	}
	floats.Scale(1/total, x)
}

// Logs returns the logarithm of each entry of x.
func Logs(x []float64) []float64 {
	logs := make([]float64, len(x))
	for i, v := range x {
		logs[i] = math.Log(v)
	}
	return logs
}
