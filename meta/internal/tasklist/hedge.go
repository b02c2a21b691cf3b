package tasklist

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/meta/internal/online"
)

// Hedge meta-learns the start and the rate of one exponential-weights learner
// whose regret in a task is at most KL(optimum ‖ start)/η + γη.
//
// Starts are kept at least 1/√(iterations × tasks) off the boundary. Under
// meta.Cold the rate is not learned either.
type Hedge struct {
	memory *Interior
	gamma  float64
	rates  *online.EWOO
}

// NewHedge returns the meta-learner for a learner with that number of actions.
func NewHedge(init meta.Init, actions, iterations, tasks int, gamma float64) (*Hedge, error) {
	offset := 1 / math.Sqrt(float64(iterations)*float64(tasks))
	memory, err := NewInterior(init, online.Simplices{actions}, offset, stat.KullbackLeibler)
	largest := math.Sqrt(math.Log(float64(actions)/offset) / gamma)
	return &Hedge{memory: memory, gamma: gamma, rates: online.NewEWOO(largest, tasks)}, err
}

// Start returns the next task's first distribution.
func (h *Hedge) Start() []float64 { return h.memory.Start() }

// Rate returns the next task's rate.
func (h *Hedge) Rate() float64 { return h.rates.Rate() }

// Record takes in a task that began at Start.
func (h *Hedge) Record(t Trace) {
	divergence := h.memory.Record(t)
	if h.memory.Init != meta.Cold {
		h.rates.Observe(math.Sqrt(divergence / h.gamma))
	}
}

// Similarity returns the entropy of the mean optimum in hindsight. The optima
// are vertices, so this is also their mean divergence from that mean.
func (h *Hedge) Similarity() float64 {
	return max(stat.Entropy(h.memory.Optima.Value()), 0)
}
