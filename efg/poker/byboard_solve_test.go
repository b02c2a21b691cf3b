package poker_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/cfr"
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/kernel/isa"
	"github.com/metanash/metanash/internal/system/damage"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

func typedCase(board, oop, ip string, stack int64, bets, raises string) pokertest.Case {
	spot := &poker.Spot{Board: must(poker.ParseBoard(board)), Pot: 100, Ranges: [2]poker.Range{must(poker.ParseRange(oop)), must(poker.ParseRange(ip))}}
	return pokertest.Case{Spot: spot, Betting: must(poker.NewBetting(bets, raises)), Stack: stack}
}

// smallFlop has all-ins on each street, and two suits that are alike.
func smallFlop() pokertest.Case { return typedCase("Qh7h2s", "AA,98s", "KQs,77", 120, "50%", "none") }

func smallTurn(stack int64) pokertest.Case {
	return typedCase("Qh7h2s9s", "AA,JTs,98s,A5s", "KQs,77,TT,AJs", stack, "50%,a", "a")
}

// boardCases returns seeded random games of every street, and flops with many symmetries.
func boardCases() []pokertest.Case {
	cases := []pokertest.Case{
		smallFlop(),
		typedCase("9s9h9d", "AA,KQs", "TT,AKs:0.5", 70, "a", "none"),
		typedCase("Js8s2s", "AA,T9s", "QQ,AKs", 70, "a", "none"),
		typedCase("8d8c3s", "AA,AsKs", "KK,Ah3h", 60, "a", "none"),
		typedCase("Js8s2s3s", "AA,T9s,76o", "QQ,AKs", 900, "10%,25%,50%,75%,200%,a", "a"),
	}
	flops, others := uint64(10), uint64(60)
	if testing.Short() {
		cases, flops, others = cases[2:3], 1, 6
	}
	for seed := range flops {
		cases = append(cases, pokertest.RandomCase(seed, pokertest.Limits{Cards: 3, Hands: 5, Nodes: 30_000}))
	}
	for seed := range others {
		cases = append(cases, pokertest.RandomCase(seed, pokertest.Limits{Cards: 4 + int(seed%2), Hands: 20, Nodes: 1500}))
	}
	return cases
}

// checkBracket compares a bracket with that of pokertest's loops over all pairs of hands.
func checkBracket(t *testing.T, c pokertest.Case, solution *poker.Solution, got efg.Bracket) {
	t.Helper()
	want := must(pokertest.Evaluate(c, must(pokertest.Collect(solution))))
	size := float64(c.Spot.Pot + c.Stack)
	if !(math.Abs(got.Value-want.Value) < 1e-11*size) || got.Lower > want.Lower+1e-14*size || got.Upper < want.Upper-1e-14*size ||
		got.Gap()-(want.Upper-want.Lower) > 1e-7*size {
		t.Errorf("%v: got %+v, and the naive best response %+v", c, got, want)
	}
}

func TestSolveProvesWhatTheNaiveBestResponseFinds(t *testing.T) {
	for i, c := range boardCases() {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			family := must(poker.NewFamily(c.Spot, c.Betting))
			for _, f := range slices.Compact([]*poker.Family{family, family.Unmerged()}) {
				r := must(must(f.Tree(c.Stack)).Solve(t.Context(), poker.Settings{Iterations: 4, Threads: 1}))
				checkBracket(t, c, r.Solution, r.Bracket)
			}
		})
	}
}

func TestSolveReachesItsTargetOnRandomSpots(t *testing.T) {
	for _, c := range boardCases()[1:] {
		if len(c.Spot.Board) == 3 && c.Spot.Pot != 100 {
			continue // the random flops would take minutes
		}
		if r := must(must(c.Tree()).Solve(t.Context(), poker.Settings{Target: 0.005 * float64(c.Spot.Pot), Iterations: 3000})); !r.Converged {
			t.Errorf("%v: %+v after %d iterations", c, r.Bracket, r.Iterations)
		}
	}
}

func saved(s *poker.Solution, lastStreet int) []byte {
	var file bytes.Buffer
	if err := s.Save(&file, lastStreet, 0); err != nil {
		panic(err)
	}
	return file.Bytes()
}

func open(tree *poker.Tree, file []byte) (*poker.Solution, error) {
	return tree.OpenSolution(bytes.NewReader(file), int64(len(file)))
}

