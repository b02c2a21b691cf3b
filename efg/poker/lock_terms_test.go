package poker_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/cfr"
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

// termCases returns seeded random games with rake, trembles, locks, and added and removed lines.
func termCases() (cases []pokertest.Case) {
	flops, others := uint64(6), uint64(150)
	if testing.Short() {
		flops, others = 0, 12
	}
	for seed := range flops {
		cases = append(cases, typedCase("Qh7h2s", "AA,9s8s", "KQs,7c7d", 80, "50%", "none").WithRandomTerms(seed))
	}
	for seed := range others {
		cases = append(cases, pokertest.RandomCase(seed, pokertest.Limits{Cards: 4 + int(seed%2), Hands: 20, Nodes: 1000}).WithRandomTerms(seed))
	}
	return cases
}

// checkProof compares a proof with the best responses of pokertest, which also checks that the
// strategy keeps to the locks and the trembles.
func checkProof(t *testing.T, c pokertest.Case, solution *poker.Solution, got poker.Proof) {
	t.Helper()
	want, err := pokertest.Evaluate(c, must(pokertest.Collect(solution)))
	if err != nil {
		t.Fatalf("%v: %v", c, err)
	}
	size, isGeneralSum := float64(c.Spot.Pot+c.Stack), c.Betting.Rake != poker.Rake{}
	if tournament := c.Betting.Tournament; tournament != nil {
		size, isGeneralSum = tournament.Prizes[0]+floats.Sum(tournament.Bounties), true
	}
	isRight := math.Abs(got.Value-want.Value) < 1e-11*size && math.Abs(got.ValueIP-want.ValueIP) < 1e-11*size && math.IsNaN(got.Lower) == isGeneralSum
	for p, gain := range []float64{want.Upper - want.Value, -want.Lower - want.ValueIP} {
		isRight = isRight && got.Gains[p] > gain-1e-11*size && got.Gains[p] < gain+1e-7*size
	}
	if !isRight {
		t.Errorf("%v, locks %v: got %+v, and the naive best response %+v", c, c.Locks, got, want)
	}
}

func TestTermsAreProvedAsTheNaiveBestResponseFinds(t *testing.T) {
	for i, c := range termCases() {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			tree := must(c.Tree())
			r := must(tree.Solve(t.Context(), poker.Settings{Iterations: 4, Threads: 1}))
			checkProof(t, c, r.Solution, r.Proof)
			if again := must(must(open(tree, saved(r.Solution, 5))).Evaluate(t.Context(), 1)); again.Gains != r.Gains {
				t.Errorf("it proves %+v, and from its file %+v", r.Proof, again)
			}
			if len(c.Spot.Board) == 3 {
				return
			}
			if r := must(tree.Solve(t.Context(), poker.Settings{Target: 0.005 * float64(c.Spot.Pot), Iterations: 20_000, Threads: 1})); !r.Converged {
				t.Errorf("%v: %+v after %d iterations", c, r.Proof, r.Iterations)
			}
			// Added and removed lines alone leave a game that every method takes.
			c.Locks, c.Betting.Rake, c.Betting.Tremble = nil, poker.Rake{}, 0
			tree = must(c.Tree())
			game := must(tree.Game(poker.Kron))
			vectors := must(cfr.Plus{}.Solve(t.Context(), game, efg.Settings{Iterations: 3}))
			checkBracket(t, c, must(tree.Solution(game, vectors.Strategy)), vectors.Bracket)
		})
	}
}

func TestEVsCountTheRake(t *testing.T) {
	c := smallTurn(200)
	c.Betting.Rake = poker.Rake{Share: must(poker.ParsePercent("10")), Cap: 25}
	checkEVs(t, c)
}

// checkEVs compares every EV of a rough solution with that of pokertest.
func checkEVs(t *testing.T, c pokertest.Case) {
	t.Helper()
	solution := must(must(c.Tree()).Solve(t.Context(), poker.Settings{Iterations: 3})).Solution
	findings := must(pokertest.Analyze(c, must(pokertest.Collect(solution))))
	if err := solution.Walk(func(n *poker.Node) error {
		for a, list := range n.EV() {
			for i, h := range n.Hands {
				if want := findings[n.Line][h].EV[a]; math.Abs(list[i]-want) > 1e-6 || math.IsNaN(list[i]) != math.IsNaN(want) {
					return fmt.Errorf("%v at %s: got %v, want %v", h, n.Line, list[i], want)
				}
			}
		}
		return nil
	}); err != nil {
		t.Error(err)
	}
}

