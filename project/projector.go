package project

import (
	"errors"
	"math/bits"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// maxPasses is how often a guess is corrected before the exact algorithm takes
// over. Nearly all settle in three; the rest are going round in a cycle.
const maxPasses = 16

// A Projector projects onto one treeplex again and again, without allocating.
// Only one goroutine at a time may use it.
type Projector[T float32 | float64] struct {
	// Tolerance trades accuracy for speed: a guess that puts no entry further
	// than this on the wrong side of zero is not corrected. The result is still
	// a strategy, and it is exact once the positive entries stop changing, as
	// they do when a solver converges. Zero makes every result exact.
	Tolerance T

	shape    *vec.Shape
	workers  efg.Workers
	scratch  []*scratch[T]
	active   []uint16
	passes   int
	defaults defaults[T]

	// The projection under way.
	objective Objective[T]
	dst       []T
	visit     func(offset int, x []T)
	parts     int
	runPart   func(part, worker int)
}

// scratch is one worker's memory.
type scratch[T vec.Float] struct {
	tree  *vec.Tree[T]
	x     []T
	exact exact[T]
}

// New returns a projector that shares the blocks of lanes between the workers,
// or takes them all itself if workers is nil. Its results are the same either
// way.
func New[T float32 | float64](tree *efg.Treeplex, workers efg.Workers) *Projector[T] {
	if workers == nil {
		workers = pool.Serial
	}
	s := vec.ShapeOf(tree)
	p := &Projector[T]{shape: s, workers: workers, scratch: make([]*scratch[T], workers.Count()), passes: maxPasses}
	p.parts = min(workers.Count(), s.Blocks)
	for worker := range p.scratch {
		p.scratch[worker] = &scratch[T]{tree: vec.NewTree[T](s).ReserveUpdates(), x: vec.Get[T](s.BlockLen())}
	}
	p.active = vec.Zeros[uint16](s.Blocks * p.scratch[0].tree.ActiveLen())
	p.runPart = p.projectPart
	return p
}

// Close offers the projector's memory to later ones, and ends its use. Calling
// it is optional.
func (p *Projector[T]) Close() {
	for _, h := range p.scratch {
		h.tree.Free()
		vec.Put(&h.x)
	}
	p.scratch = nil
	vec.Put(&p.active)
	vec.Put(&p.defaults.zeros, &p.defaults.ones)
}

// Project sets dst to the minimum of f over the treeplex.
func (p *Projector[T]) Project(dst []T, f Objective[T]) error {
	if err := checkResult(p.shape, dst); err != nil {
		return err
	}
	return p.run(f, dst, nil)
}

// Stream hands the minimum of f to visit, a block of lanes at a time while it
// is in cache, with the block's offset in a vector. Calls may overlap in time.
// visit may overwrite x, and that block of f's vectors.
func (p *Projector[T]) Stream(f Objective[T], visit func(offset int, x []T)) error {
	return p.run(f, nil, visit)
}

func (p *Projector[T]) run(f Objective[T], dst []T, visit func(int, []T)) error {
	if p.scratch == nil {
		return errors.New("project: the projector is closed")
	}
	if err := f.check(p.shape); err != nil {
		return err
	}
	if p.defaults.ones == nil && (f.Utility == nil || f.Weight == nil || f.Scale == nil || f.Gain == nil) {
		p.defaults = newDefaults[T](p.shape)
	}
	p.objective, p.dst, p.visit = f, dst, visit
	p.workers.Run(p.parts, p.runPart)
	p.objective, p.dst, p.visit = Objective[T]{}, nil, nil
	return nil
}

func (p *Projector[T]) projectPart(part, worker int) {
	h, s := p.scratch[worker], p.shape
	activeLen := h.tree.ActiveLen()
	for block, to := pool.Span(s.Blocks, part, p.parts); block < to; block++ {
		x, f, active := h.x, p.objective.block(s, block, p.defaults), p.active[block*activeLen:]
		if p.dst != nil {
			x = vec.Block(s, p.dst, block)
		}
		if unsettled := h.tree.Prox(x, &f, active, p.passes, p.Tolerance); unsettled != 0 {
			for ; unsettled != 0; unsettled &= unsettled - 1 {
				h.exact.solve(s, x, &f, bits.TrailingZeros32(unsettled))
			}
			h.tree.Guess(active, x)
		}
		if p.visit != nil {
			p.visit(block*s.BlockLen(), x)
		}
	}
}