func TestNoResultDependsOnTheThreads(t *testing.T) {
	for _, level := range isa.Levels() {
		restore := isa.Force(level)
		for _, c := range []pokertest.Case{smallFlop(), smallTurn(300)} {
			tree := must(c.Tree())
			one := must(tree.Solve(t.Context(), poker.Settings{Iterations: 3, Threads: 1}))
			many := must(tree.Solve(t.Context(), poker.Settings{Iterations: 3, Threads: 3}))
			if one.Bracket != many.Bracket || !bytes.Equal(saved(one.Solution, 5), saved(many.Solution, 5)) {
				t.Errorf("%v, %v: one thread gives %+v, and three %+v", level, c, one.Bracket, many.Bracket)
			}
		}
		restore()
	}
}

func TestAFlopAsWholeVectorsIsTheSameGame(t *testing.T) {
	if testing.Short() {
		t.Skip("walks a whole flop")
	}
	t.Parallel()
	c := smallFlop()
	tree := must(c.Tree())
	game := must(tree.Game(poker.Kron))
	r := must(cfr.Plus{}.Solve(t.Context(), game, efg.Settings{Iterations: 3}))
	solution := must(tree.Solution(game, r.Strategy))
	checkBracket(t, c, solution, r.Bracket)
	checkBracket(t, c, solution, must(must(open(tree, saved(solution, 5))).Evaluate(t.Context(), 0)).Bracket)

	byBoard := must(tree.Solve(t.Context(), poker.Settings{Iterations: 3}))
	checkBracket(t, c, byBoard.Solution, must(game.Evaluate(must(tree.Profile(game, byBoard.Solution)))))
}

func TestEquityAndEVOfASolveMatchNaiveLoops(t *testing.T) {
	if testing.Short() {
		t.Skip("walks a whole flop")
	}
	t.Parallel()
	for _, c := range []pokertest.Case{typedCase("Qh7h2s", "AA", "KQs", 60, "50%", "none"), smallTurn(200)} {
		tree := must(c.Tree())
		solution := must(open(tree, saved(must(tree.Solve(t.Context(), poker.Settings{Iterations: 3})).Solution, 5)))
		findings, compared := must(pokertest.Analyze(c, must(pokertest.Collect(solution)))), 0
		err := solution.Walk(func(n *poker.Node) error {
			equity, ev := n.Equity(), n.EV()
			for i, h := range n.Hands {
				want := findings[n.Line][h]
				for a := range ev {
					if compared++; math.Abs(equity[i]-want.Equity) > 1e-9 || math.Abs(ev[a][i]-want.EV[a]) > 1e-6 || math.IsNaN(ev[a][i]) != math.IsNaN(want.EV[a]) {
						return fmt.Errorf("%v at %s: got %v and %v, want %+v", h, n.Line, equity[i], ev[a][i], want)
					}
				}
			}
			return nil
		})
		if err != nil || compared == 0 {
			t.Errorf("%v: %v, after %d comparisons", c, err, compared)
		}
	}
}

func TestATargetBeyondHalfPrecisionIsReachedOrPriced(t *testing.T) {
	if testing.Short() {
		t.Skip("takes thousands of iterations")
	}
	tree := must(smallTurn(150).Tree())
	settings := poker.Settings{Target: 1e-3, Threads: 1}
	if r := must(tree.Solve(t.Context(), settings)); !r.Converged {
		t.Errorf("with room for float32: %+v", r.Bracket)
	}
	// With room for half precision alone it starts there, and has to stop.
	settings.Target, settings.MaxMemory = 1e-5, tree.Memory(poker.Settings{Target: 1, Threads: 1})
	r := must(tree.Solve(t.Context(), settings))
	if r.Converged || r.NeedsMemory <= settings.MaxMemory {
		t.Errorf("within %d bytes: converged %v, and needs %d", settings.MaxMemory, r.Converged, r.NeedsMemory)
	}
	// With no target it starts in half precision, and gets past what that can do.
	if wide := must(tree.Solve(t.Context(), poker.Settings{Iterations: 6000, Threads: 1})); wide.Gap() > r.Gap()/2 {
		t.Errorf("half precision gets to %v, and going on to %v", r.Gap(), wide.Gap())
	}
	settings.MaxMemory--
	if _, err := tree.Solve(t.Context(), settings); !errors.Is(err, poker.ErrTooLarge) {
		t.Errorf("with too little for any width: %v", err)
	}
}

