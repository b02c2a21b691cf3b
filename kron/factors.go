package kron

import (
	"fmt"
	"math"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// A Terminal is an end of the betting. With C[h,h'] = 1 where two hands share
// no card, and W[h,h'] = ±1 where they share none and the first wins or loses,
// it adds Fold·C + Showdown·W to the part of K that its sequences select.
type Terminal struct {
	Sequences      [2]int32
	Fold, Showdown float64
}

// A Block is the terminals that lie under one public board.
type Block struct {
	Deal      *Deal
	Terminals []Terminal
}

// Factors describes the first player's payoff matrix A = Λ₀ K Λ₁, where Λ
// holds the weights of the hands and K is a sum of Kronecker products, two for
// each Block. An operator keeps the slices, which must not change afterwards.
type Factors struct {
	// Sequences counts each player's betting sequences, the empty one included.
	Sequences [2]int
	// Weights holds a weight for each hand. Each player's sum to 1.
	Weights [2][]float64
	// Parts groups the Blocks into units of parallel work, such as river cards.
	// Parts may share sequences, but the fewer the faster.
	Parts [][]Block
}

// blocks yields the blocks of all the parts, in order.
func (f Factors) blocks(yield func(Block) bool) {
	for _, part := range f.Parts {
		for _, board := range part {
			if !yield(board) {
				return
			}
		}
	}
}

func (f Factors) validate() error {
	for player, weights := range f.Weights {
		if f.Sequences[player] < 1 || f.Sequences[player] > math.MaxInt32/vec.Lanes {
			return fmt.Errorf("kron: player %d has %d sequences", player, f.Sequences[player])
		}
		if len(weights) == 0 {
			return fmt.Errorf("kron: player %d has no hands", player)
		}
		for hand, w := range weights {
			if !(w >= 0) || math.IsInf(w, 0) {
				return fmt.Errorf("kron: hand %d of player %d has weight %v", hand, player, w)
			}
		}
	}
	for i, part := range f.Parts {
		for _, board := range part {
			if err := f.validateBoard(board); err != nil {
				return fmt.Errorf("kron: part %d: %w", i, err)
			}
		}
	}
	return nil
}

func (f Factors) validateBoard(b Block) error {
	if b.Deal == nil {
		return fmt.Errorf("a block has no deal")
	}
	for player, hands := range b.Deal.hands {
		if len(hands) != len(f.Weights[player]) {
			return fmt.Errorf("player %d has %d hands but %d weights", player, len(hands), len(f.Weights[player]))
		}
	}
	for _, t := range b.Terminals {
		for player, s := range t.Sequences {
			if s < 0 || int(s) >= f.Sequences[player] {
				return fmt.Errorf("player %d has no sequence %d", player, s)
			}
		}
		if size := math.Abs(t.Fold) + math.Abs(t.Showdown); math.IsNaN(size) || math.IsInf(size, 0) {
			return fmt.Errorf("the payoff at sequences %v is not finite", t.Sequences)
		}
	}
	return nil
}

// layout places one player's pairs of a sequence and a hand in a vector.
func (f Factors) layout(player int) vec.Layout {
	return vec.NewLayout(f.Sequences[player], len(f.Weights[player]))
}

// mulBound multiplies by the matrix that holds, for each pair of sequences,
// the most that any pair of hands can win or lose there.
func (f Factors) mulBound(player int, dst, src []float64) {
	clear(dst)
	for board := range f.blocks {
		for _, t := range board.Terminals {
			dst[t.Sequences[player]] += (math.Abs(t.Fold) + math.Abs(t.Showdown)) * src[t.Sequences[1-player]]
		}
	}
}
