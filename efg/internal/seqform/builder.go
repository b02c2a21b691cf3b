// Package seqform turns a game tree, given node by node in prefix order, into
// sequence form, in linear time and without recursion.
package seqform

import (
	"fmt"
	"math"

	"github.com/metanash/metanash/efg/internal/approx"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// The limits on a game. Callers enforce them, as they meet the nodes.
const (
	MaxNodes = 1 << 24
	MaxDepth = 1 << 22
)

// CheckPayoff refuses a payoff so large that solvers could not square it.
func CheckPayoff(payoff float64) error {
	const limit = 1e100
	if !(math.Abs(payoff) <= limit) {
		return fmt.Errorf("a payoff of %g is not within the limit of ±%g", payoff, limit)
	}
	return nil
}

// A Builder is given each node by one call of Move, Chance or Leaf.
type Builder struct {
	names     [2]string
	sets      [2][]set // in order of first visit
	sequences [2]int32 // the last one numbered
	leaves    []labeled.Leaf
	inherited inheritedError
	at        path     // to the next node
	open      []branch // the nodes above it that have more children
}

// A set is an information set, with its sequences numbered in order of first visit.
type set struct {
	labeled.InfoSet
	number        int
	parent, first int32
}

// A path is what the way from the root to a node amounts to: each player's last
// sequence, chance's probability, and the payoff so far.
type path struct {
	sequences      [2]int32
	chance, payoff approx.Number
}

// A branch is an inner node, and the children next..end-1 that are still to come.
type branch struct {
	path
	odds      []approx.Number // of a chance node, indexed by next
	player    int32           // at any other node next is this player's sequence
	next, end int32
}

// NewBuilder returns a Builder at the root. leaves is how many to make room for.
func NewBuilder(names [2]string, leaves int) *Builder {
	return &Builder{
		names:  [2]string(distinctByPlace(names[:])),
		leaves: vec.Make[labeled.Leaf](leaves)[:0],
		at:     path{chance: approx.Exact(1)},
	}
}

// Pay adds to the first player's payoff at every leaf from the next node down.
func (b *Builder) Pay(payoff approx.Number) { b.at.payoff = b.at.payoff.Add(payoff) }

// Declare announces that the next node is the first of an information set, and
// returns the set's index among the player's: 0, then 1, and so on. The number,
// which must differ between the player's sets, tells apart those of one label.
func (b *Builder) Declare(player, number int, names labeled.InfoSet) int32 {
	names.Actions = distinctByPlace(names.Actions)
	declared := set{InfoSet: names, number: number, parent: b.at.sequences[player], first: b.sequences[player] + 1}
	b.sets[player] = Append(b.sets[player], declared)
	b.sequences[player] += int32(len(names.Actions))
	return int32(len(b.sets[player]) - 1)
}

// Move adds a node of a declared information set. It fails if the player could
// tell the node from the set's first by their own earlier moves.
func (b *Builder) Move(player int, index int32) error {
	s := &b.sets[player][index]
	if last := b.at.sequences[player]; last != s.parent {
		return fmt.Errorf("imperfect recall: player %q comes to %s both %s and %s",
			b.names[player], s, b.after(player, s.parent), b.after(player, last))
	}
	b.open = append(b.open, branch{path: b.at, player: int32(player), next: s.first, end: s.first + int32(len(s.Actions))})
	b.advance()
	return nil
}

// Chance adds a chance node. The numbers that odds stand for must sum to 1.
func (b *Builder) Chance(odds []approx.Number) {
	b.open = append(b.open, branch{path: b.at, odds: odds, end: int32(len(odds))})
	b.advance()
}

// Leaf adds a node at which the game ends.
func (b *Builder) Leaf() error {
	if err := CheckPayoff(b.at.payoff.Value); err != nil {
		return err
	}
	leaf := labeled.Leaf{Sequences: b.at.sequences, Chance: b.at.chance.Value, Payoff: b.at.payoff.Value}
	b.leaves = Append(b.leaves, leaf)
	b.inherited.add(b.at.chance, b.at.payoff)
	b.advance()
	return nil
}

// advance steps to the next node in prefix order.
func (b *Builder) advance() {
	if len(b.open) == 0 {
		return
	}
	top := &b.open[len(b.open)-1]
	b.at = top.path
	if top.odds != nil {
		b.at.chance = b.at.chance.Mul(top.odds[top.next])
	} else {
		b.at.sequences[top.player] = top.next
	}
	if top.next++; top.next == top.end {
		b.open = b.open[:len(b.open)-1]
	}
}

// after describes a player's last move.
func (b *Builder) after(player int, sequence int32) string {
	for _, s := range b.sets[player] {
		if action := int(sequence - s.first); action >= 0 && action < len(s.Actions) {
			return fmt.Sprintf("after playing %q at %s", s.Actions[action], s)
		}
	}
	return "before any move of their own"
}

func (s set) String() string {
	if s.Label == "" {
		return fmt.Sprintf("information set %d", s.number)
	}
	return fmt.Sprintf("information set %d %q", s.number, s.Label)
}

// Normalize scales weights, in place, to probabilities. Their sum must be positive.
func Normalize(weights []approx.Number) {
	var sum approx.Number
	for _, w := range weights {
		sum = sum.Add(w)
	}
	for i, w := range weights {
		weights[i] = w.Div(sum)
	}
}

// Append is the built-in append, but doubles the capacity. So it copies each
// element about once, where the built-in, which grows large slices by a quarter,
// would copy it four times.
func Append[T any](list []T, element T) []T {
	if len(list) == cap(list) {
		list = append(vec.Make[T](2*len(list) + 1)[:0], list...)
	}
	return append(list, element)
}