func TestWarmStarts(t *testing.T) {
	family := must(poker.NewFamily(smallTurn(1).Spot, smallTurn(1).Betting))
	solve := func(stack int64, target float64, starts ...*poker.Solution) poker.Result {
		return must(must(family.Tree(stack)).Solve(t.Context(), poker.Settings{Target: target, Start: starts}))
	}
	low, high := solve(300, 0.1), solve(320, 0.1)
	if again := solve(300, 0.1, low.Solution); again.Iterations != 0 || again.Bracket != low.Bracket {
		t.Errorf("from its own solution: %+v after %d iterations, want %+v at once", again.Bracket, again.Iterations, low.Bracket)
	}
	fromFile := must(open(must(family.Tree(320)), saved(high.Solution, 5)))
	between := solve(310, 0.3, low.Solution, fromFile)
	if between.Iterations != 0 || between.Bracket != solve(310, 0.3, low.Solution, high.Solution).Bracket {
		t.Errorf("between two neighbours: %+v after %d iterations", between.Bracket, between.Iterations)
	}
	// At this stack the half-pot bet is all-in, so the tree has another shape.
	other := solve(45, 0.1, low.Solution)
	checkBracket(t, smallTurn(45), other.Solution, other.Bracket)
	if _, err := must(smallFlop().Tree()).Solve(t.Context(), poker.Settings{Target: 1, Start: []*poker.Solution{low.Solution}}); err == nil {
		t.Error("a turn was taken as the start of a flop")
	}
}

func TestAnInterruptedSolveIsStillProved(t *testing.T) {
	c := smallTurn(300)
	ctx, cancel := context.WithCancel(t.Context())
	r, err := must(c.Tree()).Solve(ctx, poker.Settings{Target: 1e-3, Progress: func(efg.Progress) { cancel() }})
	if !errors.Is(err, context.Canceled) || r.Converged || r.Iterations == 0 {
		t.Fatalf("%v, after %d iterations", err, r.Iterations)
	}
	checkBracket(t, c, r.Solution, r.Bracket)
}

func TestIterationsAllocateNothing(t *testing.T) {
	if testing.Short() {
		t.Skip("runs 800 iterations")
	}
	tree := must(smallTurn(300).Tree())
	allocations := func(iterations int) float64 {
		return testing.AllocsPerRun(3, func() { must(tree.Solve(t.Context(), poker.Settings{Iterations: iterations, Threads: 1})) })
	}
	// The pools of buffers make a solve's own count vary a little.
	if short, long := allocations(5), allocations(205); long > short+100 {
		t.Errorf("5 iterations allocate %v times, and 205 allocate %v times", short, long)
	}
}

