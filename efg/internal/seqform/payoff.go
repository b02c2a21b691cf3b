package seqform

import (
	"math"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/internal/approx"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/sparse"
)

// setPayoff gives g the operator of its leaves.
func setPayoff(g *labeled.Game, leaves []leaf, sequences [2]int) error {
	rows := groupBy(len(leaves), sequences[0], func(i int) int32 { return leaves[i].sequences[0] })
	entries, payoffError := matrix(leaves, rows, sequences, 0)
	g.Nonzeros = int64(len(entries))

	// Solvers take steps in inverse proportion to the entries, so they would be slow
	// on payoffs of 1000 ± 1. The common part goes to the pair of empty sequences,
	// which is always played.
	if common := commonPart(leaves); common != 0 {
		entries, payoffError = matrix(leaves, rows, sequences, common)
	}
	op, err := NewOperator(sequences[0], sequences[1], entries)
	g.Payoff = inexactOperator{op, payoffError / (approx.Unit * float64(sequences[0]+sequences[1]))}
	return err
}

// commonPart returns the payoff nearest zero if all have one sign, and otherwise zero.
func commonPart(leaves []leaf) float64 {
	low, high := math.Inf(1), math.Inf(-1)
	for _, l := range leaves {
		low, high = min(low, l.payoff.Value), max(high, l.payoff.Value)
	}
	return min(max(0, low), high)
}

// matrix sums the leaves, less their common part, into one entry for each pair
// of sequences. It also returns a bound on how far rounding, from the file's
// digits to the entries, can have moved the expected payoff of any profile.
func matrix(leaves []leaf, rows groups, sequences [2]int, common float64) ([]sparse.Entry, float64) {
	entries := make([]sparse.Entry, 0, len(leaves)+1)
	var bounds errorBounds
	row := row{sums: make([]approx.Sum, sequences[1]), used: make([]bool, sequences[1])}
	row.add(0, common)
	for r := range int32(sequences[0]) {
		for _, i := range rows.of(r, r+1) {
			l := &leaves[i]
			term := l.chance.Mul(l.payoff.Add(approx.Exact(-common)))
			bounds.addLeaf(term.Err, l.chance.Value)
			row.add(l.sequences[1], term.Value)
		}
		for _, column := range row.columns {
			sum := row.sums[column]
			row.sums[column], row.used[column] = approx.Sum{}, false
			// This last rounding is relative to the entry, like those of a product
			// with the matrix, and is allowed for with them.
			if value := sum.Value(); value != 0 {
				entries = append(entries, sparse.Entry{Row: r, Col: column, Value: value})
			}
			bounds.sums += sum.Err()
		}
		row.columns = row.columns[:0]
	}
	return entries, bounds.bound()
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
	r.sums[column], r.used[column] = r.sums[column].Add(approx.Exact(term)), true
}

// errorBounds bounds the error of any profile's expected payoff in two ways, and
// takes the lesser. The error is at most the sum of the leaves' errors, since no
// leaf is reached more often than chance allows. It is also at most the worst
// error per unit of chance, since the probabilities of the leaves sum to 1.
type errorBounds struct {
	total, worst float64 // of the leaves' errors, and of those per unit of chance
	sums         float64 // of adding leaves together
}

func (b *errorBounds) addLeaf(err, chance float64) {
	const negligible = 1e-250 // below it chance underflows, and no payoff makes up for it
	b.total += err
	if chance > negligible {
		b.worst = max(b.worst, err/chance)
	}
}

func (b *errorBounds) bound() float64 {
	return 2 * (min(b.total, b.worst) + b.sums) // twice, for the bounds' own rounding
}

// An inexactOperator is one whose expected payoffs carry a known rounding error,
// which a proven bracket must cover. A bracket is widened in proportion to
// MulBound's figures, so MulBound adds extraBound, sized to widen it by that
// error. It adds it at the pair of empty sequences, which is always played and
// affects no solver's step size.
type inexactOperator struct {
	efg.Operator
	extraBound float64
}

func (o inexactOperator) MulBound(player int, dst, src []float64) {
	o.Operator.MulBound(player, dst, src)
	dst[0] += o.extraBound * src[0]
}
