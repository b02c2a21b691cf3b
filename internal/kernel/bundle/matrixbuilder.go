package bundle

import (
	"math"
	"math/bits"
	"slices"

	"github.com/metanash/metanash/internal/kernel/vec"
)

const (
	// leastTerm is the number of entries from which a term of a whole row is worth its memory.
	leastTerm = 3
	// leastDot is the number of a sequence's entries from which they repay a sum across the lanes.
	leastDot = 48
	// Until a matrix has cachedValues values, which stay in cache, even one entry is worth a term.
	cachedValues = 1 << 18
)

func newMatrix[T vec.Float](g *Game, player int) matrix[T] {
	own, opposing := g.Layouts[player], g.Layouts[1-player]
	elements, starts := byRow[T](g, player)
	b := matrixBuilder[T]{placeOf: map[uint64]int32{}}
	b.placeTally, b.rowTally = vec.Make[int32](opposing.Len()), make([]int32, opposing.rows)
	for _, block := range own.Blocks {
		b.band = band[T]{termList: termList{code: b.code[:0]}, loose: b.loose[:0]}
		for row := block.row; row < block.row+block.rows; row++ {
			b.addRow(elements[starts[row]:starts[row+1]], int32(block.Offset()))
		}
		b.dots.rows = vec.Make[T](len(b.dots.places) * vec.Lanes)
		finished := b.band
		finished.code = slices.Clone(b.code)
		finished.loose = slices.Clone(b.loose)
		b.bands = append(b.bands, finished)
	}
	aligned := vec.Get[T](len(b.values))
	copy(aligned, b.values)
	return matrix[T]{bands: b.bands, values: aligned, sleepers: newSleepers(b.bands, opposing.rows)}
}

// byRow sorts the entries by the rows of a player's vector.
func byRow[T vec.Float](g *Game, player int) (elements []element[T], starts []int32) {
	rows, columns := g.Layouts[0].places, g.Layouts[1].places
	starts = make([]int32, g.Layouts[player].rows+2)
	for _, e := range g.entries {
		if player == 0 {
			starts[rows[e.Row]/vec.Lanes+2]++
		} else {
			starts[columns[e.Col]/vec.Lanes+2]++
		}
	}
	for row := 2; row < len(starts); row++ {
		starts[row] += starts[row-1]
	}
	elements = vec.Make[element[T]](len(g.entries))
	for _, e := range g.entries {
		placed := element[T]{to: rows[e.Row], from: columns[e.Col], value: vec.Flush[T](e.Value)}
		if player == 1 {
			placed = element[T]{to: placed.from, from: placed.to, value: -placed.value}
		}
		next := &starts[placed.to/vec.Lanes+1]
		elements[*next] = placed
		*next++
	}
	return elements, starts
}

// A termKind says what a term's row of values is multiplied by.
type termKind int

const (
	onPlace termKind = iota // one opposing entry, the same for every lane
	onRow                   // an opposing row, lane by lane
)

type matrixBuilder[T vec.Float] struct {
	matrix[T]
	band[T]                  // under way
	placeOf map[uint64]int32 // of a row of values, by its hash

	// For each opposing place, and each opposing row: how many of a row's entries could share a
	// term on it, and once that term exists, minus its number from 1.
	placeTally, rowTally []int32
	terms                [2][]int32 // the code of a row's terms of each kind
	dotTerms             []int32
	byLane               [vec.Lanes][]element[T]
	used, places         []int32
	rows                 [][vec.Lanes]T
}

