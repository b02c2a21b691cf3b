package vi

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A run is the state of a method on one problem.
type run struct {
	Problem
	z, anchor  []float64 // the iterate, and the secondary iterate from which steps are taken
	f, total   []float64 // the operator at z, and its sum over the iterates
	best       []float64 // the iterate of least residual
	residual   float64   // of best
	latest     float64   // the residual of z
	pathLength float64
	scratch    []float64
}

func newRun(p Problem, start []float64) *run {
	d := len(start)
	r := &run{
		Problem: p, z: slices.Clone(start), anchor: slices.Clone(start), best: slices.Clone(start),
		f: make([]float64, d), total: make([]float64, d), scratch: make([]float64, d), residual: math.Inf(1),
	}
	r.evaluate()
	return r
}

// step takes one iteration. The methods differ only in the prediction: the
// operator at the last iterate, or at the anchor.
func (r *run) step(method Method, rate float64) {
	if method == ExtraGradient {
		r.Operator(r.f, r.anchor)
	}
	r.Domain.descend(r.z, r.anchor, rate, r.f)
	before := floats.Distance(r.z, r.anchor, 2)
	r.evaluate()
	if r.diverged() {
		return
	}
	r.Domain.descend(r.anchor, r.anchor, rate, r.f)
	after := floats.Distance(r.z, r.anchor, 2)
	r.pathLength += before*before + after*after
}

func (r *run) evaluate() {
	r.Operator(r.f, r.z)
	r.latest = floats.Norm(r.f, 2)
	if r.diverged() {
		return
	}
	floats.Add(r.total, r.f)
	if _, free := r.Domain.(Space); !free {
		modulus := r.Rule.modulus()
		r.Domain.descend(r.scratch, r.z, 1/modulus, r.f)
		r.latest = modulus * floats.Distance(r.z, r.scratch, 2)
	}
	if r.latest < r.residual {
		r.residual = r.latest
		copy(r.best, r.z)
	}
}

// diverged reports that the run has left the range in which its sums are finite.
func (r *run) diverged() bool {
	return !(r.latest < math.Inf(1) && r.pathLength < 1e250)
}

// gap returns the gap of the best iterate, or nil on an unbounded domain.
func (r *run) gap() *float64 {
	r.Operator(r.scratch, r.best)
	lowest := r.Domain.lowest(r.scratch)
	if lowest == nil {
		return nil
	}
	return new(max(floats.Dot(r.scratch, floats.SubTo(lowest, r.best, lowest)), 0))
}
