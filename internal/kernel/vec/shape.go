package vec

import "slices"

// Lanes is the number of lanes in a block of a many-lane vector.
const Lanes = 16

// A Point is a decision point, with the sequences [First, End).
type Point struct {
	Parent, First, End int32
}

// A Shape is a treeplex compiled for the kernels. Its vectors are laid out as
// [block][row][lane], a row being a sequence.
//
// Sums over the decisions that follow a sequence travel up the tree in slots.
// Decision j writes slot j+1 with its own term plus the slot of its next
// sibling, a sequence reads the slot of its first decision, and slot 0 is
// always zero. So no pass branches on the shape or clears its sums.
type Shape struct {
	Lanes  int // without padding
	Width  int // lanes in a block: 1 or the constant Lanes
	Blocks int
	Rows   int

	points []int32 // for each decision: parent, first, end, the sibling's slot
	slots  []int32 // for each sequence
}

const pointSize = 4

// NewShape compiles efg.Decisions that number the sequences consecutively
// from 1, each after its parent.
func NewShape[D ~struct{ Parent, First, Actions int32 }](points []D, lanes int) *Shape {
	point := func(j int) Point {
		d := struct{ Parent, First, Actions int32 }(points[j])
		return Point{d.Parent, d.First, d.First + d.Actions}
	}
	s := &Shape{Lanes: lanes, Width: 1, Blocks: 1, Rows: 1}
	if lanes > 1 {
		s.Width, s.Blocks = Lanes, (lanes+Lanes-1)/Lanes
	}
	if len(points) > 0 {
		s.Rows = int(point(len(points) - 1).End)
	}
	s.points = make([]int32, pointSize*len(points))
	s.slots = make([]int32, s.Rows)
	for j, i := range slices.Backward(s.byLevel(len(points), point)) {
		p := point(int(i))
		*(*[pointSize]int32)(s.points[pointSize*j:]) = [...]int32{p.Parent, p.First, p.End, s.slots[p.Parent]}
		s.slots[p.Parent] = int32(j + 1)
	}
	return s
}

// levelWindow is a number of decisions whose rows fit the first cache.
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
		slices.SortStableFunc(window, func(a, b int32) int { return int(depth[point(int(a)).First] - depth[point(int(b)).First]) })
	}
	return order
}

// Points returns the number of decision points in a lane.
func (s *Shape) Points() int { return len(s.points) / pointSize }

// Point returns decision point j, in an order that has parents first.
func (s *Shape) Point(j int) Point {
	p := s.points[pointSize*j:]
	return Point{p[0], p[1], p[2]}
}

// BlockLen returns the number of entries in a block.
func (s *Shape) BlockLen() int { return s.Rows * s.Width }

// Len returns the number of entries in a vector.
func (s *Shape) Len() int { return s.Blocks * s.BlockLen() }

// Index returns the place of a lane's row in a vector.
func (s *Shape) Index(row, lane int) int {
	return (lane/s.Width*s.Rows+row)*s.Width + lane%s.Width
}

// Block returns one block of the vector v.
func Block[T Float](s *Shape, v []T, block int) []T {
	n := s.BlockLen()
	return v[block*n : (block+1)*n : (block+1)*n]
}

// Padded returns a value for each lane as a T, and zeros for the padding.
func Padded[T Float](s *Shape, values []float64) []T {
	padded := make([]T, s.Blocks*s.Width)
	for lane, v := range values {
		padded[lane] = Flush[T](v)
	}
	return padded
}
