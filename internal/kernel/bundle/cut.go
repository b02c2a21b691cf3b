package bundle

import (
	"cmp"
	"container/heap"
	"math/bits"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/vec"
)

const (
	// maxPieceRows keeps a bundle's rows in the second cache between two kernels.
	maxPieceRows = 2048
	maxStages    = 24

	// What it costs, in padded entries, to leave an action to a later stage, and to link a piece.
	leftActionCost = 4
	linkCost       = 3
)

// A bundle is the root decisions of pieces of one shape.
type bundle struct {
	roots []int32
	rows  int32
}

// A cutter divides a tree into stages.
type cutter struct {
	decisions []efg.Decision
	children  vec.Groups // the decisions, by the sequence that they follow
	affinity  []int32

	stage  []int8 // of each decision, from 1 at the bottom; 0 while it is in the trunk
	pieces []piece
}

// A piece is what is left of the subtree of a decision.
type piece struct {
	shape    uint64 // a hash
	rows     int32
	affinity int32 // the least of its sequences'
}

func newCutter(decisions []efg.Decision, affinity []int32) *cutter {
	children := vec.GroupBy(len(decisions), len(affinity), func(j int) int32 { return decisions[j].Parent })
	return &cutter{
		decisions: decisions, children: children, affinity: affinity,
		stage: make([]int8, len(decisions)), pieces: make([]piece, len(decisions)),
	}
}

// below returns the decisions that directly follow decision j.
func (c *cutter) below(j int32) []int32 {
	d := c.decisions[j]
	return c.children.Of(d.First, d.First+d.Actions)
}

// cut returns the bundles of each stage, from the bottom.
func (c *cutter) cut() (stages [][]bundle) {
	trunk := make([]int32, len(c.decisions))
	for j := range trunk {
		trunk[j] = int32(j)
	}
	for isLast := false; len(trunk) > 0; {
		c.measure(trunk)
		bundles, left := c.cutStage(isLast)
		stage := int8(len(stages) + 1)
		for _, j := range trunk {
			c.stage[j] = stage
		}
		for _, j := range left {
			c.stage[j] = 0
		}
		if len(bundles) > 0 {
			stages = append(stages, bundles)
		}
		// A trunk that hardly shrinks is a few long paths, which no further stage would help.
		isLast = len(left) > len(trunk)*7/8 || len(stages) == maxStages
		slices.Sort(left)
		trunk = left
	}
	return stages
}

func (c *cutter) measure(trunk []int32) {
	// Only a full avalanche after each word keeps small shapes from colliding.
	mix := func(h, word uint64) uint64 {
		h = bits.RotateLeft64(h, 17) + 0x9e3779b97f4a7c15 + word*0xd6e8feb86659fd93
		h = (h ^ h>>30) * 0xbf58476d1ce4e5b9
		h = (h ^ h>>27) * 0x94d049bb133111eb
		return h ^ h>>31
	}
	for _, j := range slices.Backward(trunk) {
		d := c.decisions[j]
		p := piece{shape: mix(1, uint64(d.Actions)), rows: d.Actions}
		p.affinity = slices.Min(c.affinity[d.First : d.First+d.Actions])
		for _, child := range c.below(j) {
			if c.stage[child] == 0 {
				action, q := c.decisions[child].Parent-d.First, &c.pieces[child]
				p.shape = mix(mix(p.shape, uint64(action)), q.shape)
				p.rows += q.rows
				p.affinity = min(p.affinity, q.affinity)
			}
		}
		c.pieces[j] = p
	}
}

// cutStage goes from the largest pieces to the smallest. Those that would leave a bundle too
// empty stay in the trunk, and offer the pieces below them instead.
func (c *cutter) cutStage(isLast bool) (bundles []bundle, left []int32) {
	offers := &offers{byShape: map[piece]*offer{}}
	propose := func(decisions []int32) {
		for _, j := range decisions {
			if c.stage[j] == 0 {
				offers.add(c.pieces[j], j)
			}
		}
	}
	propose(c.children.Of(0, 1))
	for offers.Len() > 0 {
		p := heap.Pop(offers).(*offer)
		slices.SortFunc(p.roots, func(a, b int32) int {
			return cmp.Or(cmp.Compare(c.pieces[a].affinity, c.pieces[b].affinity), cmp.Compare(a, b))
		})
		for roots := range slices.Chunk(p.roots, vec.Lanes) {
			if b := (bundle{roots, p.rows}); isLast || c.isWorthKeeping(b) {
				bundles = append(bundles, b)
				continue
			}
			left = append(left, roots...)
			for _, j := range roots {
				propose(c.below(j))
			}
		}
	}
	return bundles, left
}

func (c *cutter) isWorthKeeping(b bundle) bool {
	root, lanes := b.roots[0], len(b.roots)
	splitting := lanes * (leftActionCost*int(c.decisions[root].Actions) + linkCost*len(c.below(root)))
	fitsCache := b.rows <= maxPieceRows || b.rows == c.decisions[root].Actions // one decision cannot be split
	return fitsCache && (vec.Lanes-lanes)*int(b.rows) <= splitting
}

// An offer is the pieces of one shape that could be bundled.
type offer struct {
	piece
	roots []int32
}

// offers is a heap with the largest pieces on top.
type offers struct {
	byShape map[piece]*offer
	heap    []*offer
}

func (p *offers) add(kind piece, root int32) {
	kind.affinity = 0
	if p.byShape[kind] == nil {
		p.byShape[kind] = &offer{piece: kind}
		heap.Push(p, p.byShape[kind])
	}
	own := p.byShape[kind]
	own.roots = append(own.roots, root)
}

func (p *offers) Len() int           { return len(p.heap) }
func (p *offers) Less(i, j int) bool { return p.heap[i].rows > p.heap[j].rows }
func (p *offers) Swap(i, j int)      { p.heap[i], p.heap[j] = p.heap[j], p.heap[i] }
func (p *offers) Push(x any)         { p.heap = append(p.heap, x.(*offer)) }

func (p *offers) Pop() any {
	last := p.heap[len(p.heap)-1]
	p.heap = p.heap[:len(p.heap)-1]
	return last
}
