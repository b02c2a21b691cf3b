package seqform

import (
	"math"

	"github.com/metanash/metanash/efg/internal/approx"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// setPayoff gives g the operator of its leaves.
func setPayoff(g *labeled.Game, inherited inheritedError, blur float64, sequences [2]int) error {
	rows := vec.GroupBy(len(g.Leaves), sequences[0], func(i int) int32 { return g.Leaves[i].Sequences[0] })
	entries, payoffError := matrix(g.Leaves, inherited, rows, sequences, 0)
	g.Nonzeros = int64(len(entries))

	// Solvers take steps in inverse proportion to the entries, so they would be slow
	// on payoffs of 1000 ± 1. The common part goes to the pair of empty sequences,
	// which is always played.
	if common := commonPart(g.Leaves); common != 0 {
		entries, payoffError = matrix(g.Leaves, inherited, rows, sequences, common)
	}
	op, err := NewOperator(sequences[0], sequences[1], entries)
	if err != nil {
		return err
	}
	// A bracket is widened by twice approx.Unit for each sequence, times MulBound's figure.
	op.blur = blur
	op.extraBound = (payoffError + blur/2) / (approx.Unit * float64(sequences[0]+sequences[1]))
	g.Payoff = op
	g.Precise = !suitsSingle(entries)
	return nil
}

// commonPart returns the payoff nearest zero if all have one sign, and otherwise zero.
func commonPart(leaves []labeled.Leaf) float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, l := range leaves {
		low, high = min(low, l.Payoff), max(high, l.Payoff)
		if low <= 0 && high >= 0 {
			break
		}
	}
	return min(max(0, low), high)
}

// matrix sums the leaves, less their common part, into one entry for each pair
// of sequences. It also returns a bound on how far rounding, from the file's
// digits to the entries, can have moved the expected payoff of any profile.
func matrix(leaves []labeled.Leaf, inherited inheritedError, rows vec.Groups,
	sequences [2]int, common float64) ([]Entry, float64) {
	entries := vec.Make[Entry](len(leaves) + 1)[:0]
	var bounds errorBounds
	row := row{sums: make([]approx.Sum, sequences[1]), used: make([]bool, sequences[1])}
	row.add(0, common)
	for r := range int32(sequences[0]) {
		for _, i := range rows.Of(r, r+1) {
			l := &leaves[i]
			chance := approx.Number{Value: l.Chance, Err: inherited.chance * l.Chance}
			term := chance.Mul(approx.Exact(l.Payoff).Add(approx.Exact(-common)))
			bounds.addLeaf(term.Err, l.Chance)
			row.add(l.Sequences[1], term.Value)
		}
		for _, column := range row.columns {
			sum := row.sums[column]
			row.sums[column] = approx.Sum{}
			row.used[column] = false
			// This last rounding is relative to the entry, like those of a product
			// with the matrix, and is allowed for with them.
			if value := sum.Value(); value != 0 {
				entries = append(entries, Entry{Row: r, Col: column, Value: value})
			}
			bounds.sums += sum.Err()
		}
		row.columns = row.columns[:0]
	}
	return entries, bounds.bound() + inherited.payoffs.bound()
}

// A row gathers the entries of one row of the matrix.
type row struct {
	sums    []approx.Sum
	used    []bool
	columns []int32 // those in use
}

func (r *row) add(column int32, term float64) {
	if !r.used[column] {
		r.columns = append(r.columns, column)
	}
	r.sums[column] = r.sums[column].Add(approx.Exact(term))
	r.used[column] = true
}

// errorBounds bounds the error of any profile's expected payoff in two ways, and
// takes the lesser. The error is at most the sum of the leaves' errors, since no
// leaf is reached more often than chance allows. It is also at most the worst
// error per unit of chance, since the probabilities of the leaves sum to 1.
type errorBounds struct {
	total, worst float64 // of the leaves' errors, and of those per unit of chance
	sums         float64 // of adding leaves together
}

// negligible is a chance so near underflow that no payoff makes up for it.
const negligible = 1e-250

func (b *errorBounds) addLeaf(err, chance float64) {
	b.total += err
	if chance > negligible && err > b.worst*chance {
		b.worst = err / chance
	}
}

// An inheritedError bounds what the leaves' numbers lack as they arrive.
type inheritedError struct {
	chance  float64 // relative
	payoffs errorBounds
}

func (e *inheritedError) add(chance, payoff approx.Number) {
	if chance.Value > negligible && chance.Err > e.chance*chance.Value {
		e.chance = chance.Err / chance.Value
	}
	e.payoffs.addLeaf(payoff.Err*(chance.Value+chance.Err), chance.Value)
}

func (b *errorBounds) bound() float64 {
	return 2 * (min(b.total, b.worst) + b.sums) // twice, for the bounds' own rounding
}

// suitsSingle reports whether a game is large enough to gain from starting in float32, and has
// no entries so large, small or far apart that float32 would lose some.
func suitsSingle(entries []Entry) bool {
	const leastEntries, widest, farthest = 10_000, 1e7, 1e12
	least, most := math.Inf(1), 0.0
	for _, e := range entries {
		if size := math.Abs(e.Value); size < least || size > most {
			least, most = min(least, size), max(most, size)
		}
	}
	return len(entries) >= leastEntries && most < widest*least && most < farthest && least > 1/farthest
}
