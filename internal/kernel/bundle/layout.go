package bundle

import (
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// blockRows is the size from which a block takes no further bundle.
const blockRows = 192

// A Layout places the sequences of a treeplex in a vector of rows of vec.Lanes
// entries. The empty sequence is at place 0. It is immutable.
type Layout struct {
	Blocks []Block // parents first
	places []int32 // of each sequence
	// ranks orders the sequences piece by piece.
	ranks       []int32
	stages      []int // the first block of each, from the top, and then the number of blocks
	rows, slots int
}

// A Block is some bundles of one stage, which a kernel takes in one call. Its own first row
// belongs to no sequence, except in the first block.
type Block struct {
	row, rows int
	// points and below are the decisions and the sequences' slots, as in a vec.Shape.
	points, below []int32
	slot, inlets  int // its first slot among all; the inlets follow the slots of its points
	entries       []entry
	links         []link
}

// An entry is the row of a bundle's reaches, and the places that they come from.
type entry struct {
	row     int32
	parents []int32
}

// A link adds the root of a piece to an inlet.
type link struct{ from, to slotLane }

type slotLane struct{ block, slot, lane int32 }

// newLayout returns nil if the bundles would take over room entries, as those of a narrow tree
// do. Pieces whose sequences have like affinities share a bundle where they can.
func newLayout(decisions []efg.Decision, affinity []int32, room int) *Layout {
	c := newCutter(decisions, affinity)
	stages, rows := c.cut(), 0
	for _, b := range slices.Concat(stages...) {
		rows += int(b.rows) + 1
	}
	if rows*vec.Lanes > room {
		return nil
	}
	l := &Layout{places: make([]int32, len(affinity)), ranks: make([]int32, len(affinity)), stages: []int{0}}
	b := layoutBuilder{Layout: l, cutter: c, inletOf: map[int32]int32{}}
	b.startBlock()
	for stage, bundles := range slices.Backward(stages) {
		l.stages = append(l.stages, len(l.Blocks))
		for i, bundle := range bundles {
			if i == 0 || l.Blocks[len(l.Blocks)-1].rows >= blockRows {
				b.startBlock()
			}
			b.add(bundle, int8(stage+1))
		}
	}
	l.stages = append(l.stages, len(l.Blocks))
	for i := range l.Blocks {
		block := &l.Blocks[i]
		block.slot = l.slots
		l.slots += 1 + block.Points() + block.inlets
	}
	return l
}

// Len returns the length of a vector.
func (l *Layout) Len() int { return l.rows * vec.Lanes }

// Pack copies a vector from the treeplex's own order, and leaves the other entries of dst.
func Pack[D, S vec.Float](l *Layout, dst []D, src []S) {
	for s, place := range l.places {
		dst[place] = D(src[s])
	}
}

// Unpack undoes Pack.
func Unpack[D, S vec.Float](l *Layout, dst []D, src []S) {
	for s, place := range l.places {
		dst[s] = D(src[place])
	}
}

// Offset returns the place of the block's first entry.
func (b *Block) Offset() int { return b.row * vec.Lanes }

// Part returns a block's part of a vector.
func Part[T vec.Float](b *Block, v []T) []T { return v[b.Offset():][:b.rows*vec.Lanes] }

// Points returns the number of the block's decision points, each of which has a decision in each lane.
func (b *Block) Points() int { return len(b.points) / vec.PointSize }

// Point returns decision point j, in rows of the block.
func (b *Block) Point(j int) vec.Point {
	p := b.points[vec.PointSize*j:]
	return vec.Point{Parent: p[0], First: p[1], End: p[2]}
}

type layoutBuilder struct {
	*Layout
	*cutter
	blockOf []int32         // each row's
	inletOf map[int32]int32 // by row
	queue   []pendingPoint
}

// A pendingPoint is a decision point that waits to be laid out: the same decision in each piece
// of a bundle.
type pendingPoint struct {
	parentRow int32
	decisions [vec.Lanes]int32
}

func (b *layoutBuilder) startBlock() {
	b.Blocks = append(b.Blocks, Block{row: b.rows})
	b.addRows(1)
}

// addRows returns the first new row of the last block.
func (b *layoutBuilder) addRows(n int32) int32 {
	block := &b.Blocks[len(b.Blocks)-1]
	for range n {
		block.below = append(block.below, 0)
		b.blockOf = append(b.blockOf, int32(len(b.Blocks)-1))
	}
	block.rows += int(n)
	b.rows += int(n)
	return int32(block.rows) - n
}

// add lays a bundle out level by level, so that no decision waits for the one before it.
func (b *layoutBuilder) add(bundle bundle, stage int8) {
	block := &b.Blocks[len(b.Blocks)-1]
	firstPoint, firstRank := block.Points(), int32(b.Len())
	entryRow := b.addRows(1)
	b.enter(bundle, entryRow)
	b.queue = append(b.queue[:0], pendingPoint{parentRow: entryRow})
	copy(b.queue[0].decisions[:], bundle.roots)
	for head := 0; head < len(b.queue); head++ {
		point, tail := b.queue[head], len(b.queue)
		actions := b.decisions[point.decisions[0]].Actions
		first := b.addRows(actions)
		block.points = append(block.points, point.parentRow, first, first+actions, 0)
		for lane, j := range point.decisions[:len(bundle.roots)] {
			d, next := b.decisions[j], tail
			for a := range actions {
				b.places[d.First+a] = (int32(block.row)+first+a)*vec.Lanes + int32(lane)
				b.ranks[d.First+a] = firstRank + int32(lane)*bundle.rows + first + a - entryRow
			}
			for _, child := range b.below(j) {
				if b.stage[child] != stage {
					continue
				}
				if lane == 0 {
					b.queue = append(b.queue, pendingPoint{parentRow: first + b.decisions[child].Parent - d.First})
				}
				b.queue[next].decisions[lane] = child
				next++
			}
		}
	}
	for j := block.Points() - 1; j >= firstPoint; j-- {
		parent := block.Point(j).Parent
		*block.sibling(int32(j + 1)) = block.below[parent]
		block.below[parent] = int32(j + 1)
	}
}

// sibling returns where the point with a given slot names the slot that it adds to.
func (b *Block) sibling(slot int32) *int32 { return &b.points[vec.PointSize*slot-1] }

// enter joins a bundle that is about to be added to the sequences above it.
func (b *layoutBuilder) enter(bundle bundle, entryRow int32) {
	own := int32(len(b.Blocks) - 1)
	block, e := &b.Blocks[own], entry{row: entryRow, parents: make([]int32, len(bundle.roots))}
	for lane, j := range bundle.roots {
		place := b.places[b.decisions[j].Parent]
		e.parents[lane] = place
		row := place / vec.Lanes
		above := &b.Blocks[b.blockOf[row]]
		from := slotLane{block: own, slot: int32(block.Points() + 1), lane: int32(lane)}
		to := slotLane{block: b.blockOf[row], slot: b.inlet(above, row), lane: place % vec.Lanes}
		above.links = append(above.links, link{from, to})
	}
	block.entries = append(block.entries, e)
}

// inlet returns the inlet of a row of a finished block. A new inlet ends the chain of the row's slots.
func (b *layoutBuilder) inlet(block *Block, row int32) int32 {
	if b.inletOf[row] == 0 {
		block.inlets++
		b.inletOf[row] = int32(block.Points() + block.inlets)
		last := &block.below[int(row)-block.row]
		for *last != 0 {
			last = block.sibling(*last)
		}
		*last = b.inletOf[row]
	}
	return b.inletOf[row]
}
