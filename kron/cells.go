package kron

import (
	"cmp"
	"slices"
)

// A leaf is a terminal together with its deal.
type leaf struct {
	Terminal
	deal *Deal
}

// A cell is the leaves that share a pair of sequences. Their sum is the part of
// K there, a matrix over pairs of hands.
type cell []leaf

func (c cell) sequence(player int) int { return int(c[0].Sequences[player]) }

// cells returns the cells in row-major order.
func (f Factors) cells() []cell {
	var leaves []leaf
	for board := range f.blocks {
		for _, t := range board.Terminals {
			leaves = append(leaves, leaf{t, board.Deal})
		}
	}
	slices.SortStableFunc(leaves, func(a, b leaf) int { return slices.Compare(a.Sequences[:], b.Sequences[:]) })
	var cells []cell
	for len(leaves) > 0 {
		n := 1
		for n < len(leaves) && leaves[n].Sequences == leaves[0].Sequences {
			n++
		}
		cells = append(cells, leaves[:n])
		leaves = leaves[n:]
	}
	return cells
}

// payoffs returns what the first hand receives when it loses, ties and wins.
func (t Terminal) payoffs() [3]float64 {
	return [3]float64{t.Fold - t.Showdown, t.Fold, t.Fold + t.Showdown}
}

// outcome indexes Terminal.payoffs.
func outcome(a, b Hand) int { return 1 + cmp.Compare(a.Strength, b.Strength) }

// addRow adds the leaf's payoffs for one of the first player's hands to dst.
func (l leaf) addRow(dst []float64, hand int) {
	a, payoffs := l.deal.hands[0][hand], l.payoffs()
	for j, b := range l.deal.hands[1] {
		if a.compatible(b) {
			dst[j] += payoffs[outcome(a, b)]
		}
	}
}

// outcomes counts the compatible pairs of hands, by outcome.
type outcomes [3]int64

func countOutcomes(hands [2][]Hand) (n outcomes) {
	for _, a := range hands[0] {
		for _, b := range hands[1] {
			if a.compatible(b) {
				n[outcome(a, b)]++
			}
		}
	}
	return n
}

// Nonzeros counts the nonzeros of the full payoff matrix without building it.
// An entry where the payoffs of several terminals cancel is counted. Factors
// that no engine would accept have none.
func (f Factors) Nonzeros() (n int64) {
	if f.validate() != nil {
		return 0
	}
	for _, c := range f.cells() {
		n += c.nonzeros()
	}
	return n
}

func (c cell) nonzeros() (n int64) {
	if len(c) == 1 {
		counts := c[0].deal.outcomes()
		for i, payoff := range c[0].payoffs() {
			if payoff != 0 {
				n += counts[i]
			}
		}
		return n
	}
	// Each leaf looks only at the opposing hands that no earlier one has paid.
	unpaid := make([]int32, len(c[0].deal.hands[1]))
	for i := range c[0].deal.hands[0] {
		unpaid = unpaid[:cap(unpaid)]
		for j := range unpaid {
			unpaid[j] = int32(j)
		}
		for _, l := range c {
			a, others, payoffs := l.deal.hands[0][i], l.deal.hands[1], l.payoffs()
			still := unpaid[:0]
			for _, j := range unpaid {
				if !a.compatible(others[j]) || payoffs[outcome(a, others[j])] == 0 {
					still = append(still, j)
				}
			}
			unpaid = still
		}
		n += int64(cap(unpaid) - len(unpaid))
	}
	return n
}
