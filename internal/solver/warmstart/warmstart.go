// Package warmstart is the policy on whether a warm start is used. Every solver and every sweep asks it.
//
// A start is judged by its gap in the new game, as a share of a yardstick for starting cold. The limits
// were measured on noisy matrices, card games, rivers and turns.
package warmstart

// A Kind is a sort of start, with its own yardstick.
type Kind int

// The kinds.
const (
	// Vectors is a strategy for a solve over whole vectors. Its yardstick is the gap of uniform play.
	Vectors Kind = iota
	// Scales is the step sizes that come with such a strategy, which suit only a very similar game.
	Scales
	// SameBoard is for a solve by board. Its yardstick is a gap of two pots, as finding that of uniform
	// play would take as long as an iteration.
	SameBoard
	// OtherBoard is SameBoard for a start with other cards. It is held to less firmly, and so does less harm.
	OtherBoard
)

var worstShares = [...]float64{Vectors: 0.2, Scales: 0.01, SameBoard: 0.1, OtherBoard: 0.5}

// IsHarmful reports that a start with this gap would take more iterations than none.
func (k Kind) IsHarmful(gap, yardstick float64) bool { return gap/yardstick > worstShares[k] }

// IsNear reports that a solve by board should try a single start from another stack at all.
// One from far away is worse than none even where its gap is small.
func IsNear(stack, other float64) bool {
	const greatestRatio = 1.1
	return max(stack, other) <= greatestRatio*min(stack, other)
}
