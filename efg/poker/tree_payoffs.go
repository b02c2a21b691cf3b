package poker

import (
	"cmp"
	"slices"
)

// Payoffs is what a player gets from each way in which a hand can end. A fold is a win for one player and a loss
// for the other. In chips, each player counts as having put in half of the first pot.
type Payoffs struct {
	Win  float64 `json:"win"`
	Tie  float64 `json:"tie"`
	Loss float64 `json:"loss"`
}

// payoffs returns a player's at a node. A bet that is not called goes back.
func (t *Tree) payoffs(n *node, player int) Payoffs {
	if t.prizes == nil {
		rake := t.rake(n)
		return Payoffs{Win: t.invested(n, 1-player) - rake, Tie: -rake / 2, Loss: -t.invested(n, player)}
	}
	p := t.prizesAfter(n.put[player])[player]
	p.Win = t.prizesAfter(n.put[1-player])[player].Win
	return p
}

// prizesAfter returns both players' payoffs once each has bet some chips.
func (t *Tree) prizesAfter(chips int64) [2]Payoffs {
	if chips == t.built {
		return t.prizes.at(t.prizes.EffectiveStack()) // which leaves exactly nothing
	}
	return t.prizes.at(t.amount(chips))
}

// payoff is what the player wins at a fold, or wins with the better hand at a
// showdown.
func (t *Tree) payoff(n *node, player int) float64 {
	if n.event == Fold && int(n.player) == player {
		return t.payoffs(n, player).Loss
	}
	return t.payoffs(n, player).Win
}

// tieBonus is how much more a tie is worth than the mean of a win and a loss.
func (t *Tree) tieBonus(p Payoffs) float64 {
	if t.prizes == nil {
		return 0
	}
	return p.Tie - (p.Win+p.Loss)/2
}

// baseline is the payoff that a solve counts as 0, which keeps its numbers as small as the pot.
func (t *Tree) baseline(player int) float64 {
	if t.prizes == nil {
		return 0
	}
	start := t.prizes.at(0)[player]
	return (start.Win + start.Loss) / 2
}

// potWorth returns what is at stake at a node for a player, in the unit of the payoffs, before any rake.
func (t *Tree) potWorth(n *node, player int) float64 {
	if t.prizes == nil {
		return t.pot(n)
	}
	p := t.payoffs(n, player)
	return p.Win - p.Loss
}

// isGeneralSum reports that some of the payoffs go to the house, or to players who sit the hand out.
func (t *Tree) isGeneralSum() bool { return t.isRaked() || t.prizes != nil }

// A Stake is the payoffs of both players once each has put an amount into the pot.
type Stake struct {
	Invested float64    `json:"invested"` // with half of the first pot
	Payoffs  [2]Payoffs `json:"payoffs"`
}

// Stakes returns the table of the tree's payoffs: a row for each amount that a player can have in the pot, ascending.
func (t *Tree) Stakes() (stakes []Stake) {
	isListed := map[int64]bool{}
	for i := range t.nodes {
		for _, chips := range t.nodes[i].put {
			if isListed[chips] {
				continue
			}
			isListed[chips] = true
			n := &node{put: [2]int64{chips, chips}}
			payoffs := [2]Payoffs{t.payoffs(n, OOP), t.payoffs(n, IP)}
			stakes = append(stakes, Stake{Invested: t.invested(n, OOP), Payoffs: payoffs})
		}
	}
	slices.SortFunc(stakes, func(a, b Stake) int { return cmp.Compare(a.Invested, b.Invested) })
	return stakes
}

// FoldEV returns what the player would get by giving up at the node. In chips it is -Invested[Player].
func (n *Node) FoldEV() float64 {
	t := n.walker.tree
	return t.payoffs(&t.nodes[n.at.node], n.Player).Loss
}

// PotWorth returns Pot in the unit of the EVs: in a tournament, what winning it would give the player over FoldEV.
func (n *Node) PotWorth() float64 {
	t := n.walker.tree
	return t.potWorth(&t.nodes[n.at.node], n.Player)
}

// InPrizes reports that the EVs are equities in a tournament, and not chips.
func (n *Node) InPrizes() bool { return n.walker.tree.prizes != nil }
