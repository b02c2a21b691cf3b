package model

import (
	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/study/record"
)

// Opening returns how the first decision is played. In a general game that is the first
// player's first information set.
func (g *Game) Opening(s Strategy) (actions []record.Frequency) {
	if s.Boards != nil {
		// It is in memory, so nothing here can fail.
		first, _ := s.Boards.Select(poker.Selection{Line: "r"})
		_ = first.Walk(func(n *poker.Node) error {
			weights := n.Frequency()
			for a, action := range n.Actions {
				share := floats.Dot(weights, n.Probabilities[a]) / floats.Sum(weights)
				actions = append(actions, record.Frequency{Action: action.Name, Size: action.Size, Frequency: share})
			}
			return nil
		})
		return actions
	}
	if s.Vectors[0] == nil || len(g.Players[0].Tree.Decisions()) == 0 {
		return nil
	}
	if g.Poker != nil {
		for _, action := range g.Poker.FirstActions() {
			actions = append(actions, record.Frequency{Action: action.Name, Size: action.Size})
		}
	} else {
		for _, action := range g.General.InfoSets[0][0].Actions {
			actions = append(actions, record.Frequency{Action: action})
		}
	}
	player, total := &g.Players[0], 0.0
	for lane, weight := range player.Weights {
		if player.Overlap != nil {
			weight *= player.Overlap[lane]
		}
		first, step := player.Tree.Index(1, lane), player.Tree.Index(1, 0)
		for a := range actions {
			actions[a].Frequency += weight * s.Vectors[0][first+a*step]
		}
		total += weight
	}
	for a := range actions {
		actions[a].Frequency /= total
	}
	return actions
}
