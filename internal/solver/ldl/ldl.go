// Package ldl factors sparse quasi-definite matrices as L·D·Lᵀ.
//
// A symmetric matrix is quasi-definite if its unknowns fall into two groups, on one of which it is positive
// definite and on the other negative definite. It then has such factors in every order of the unknowns
// (Vanderbei, 1995). So the order is chosen once, for sparsity alone, and serves any diagonal.
package ldl

import (
	"context"
	"math"
	"slices"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// An Entry stands for the two at (Row, Col) and (Col, Row). No two have the same pair, and none is on the diagonal.
type Entry struct {
	Row, Col int32
	Value    float64
}

// A Cost is what one factorization takes.
type Cost struct {
	Products float64 // multiplications, each with an addition
	Nonzeros int     // of L
}

// A Factorization has a fixed matrix off the diagonal. Its methods allocate nothing.
type Factorization struct {
	Cost
	order []int32 // the unknown at each position
	// Column j of L has rows[starts[j]:starts[j+1]], ascending, as positions.
	starts, rows []int32
	// matrix and lower are the values of the matrix and of L in those places.
	matrix, lower []float64
	pivots        []float64

	work []float64 // by position, and zero between calls
	// The finished columns wait in a list for the next row that they have. cursor is the place of that row.
	firstWaiting, nextWaiting, cursor []int32
}

// none ends a list of columns.
const none = -1

// New orders n unknowns. It returns nil as soon as either part of the cost passes the limit, or ctx ends.
func New(ctx context.Context, n int, entries []Entry, limit Cost) *Factorization {
	f := &Factorization{order: make([]int32, n), starts: make([]int32, n+1)}
	o := newOrdering(neighbours(n, entries))
	positions := make([]int32, n)
	for position := range int32(n) {
		unknown := o.eliminateNext()
		f.order[position] = unknown
		positions[unknown] = position
		length := len(o.members[unknown])
		f.Nonzeros += length
		f.Products += float64(length) * float64(length+1) / 2
		f.starts[position+1] = int32(f.Nonzeros)
		if f.Products > limit.Products || f.Nonzeros > limit.Nonzeros || ctx.Err() != nil {
			return nil
		}
	}
	f.rows = make([]int32, 0, f.Nonzeros)
	for position, unknown := range f.order {
		for _, member := range o.members[unknown] {
			f.rows = append(f.rows, positions[member])
		}
		slices.Sort(f.rows[f.starts[position]:])
	}
	f.matrix = make([]float64, f.Nonzeros)
	for _, e := range entries {
		column, row := min(positions[e.Row], positions[e.Col]), max(positions[e.Row], positions[e.Col])
		place, _ := slices.BinarySearch(f.rows[f.starts[column]:f.starts[column+1]], row)
		f.matrix[int(f.starts[column])+place] = e.Value
	}
	f.lower = make([]float64, f.Nonzeros)
	f.pivots = make([]float64, n)
	f.work = make([]float64, n)
	f.firstWaiting = make([]int32, n)
	f.nextWaiting = make([]int32, n)
	f.cursor = make([]int32, n)
	return f
}

func neighbours(n int, entries []Entry) [][]int32 {
	degrees := make([]int, n)
	for _, e := range entries {
		degrees[e.Row]++
		degrees[e.Col]++
	}
	lists, room := make([][]int32, n), make([]int32, 2*len(entries))
	for unknown, degree := range degrees {
		lists[unknown] = room[:0:degree]
		room = room[degree:]
	}
	for _, e := range entries {
		lists[e.Row] = append(lists[e.Row], e.Col)
		lists[e.Col] = append(lists[e.Col], e.Row)
	}
	return lists
}

// Factor factors the matrix with the given diagonal, whose signs tell the two groups apart. In exact arithmetic
// each pivot is further from zero than its entry of the diagonal. One that rounding has left nearer is moved back to that.
func (f *Factorization) Factor(diagonal []float64) {
	for j := range f.firstWaiting {
		f.firstWaiting[j] = none
	}
	for j, unknown := range f.order {
		rows, lower := f.column(j)
		for i, value := range f.matrix[f.starts[j]:f.starts[j+1]] {
			f.work[rows[i]] = value
		}
		f.work[j] = diagonal[unknown]
		for earlier := f.firstWaiting[j]; earlier != none; {
			next := f.nextWaiting[earlier]
			f.subtract(earlier)
			f.wait(earlier, f.cursor[earlier]+1)
			earlier = next
		}
		pivot := f.work[j]
		if !(pivot/diagonal[unknown] >= 1) {
			pivot = math.Copysign(max(math.Abs(pivot), math.Abs(diagonal[unknown])), diagonal[unknown])
		}
		f.pivots[j] = pivot
		f.work[j] = 0
		inverse := 1 / pivot
		for i, row := range rows {
			lower[i] = f.work[row] * inverse
			f.work[row] = 0
		}
		f.wait(int32(j), f.starts[j])
	}
}

func (f *Factorization) column(j int) (rows []int32, lower []float64) {
	return f.rows[f.starts[j]:f.starts[j+1]], f.lower[f.starts[j]:f.starts[j+1]]
}

// subtract takes an earlier column's part out of the one under way, which is the row at its cursor.
func (f *Factorization) subtract(earlier int32) {
	from, to := f.cursor[earlier], f.starts[earlier+1]
	rows, lower := f.rows[from:to], f.lower[from:to]
	factor := lower[0] * f.pivots[earlier]
	first, last := rows[0], rows[len(rows)-1]
	if isRun := int(last-first) == len(rows)-1; isRun && len(rows) >= vec.Lanes {
		run := f.work[first : last+1]
		vec.Combine(run, 1, run, -factor, lower)
		return
	}
	for i, row := range rows {
		f.work[row] -= factor * lower[i]
	}
}

// wait puts a column on the list of its row at a place, if the column has not ended there.
func (f *Factorization) wait(column, place int32) {
	if place == f.starts[column+1] {
		return
	}
	row := f.rows[place]
	f.cursor[column] = place
	f.nextWaiting[column] = f.firstWaiting[row]
	f.firstWaiting[row] = column
}

// Solve overwrites b with the x for which L·D·Lᵀ·x = b.
func (f *Factorization) Solve(b []float64) {
	x := f.work
	for j, unknown := range f.order {
		x[j] = b[unknown]
	}
	for j, known := range x {
		rows, lower := f.column(j)
		for i, row := range rows {
			x[row] -= lower[i] * known
		}
	}
	for j, unknown := range slices.Backward(f.order) {
		rows, lower := f.column(j)
		sum := x[j] / f.pivots[j]
		for i, row := range rows {
			sum -= lower[i] * x[row]
		}
		x[j] = sum
		b[unknown] = sum
	}
	clear(x)
}