func linesOf(t *testing.T, s *poker.Solution, part poker.Selection) (lines []string) {
	err := must(s.Select(part)).Walk(func(n *poker.Node) error {
		lines = append(lines, fmt.Sprint(n.Line, " ", n.Resolved))
		for i := range n.Hands {
			if sum := n.Probabilities[0][i] + n.Probabilities[len(n.Actions)-1][i]; len(n.Actions) == 2 && math.Abs(sum-1) > 1e-12 {
				t.Errorf("%s: the probabilities sum to %v", n.Line, sum)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return lines
}

func TestSelectionsAndDroppedStreets(t *testing.T) {
	if testing.Short() {
		t.Skip("walks a whole flop")
	}
	t.Parallel()
	tree := must(smallFlop().Tree())
	whole := must(tree.Solve(t.Context(), poker.Settings{Iterations: 5})).Solution
	all, flopOnly := linesOf(t, whole, poker.Selection{}), must(open(tree, saved(whole, 3)))
	having := func(prefix string, cards int) []string {
		return slices.DeleteFunc(slices.Clone(all), func(line string) bool {
			dealt := 0
			for step := range strings.SplitSeq(strings.Fields(line)[0], ":") {
				if _, err := poker.ParseBoard(step); err == nil {
					dealt++
				}
			}
			return !strings.HasPrefix(line, prefix) || 3+dealt != cards
		})
	}
	for _, c := range []struct {
		solution *poker.Solution
		part     poker.Selection
		want     []string
	}{
		{whole, poker.Selection{Cards: 4}, having("r", 4)},
		{whole, poker.Selection{Line: "r:x:x", Cards: 4}, having("r:x:x:", 4)},
		{whole, poker.Selection{Line: "r:b50:c:Ad:x", Cards: 5}, having("r:b50:c:Ad:x:", 5)},
		{whole, poker.Selection{Line: "R:x:x:3C:x"}, []string{"r:x:x:3c:x false"}},
		{flopOnly, poker.Selection{}, having("r", 3)},
		{flopOnly, poker.Selection{Line: "r:x:x:3c:x:x:Ad"}, []string{"r:x:x:3c:x:x:Ad true"}},
	} {
		if got := linesOf(t, c.solution, c.part); !slices.Equal(got, c.want) || len(got) == 0 {
			t.Errorf("%+v: got %.200q, want %.200q", c.part, got, c.want)
		}
	}
	for _, part := range []poker.Selection{{Line: "r:x:x"}, {Line: "r:x:x:Qh"}, {Line: "r:x:x:3c", Cards: 3}, {Cards: 6}, {Line: "r:b50:f", Cards: 4}} {
		if _, err := whole.Select(part); err == nil {
			t.Errorf("%+v was taken", part)
		}
	}
	if _, err := flopOnly.Evaluate(t.Context(), 0); err == nil {
		t.Error("a solution without its later streets was proved")
	}
	var kept, original bytes.Buffer
	if err := errors.Join(flopOnly.WriteJSON(&kept, poker.WithValues), must(whole.Select(poker.Selection{Cards: 3})).WriteJSON(&original, poker.WithValues)); err != nil || kept.String() != original.String() {
		t.Errorf("dropping the later streets changed the flop's figures: %v", err)
	}
}

// With the nuts or air against a bluff catcher, and one pot to bet, the catcher calls
// half the time. Nobody can bet before the river, and no river card changes a winner.
func TestADroppedRiverIsSolvedAgain(t *testing.T) {
	c := typedCase("2c2d2h2s", "AsAh,4s3s", "KsKh", 100, "a", "none")
	c.Betting.Turn, c.Betting.River.Bets[poker.IP] = poker.Street{}, poker.Sizes{}
	tree := must(c.Tree())
	turnOnly := must(open(tree, saved(must(tree.Solve(t.Context(), poker.Settings{Iterations: 1})).Solution, 4)))
	calls := math.NaN()
	err := must(turnOnly.Select(poker.Selection{Line: "r:x:x:7d:b100"})).Walk(func(n *poker.Node) error {
		calls = n.Probabilities[1][0]
		return nil
	})
	if err != nil || !(math.Abs(calls-0.5) < 0.02) {
		t.Errorf("the catcher calls %v of the time (%v), want a half", calls, err)
	}
}

func tinyTurn() *poker.Tree { return must(typedCase("Js8s2s3s", "AA", "QQ", 50, "a", "none").Tree()) }

func TestEveryCutAndEveryChangedByteOfASavedSolutionIsNoticed(t *testing.T) {
	tree := tinyTurn()
	whole := saved(must(tree.Solve(t.Context(), poker.Settings{Iterations: 3})).Solution, 5)
	read := func(file []byte) error {
		s, err := open(tree, file)
		if err != nil {
			return err
		}
		return s.Save(io.Discard, 5, 1)
	}
	if err := read(whole); err != nil {
		t.Fatal(err)
	}
	for i := range whole {
		changed := slices.Clone(whole)
		changed[i] ^= 0x10
		if cut, change := read(whole[:i]), read(changed); !errors.Is(cut, damage.Err) || !errors.Is(change, damage.Err) {
			t.Fatalf("at byte %d: cut, %v; changed, %v", i, cut, change)
		}
	}
}

func FuzzOpenSolution(f *testing.F) {
	tree := tinyTurn()
	solution := must(tree.Solve(f.Context(), poker.Settings{Iterations: 3})).Solution
	f.Add(saved(solution, 5))
	f.Add(saved(solution, 4))
	f.Fuzz(func(t *testing.T, file []byte) {
		s, err := open(tree, file)
		if err == nil && s.LastStreet() == 5 {
			var b poker.Proof
			if b, err = s.Evaluate(t.Context(), 1); err == nil && !(b.Gap() >= 0) {
				t.Errorf("the bracket is %+v", b)
			}
		}
		if err != nil && !errors.Is(err, damage.Err) {
			t.Errorf("refused as %v", err)
		}
	})
}
