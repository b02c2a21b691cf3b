package tasklist

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/metanash/metanash/meta"
	"github.com/metanash/metanash/meta/internal/online"
)

// Trace is what a finished task leaves for the later ones.
type Trace struct {
	Last     []float64 // the last iterate
	Optimum  []float64 // the optimum in hindsight; nil where there is none
	Solution []float64 // the point that was handed out
}

// Memory applies an initializer to the traces of past tasks.
type Memory struct {
	Init              meta.Init // never Auto
	Optima, Solutions online.Mean
	previous          Trace
	auto              bool // whether Init stands for Auto
}

// NewMemory returns an empty memory. If init is meta.Auto, it uses the initializer
// auto.
func NewMemory(init, auto meta.Init) (*Memory, error) {
	if _, err := meta.ParseInit(init.String()); err != nil {
		return nil, fmt.Errorf("the setting Init: %w", err)
	}
	return &Memory{Init: cmp.Or(init, auto), auto: init == meta.Auto}, nil
}

// Record takes in a finished task. It keeps copies.
func (m *Memory) Record(t Trace) {
	m.previous = Trace{Last: slices.Clone(t.Last), Optimum: slices.Clone(t.Optimum), Solution: slices.Clone(t.Solution)}
	m.Optima.Add(t.Optimum)
	m.Solutions.Add(t.Solution)
}

// Start returns a new vector at which the next task starts. That is cold for
// the first task, and for all of them under meta.Cold.
func (m *Memory) Start(cold []float64) []float64 {
	if m.Solutions.Count() > 0 {
		switch m.Init {
		case meta.Last:
			return slices.Clone(m.previous.Last)
		case meta.PrevHindsight:
			return slices.Clone(m.previous.Optimum)
		case meta.Hindsight:
			return m.Optima.Value()
		case meta.Nash:
			return m.Solutions.Value()
		}
	}
	return slices.Clone(cold)
}

// BestStart is Start, except that under meta.Auto it takes the previous solution
// if that costs less. A mean suits tasks that vary about one point, but lags
// behind tasks that drift. cost may move its argument into the domain.
func (m *Memory) BestStart(cold []float64, cost func(start []float64) float64) []float64 {
	start := m.Start(cold)
	if m.auto && m.Solutions.Count() > 1 {
		if previous := slices.Clone(m.previous.Solution); cost(previous) < cost(start) {
			return previous
		}
	}
	return start
}