// addRow overwrites its elements.
func (b *matrixBuilder[T]) addRow(elements []element[T], offset int32) {
	b.terms = [2][]int32{b.terms[0][:0], b.terms[1][:0]}
	elements = b.addTerms(&b.terms[onPlace], elements, onPlace, leastTerm)
	elements = b.addTerms(&b.terms[onRow], elements, onRow, leastTerm)
	if len(elements) >= leastDot {
		elements = b.addDots(elements, offset)
	}
	if len(b.values) < cachedValues {
		elements = b.addTerms(&b.terms[onPlace], elements, onPlace, 1)
	}
	b.add(b.terms[onRow], b.terms[onPlace])
	for _, e := range elements {
		b.loose = append(b.loose, element[T]{to: e.to - offset, from: e.from, value: e.value})
	}
}

// add appends a row, given the code of its terms of each kind.
func (l *termList) add(onRows, onPlaces []int32) {
	l.counts = append(l.counts, int32(len(onRows)/2), int32(len(onPlaces)/2), 0)
	l.code = append(l.code, onRows...)
	l.code = append(l.code, onPlaces...)
}

// addDots takes the elements of a row that fit in dots, and returns the others.
func (b *matrixBuilder[T]) addDots(elements []element[T], offset int32) (others []element[T]) {
	firstPlace := elements[0].to &^ (vec.Lanes - 1)
	for _, e := range elements {
		// In a row of its own, each entry is in the lane of the sequence that it meets.
		b.byLane[e.to-firstPlace] = append(b.byLane[e.to-firstPlace], element[T]{to: e.from, from: e.from, value: e.value})
	}
	others = elements[:0]
	for lane, own := range b.byLane {
		place := firstPlace + int32(lane)
		b.byLane[lane] = own[:0]
		b.dotTerms = b.dotTerms[:0]
		if len(own) >= leastDot {
			own = b.addTerms(&b.dotTerms, own, onRow, leastTerm)
		}
		if len(b.dotTerms) > 0 {
			b.dots.places = append(b.dots.places, place-offset)
			b.dots.add(b.dotTerms, nil)
		}
		for _, e := range own {
			others = append(others, element[T]{to: place, from: e.from, value: e.value})
		}
	}
	return others
}

// addTerms makes a term of each group of elements that can share one, if the group has least
// members or more. It returns the other elements.
func (b *matrixBuilder[T]) addTerms(terms *[]int32, elements []element[T], kind termKind,
	least int32) (others []element[T]) {
	tally, shift, laneMask := b.placeTally, 0, int32(0)
	if kind == onRow {
		tally, shift, laneMask = b.rowTally, vec.LaneBits, vec.Lanes-1
	}
	b.used, b.places, b.rows = b.used[:0], b.places[:0], b.rows[:0]
	for _, e := range elements {
		key := e.from >> shift
		if (e.to^e.from)&laneMask == 0 {
			if tally[key]++; tally[key] == 1 {
				b.used = append(b.used, key)
			}
		}
	}
	for _, key := range b.used {
		if tally[key] >= least {
			b.places, b.rows = append(b.places, key<<shift), append(b.rows, [vec.Lanes]T{})
			tally[key] = -int32(len(b.rows))
		}
	}
	others = elements[:0]
	for _, e := range elements {
		if term := -tally[e.from>>shift]; term > 0 && (e.to^e.from)&laneMask == 0 {
			b.rows[term-1][e.to&(vec.Lanes-1)] += e.value
		} else {
			others = append(others, e)
		}
	}
	for _, key := range b.used {
		tally[key] = 0
	}
	for i, place := range b.places {
		*terms = append(*terms, place, b.intern(&b.rows[i]))
	}
	return others
}

// intern returns the place of a row among the values.
func (b *matrixBuilder[T]) intern(row *[vec.Lanes]T) int32 {
	var hash uint64
	for _, value := range row {
		hash = bits.RotateLeft64(hash, 23) + math.Float64bits(float64(value))*0x9e3779b97f4a7c15
	}
	place, isKnown := b.placeOf[hash]
	if !isKnown || *(*[vec.Lanes]T)(b.values[place:]) != *row {
		place = int32(len(b.values))
		b.values = append(b.values, row[:]...)
		b.placeOf[hash] = place
	}
	return place
}
