package ogd

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// From a random start, k Lanczos steps on AᵀA fall short of its norm by a share
// ε with probability under 1.648·√n·exp(-√ε·(2k-1)) (Kuczyński and
// Woźniakowski, 1992). These make that under 10⁻⁴ for ten million sequences.
const (
	normProducts = 128
	normMargin   = 1.01
)

// Norm returns the spectral norm ‖A‖₂ of the game's payoff matrix, which is the
// paper's Lipschitz constant L, rounded up by 1% to cover the estimate's error.
// It takes 128 products, and gives the same answer every time.
func Norm(ctx context.Context, game *efg.Game) (float64, error) {
	if err := game.Validate(); err != nil {
		return 0, err
	}
	norm := estimateNorm(ctx, game, normProducts, pool.Serial)
	return norm, ctx.Err()
}

// estimateNorm is power iteration as Golub and Kahan sharpened it. Products with
// A and Aᵀ in turn, each made orthogonal to the one before last, reduce A to a
// small bidiagonal matrix whose norm approaches A's from below.
func estimateNorm(ctx context.Context, game *efg.Game, products int, workers efg.Workers) float64 {
	lengths := [2]int{game.Players[0].Tree.Len(), game.Players[1].Tree.Len()}
	basis := [2][]float64{vec.Zeros[float64](lengths[0]), vec.Zeros[float64](lengths[1])}
	scratch := vec.Get[float64](max(lengths[0], lengths[1]))
	defer vec.Put(&basis[0], &basis[1], &scratch)

	random, tree := rand.New(rand.NewPCG(1, 2)), game.Players[1].Tree
	for lane := range tree.Lanes() {
		for s := range tree.Sequences() {
			basis[1][tree.Index(s, lane)] = random.NormFloat64()
		}
	}
	floats.Scale(1/floats.Norm(basis[1], 2), basis[1])

	bidiagonal := mat.NewDense(products/2, products/2+1, nil)
	length, longest := 0.0, 0.0
	for i := 0; i < products && ctx.Err() == nil; i++ {
		player := i % 2
		next := scratch[:lengths[player]]
		game.Payoff.Mul64(player, next, basis[1-player], workers)
		weighLanes(next, game.Players[player])
		// The second player's utilities are -Aᵀx.
		vec.Combine(next, float64(1-2*player), next, -length, basis[player])
		length = floats.Norm(next, 2)
		if !(length > 1e-10*longest) || math.IsInf(length, 0) {
			break // the basis spans all that the start can reach
		}
		longest = max(longest, length)
		bidiagonal.Set(i/2, (i+1)/2, length)
		vec.Combine(basis[player], 1/length, next, 0, next)
	}
	var svd mat.SVD
	if !svd.Factorize(bidiagonal, mat.SVDNone) {
		return normMargin * 2 * longest
	}
	return normMargin * svd.Values(nil)[0]
}

// weighLanes multiplies each lane of v by its weight.
func weighLanes(v []float64, p efg.Player) {
	shape := vec.ShapeOf(p.Tree)
	weights := vec.Padded[float64](shape, p.Weights)
	for block := range shape.Blocks {
		for row := range slices.Chunk(vec.Block(shape, v, block), shape.Width) {
			floats.Mul(row, weights[block*shape.Width:][:shape.Width])
		}
	}
}
