package poker

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Shift returns the node's Lock with an action taken more often, or less: a change of 0.1
// turns 35% of the hands that arrive into 45%. It also returns the change that it made,
// which is smaller if the frequency would pass 0 or 1.
//
// The weakest hands by equity are the first to fold or check more, and the strongest the first
// to call or bet more. A decrease begins at the other end. A fold then becomes a call, a check
// the smallest bet, a call a fold, and a bet a check or a call.
func (n *Node) Shift(action string, change float64) (lock Lock, made float64, err error) {
	t := n.walker.tree
	a, err := t.lines().findAction(&t.nodes[n.at.node], action)
	if err != nil {
		return lock, 0, err
	}
	lock, weights, equity := n.Lock(), n.Frequency(), n.Equity()
	total := floats.Sum(weights)
	switch {
	case !(change >= -1 && change <= 1):
		return lock, 0, errors.New("a frequency changes by at most 100%")
	case total == 0:
		return lock, 0, errors.New("no hand gets there, so it has no frequency to change")
	case len(n.Actions) == 1:
		return lock, 0, nil
	}
	order := indices(len(n.Hands))
	slices.SortStableFunc(order, func(x, y int) int { return cmp.Compare(equity[x], equity[y]) })
	if isPassive := n.Actions[a].Name == "f" || n.Actions[a].Name == "x"; isPassive != (change > 0) {
		slices.Reverse(order)
	}
	s := shifter{probabilities: lock.Probabilities, weights: weights, equity: equity, order: order}
	s.left = total * math.Abs(change)
	if change < 0 {
		s.move([]int{a}, n.heirOf(a))
		return lock, change + s.left/total, n.walker.err
	}
	// More calls come from the folds, and only then from the raises.
	actions := indices(len(n.Actions))
	s.move(actions[:a], a)
	s.move(actions[a+1:], a)
	return lock, change - s.left/total, n.walker.err
}

// indices returns 0 to n-1.
func indices(n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = i
	}
	return list
}

// heirOf returns the action that takes what another is played less.
func (n *Node) heirOf(action int) int {
	if action == 0 || action > 1 && n.Actions[1].Name == "c" { // a call comes first, or follows the fold
		return 1
	}
	return 0
}

// A shifter moves probability between actions, hand by hand, until no weight is left to move.
type shifter struct {
	probabilities   [][]float64
	weights, equity []float64
	order           []int
	left            float64
}

// move treats hands of equal equity alike, so that it keeps any symmetry of the suits.
func (s *shifter) move(from []int, to int) {
	const equal = 1e-9
	for order := s.order; len(order) > 0 && s.left > 0; {
		tied := 1
		for tied < len(order) && math.Abs(s.equity[order[tied]]-s.equity[order[0]]) < equal {
			tied++
		}
		movable := 0.0
		for _, h := range order[:tied] {
			for _, a := range from {
				movable += s.weights[h] * s.probabilities[a][h]
			}
		}
		for _, h := range order[:tied] {
			for _, a := range from {
				if movable > 0 {
					moved := s.probabilities[a][h] * min(s.left/movable, 1)
					s.probabilities[a][h] -= moved
					s.probabilities[to][h] += moved
				}
			}
		}
		order = order[tied:]
		s.left = max(s.left-movable, 0)
	}
}
