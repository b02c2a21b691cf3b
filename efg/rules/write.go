package rules

import (
	"context"
	"io"
	"math/big"

	"github.com/metanash/metanash/efg/internal/gambittext"
)

// Write streams the game as a .efg file for Gambit. Probabilities are written as
// fractions that add up to exactly 1, as Gambit demands.
func (g Game) Write(ctx context.Context, w io.Writer) error {
	out := efgWriter{Writer: gambittext.NewWriter(w), outcomes: map[float64]int{}}
	out.Word("EFG 2 R")
	out.Quoted(g.Title)
	out.List(playerNames[:])
	out.Quoted("")
	out.EndLine()
	err := g.walk(ctx, func(n *Node, set setIndex) error {
		switch n.kind {
		case leaf:
			out.leaf(n.payoff)
		case chance:
			out.chance(n)
		case move:
			out.move(n, set)
		}
		out.EndLine()
		return nil
	})
	if err != nil {
		return err
	}
	return out.Flush()
}

type efgWriter struct {
	*gambittext.Writer
	outcomes    map[float64]int // the number of each payoff's outcome
	chanceNodes int
}

func (w *efgWriter) leaf(payoff float64) {
	if w.outcomes[payoff] == 0 {
		w.outcomes[payoff] = len(w.outcomes) + 1
	}
	w.Word(`t ""`)
	w.Count(w.outcomes[payoff])
	w.Word(`"" {`)
	w.Word(gambittext.Format(payoff))
	w.Word(gambittext.Format(-payoff))
	w.Word("}")
}

func (w *efgWriter) move(n *Node, set setIndex) {
	w.Word(`p ""`)
	w.Count(n.player + 1)
	w.Count(int(set.index) + 1)
	w.Quoted(n.infoSet)
	w.List(n.actions)
	w.Count(0)
}

func (w *efgWriter) chance(n *Node) {
	w.chanceNodes++
	w.Word(`c ""`)
	w.Count(w.chanceNodes)
	w.Word(`"" {`)
	weights := make([]*big.Rat, len(n.actions))
	sum := new(big.Rat)
	for event := range weights {
		weights[event] = gambittext.Rat(gambittext.Format(n.weight(event)))
		sum.Add(sum, weights[event])
	}
	for event, name := range n.actions {
		w.Quoted(name)
		w.Word(weights[event].Quo(weights[event], sum).RatString())
	}
	w.Word("} 0")
}
