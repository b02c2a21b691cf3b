package poker_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

// randomProfile leaves many actions untaken, and treats like suits differently.
func randomProfile(game *efg.Game, seed uint64) (profile efg.Profile) {
	r := rand.New(rand.NewPCG(seed, 0))
	for p, player := range game.Players {
		weights := make([]float64, player.Tree.Len())
		for i := range weights {
			weights[i] = max(r.Float64()-0.3, 0)
		}
		profile[p] = must(player.Tree.Realize(weights))
	}
	return profile
}

// A trial is a game with a random strategy.
type trial struct {
	pokertest.Case
	tree     *poker.Tree
	game     *efg.Game
	bracket  efg.Bracket
	solution *poker.Solution
}

// near compares chips, relative to the most that can change hands.
func (tr trial) near(a, b float64) bool {
	return math.Abs(a-b) <= 1e-9*float64(tr.Spot.Pot+tr.Stack) || math.IsNaN(a) && math.IsNaN(b)
}

func (tr trial) wantBracket(t *testing.T, value, lower, upper float64) {
	t.Helper()
	if b := tr.bracket; !tr.near(b.Value, value) || !tr.near(b.Lower, lower) || !tr.near(b.Upper, upper) {
		t.Errorf("%v: the game gives %+v, against {%v %v %v}", tr.Case, b, value, lower, upper)
	}
}

// mergeable has boards whose suits have 2, 6, 4, 24 and 2 symmetries, the last
// with ranges that spoil the others.
func mergeable() (cases []pokertest.Case) {
	for _, c := range [][3]string{
		{"Ks9s5h2h", "AKs,99:0.5,76s", "KK,AKs:0.3,87s"}, {"Ks9s5s2s", "AK,99:0.5", "AA,Q9s:0.3"},
		{"KsKh5d5c", "AA,65s", "AKs,55,A5s"}, {"9s9h9d9c", "AA,KQs", "KK,AQs"}, {"Ks9s5s2s", "AhKh,QQ", "AA,JTs"},
	} {
		cases = append(cases, pokertest.Case{Spot: typedSpot(c[0], 101, c[1], c[2]), Betting: must(poker.NewBetting("50%", "a")), Stack: 300})
	}
	return cases
}

func forTrials(t *testing.T, rivers, turns uint64, check func(*testing.T, trial)) {
	cases := mergeable()
	for seed := range rivers {
		cases = append(cases, pokertest.RandomCase(seed, pokertest.Limits{Cards: 5, Hands: 40, Nodes: 60}))
	}
	for seed := range turns {
		cases = append(cases, pokertest.RandomCase(seed, pokertest.Limits{Cards: 4, Hands: 18, Nodes: 900}))
	}
	for i, c := range cases {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			tree := must(c.Tree())
			game := must(tree.Game(poker.Kron))
			profile := randomProfile(game, uint64(i))
			check(t, trial{c, tree, game, must(game.Evaluate(profile)), must(tree.Solution(game, profile))})
		})
	}
}

func TestBracketMatchesNaiveBestResponse(t *testing.T) {
	forTrials(t, 200, 6, func(t *testing.T, tr trial) {
		strategy := must(pokertest.Collect(tr.solution))
		naive, err := pokertest.Evaluate(tr.Case, strategy)
		if err != nil {
			t.Fatalf("%v: %v", tr.Case, err)
		}
		tr.wantBracket(t, naive.Value, naive.Lower, naive.Upper)

		counted := tr.tree.Size()
		counted.Nodes, counted.Decisions, counted.Sequences = 0, [2]int64{}, [2]int64{1, 1}
		must(0, tr.solution.Walk(func(n *poker.Node) error {
			counted.Nodes++
			counted.Decisions[n.Player] += int64(len(n.Hands))
			counted.Sequences[n.Player] += int64(len(n.Hands) * len(n.Actions))
			return nil
		}))
		for p, player := range tr.game.Players {
			counted.Lanes[p], counted.Entries[p] = player.Tree.Lanes(), int64(player.Tree.Len())
		}
		if counted != tr.tree.Size() {
			t.Errorf("Size gives %+v, and counting %+v", tr.tree.Size(), counted)
		}
	})
}

// The strategy goes through its CSV, which expands merged suits.
func TestUnmergedGameAgreesOnEveryEngine(t *testing.T) {
	forTrials(t, 20, 3, func(t *testing.T, tr trial) {
		var text strings.Builder
		must(0, tr.solution.WriteCSV(&text, poker.StrategyOnly))
		tree := must(must(poker.NewFamily(tr.Spot, tr.Betting)).Unmerged().Tree(tr.Stack))
		profile := must(tree.ReadCSV(strings.NewReader(text.String()), "f"))
		for _, name := range []string{"kron", "kron-a", "csr"} {
			b := must(must(tree.Game(must(poker.ParseEngine(name)))).Evaluate(profile))
			tr.wantBracket(t, b.Value, b.Lower, b.Upper)
		}
		if got, want := tr.tree.Nonzeros(), must(tree.Factors()).Nonzeros(); got != want {
			t.Errorf("%v: %d nonzeros, but kron counts %d", tr.Case, got, want)
		}
	})
}

func TestLikeSuitsMerge(t *testing.T) {
	// The orbits of the first range, counted by hand.
	for i, want := range []int{7, 4, 4, 2, 5} {
		if got := must(mergeable()[i].Tree()).Size().Lanes[poker.OOP]; got != want {
			t.Errorf("case %d has %d lanes, want %d", i, got, want)
		}
	}
}