func visit(s *poker.Solution, line string, look func(*poker.Node)) {
	must(0, must(s.Select(poker.Selection{Line: line})).Walk(func(n *poker.Node) error {
		look(n)
		return nil
	}))
}

func frequency(n *poker.Node, action int) float64 {
	return floats.Dot(n.Frequency(), n.Probabilities[action]) / floats.Sum(n.Frequency())
}

func TestLockingAllOfAPlayerGivesTheBestResponse(t *testing.T) {
	c := smallTurn(200)
	rough := must(must(c.Tree()).Solve(t.Context(), poker.Settings{Iterations: 3}))
	var csv strings.Builder
	must(0, rough.Solution.WriteCSV(&csv, poker.StrategyOnly))
	rows := slices.DeleteFunc(strings.Split(csv.String(), "\n"), func(row string) bool { return strings.Contains(row, ",oop,") })
	c.Locks = must(must(c.Tree()).ReadLocks(strings.NewReader(strings.Join(rows, "\n")), "ip.csv"))
	if r := must(must(c.Tree()).Solve(t.Context(), poker.Settings{Target: 1e-3})); math.Abs(r.Value-rough.Upper) > 2e-3 || r.Gains[poker.IP] > 1e-6 {
		t.Errorf("got %+v, and a best response wins %v", r.Proof, rough.Upper)
	}
}

// Only better hands call KK, so once oop may check AA by mistake, a bet can only lose.
func TestATrembleRulesOutAWeaklyDominatedBet(t *testing.T) {
	c := typedCase("2c2d2h3c3d", "AA,QQ", "KK", 100, "100%", "none")
	c.Betting.Tremble = 0.001
	r := must(must(c.Tree()).Solve(t.Context(), poker.Settings{Target: 1e-4}))
	visit(r.Solution, "check", func(n *poker.Node) {
		if bets := frequency(n, 1); bets > 0.01 || n.IsRare() {
			t.Errorf("KK bets %v of the time after %d iterations", bets, r.Iterations)
		}
	})
}

func TestWithATrembleNoDecisionLosesMuch(t *testing.T) {
	if testing.Short() {
		t.Skip("takes thousands of iterations")
	}
	t.Parallel()
	const tremble = 0.001
	c := pokertest.Case{Spot: must(poker.Builtin("river")), Betting: defaultBetting(), Stack: 19000}
	c.Betting.Tremble = tremble
	r := must(must(c.Tree()).Solve(t.Context(), poker.Settings{Target: 1e-4 * float64(c.Spot.Pot)}))
	worst, line := 0.0, ""
	must(0, r.Solution.Walk(func(n *poker.Node) error {
		weights, ev, loss := n.Frequency(), n.EV(), 0.0
		for h, weight := range weights {
			best, played := math.Inf(-1), 0.0
			for a := range ev {
				best, played = max(best, ev[a][h]), played+ev[a][h]*(n.Probabilities[a][h]-tremble)/(1-tremble*float64(len(ev)))
			}
			loss += weight * (best - played) / floats.Sum(weights)
		}
		if !(loss <= worst) {
			worst, line = loss, n.Line
		}
		return nil
	}))
	if t.Logf("%s loses %v after %d iterations", line, worst, r.Iterations); !(worst < 0.02*float64(c.Spot.Pot)) {
		t.Error("that is over 2% of the first pot")
	}
}

