package rules

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/internal/seqform"
)

// A setIndex numbers a player's information sets from 0, in order of first visit.
type setIndex struct {
	index int32
	isNew bool
}

// A walker checks the nodes of a tree, in prefix order.
type walker struct {
	sets  [2]setTable
	path  []step
	nodes int // seen, or promised by an action
}

// A step is an inner node, and the action being followed from it.
type step struct {
	actions []string
	next    func(int) Node
	action  int
}

// walk calls visit for each node in prefix order, once the node is known to be valid.
func (g Game) walk(ctx context.Context, visit func(*Node, setIndex) error) error {
	const nodesPerPoll = 1 << 10
	w := walker{nodes: 1}
	n := g.Root
	for visited := 0; ; visited++ {
		if visited%nodesPerPoll == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		set, err := w.check(&n)
		if err == nil {
			err = visit(&n, set)
		}
		if err != nil {
			return fmt.Errorf("%s, %s: %w", cmp.Or(g.Title, "rules"), w.where(), err)
		}
		if n.kind != leaf {
			w.path = append(w.path, step{actions: n.actions, next: n.next})
		} else if !w.backUp() {
			return nil
		}
		last := &w.path[len(w.path)-1]
		n = last.next(last.action)
	}
}

// backUp turns the path to the next action not yet followed, if there is one.
func (w *walker) backUp() bool {
	for ; len(w.path) > 0; w.path = w.path[:len(w.path)-1] {
		last := &w.path[len(w.path)-1]
		if last.action++; last.action < len(last.actions) {
			return true
		}
	}
	return false
}

func (w *walker) check(n *Node) (setIndex, error) {
	var err error
	w.nodes += len(n.actions)
	switch {
	case n.kind == leaf:
		if math.IsNaN(n.payoff) || math.IsInf(n.payoff, 0) {
			err = fmt.Errorf("the payoff is %v", n.payoff)
		}
	case n.kind == 0:
		err = errors.New("the node was not made by Move, Chance or Leaf")
	case len(n.actions) == 0 || n.next == nil:
		err = errors.New("the node needs at least one action, and a function for what follows")
	case w.nodes > seqform.MaxNodes:
		err = fmt.Errorf("the game has more nodes than the limit of %d", seqform.MaxNodes)
	case len(w.path) == seqform.MaxDepth:
		err = fmt.Errorf("the game is deeper than the limit of %d", seqform.MaxDepth)
	case n.kind == chance:
		err = checkWeights(n)
	default:
		return w.infoSet(n)
	}
	return setIndex{}, err
}

func checkWeights(n *Node) error {
	if n.weights != nil && len(n.weights) != len(n.actions) {
		return fmt.Errorf("%d events have %d weights", len(n.actions), len(n.weights))
	}
	sum := 0.0
	for event, name := range n.actions {
		if !(n.weight(event) >= 0) {
			return fmt.Errorf("the event %q has a weight of %v", name, n.weight(event))
		}
		sum += n.weight(event)
	}
	if sum == 0 || math.IsInf(sum, 0) {
		return fmt.Errorf("the weights add up to %v", sum)
	}
	return nil
}

func (w *walker) infoSet(n *Node) (setIndex, error) {
	if n.player != 0 && n.player != 1 {
		return setIndex{}, fmt.Errorf("the player must be 0 or 1, not %d", n.player)
	}
	index, isNew := w.sets[n.player].find(n.infoSet, n.actions)
	earlier := w.sets[n.player].sets[index].Actions
	isSameSlice := len(earlier) == len(n.actions) && &earlier[0] == &n.actions[0]
	if !isSameSlice && !slices.Equal(earlier, n.actions) {
		return setIndex{}, fmt.Errorf("information set %q offers %q here, but %q elsewhere",
			n.infoSet, n.actions, earlier)
	}
	return setIndex{index, isNew}, nil
}

// where names the current node by the last actions that lead to it.
func (w *walker) where() string {
	const shown = 20
	if len(w.path) == 0 {
		return "at the root"
	}
	words := []string{"after"}
	if len(w.path) > shown {
		words = append(words, "...")
	}
	for _, s := range w.path[max(0, len(w.path)-shown):] {
		words = append(words, fmt.Sprintf("%q", s.actions[s.action]))
	}
	return strings.Join(words, " ")
}
