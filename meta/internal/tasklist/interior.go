package tasklist

import (
	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/meta/internal/online"
)

// shares are how far meta.Auto may move a start toward the centre. The first
// serves until there is evidence.
var shares = [...]float64{0.5, 0, 0.01, 0.03, 0.1, 0.25, 0.75, 1}

// Interior is the memory of a learner whose divergence is infinite on the
// boundary of its simplices, so that starts are kept Offset off it.
//
// The mean of a few unrelated optima is a far worse start than the centre. So
// under meta.Auto, which is otherwise meta.Hindsight, the offset is learned too:
// it is the one that would have given the past tasks the least divergence.
type Interior struct {
	*Memory
	Space      online.Simplices
	Offset     float64
	divergence func(optimum, start []float64) float64
	losses     []float64 // one for each of shares; nil unless the offset is learned
}

// NewInterior returns an empty memory.
func NewInterior(init meta.Init, space online.Simplices, offset float64,
	divergence func(optimum, start []float64) float64) (*Interior, error) {
	memory, err := NewMemory(init, meta.Hindsight)
	m := &Interior{Memory: memory, Space: space, Offset: offset, divergence: divergence}
	if init == meta.Auto {
		m.losses = make([]float64, len(shares))
	}
	return m, err
}

// Start returns a new vector at which the next task starts.
func (m *Interior) Start() []float64 {
	if m.losses == nil {
		return m.start(0)
	}
	return m.start(shares[floats.MinIdx(m.losses)])
}

func (m *Interior) start(share float64) []float64 {
	return m.Space.Interior(m.Memory.Start(m.Space.Uniform()), max(share, m.Offset))
}

// Record takes in a task that began at Start, and returns the divergence of its
// optimum from there.
func (m *Interior) Record(t Trace) float64 {
	optimum := m.Space.Interior(t.Optimum, m.Offset)
	divergence := m.divergence(optimum, m.Start())
	if m.Optima.Count() > 0 { // the first task starts at the centre for every share
		for i := range m.losses {
			m.losses[i] += m.divergence(optimum, m.start(shares[i]))
		}
	}
	m.Memory.Record(t)
	return max(divergence, 0)
}
