package vec

import "slices"

// A Point is a decision point, with the sequences [First, End).
type Point struct {
	Parent, First, End int32
}

// A Shape is a treeplex compiled for the kernels.
//
// Sums over the decisions that follow a sequence travel up the tree in slots.
// Decision j writes slot j+1 with its own term plus the slot of its next
// sibling, a sequence reads the slot of its first decision, and slot 0 is
// always zero. So no pass branches on the shape or clears its sums.
type Shape struct {
	Layout
	points []int32 // for each decision: parent, first, end, the sibling's slot
	slots  []int32 // for each sequence
}

// PointSize is the number of words in a compiled decision.
const PointSize = 4

// NewShape compiles efg.Decisions that number the sequences consecutively
// from 1, each after its parent.
func NewShape[D ~struct{ Parent, First, Actions int32 }](points []D, lanes int) *Shape {
	point := func(j int) Point {
		d := struct{ Parent, First, Actions int32 }(points[j])
		return Point{Parent: d.Parent, First: d.First, End: d.First + d.Actions}
	}
	rows := 1
	if len(points) > 0 {
		rows = int(point(len(points) - 1).End)
	}
	s := &Shape{Layout: NewLayout(rows, lanes)}
	s.points = make([]int32, PointSize*len(points))
	s.slots = make([]int32, s.Rows)
	for j, i := range slices.Backward(s.byLevel(len(points), point)) {
		p := point(int(i))
		*(*[PointSize]int32)(s.points[PointSize*j:]) = [...]int32{p.Parent, p.First, p.End, s.slots[p.Parent]}
		s.slots[p.Parent] = int32(j + 1)
	}
	return s
}

// A ShapeHolder keeps a Shape in a public type without exporting it: the type
// embeds the holder under a private name, and ShapeOf takes the shape out again.
type ShapeHolder struct{ shape *Shape }

// Hold returns a holder of the shape.
func Hold(s *Shape) ShapeHolder { return ShapeHolder{s} }

func (h ShapeHolder) heldShape() *Shape { return h.shape }

// ShapeOf returns the shape of an efg.Treeplex, which is compiled only once.
func ShapeOf(tree interface{ heldShape() *Shape }) *Shape { return tree.heldShape() }

// levelWindow is a number of decisions whose rows fit the L1 cache.
const levelWindow = 32

// byLevel orders each window of decisions by depth. A decision waits for its
// parent or its children, so in depth-first order the CPU would overlap little.
func (s *Shape) byLevel(points int, point func(int) Point) []int32 {
	order, depth := make([]int32, points), make([]int32, s.Rows)
	for j := range order {
		p := point(j)
		order[j] = int32(j)
		for a := p.First; a < p.End; a++ {
			depth[a] = depth[p.Parent] + 1
		}
	}
	for window := range slices.Chunk(order, levelWindow) {
		depthOf := func(j int32) int32 { return depth[point(int(j)).First] }
		slices.SortStableFunc(window, func(a, b int32) int { return int(depthOf(a) - depthOf(b)) })
	}
	return order
}

// Points returns the number of decision points in a lane.
func (s *Shape) Points() int { return len(s.points) / PointSize }

// Point returns decision point j, in an order that has parents first.
func (s *Shape) Point(j int) Point {
	p := s.points[PointSize*j:]
	return Point{Parent: p[0], First: p[1], End: p[2]}
}

// Block returns one block of the vector v.
func Block[T Float](s *Shape, v []T, block int) []T {
	n := s.BlockLen()
	return v[block*n : (block+1)*n : (block+1)*n]
}

// Padded returns a value for each lane as a T, and zeros for the padding.
func Padded[T Float](s *Shape, values []float64) []T {
	padded := make([]T, s.PaddedLanes())
	for lane, v := range values {
		padded[lane] = Flush[T](v)
	}
	return padded
}
