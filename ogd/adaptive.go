package ogd

import (
	"context"
	"math"
	"os"
	"strconv"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/drive"
	"github.com/metanash/metanash/internal/engine"
	"github.com/metanash/metanash/internal/vec"
	"github.com/metanash/metanash/project"
)

func knob(name string, def float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv("K_"+name), 64); err == nil {
		return v
	}
	return def
}

var (
	kBoost     = knob("boost", 1)
	kWarmBoost = knob("wboost", kBoost)
	kPasses    = int(knob("passes", 0))
	kEvery     = int(knob("every", 10))
	kWEvery    = int(knob("wevery", 10))
	kFirst     = int(knob("first", 10))
	kSuff      = knob("suff", 0.2)
	kNec       = knob("nec", 0.8)
	kLong      = knob("long", 0.6)
	kLeast     = knob("least", 0.01)
	kMost      = knob("most", 100)
	kFloor     = knob("floor", 0.001)
	kMem       = knob("mem", 0.5)
	kK0        = knob("k0", 0)
	kFin       = knob("fin", 0)
	kFinMem    = knob("finmem", 0.5)
)

// Adaptive is the fastest method.
type Adaptive struct{}

// Solve implements efg.Method.
func (Adaptive) Solve(ctx context.Context, game *efg.Game, settings efg.Settings) (efg.Result, error) {
	shared := &schedule{}
	return drive.Solve(ctx, game, settings, drive.Algorithm{
		Single:   func(r *drive.Run[float32]) drive.Solver[float32] { return newAdaptive(r, shared) },
		Double:   func(r *drive.Run[float64]) drive.Solver[float64] { return newAdaptive(r, shared) },
		TryStart: true,
	})
}

type schedule struct {
	sinceRestart        int
	restartGap, lastGap float64
	boost               float64
	reach               [2][]float64 // c
	softness            [2][]float64 // mean e
}

type adaptive[T vec.Float] struct {
	*drive.Run[T]
	*schedule
	z, anchor, stiffness [2][]T
	work                 [2][]T
	spare                []T
	scale, gain          [2][]T
	projectors           [2]*project.Projector[T]
	unit                 []T
	moved, bound         [2][]float64
	answer               [2][]T
	player               int
	weight               T
	keep                 []T
	reflect              func(int, []T)
	movement, rescale    func(t *vec.Tree[T], sums []T, block int)
}

func newAdaptive[T vec.Float](r *drive.Run[T], shared *schedule) *adaptive[T] {
	a := &adaptive[T]{Run: r, schedule: shared, z: r.Initial(), stiffness: r.Vectors(), spare: r.Scratch()}
	a.anchor = r.Clone(a.z)
	a.answer = a.anchor
	a.boost = kBoost
	if r.Warm() {
		a.boost = kWarmBoost
	}
	a.restartGap, a.lastGap = math.Inf(1), math.Inf(1)
	if r.StartGap > 0 {
		a.restartGap = r.StartGap
	}
	for p, side := range r.Sides {
		a.work[p] = r.Scratch()
		vec.Fill(a.stiffness[p], 1)
		a.projectors[p] = project.New[T](r.Trees[p], r.Workers)
		a.scale[p] = make([]T, side.Rows)
		a.gain[p] = make([]T, side.Blocks*side.Width)
		for lane := range side.Lanes {
			if side.Overlap == nil {
				a.gain[p][lane] = 1
			} else if side.Overlap[lane] > 0 {
				a.gain[p][lane] = T(1 / side.Overlap[lane])
			}
		}
		a.moved[p], a.bound[p] = make([]float64, side.Rows), make([]float64, side.Rows)
		if a.reach[p] == nil {
			a.reach[p], a.softness[p] = make([]float64, side.Rows), make([]float64, side.Rows)
			vec.Fill(a.reach[p], 1)
			vec.Fill(a.softness[p], 1)
			copy(a.reach[p], r.Start.Scales[p])
		}
	}
	a.unit = make([]T, max(r.Sides[0].Rows, r.Sides[1].Rows))
	a.reflect = func(offset int, x []T) {
		p, end := a.player, offset+len(x)
		if a.keep != nil {
			copy(a.keep[offset:end], x)
		}
		mirror := x
		if p == 0 {
			mirror = a.work[0][offset:end]
		}
		vec.Reflect(a.z[p][offset:end], mirror, x, a.anchor[p][offset:end], a.weight)
	}
	a.movement = func(t *vec.Tree[T], sums []T, b int) {
		p := a.player
		t.Movement(sums, vec.Block(t.Shape, a.answer[p], b), vec.Block(t.Shape, a.anchor[p], b), engine.LaneBlock(t.Shape, a.Odds[p], b))
	}
	a.rescale = func(t *vec.Tree[T], sums []T, b int) {
		p := a.player
		x, anchor := vec.Block(t.Shape, a.answer[p], b), vec.Block(t.Shape, a.anchor[p], b)
		t.Rescale(sums, vec.Block(t.Shape, a.stiffness[p], b), x, anchor, engine.LaneBlock(t.Shape, a.Odds[p], b), a.unit, T(kLeast), T(kMost))
		copy(anchor, x)
		copy(vec.Block(t.Shape, a.z[p], b), x)
	}
	a.setScales()
	return a
}

