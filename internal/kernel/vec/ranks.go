package vec

import "github.com/metanash/metanash/internal/cards"

// The rank kernels multiply by the payoffs of folds and showdowns in time linear
// in the hands. They work on tables with a row for each hand or card, and a column
// for each of a group of terminals. A hand's mass is its weight in the range times
// its probability of playing to the terminal.

// Cards is the number of rows in a table of cards.
const Cards = cards.DeckSize

const (
	handSize = 4
	rowUnit  = 8 // lets one address scale a row number to a register's bytes
)

// Hands is a list of hands, each as four row numbers. The kernels trust them:
// a table must have every row that the hands name.
type Hands []uint16

// NewHands returns an empty list with room for n hands.
func NewHands(n int) Hands { return make(Hands, 0, n*handSize) }

// Append adds a hand with the given rows for its two cards, for itself, and for
// the opposing hand that has the same cards.
func (h Hands) Append(low, high, self, same int) Hands {
	return append(h, uint16(low*rowUnit), uint16(high*rowUnit), uint16(self*rowUnit), uint16(same*rowUnit))
}

// A StrengthOrder is two players' hands in ascending classes of equal strength.
type StrengthOrder struct {
	Classes       []uint16 // for each class, the number of own and of opposing hands
	Own, Opposing Hands
}

// A Group is up to Columns terminals, seen by one player.
type Group[T Float] struct {
	// These have an entry for every column. Offsets lead from the start of a
	// block to the terminal's row.
	Sources, Targets []int32
	Showdown, Fold   []T
	// Keep has an entry for each terminal: -1 adds to the target, 0 replaces it.
	Keep []int32
	// HasShowdown reports that some terminal is a showdown.
	HasShowdown bool
}

// Ranks is the rank kernels of one instruction set.
type Ranks[T Float] struct{ kernels *Kernels[T] }

// NewRanks returns the rank kernels in force.
func NewRanks[T Float]() Ranks[T] { return Ranks[T]{CurrentKernels[T]()} }

// Columns returns the number of columns in a table.
func (r Ranks[T]) Columns() int { return r.kernels.Columns }

// A Strip is consecutive blocks of a vector.
type Strip[T Float] struct {
	Entries       []T // from the start of the first block
	Blocks        int
	Width, Stride int // the lanes and the entries in a block
}

func (s Strip[T]) check(offsets []int32) {
	for _, offset := range offsets {
		if offset < 0 || (s.Blocks-1)*s.Stride+int(offset)+s.Width > len(s.Entries) {
			panic("vec: a row lies outside its vector")
		}
	}
}

// Gather fills a row of mass for each lane of src: the lane's weight times its
// entry in each of the group's sources.
func (r Ranks[T]) Gather(mass []T, src Strip[T], weights []T, g *Group[T]) {
	lanes, rows := src.Blocks*src.Width, g.Sources[:r.Columns()]
	if src.Width != Lanes {
		gatherLanes(mass, src.Entries, weights[:lanes], rows, src.Width, src.Stride)
		return
	}
	src.check(rows)
	r.kernels.Gather(mass[:lanes*len(rows)], src.Entries, weights[:lanes], rows, src.Blocks, src.Stride)
}

// RankSums takes running sums of the opposing mass, from the weakest hand up. For
// an own hand, let m(set) be the mass of a set of opposing hands, less that of
// those holding its first card, less that of those holding its second. The hand's
// row of beaten becomes m(weaker) + m(weaker or tied), and the rows of table for
// its two cards add up to m(all).
func (r Ranks[T]) RankSums(beaten, table, mass []T, order *StrengthOrder) {
	r.kernels.RankSums(beaten, table[:Cards*r.Columns()], mass, order.Classes, order.Own, order.Opposing)
}

// Mix sets the table of cards dst to a·x + b·y, with a factor for each column.
func (r Ranks[T]) Mix(dst, a, x, b, y []T) {
	n := Cards * r.Columns()
	r.kernels.Mix(dst[:n], x[:n], y[:n], a[:r.Columns()], b[:r.Columns()])
}

// Scatter writes to the group's targets, for each lane of dst and its hand,
//
//	table[low] + table[high] + Fold·mass[same] + Showdown·beaten[self].
//
// hands starts at lane zero, and dst at the given block.
func (r Ranks[T]) Scatter(dst Strip[T], block int, beaten, mass, table []T, hands Hands, g *Group[T]) {
	n := r.Columns()
	hands = hands[block*dst.Width*handSize:][:dst.Blocks*dst.Width*handSize]
	if dst.Width != Lanes {
		scatterLanes(dst.Entries, beaten, mass, table, g.Showdown, g.Fold, hands,
			g.Targets[:n], g.Keep, g.HasShowdown, dst.Width, dst.Stride)
		return
	}
	dst.check(g.Targets[:n])
	r.kernels.Scatter(dst.Entries, beaten, mass, table, g.Showdown[:n], g.Fold[:n],
		hands, g.Targets[:n], g.Keep, g.HasShowdown, dst.Blocks, dst.Stride)
}
