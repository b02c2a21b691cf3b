package model

import (
	"encoding/hex"

	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/internal/system/digest"
)

// An Identity names a game by its content, whatever its name and however it was spelled. It alone
// decides whether a file, a checkpoint or a task of a folder is of a game.
type Identity string

// Identity returns the game's. For poker it covers what poker.Tree.Digest does. For a general game it
// covers the information sets, their labels, the chances, the payoffs and the tremble, but no title or comment.
func (g *Game) Identity() Identity {
	var sum digest.Sum
	if g.Poker != nil {
		sum = g.Poker.Digest()
	} else {
		sum = g.Model.generalDigest()
	}
	return Identity(hex.EncodeToString(sum[:len(sum)/2]))
}

func digestOfGeneral(game *labeled.Game, tremble float64) digest.Sum {
	w := digest.New()
	for player, sets := range game.InfoSets {
		w.Word(uint64(len(sets)))
		for i, decision := range game.Players[player].Tree.Decisions() {
			w.Word(uint64(decision.Parent)<<32 | uint64(decision.Actions))
			w.Text(sets[i].Label)
			for _, action := range sets[i].Actions {
				w.Text(action)
			}
		}
	}
	w.Exact(game.Sum)
	w.Exact(tremble)
	for _, leaf := range game.Leaves {
		w.Word(uint64(leaf.Sequences[0])<<32 | uint64(leaf.Sequences[1]))
		w.Exact(leaf.Chance)
		w.Exact(leaf.Payoff)
	}
	return w.Sum()
}
