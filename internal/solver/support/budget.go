package support

import (
	"math"

	"github.com/metanash/metanash/internal/solver/ldl"
)

// A Budget is what a try may spend. An operation is one of a dense factorization.
type Budget struct {
	Operations float64
	Bytes      int64 // if positive
}

const (
	// These bound the memory, and the time between two looks at the context.
	mostDenseUnknowns, mostSparseUnknowns = 1500, 50_000
	mostNonzeros, mostProducts            = 1 << 20, 2e9

	// denseSteps is about the number of Newton's steps in a solve from the centre.
	denseSteps = 20
	// What a sparse step costs for each unknown, each nonzero of the factors and each of their products.
	// The first two include a share of the ordering.
	unknownCost, nonzeroCost, productCost = 300, 60, 2
	// sparseBytes is the memory for each nonzero of the factors, with that of the system and the ordering.
	sparseBytes = 64
)

// spendOnDense takes the cost of one restricted game from the budget, and reports whether it could.
func (b *Budget) spendOnDense(unknowns int) bool {
	n := float64(unknowns)
	cost := denseSteps * n * n * (2*n/3 + 50)
	lacksMemory := b.Bytes > 0 && 3*8*n*n > float64(b.Bytes) // for the matrix, and the system's entries
	if cost > b.Operations || unknowns > mostDenseUnknowns || lacksMemory {
		return false
	}
	b.Operations -= cost
	return true
}

// sparseLimit returns the largest factors that the memory has room for.
func (b *Budget) sparseLimit() ldl.Cost {
	limit := ldl.Cost{Products: mostProducts, Nonzeros: mostNonzeros}
	if b.Bytes > 0 {
		limit.Nonzeros = int(min(mostNonzeros, b.Bytes/sparseBytes))
	}
	return limit
}

// sparseCost is that of a solve from near the answer. A larger game takes more steps.
func sparseCost(unknowns int, factors ldl.Cost) float64 {
	steps := max(8, math.Sqrt(float64(unknowns))/4)
	return steps * (unknownCost*float64(unknowns) + nonzeroCost*float64(factors.Nonzeros) + productCost*factors.Products)
}

// allowsSupports is a quick look at whether a dense solve on the supports has any chance. A support
// has an action of each of the first decisions.
func (b Budget) allowsSupports(decisions int) bool {
	return b.spendOnDense(int(2*math.Sqrt(float64(decisions)))) && decisions <= 8*mostDenseUnknowns
}
