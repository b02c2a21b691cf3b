package meta

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/metanash/metanash/internal/text/enum"
)

// An Order is a way to line up the tasks of a sweep.
type Order int

// The orders.
const (
	// Sorted ascends by position.
	Sorted Order = iota
	// Given keeps the tasks as they are listed.
	Given
	// Random is a seeded shuffle.
	Random
	// Alternating takes the least, the greatest, the second least, and so on.
	Alternating
)

var orderNames = enum.Names[Order]{"sorted", "given", "random", "alternating"}

// String returns the name that ParseOrder reads.
func (o Order) String() string { return orderNames.Of(o) }

// ParseOrder returns the order with the given name.
func ParseOrder(name string) (Order, error) { return orderNames.Parse("order", name) }

// Arrange returns the indices of positions in the given order. Only Random
// uses the seed. An order that is none of the four counts as Sorted.
func Arrange(positions []float64, order Order, seed uint64) []int {
	indices := make([]int, len(positions))
	for i := range indices {
		indices[i] = i
	}
	if order == Given {
		return indices
	}
	slices.SortStableFunc(indices, func(a, b int) int { return cmp.Compare(positions[a], positions[b]) })
	switch order {
	case Random:
		rand.New(rand.NewPCG(seed, 0)).Shuffle(len(indices), func(i, j int) {
			indices[i], indices[j] = indices[j], indices[i]
		})
	case Alternating:
		sorted := slices.Clone(indices)
		for i := range indices {
			if i%2 == 0 {
				indices[i] = sorted[i/2]
			} else {
				indices[i] = sorted[len(sorted)-1-i/2]
			}
		}
	}
	return indices
}