func TestShiftMovesTheWeakestHandsFirst(t *testing.T) {
	c := typedCase("Qh7h2s9s4d", "AA,JTs,98s,A5s", "KQs,77,TT,AJs,88,T8s", 300, "75%", "a")
	solution := must(must(c.Tree()).Solve(t.Context(), poker.Settings{Target: 0.1})).Solution
	for _, change := range []float64{0.1, -0.1} {
		visit(solution, "bet 75%", func(n *poker.Node) {
			lock, made, err := n.Shift("fold", change)
			if got := floats.Dot(n.Frequency(), lock.Probabilities[0])/floats.Sum(n.Frequency()) - frequency(n, 0); err != nil || math.Abs(made-change) > 1e-12 || math.Abs(got-change) > 1e-12 {
				t.Errorf("asked for %v, and got %v, said to be %v: %v", change, got, made, err)
			}
			equity := n.Equity()
			for moved := range n.Hands {
				for other := range n.Hands {
					hasRoom := change > 0 && lock.Probabilities[0][other] < 1-1e-12 || change < 0 && lock.Probabilities[0][other] > 1e-12
					if lock.Probabilities[0][moved] != n.Probabilities[0][moved] && hasRoom && change*(equity[moved]-equity[other]) > 1e-9 {
						t.Errorf("by %v: %v moved before %v", change, n.Hands[moved], n.Hands[other])
					}
				}
			}
		})
	}
}

func TestStreetsThatAreSolvedAgainKeepTheirTerms(t *testing.T) {
	c := smallTurn(200)
	c.Betting.Removed = []string{"r:x:x:*:b50"}
	c.Locks = []poker.Lock{must(poker.ParseLock("r:x:x:*:x/TT=b50%")), must(poker.ParseLock("r:x:x:3c:x/TT=x:0.25,a:75%"))}
	tree := must(c.Tree())
	partial := must(open(tree, saved(must(tree.Solve(t.Context(), poker.Settings{Target: 1})).Solution, 4)))
	visited := 0
	visit(partial, "r:x:x:*:x", func(n *poker.Node) {
		want := []float64{0, 1, 0}
		if visited++; strings.Contains(n.Line, "3c") {
			want = []float64{0.25, 0, 0.75}
		}
		h := slices.Index(n.Hands, must(poker.ParseHand("TdTc")))
		if h >= 0 && (!n.Resolved || !n.Locked[h] || n.Locked[0] || n.Probabilities[0][h] != want[0] || n.Probabilities[1][h] != want[1]) {
			t.Errorf("%s: %v, locked %v", n.Line, n.Probabilities, n.Locked)
		}
	})
	visit(partial, "r:x:x:3c", func(n *poker.Node) { visited += len(n.Actions) })
	if visited != 48+2 {
		t.Errorf("got %d cards and actions", visited)
	}
}

func TestAChipOnlyChangesTheUnit(t *testing.T) {
	whole := typedCase("Qh7h2s9s", "AA,JTs,98s", "KQs,77,TT", 975, "33%,25c", "2.5x")
	cents := typedCase("Qh7h2s9s", "AA,JTs,98s", "KQs,77,TT", 975, "33%,0.25c", "2.5x")
	cents.Betting.Chip = must(poker.ParseChip("0.01"))
	lines := must(cents.Tree()).Lines(poker.OOP)
	if !slices.Contains(lines, "r:b0.33:b0.83:b2.08") || len(lines) != len(must(whole.Tree()).Lines(poker.OOP)) {
		t.Errorf("the lines begin %v", lines[:5])
	}
	a, b := must(must(whole.Tree()).Solve(t.Context(), poker.Settings{Target: 0.1})), must(must(cents.Tree()).Solve(t.Context(), poker.Settings{Target: 0.001}))
	if 100*b.Lower > a.Upper || 100*b.Upper < a.Lower {
		t.Errorf("in chips %+v, and in hundreds %+v", a.Bracket, b.Bracket)
	}
}