func (a *adaptive[T]) setScales() {
	for p := range 2 {
		d := a.moved[1-p]
		for s := range d {
			d[s] = a.reach[1-p][s] * a.softness[1-p][s]
		}
		d[0] = 0
		q := a.bound[p]
		a.Payoff.MulBound(p, q, d)
		least := math.Inf(1)
		for s := range q {
			q[s] /= a.reach[p][s] * a.boost
			if q[s] > 0 {
				least = min(least, q[s])
			}
		}
		if math.IsInf(least, 1) {
			least = 1
		}
		for j := range a.Sides[p].Points() {
			pt := a.Sides[p].Point(j)
			most := least
			for s := pt.First; s < pt.End; s++ {
				most = max(most, q[s])
			}
			for s := pt.First; s < pt.End; s++ {
				a.scale[p][s] = T(max(q[s], 1e-4*most))
			}
		}
	}
}

func (a *adaptive[T]) Interval(done int) int {
	if a.Warm() {
		if done == 0 && math.IsInf(a.lastGap, 1) {
			return kFirst
		}
		return kWEvery
	}
	return kEvery
}

func (a *adaptive[T]) Step(_, remaining int) {
	a.sinceRestart++
	k := float64(a.sinceRestart) + kK0
	a.weight = T(k / (k + 1))
	if remaining == 0 {
		a.answer = [2][]T{a.spare[:a.Sides[0].Len()], a.work[1][:a.Sides[1].Len()]}
	}
	for p, opposing := range [2][]T{a.z[1], a.work[0]} {
		a.player, a.keep = p, nil
		if remaining == 0 {
			a.keep = a.answer[p]
		}
		a.projectors[p].Stream(project.Objective[T]{Center: a.z[p], Utility: a.Mul(p, a.work[p], opposing), Weight: a.stiffness[p], Scale: a.scale[p], Gain: a.gain[p]}, a.reflect)
	}
}

func (a *adaptive[T]) Answer() ([2][]T, []T) { return a.answer, a.work[0] }

func (a *adaptive[T]) Observe(done int, gap float64) {
	last := a.lastGap
	a.lastGap = gap
	if a.sinceRestart == 0 {
		a.restartGap = gap
		return
	}
	if gap < kSuff*a.restartGap || gap < kNec*a.restartGap && gap > last || float64(a.sinceRestart) > kLong*float64(done) {
		a.restartGap, a.sinceRestart = gap, 0
		for p := range 2 {
			a.learn(p, kMem)
			a.SumRows(p, a.softness[p], a.rescale)
		}
		a.setScales()
	}
}

func (a *adaptive[T]) learn(p int, mem float64) {
	a.player = p
	r := a.moved[p]
	a.SumRows(p, r, a.movement)
	most := 0.0
	for s := range r {
		r[s] = math.Sqrt(r[s])
		most = max(most, r[s])
	}
	for s := range r {
		if most == 0 {
			a.unit[s] = 0
			continue
		}
		r[s] += kFloor * most
		a.reach[p][s] = math.Pow(a.reach[p][s], mem) * math.Pow(r[s], 1-mem)
		a.unit[s] = T(1 / r[s])
	}
}

func (a *adaptive[T]) State() [][]T {
	return [][]T{a.z[0], a.z[1], a.anchor[0], a.anchor[1], a.stiffness[0], a.stiffness[1]}
}

func (a *adaptive[T]) Finish(result *efg.Result) {
	if kFin > 0 && a.sinceRestart > 0 {
		a.learn(0, kFinMem)
		a.learn(1, kFinMem)
	}
	result.Scales = a.reach
}

func (a *adaptive[T]) Close() {
	a.projectors[0].Close()
	a.projectors[1].Close()
}
