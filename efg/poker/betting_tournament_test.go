package poker_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

// tiedFlop has many ties, and all-ins that are settled on the turn.
func tiedFlop() pokertest.Case {
	return typedCase("QhJh2s", "AKo,AA,9s8s", "AKs,KQs,7c7d", 80, "a", "none")
}

func TestTournamentsAreProvedAsTheNaiveBestResponseFinds(t *testing.T) {
	cases := termCases()
	cases = cases[max(len(cases)-60, 0):]
	if !testing.Short() {
		cases = append(cases, tiedFlop())
	}
	for i, c := range cases {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			c = c.WithRandomTournament(uint64(i))
			tree := must(c.Tree())
			r := must(tree.Solve(t.Context(), poker.Settings{Iterations: 4, Threads: 1}))
			checkProof(t, c, r.Solution, r.Proof)
			target := 0.005 * must(poker.NewFamily(c.Spot, c.Betting)).PotWorth()
			if r := must(tree.Solve(t.Context(), poker.Settings{Target: target, Iterations: 20_000, Threads: 1})); !r.Converged {
				t.Errorf("%v, %+v: %+v after %d iterations", c, c.Betting.Tournament, r.Proof, r.Iterations)
			}
		})
	}
}

func TestEVsCountInPrizes(t *testing.T) {
	checkEVs(t, typedCase("QhJh2sTd", "AKo,AA,9s8s", "AKs,KQs,98s", 200, "50%,a", "a").WithRandomTournament(1))
}

// clairvoyance has oop bet 100 into 100 with the nuts or nothing, against a bluff-catcher.
func clairvoyance(tournament *poker.Tournament) *poker.Tree {
	c := typedCase("2c2d2h3c3d", "AA,QQ", "KK", 100, "a", "none")
	c.Spot.Pot = 100
	c.Betting.River.Bets[poker.IP] = poker.Sizes{}
	c.Betting.Tournament = tournament
	return must(c.Tree())
}

// playOf returns how often some hands take the last action at a line.
func playOf(s *poker.Solution, line, hands string) (p float64) {
	weights := must(poker.ParseRange(hands))
	_ = must(s.Select(poker.Selection{Line: line, Hands: &weights})).Walk(func(n *poker.Node) error {
		last := n.Probabilities[len(n.Actions)-1]
		p = floats.Sum(last) / float64(len(last))
		return nil
	})
	return p
}

// Each player bluffs or calls so as to make the other indifferent, which gives the closed forms.
func TestARiverForPrizesInClosedForm(t *testing.T) {
	for name, c := range map[string]struct {
		stacks, prizes                []float64
		bluffs, calls, value, valueIP float64
	}{
		"three left": {[]float64{100, 100, 100}, []float64{60, 30, 10}, 23.0 / 28, 15.0 / 38, 37.554825, 30.282738},
		"a bubble":   {[]float64{300, 100, 50, 50}, []float64{50, 30, 20}, 1, 0, 42.343434, 25.363636},
		"one prize":  {[]float64{100, 150, 50}, []float64{400}, 0.5, 0.5, 175, 175}, // a chip is worth 1
	} {
		tree := clairvoyance(&poker.Tournament{Stacks: c.stacks, Prizes: c.prizes})
		r := must(tree.Solve(t.Context(), poker.Settings{Target: 1e-4}))
		got := []float64{playOf(r.Solution, "r", "QQ"), playOf(r.Solution, "r:a", "KK"), r.Value, r.ValueIP}
		if want := []float64{c.bluffs, c.calls, c.value, c.valueIP}; !floats.EqualApprox(got, want, 1e-3) {
			t.Errorf("%s: got %v, want %v", name, got, want)
		}
	}
}

func TestThePotsWorthAndTheRiskPremium(t *testing.T) {
	// Giving up the pot is worth 175/6 and taking it 250/6. Losing an all-in is worth 10, and winning it 52.5.
	tournament := &poker.Tournament{Stacks: []float64{100, 100, 100}, Prizes: []float64{60, 30, 10}}
	want := (175.0/6-10)/42.5 - 1.0/3
	if got := clairvoyance(tournament).RiskPremiums(); !floats.EqualApprox(got[:], []float64{want, want}, 1e-12) {
		t.Errorf("the premiums are %v, want %v", got, want)
	}
	curve := []poker.Point{{Stack: 0, Equity: 10}, {Stack: 100, Equity: 175.0 / 6}, {Stack: 200, Equity: 250.0 / 6}, {Stack: 300, Equity: 52.5}}
	byCurves := clairvoyance(&poker.Tournament{Stacks: []float64{100, 100}, Curves: [2][]poker.Point{curve, curve}})
	if r := must(byCurves.Solve(t.Context(), poker.Settings{Target: 1e-4})); math.Abs(r.Value-37.554825) > 1e-3 {
		t.Errorf("by curves the value is %v", r.Value)
	}
}

func TestADraftAndItsLaterStreetsCountInPrizes(t *testing.T) {
	if testing.Short() {
		t.Skip("solves a flop three times")
	}
	c := typedCase("Qh7h2s", "AA,KQs,9s8s,77", "KQs,AJs,7c7d,TT", 160, "50%", "a").WithRandomTournament(3)
	tree, worth := must(c.Tree()), must(poker.NewFamily(c.Spot, c.Betting)).PotWorth()
	settings := poker.Settings{Target: 0.002 * worth}
	exact := must(tree.Solve(t.Context(), settings))
	draft := must(tree.Solve(t.Context(), poker.Settings{Target: settings.Target, Draft: poker.DefaultDraft}))
	if !draft.Converged || math.Abs(draft.Value-exact.Value) > 0.02*worth || math.Abs(draft.ValueIP-exact.ValueIP) > 0.02*worth {
		t.Errorf("the draft has %+v, and the exact solve %+v, in a pot worth %v", draft.Proof, exact.Proof, worth)
	}

	// The turn by itself has the same table of payoffs, from the bets that have been made on.
	const line = "r:b50%:c:3d"
	turn := must(exact.Solution.From(line))
	later := must(must(poker.NewFamily(&turn.Spot, turn.Betting)).Tree(turn.Stack)).Stakes()
	whole := tree.Stakes()
	got, want := later[len(later)-1].Payoffs[poker.IP], whole[len(whole)-1].Payoffs[poker.IP]
	if !floats.EqualApprox([]float64{got.Win, got.Tie, got.Loss}, []float64{want.Win, want.Tie, want.Loss}, 1e-11) {
		t.Errorf("an all-in from %s pays %+v, want %+v", line, got, want)
	}
}

func TestBadTournamentsAreRefused(t *testing.T) {
	three := []float64{100, 100, 100}
	for want, tournament := range map[string]poker.Tournament{
		"from 2 to":        {Stacks: []float64{100}, Prizes: []float64{1}},
		"must be positive": {Stacks: []float64{100, 100, 0}, Prizes: []float64{1}},
		"needs prizes":     {Stacks: three, Prizes: []float64{math.NaN()}},
		"place 2 pays":     {Stacks: three, Prizes: []float64{1, 2}},
		"1 bounties for 3": {Stacks: three, Prizes: []float64{1}, Bounties: []float64{1}},
		"worth nothing":    {Stacks: three, Prizes: []float64{5, 5, 5}},
		"the shorter":      {Stacks: []float64{100, 90}, Prizes: []float64{1}},
		"two points":       {Stacks: three, Curves: [2][]poker.Point{{{}}}},
	} {
		c := typedCase("2c2d2h3c3d", "AA", "KK", 100, "a", "none")
		c.Betting.Tournament = &tournament
		if _, err := c.Tree(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
