package poker_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

// A part's tree is built anew from its betting. The reference is the whole game's tree at that line: the same
// decisions, pots and locked play.
func TestAGameFromALineIsThatPartOfTheWhole(t *testing.T) {
	compared := 0
	for seed := range uint64(60) {
		c := pokertest.RandomCase(seed, pokertest.Limits{Cards: 4, Hands: 8, Nodes: 3000}).WithRandomTerms(seed)
		c.Betting.SizedAt = 0
		tree, err := c.Tree()
		if err != nil {
			continue // its lines name the bets of the scaled tree
		}
		whole := must(tree.Solve(t.Context(), poker.Settings{Iterations: 2})).Solution
		var starts []string
		for line := range decisionsOf(t, whole, poker.Selection{}, "") {
			if _, err := poker.ParseBoard(line[strings.LastIndex(line, ":")+1:]); err == nil {
				starts = append(starts, line)
			}
		}
		slices.Sort(starts)
		for range min(len(starts), 4) {
			start := starts[rand.New(rand.NewPCG(seed, uint64(compared))).IntN(len(starts))]
			endgame, err := whole.From(start)
			if err != nil {
				continue // no hand gets there
			}
			part := pokertest.Case{Spot: &endgame.Spot, Betting: endgame.Betting, Stack: endgame.Stack, Locks: endgame.Locks}
			partTree, err := part.Tree()
			if err != nil && strings.Contains(err.Error(), "no way to a showdown") {
				continue
			}
			solved := must(must(partTree, err).Solve(t.Context(), poker.Settings{Iterations: 2})).Solution
			got, want := decisionsOf(t, solved, poker.Selection{}, "r"), decisionsOf(t, whole, poker.Selection{Line: start, Cards: 5}, start)
			if len(got) != len(want) {
				t.Fatalf("seed %d, from %s: %d decisions, want %d", seed, start, len(got), len(want))
			}
			for line, d := range got {
				if w := want[line]; d.actions != w.actions || d.pot != w.pot || !d.isLockedAs(w) {
					t.Fatalf("seed %d, from %s, at %s: got %+v, want %+v", seed, start, line, d, w)
				}
			}
			compared++
		}
	}
	if compared < 50 {
		t.Errorf("only %d parts were compared", compared)
	}
}

type seenDecision struct {
	actions string
	pot     float64
	locked  map[poker.Hand][]float64 // nil for a hand that is free
}

func (d seenDecision) isLockedAs(whole seenDecision) bool {
	for hand, mix := range d.locked {
		if !floats.EqualApprox(mix, whole.locked[hand], 1e-12) {
			return false
		}
	}
	return true
}

// decisionsOf returns the selected decisions by their lines, less a prefix.
func decisionsOf(t *testing.T, s *poker.Solution, part poker.Selection, prefix string) map[string]seenDecision {
	seen := map[string]seenDecision{}
	err := must(s.Select(part)).Walk(func(n *poker.Node) error {
		d := seenDecision{pot: n.Pot(), locked: map[poker.Hand][]float64{}}
		for a, action := range n.Actions {
			d.actions += action.Name + " "
			for h, hand := range n.Hands {
				mix := d.locked[hand]
				if n.Locked != nil && n.Locked[h] {
					mix = append(mix, n.Probabilities[a][h])
				}
				d.locked[hand] = mix
			}
		}
		seen[strings.TrimPrefix(n.Line, prefix)] = d
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return seen
}

// Of the turn's aces and queens, only the aces may bet. So the river after two checks has queens against kings
// and is worth -50, unless a queen comes.
func TestAGameFromALineHasTheRangesThatArrive(t *testing.T) {
	c := pokertest.Case{
		Spot:    &poker.Spot{Board: must(poker.ParseBoard("2c2d7h3c")), Pot: 100},
		Betting: must(poker.NewBetting("50%", "none")), Stack: 200,
		Locks: []poker.Lock{must(poker.ParseLock("r/AA=b50")), must(poker.ParseLock("r/QQ=x")), must(poker.ParseLock("r:x=x"))},
	}
	c.Locks = append(c.Locks, must(poker.ParseLock("r:b50=c")))
	c.Spot.Ranges = [2]poker.Range{must(poker.ParseRange("AA,QQ")), must(poker.ParseRange("KK"))}
	whole := must(must(c.Tree()).Solve(t.Context(), poker.Settings{Iterations: 20})).Solution
	for line, want := range map[string]float64{"check check 8s": -50, "r:x:x:Qs": 50, "bet50% call 8s": 100} {
		e := must(whole.From(line))
		r := must(must(pokertest.Case{Spot: &e.Spot, Betting: e.Betting, Stack: e.Stack}.Tree()).Solve(t.Context(), poker.Settings{Target: 0.001}))
		if math.Abs(r.Value-want) > 0.01 {
			t.Errorf("from %s the value is %g, want %g", line, r.Value, want)
		}
	}
	for _, line := range []string{"r", "r:x:x", "r:x:x:*", "r:x:x:8s:x", "r:x:b50:c:8s"} {
		if _, err := whole.From(line); err == nil {
			t.Errorf("there is a game from %s", line)
		}
	}
}

func TestNearestReplacesTheBetsThatATreeLacks(t *testing.T) {
	tree := must(pokertest.Case{Spot: must(poker.Builtin("turn")), Betting: must(poker.NewBetting("33%,100%", "3x")), Stack: 100_000}.Tree())
	for line, want := range map[string]string{
		"check bet100% call": "r:x:100%:c", "check bet55% raise2x": "r:x:33%:3x", "bet60% call 2d allin": "r:100%:c:2d:100%",
	} {
		got, isExact, err := tree.Nearest(line)
		if err != nil || got != want || isExact != strings.Contains(line, "100%") {
			t.Errorf("%s gives %s, %v and %v, want %s", line, got, isExact, err, want)
		}
	}
}
