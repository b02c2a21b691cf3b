package street

import (
	"unsafe"

	"github.com/metanash/metanash/internal/kernel/vec"
)

const (
	// MaxLanes is the 1,176 hands that a flop leaves, padded.
	MaxLanes = 1184
	// slotLen makes a slot an odd number of cache lines, so that the same lane of
	// neighbouring slots falls into different sets of the cache.
	slotLen  = 3*MaxLanes + vec.Lanes
	rowBytes = 64
)

// A Plane is one of the three rows of lanes in a slot.
type Plane int

// The planes. One player is being updated, and the other is the opponent.
const (
	// Reach is the weight of each opposing hand times the probability of its actions.
	Reach Plane = iota * MaxLanes
	// Share is the weight of this iteration in each opposing hand's average.
	Share
	// Value is what each of the player's hands wins, summed over the opponent's
	// reach. Before a showdown it holds the side payments instead: what the
	// player gains from each opposing hand, whoever has the better cards.
	Value
)

// Slots is a list of slots. The kernels address them by constant strides, so
// every slot has room for MaxLanes, of which only the lanes in use are touched.
type Slots[T vec.Float] []T

// NewSlots returns n slots of zeros.
func NewSlots[T vec.Float](n int) Slots[T] { return vec.Zeros[T](n * slotLen) }

// SlotBytes returns the memory that a slot takes.
func SlotBytes[T vec.Float]() int64 { return slotLen * int64(unsafe.Sizeof(T(0))) }

// Lanes returns the first lanes of one plane of a slot.
func (s Slots[T]) Lanes(slot int, plane Plane, lanes int) []T {
	return s[slot*slotLen+int(plane):][:lanes]
}

// group returns one plane of the slots that make the columns of a table.
func (s Slots[T]) group(first int, plane Plane, lanes int) []T {
	if lanes < 1 || lanes > MaxLanes || lanes%vec.Lanes != 0 {
		panic("street: the lanes are not padded")
	}
	return s[first*slotLen+int(plane):][:(Columns[T]()-1)*slotLen+lanes]
}

// Padded rounds a number of lanes up to whole blocks, as the kernels take them.
func Padded(lanes int) int { return (lanes + vec.Lanes - 1) &^ (vec.Lanes - 1) }

// Columns returns the number of columns in a table. A row is one cache line.
func Columns[T vec.Float]() int { return rowBytes / int(unsafe.Sizeof(T(0))) }
