package seqform

import (
	"sync"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// Finish returns the game, once its last leaf has been added. The players' payoffs add up to
// sum. Every bracket is widened by blur at each end, for payoffs that are known no better.
// The Builder cannot be used again.
func (b *Builder) Finish(title string, sum, blur float64) (*labeled.Game, error) {
	g := &labeled.Game{Game: &efg.Game{}, Title: title, Names: b.names, Sum: sum, Leaves: b.leaves}
	var renumbered [2][]int32
	var naming sync.WaitGroup
	defer naming.Wait()
	for player := range 2 {
		sets, decisions, numbers := depthFirst(b.sets[player], int(b.sequences[player])+1)
		tree, err := efg.NewTreeplex(decisions, 1)
		if err != nil {
			return nil, err
		}
		g.Players[player] = efg.Player{Tree: tree, Weights: []float64{1}}
		renumbered[player] = numbers
		naming.Go(func() { g.InfoSets[player], g.Players[player].Keys = name(tree, sets) })
	}
	for i := range g.Leaves {
		last := &g.Leaves[i].Sequences
		*last = [2]int32{renumbered[0][last[0]], renumbered[1][last[1]]}
	}
	if err := setPayoff(g, b.inherited, blur, [2]int{len(renumbered[0]), len(renumbered[1])}); err != nil {
		return nil, err
	}
	return g, nil
}

// depthFirst orders a player's sets so that each is followed at once by all
// those below it. It returns them, their decisions and each sequence's new number.
func depthFirst(sets []set, sequences int) ([]*set, []efg.Decision, []int32) {
	below := vec.GroupBy(len(sets), sequences, func(i int) int32 { return sets[i].parent })
	ordered := make([]*set, 0, len(sets))
	decisions := make([]efg.Decision, 0, len(sets))
	renumbered := make([]int32, sequences)

	var stack []int32
	push := func(sets []int32) {
		for i := len(sets) - 1; i >= 0; i-- {
			stack = append(stack, sets[i])
		}
	}
	push(below.Of(0, 1))
	for first := int32(1); len(stack) > 0; {
		s := &sets[stack[len(stack)-1]]
		stack = stack[:len(stack)-1]
		actions := int32(len(s.Actions))
		ordered = append(ordered, s)
		decisions = append(decisions, efg.Decision{Parent: renumbered[s.parent], First: first, Actions: actions})
		for a := range actions {
			renumbered[s.first+a] = first + a
		}
		first += actions
		push(below.Of(s.first, s.first+actions))
	}
	return ordered, decisions, renumbered
}