func TestValuesMatchNaiveLoops(t *testing.T) {
	forTrials(t, 60, 3, func(t *testing.T, tr trial) {
		findings := must(pokertest.Analyze(tr.Case, must(pokertest.Collect(tr.solution))))
		var value, ended float64
		visits := 0
		must(0, tr.solution.Walk(func(n *poker.Node) error {
			frequency := n.Frequency()
			for a, action := range n.Actions {
				for i := range n.Hands {
					if action.Next == poker.Fold || action.Next == poker.Showdown {
						ended += frequency[i] * n.Probabilities[a][i]
					}
				}
			}
			if visits++; visits%5 == 2 {
				return nil // values must not depend on which were asked for before
			}
			equity, ev := n.Equity(), n.EV()
			for i, h := range n.Hands {
				got, want := pokertest.Finding{Equity: equity[i]}, findings[n.Line][h]
				for a := range ev {
					got.EV = append(got.EV, ev[a][i])
					if n.Line == "r" && frequency[i] > 0 {
						value += frequency[i] * n.Probabilities[a][i] * ev[a][i]
					}
				}
				pot := float64(tr.Spot.Pot + tr.Stack)
				if !slices.EqualFunc(got.EV, want.EV, tr.near) || !tr.near(pot*got.Equity, pot*want.Equity) {
					t.Fatalf("%v: %v at %s has %+v, want %+v", tr.Case, h, n.Line, got, want)
				}
			}
			return nil
		}))
		if !tr.near(value, tr.bracket.Value) || math.Abs(ended-1) > 1e-9 {
			t.Errorf("the first EVs average %v, want %v; the ends have the chance %v, want 1", value, tr.bracket.Value, ended)
		}
	})
}

func TestEveryHandOfPositiveWeightIsKept(t *testing.T) {
	spot := typedSpot(turn, 100, "QQ:0.5", "KhQh:1.0,AsAh:0.001,2s2h:1e-300")
	spot.Ranges[poker.IP][must(poker.ParseHand("KhQh")).Index()] = 1e300
	tree := defaultTree(spot)
	shown := map[string]string{}
	must(0, uniform(tree).Walk(func(n *poker.Node) error {
		shown[n.Line] = fmt.Sprint(n.Hands, n.Reach)
		return nil
	}))
	for line, want := range map[string]string{
		"r":        "[QhQd QhQc QdQc] [0.5 0.5 0.5]",
		"r:x":      "[AsAh KhQh 2s2h] [0.001 1e+300 1e-300]",
		"r:x:x:Qd": "[QhQc] [0.125]",
	} {
		if shown[line] != want {
			t.Errorf("%s: got %s, want %s", line, shown[line], want)
		}
	}
	if weights := must(tree.Game(poker.Kron)).Players[poker.IP].Weights; !(slices.Min(weights) > 0) || slices.Max(weights) != 1 {
		t.Errorf("the lanes weigh %v", weights)
	}
}

func TestUnreachedDecisionsPlayABestResponse(t *testing.T) {
	tree := must(must(poker.NewFamily(typedSpot(river, 100, "AsAh", "KsKh"), must(poker.NewBetting("a", "")))).Tree(50))
	// The aces always bet, so they never face a bet; but they should call one.
	const rows = "line,player,hand,action,probability\nr,oop,AsAh,b50,1\nr:b50,ip,KsKh,f,1\nr:x,ip,KsKh,b50,1\n"
	solution := must(tree.Solution(must(tree.Game(poker.Kron)), must(tree.ReadCSV(strings.NewReader(rows), "f"))))
	if got := must(pokertest.Collect(solution))["r:x:b50"].Hands[must(poker.ParseHand("AsAh"))]; !slices.Equal(got, []float64{0, 1}) {
		t.Errorf("the aces fold and call with %v", got)
	}
}

func TestLinesAndLanesNameTheEntries(t *testing.T) {
	family := must(poker.NewFamily(typedSpot(turn, 100, "AsAh,7s6s", "KsKh,Ts9s"), defaultBetting()))
	tree := must(family.Tree(300))
	game := must(tree.Game(poker.Kron))
	profile := randomProfile(game, 1)
	lines := [2][]string{tree.Lines(poker.OOP), tree.Lines(poker.IP)}
	must(0, must(tree.Solution(game, profile)).Walk(func(n *poker.Node) error {
		for i, h := range n.Hands {
			for a, action := range n.Actions {
				sequence := slices.Index(lines[n.Player], n.Line+":"+action.Name)
				got := profile[n.Player][game.Players[n.Player].Tree.Index(sequence, slices.Index(family.Lanes(n.Player), h))]
				if want := n.Reach[i] * n.Probabilities[a][i]; math.Abs(got-want) > 1e-12 {
					t.Fatalf("%v at %s:%s has %v, want %v", h, n.Line, action.Name, got, want)
				}
			}
		}
		return nil
	}))
}

func TestSuitsOfUnlikeWeightsStayApart(t *testing.T) {
	for oop, want := range map[string]int{"AKs": 3, "AdKd:0.5,AKs": 4} {
		if got := len(must(poker.NewFamily(typedSpot("Qs9s5h2h", 100, oop, "77"), defaultBetting())).Lanes(poker.OOP)); got != want {
			t.Errorf("%s has %d lanes, want %d", oop, got, want)
		}
	}
}
