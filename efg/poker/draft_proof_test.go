package poker_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

// lockedTo returns the case with one player's flop locked to a solution's, through the public locks.
func lockedTo(c pokertest.Case, flop *poker.Solution, player int) pokertest.Case {
	c.Locks = slices.Clone(c.Locks)
	err := must(flop.Select(poker.Selection{Cards: 3})).Walk(func(n *poker.Node) error {
		if n.Player == player {
			c.Locks = append(c.Locks, n.Lock())
		}
		return nil
	})
	if err != nil {
		panic(err)
	}
	return c
}

// A flop of few iterations loses much, which the proof must show. The references are two cold solves with locks.
func TestProveFlopBracketsTheValuesOfTheTwoLockedGames(t *testing.T) {
	t.Parallel()
	const target = 0.1
	plain, constrained := smallFlop(), smallFlop()
	constrained.Betting.Tremble = 0.01
	constrained.Locks = []poker.Lock{must(poker.ParseLock("r/AsAh=x"))}
	cases := []pokertest.Case{plain, constrained}
	if testing.Short() {
		cases = cases[:1]
	}
	for _, c := range cases {
		tree := must(c.Tree())
		flop := must(open(tree, saved(solveDraft(t, c, poker.Settings{Iterations: 3}).Solution, 3)))
		proof := must(tree.ProveFlop(t.Context(), flop, poker.Settings{Target: target}))
		var locked [2]poker.Result
		for player := range locked {
			locked[player] = must(must(lockedTo(c, flop, player).Tree()).Solve(t.Context(), poker.Settings{Target: target}))
		}
		oop, ip := locked[poker.OOP], locked[poker.IP]
		short := poker.Settings{Iterations: 3, Start: []*poker.Solution{flop}}
		want := must(must(lockedTo(c, flop, poker.OOP).Tree()).Solve(t.Context(), short))
		if got := must(tree.ProveFlop(t.Context(), flop, short)); math.Abs(got.Lower-want.Lower) > 1e-3 {
			t.Errorf("three iterations prove %v from below, and the locked solve %v", got.Lower, want.Lower)
		}
		isTrue := proof.Lower <= oop.Upper && proof.Upper >= ip.Lower
		isTight := proof.Lower >= oop.Lower-2*target && proof.Upper <= ip.Upper+2*target
		isCentred := math.Abs(proof.Value-(oop.Value+ip.Value)/2) < 2*target && proof.ValueIP == -proof.Value
		if !isTrue || !isTight || !isCentred || ip.Lower-oop.Upper < 10*target {
			t.Errorf("got %+v; with oop locked %+v, and with ip %+v", proof, oop.Bracket, ip.Bracket)
		}
	}
}

// A rake of next to nothing must prove what no rake does, and a real one must come out of the two EVs.
func TestProveFlopWithRake(t *testing.T) {
	if testing.Short() {
		t.Skip("solves a whole flop several times")
	}
	t.Parallel()
	prove := func(rake string) poker.Proof {
		c := smallFlop()
		c.Betting.Rake = poker.Rake{Share: must(poker.ParsePercent(rake)), Cap: 3}
		flop := solveDraft(t, c, poker.Settings{Iterations: 3}).Solution
		return must(must(c.Tree()).ProveFlop(t.Context(), flop, poker.Settings{Target: 0.1}))
	}
	none, tiny, capped := prove("0"), prove("0.0001"), prove("5")
	if !math.IsNaN(tiny.Lower) || math.Abs(tiny.Gap()-none.Gap()) > 0.2 || math.Abs(tiny.Value+tiny.Gains[0]-none.Upper) > 0.2 {
		t.Errorf("without rake %+v, and with next to none %+v", none, tiny)
	}
	if math.Abs(capped.Value+capped.ValueIP+3) > 1e-9 || min(capped.Gains[0], capped.Gains[1]) < 0 {
		t.Errorf("with a rake of 3 from every pot: %+v", capped)
	}
}

func TestWhatProveFlopRefuses(t *testing.T) {
	tree, settings := must(smallFlop().Tree()), poker.Settings{Iterations: 1, Threads: 1}
	flop := solveDraft(t, smallFlop(), settings).Solution
	for name, other := range map[string]pokertest.Case{"a turn": smallTurn(120), "another game": deepFlop("Qh7h2s")} {
		if _, err := must(other.Tree()).ProveFlop(t.Context(), flop, settings); err == nil {
			t.Errorf("%s took the flop", name)
		}
	}
	ctx, stop := context.WithCancel(t.Context())
	stop()
	if _, err := tree.ProveFlop(ctx, flop, settings); !errors.Is(err, context.Canceled) {
		t.Errorf("after its context ended: %v", err)
	}
	settings.MaxMemory = must(tree.ProveFlopMemory(flop, settings)) - 1
	if _, err := tree.ProveFlop(t.Context(), flop, settings); !errors.Is(err, poker.ErrTooLarge) {
		t.Errorf("with too little memory: %v", err)
	}
}