func TestMistakesInTerms(t *testing.T) {
	lock := func(text string) func(*pokertest.Case) {
		return func(c *pokertest.Case) { c.Locks = []poker.Lock{must(poker.ParseLock(text))} }
	}
	remove := func(lines ...string) func(*pokertest.Case) {
		return func(c *pokertest.Case) { c.Betting.Removed = lines }
	}
	for want, change := range map[string]func(*pokertest.Case){
		`there is no action "b60", only x b50 b200`: lock("r:x=b60"), "nobody acts there": lock("r:b50:f=x"), "can hold none": lock("r/22=x"),
		`"Qh" is not a card that can be dealt`: lock("r:x:x:Qh=x"), "no action at all": remove("r:b50:f", "r:b50:c", "r:b50:a"),
		"write * for 3c": remove("r:x:x:3c:x"), `"r:x:b70": there is no action`: remove("r:x:b70"), "must end with an action": remove("r:x:x:*"),
		"no way to a showdown":  remove("r:x", "r:b50", "r:a:c"),
		"is from 100 to 200":    func(c *pokertest.Case) { c.Betting.Added = []string{"r:b50:b60"} },
		"cannot all have":       func(c *pokertest.Case) { c.Betting.Tremble = 0.4 },
		"cap finite":            func(c *pokertest.Case) { c.Betting.Rake.Cap = math.NaN() },
		"needs one probability": func(c *pokertest.Case) { c.Locks = []poker.Lock{{Line: "r", Actions: []string{"x"}}} },
	} {
		c := smallTurn(200)
		change(&c)
		_, err := c.Tree()
		wantError(t, err, want)
	}
	for text, want := range map[string]string{"r": "write LINE=", "r=x:0.5": "sum to 0.5", "r=y:1": "not an action", "r/AA:0.5=x": "has a weight", "r=x:-1,b:2": "not an action"} {
		_, err := poker.ParseLock(text)
		wantError(t, err, want)
	}
	c := smallTurn(200)
	c.Betting.Tremble = 0.01
	_, err := must(c.Tree()).Game(poker.Kron)
	wantError(t, err, "no sequence form")
}

func TestASweepsTreesPassOverWhatTheyLack(t *testing.T) {
	c := smallTurn(40)
	c.Betting.SkipMissing, c.Betting.Removed = true, []string{"r:x:b50%:a"}
	c.Locks = []poker.Lock{must(poker.ParseLock("r=b50:0.25,a:0.75"))}
	tree := must(c.Tree())
	if warnings := tree.Warnings(); len(warnings) != 1 || !strings.Contains(warnings[0], `passing over the removed line "r:x:b50%:a"`) {
		t.Errorf("got %q", warnings)
	}
	visit(must(tree.Solve(t.Context(), poker.Settings{Iterations: 1})).Solution, "r", func(n *poker.Node) {
		if frequency(n, 0) != 0 {
			t.Errorf("both bets are all-in, and it plays %v", n.Probabilities)
		}
	})
}

func TestRangesOfALine(t *testing.T) {
	c := smallTurn(200)
	c.Locks = []poker.Lock{must(poker.ParseLock("r=x")), must(poker.ParseLock("r/AA,JhTh=b50:0.5,x:0.5"))}
	ranges, player, err := must(must(c.Tree()).Solve(t.Context(), poker.Settings{Iterations: 1})).Solution.Ranges("bet 50, call, As")
	if text := ranges[poker.OOP].Brief(must(poker.ParseBoard("Qh7h2s9sAs"))); err != nil || player != poker.OOP || text != "AA:0.5,JhTh:0.5" {
		t.Errorf("got %q for player %d: %v", text, player, err)
	}
}

func FuzzLocksAndLines(f *testing.F) {
	f.Add("r:x/AA=x:0.5,b50%:50%", "check bet 50 raise to 200")
	f.Add("line,player,hand,action,probability\nr:x:x:*,oop,AA,check,1\n", "r:x:x:*:b")
	f.Fuzz(func(t *testing.T, lock, line string) {
		c := typedCase("Qh7h2s9s", "AA", "KQs", 200, "50%", "a")
		plain := c
		if parsed, err := poker.ParseLock(lock); err == nil {
			c.Locks = []poker.Lock{parsed}
		} else {
			c.Locks, _ = must(c.Tree()).ReadLocks(strings.NewReader(lock), "f")
		}
		added, removed := plain, plain
		added.Betting.Added, removed.Betting.Removed = []string{line}, []string{line}
		for _, c := range []pokertest.Case{c, added, removed} {
			if tree, err := c.Tree(); err == nil {
				if r := must(tree.Solve(t.Context(), poker.Settings{Iterations: 1, Threads: 1})); !(r.Lower <= r.Value && r.Value <= r.Upper) {
					t.Errorf("got %+v", r.Proof)
				}
			}
		}
	})
}
