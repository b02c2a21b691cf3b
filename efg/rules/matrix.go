package rules

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/mat"

	"github.com/metanash/metanash/efg/internal/seqform"
	"github.com/metanash/metanash/efg/labeled"
)

// FromMatrix returns the game in which player 0 chooses a row and player 1 a column, at once,
// and player 0 wins that entry. Each has one information set, "strategy", whose actions are
// "1", "2" and so on.
func FromMatrix(ctx context.Context, payoffs mat.Matrix) (*labeled.Game, error) {
	rows, columns := payoffs.Dims()
	if float64(rows)*float64(columns) > seqform.MaxNodes {
		return nil, fmt.Errorf("a %d×%d matrix has more entries than the limit of %d", rows, columns, seqform.MaxNodes)
	}
	columnNames := seqform.Numerals(columns)
	root := Move(0, "strategy", seqform.Numerals(rows), func(row int) Node {
		return Move(1, "strategy", columnNames, func(column int) Node { return Leaf(payoffs.At(row, column)) })
	})
	return Game{Title: "matrix", Root: root}.Build(ctx)
}
