// Package online holds the pieces of online learning that every meta-learner
// shares: the running mean and the task similarity that it measures, the
// learning of a rate, and steps on products of simplices.
package online

import "slices"

// Mean is the running mean of vectors of one length. It is what follow the
// leader plays against Bregman divergences, and so the paper's initializer.
// The zero value is empty.
type Mean struct {
	count   int
	mean    []float64
	squares float64 // Σ ‖v - mean‖², by Welford's update
}

// Add takes v into the mean, without keeping it. If v is longer than the vectors
// before it, they count as ending in zeros.
func (m *Mean) Add(v []float64) {
	if more := len(v) - len(m.mean); more > 0 {
		m.mean = append(m.mean, make([]float64, more)...)
	}
	m.count++
	for i, x := range v {
		before := x - m.mean[i]
		m.mean[i] += before / float64(m.count)
		m.squares += before * (x - m.mean[i])
	}
}

// Count returns the number of vectors added.
func (m *Mean) Count() int { return m.count }

// Value returns a copy of the mean, or nil before the first Add.
func (m *Mean) Value() []float64 { return slices.Clone(m.mean) }

// Variance returns the mean squared distance of the vectors from their mean:
// the paper's task similarity V², which is 0 when all tasks agree.
func (m *Mean) Variance() float64 {
	if m.count == 0 {
		return 0
	}
	return m.squares / float64(m.count)
}
