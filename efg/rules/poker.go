package rules

import (
	"cmp"
	"slices"

	"github.com/metanash/metanash/efg/internal/seqform"
)

var (
	checkOrBet    = []string{"check", "bet"}
	foldOrCall    = []string{"fold", "call"}
	foldCallRaise = []string{"fold", "call", "raise"}
)

// A round is a round of limit betting, which player 0 opens.
type round struct {
	cards  [2]string // what each player has seen
	size   float64   // of a bet or a raise
	raises int       // the most bets and raises
	then   func(history string, invested float64) Node
}

// open starts the round. invested is what each player has put in. A history has a
// letter for each action: x for a check, b for a bet or raise, c for a call.
func (r *round) open(history string, invested float64) Node {
	return Move(0, r.cards[0]+":"+history, checkOrBet, func(action int) Node {
		if action == 1 {
			return r.facing(1, history+"b", invested, 1)
		}
		return Move(1, r.cards[1]+":"+history+"x", checkOrBet, func(action int) Node {
			if action == 1 {
				return r.facing(0, history+"xb", invested, 1)
			}
			return r.then(history+"xx", invested)
		})
	})
}

// facing lets a player answer a bet or a raise. invested is what that player has
// put in.
func (r *round) facing(player int, history string, invested float64, raises int) Node {
	actions := foldCallRaise
	if raises == r.raises {
		actions = foldOrCall
	}
	return Move(player, r.cards[player]+":"+history, actions, func(action int) Node {
		switch action {
		case 0:
			return wins(1-player, invested)
		case 1:
			return r.then(history+"c", invested+r.size)
		}
		return r.facing(1-player, history+"b", invested+r.size, raises+1)
	})
}

// roundNodes counts a round's decisions and folds, and its ways to go on.
func roundNodes(raises int) (inside, exits float64) {
	return float64(2 + 4*raises), float64(1 + 2*raises)
}

// showdown lets the stronger hand win what the other has put in.
func showdown(first, second int) func(string, float64) Node {
	return func(_ string, invested float64) Node { return Leaf(invested * float64(cmp.Compare(first, second))) }
}

// kuhn is Kuhn poker: an ante of 1, one card each and at most one bet of 1.
type kuhn struct{ cards int }

func (k kuhn) nodes() float64 {
	n := float64(k.cards)
	inside, exits := roundNodes(1)
	return 1 + n + n*(n-1)*(inside+exits)
}

func (k kuhn) root() Node {
	names := seqform.Numerals(k.cards)
	return Chance(names, nil, func(first int) Node {
		return Chance(slices.Concat(names[:first], names[first+1:]), nil, func(second int) Node {
			if second >= first {
				second++
			}
			r := round{cards: [2]string{names[first], names[second]}, size: 1, raises: 1, then: showdown(first, second)}
			return r.open("", 1)
		})
	})
}

// leduc is Leduc hold'em: an ante of 1, one card each, a round with bets of 2,
// a shared card, and a round with bets of 4. A pair wins, or else the higher
// card. Suits never matter, so only ranks are dealt.
type leduc struct{ ranks, suits, raises int }

func (l leduc) nodes() float64 {
	n := float64(l.ranks)
	deals := n * n * n
	if l.suits == 2 {
		deals -= n // no rank comes three times
	}
	inside, exits := roundNodes(l.raises)
	return 1 + n + n*n*(inside+exits) + deals*exits*(inside+exits)
}

func (l leduc) root() Node {
	names := seqform.Numerals(l.ranks)
	return l.draw(names, nil, func(first int) Node {
		return l.draw(names, []int{first}, func(second int) Node {
			r := round{cards: [2]string{names[first], names[second]}, size: 2, raises: l.raises}
			r.then = func(history string, invested float64) Node {
				return l.draw(names, []int{first, second}, func(board int) Node {
					shared := "+" + names[board]
					last := round{cards: [2]string{names[first] + shared, names[second] + shared}, size: 4, raises: l.raises}
					last.then = showdown(l.strength(first, board), l.strength(second, board))
					return last.open(history+"/", invested)
				})
			}
			return r.open("", 1)
		})
	})
}

// draw deals a rank from the deck that lacks the cards dealt.
func (l leduc) draw(names []string, dealt []int, then func(rank int) Node) Node {
	ranks, events, weights := make([]int, 0, l.ranks), make([]string, 0, l.ranks), make([]float64, 0, l.ranks)
	for rank, name := range names {
		left := l.suits
		for _, card := range dealt {
			if card == rank {
				left--
			}
		}
		if left > 0 {
			ranks = append(ranks, rank)
			events = append(events, name)
			weights = append(weights, float64(left))
		}
	}
	return Chance(events, weights, func(event int) Node { return then(ranks[event]) })
}

func (l leduc) strength(card, board int) int {
	if card == board {
		return l.ranks
	}
	return card
}
