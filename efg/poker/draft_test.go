package poker_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/kernel/isa"
	"github.com/metanash/metanash/internal/system/damage"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

// deepFlop has chips behind on the river in every line.
func deepFlop(board string) pokertest.Case {
	return typedCase(board, "AA,98s,A5s", "KQs,77,JTs", 900, "50%", "none")
}

func solveDraft(t *testing.T, c pokertest.Case, s poker.Settings) poker.Result {
	t.Helper()
	if s.Draft == 0 {
		s.Draft = poker.DefaultDraft
	}
	return must(must(c.Tree()).Solve(t.Context(), s))
}

type draftCase struct {
	pokertest.Case
	rivers int
}

func draftCases() []draftCase {
	riverLock := typedCase("Qh7h2s", "AsAd,9s8s", "KsQs,7c7d", 60, "50%", "none")
	for _, card := range []string{"3s", "4h", "5d", "6c", "8h", "Td", "Jc", "Ks"} {
		riverLock.Locks = append(riverLock.Locks, must(poker.ParseLock("r:x:x:*:x:x:"+card+"=x:0.25,b50:0.75")))
	}
	cases := []draftCase{
		{Case: typedCase("Js8s2s", "AA", "AA,AKs", 90, "50%", "none"), rivers: 2},
		{Case: typedCase("Qh7d2s", "AsAd,9s8s,Ah5h", "KsQs,7c7h,AsTs", 130, "50%", "none"), rivers: 1},
		{Case: riverLock, rivers: 4},
		{Case: typedCase("9s9h9d", "AA", "TT:0.5,AKs", 30, "a", "none"), rivers: 20},
	}
	if testing.Short() {
		return cases[:2]
	}
	for seed := range uint64(3) {
		random := pokertest.RandomCase(seed, pokertest.Limits{Cards: 3, Hands: 4, Nodes: 30_000})
		terms := typedCase("Qh7h2s", "AA,9s8s", "KQs,7c7d", 80, "50%", "none").WithRandomTerms(seed)
		cases = append(cases, draftCase{Case: random, rivers: 1 + int(seed%4)}, draftCase{Case: terms, rivers: 3})
	}
	return cases
}

// The naive game gives each player its payoffs by itself, so it also shows that they sum to zero.
func TestADraftSolvesTheSampledGameOfTheNaiveLoops(t *testing.T) {
	for i, c := range draftCases() {
		t.Run(fmt.Sprint(i), func(t *testing.T) {
			t.Parallel()
			r := solveDraft(t, c.Case, poker.Settings{Draft: c.rivers, Iterations: 4, Threads: 1})
			want, err := pokertest.EvaluateDraft(c.Case, r.Solution, r.Solution.KeptRivers)
			if err != nil {
				t.Fatal(err)
			}
			size := float64(c.Spot.Pot + c.Stack)
			isRight := math.Abs(r.Value-want.Value) < 1e-11*size && math.Abs(r.ValueIP-want.ValueIP) < 1e-11*size
			for p, gain := range []float64{want.Upper - want.Value, -want.Lower - want.ValueIP} {
				isRight = isRight && r.Gains[p] > gain-1e-11*size && r.Gains[p] < gain+1e-6*size
			}
			if !isRight {
				t.Errorf("%v with %d rivers: got %+v, and the naive loops %+v", c.Case, c.rivers, r.Proof, want)
			}
		})
	}
}

func TestADraftsOwnEVsAreThoseOfTheSampledGame(t *testing.T) {
	t.Parallel()
	for _, c := range draftCases()[:2] {
		c.Betting.Rake.Share = must(poker.ParsePercent("5"))
		solved := solveDraft(t, c.Case, poker.Settings{Draft: c.rivers, Iterations: 3}).Solution
		draft := must(open(must(c.Tree()), saved(solved, 5)))
		findings := must(pokertest.AnalyzeDraft(c.Case, draft, draft.KeptRivers))
		for _, street := range []int{3, 4} {
			compared := 0
			err := must(draft.Select(poker.Selection{Cards: street, Drafted: true})).Walk(func(n *poker.Node) error {
				for a, evs := range n.EV() {
					for i, ev := range evs {
						compared++
						want := findings[n.Line][n.Hands[i]].EV[a]
						if math.Abs(ev-want) > 1e-6 || math.IsNaN(ev) != math.IsNaN(want) || n.Resolved != (street > 3) {
							return fmt.Errorf("%v at %s: got %v, want %v; resolved: %v", n.Hands[i], n.Line, ev, want, n.Resolved)
						}
					}
				}
				return nil
			})
			if err != nil || compared == 0 {
				t.Errorf("%v: %v, after %d comparisons", c.Case, err, compared)
			}
		}
	}
}

// Where nobody bets on the river, the correction makes the sampled game the real one.
func TestADraftWithoutRiverBetsHasTheExactValue(t *testing.T) {
	c := deepFlop("Qh7h2s")
	c.Betting.River = poker.Street{}
	settings := poker.Settings{Target: 0.05}
	exact := must(must(c.Tree()).Solve(t.Context(), settings))
	if draft := solveDraft(t, c, settings); draft.Lower > exact.Upper || draft.Upper < exact.Lower || !draft.Converged {
		t.Errorf("the draft has %+v, and the exact solve %+v", draft.Bracket, exact.Bracket)
	}
}

func TestADraftOfEveryRiverIsTheExactSolve(t *testing.T) {
	tree := must(smallFlop().Tree())
	exact := must(tree.Solve(t.Context(), poker.Settings{Iterations: 2}))
	all := must(tree.Solve(t.Context(), poker.Settings{Iterations: 2, Draft: 48}))
	if all.Proof != exact.Proof || all.Solution.Draft() != 0 || !bytes.Equal(saved(all.Solution, 5), saved(exact.Solution, 5)) {
		t.Errorf("48 rivers give %+v, and the exact solve %+v", all.Proof, exact.Proof)
	}
}

func TestADraftDoesNotDependOnTheThreads(t *testing.T) {
	for _, level := range isa.Levels() {
		restore := isa.Force(level)
		one := solveDraft(t, deepFlop("Qh7h2s"), poker.Settings{Iterations: 3, Threads: 1})
		many := solveDraft(t, deepFlop("Qh7h2s"), poker.Settings{Iterations: 3, Threads: 3})
		if one.Proof != many.Proof || !bytes.Equal(saved(one.Solution, 5), saved(many.Solution, 5)) {
			t.Errorf("%v: one thread gives %+v, and three %+v", level, one.Bracket, many.Bracket)
		}
		restore()
	}
}

// With no bets on the river a draft is the exact game, so the exact solve says what it should find, and how soon.
func TestWideRangesReuseCorrectionsAtLittleCost(t *testing.T) {
	c := typedCase("Qh7d2s", "55+,A2s+,K9s+,AJo+", "22-JJ,A8s+,JTs,T9s,98s,ATo+,KQo", 300, "50%", "none")
	c.Betting.River = poker.Street{}
	target := 0.05
	if testing.Short() {
		target = 1
	}
	exact := must(must(c.Tree()).Solve(t.Context(), poker.Settings{Target: target}))
	one := solveDraft(t, c, poker.Settings{Target: target, Threads: 1, Iterations: exact.Iterations * 5 / 4})
	if one.Exploitability() > target || one.Lower > exact.Upper || one.Upper < exact.Lower {
		t.Errorf("the draft reaches %+v, and the exact solve %+v in %d iterations", one.Bracket, exact.Bracket, exact.Iterations)
	}
	many := solveDraft(t, c, poker.Settings{Target: target, Threads: 3, Iterations: exact.Iterations * 5 / 4})
	if one.Proof != many.Proof {
		t.Errorf("one thread gives %+v, and three %+v", one.Bracket, many.Bracket)
	}
}

func TestWhatADraftRefuses(t *testing.T) {
	turn, flop := must(smallTurn(100).Tree()), must(smallFlop().Tree())
	for _, rivers := range []int{4, 48} {
		if _, err := turn.Solve(t.Context(), poker.Settings{Iterations: 1, Draft: rivers}); err == nil {
			t.Errorf("a turn was drafted with %d rivers", rivers)
		}
	}
	if _, err := flop.Solve(t.Context(), poker.Settings{Iterations: 1, Draft: -1}); err == nil {
		t.Error("a draft kept -1 rivers")
	}
	settings := poker.Settings{Iterations: 1, Threads: 1, Draft: 4}
	settings.MaxMemory = flop.Memory(settings)
	draft := must(flop.Solve(t.Context(), settings)).Solution
	settings.Draft = 0
	if _, err := flop.Solve(t.Context(), settings); !errors.Is(err, poker.ErrTooLarge) {
		t.Errorf("an exact solve in the memory of a draft: %v", err)
	}
	if proof, err := draft.Evaluate(t.Context(), 1); err == nil {
		t.Errorf("a draft proved %+v", proof)
	}
	if _, err := open(turn, saved(draft, 3)); !errors.Is(err, damage.Err) {
		t.Errorf("a draft opened as a turn: %v", err)
	}
}

func probabilitiesAt(s *poker.Solution, part poker.Selection) (flat []float64, err error) {
	err = must(s.Select(part)).Walk(func(n *poker.Node) error {
		flat = append(flat, slices.Concat(n.Probabilities...)...)
		return nil
	})
	return flat, err
}

func TestADraftIsSavedWithAnyStreets(t *testing.T) {
	c := deepFlop("Qh7h2s")
	draft := solveDraft(t, c, poker.Settings{Draft: 3, Iterations: 5}).Solution
	for lastStreet := 3; lastStreet <= 5; lastStreet++ {
		file := saved(draft, lastStreet)
		opened := must(open(must(c.Tree()), file))
		if opened.Draft() != 3 || opened.LastStreet() != 3 || !bytes.Equal(saved(opened, 5), file) {
			t.Errorf("saved to %d cards, it has %d rivers and ends at %d", lastStreet, opened.Draft(), opened.LastStreet())
		}
		part := poker.Selection{Cards: min(lastStreet, 4), Drafted: true}
		if !slices.Equal(must(probabilitiesAt(opened, part)), must(probabilitiesAt(draft, part))) {
			t.Errorf("saved to %d cards, it plays otherwise", lastStreet)
		}
		if streets := file[1]; streets <= 3 {
			t.Errorf("a reader that knows no drafts would take it for %d streets", streets)
		}
	}
}

// The reference is a turn that is set up by hand, with the ranges that arrive.
func TestADraftsTurnIsSolvedInFullUnlessStopped(t *testing.T) {
	c := deepFlop("Qh7h2s")
	draft := solveDraft(t, c, poker.Settings{Target: 0.5}).Solution
	part := poker.Selection{Line: "r:x:x:3d"}

	ctx, stop := context.WithCancel(t.Context())
	stop()
	if _, err := probabilitiesAt(draft.WithContext(ctx), poker.Selection{Line: "r"}); !errors.Is(err, context.Canceled) {
		t.Errorf("a walk after its context ended: %v", err)
	}
	if _, err := probabilitiesAt(draft.WithContext(&endingContext{Context: t.Context(), left: 20}), part); err == nil {
		t.Error("the solve of a turn was not stopped")
	}

	ranges, _, err := draft.Ranges("r:x:x")
	if err != nil {
		t.Fatal(err)
	}
	turn := c
	turn.Spot = &poker.Spot{Board: must(poker.ParseBoard("Qh7h2s3d")), Pot: c.Spot.Pot, Ranges: ranges}
	want := must(must(turn.Tree()).Solve(t.Context(), poker.Settings{Target: 0.05})).Value
	var sum, weight float64
	err = must(draft.Select(part)).Walk(func(n *poker.Node) error {
		ev := n.EV()
		for h, frequency := range n.Frequency() {
			weight += frequency
			for a := range ev {
				sum += frequency * n.Probabilities[a][h] * ev[a][h]
			}
		}
		return nil
	})
	if err != nil || !(math.Abs(sum/weight-want) < 0.3) { // the gaps of the two solves
		t.Errorf("the turn is worth %v, want %v; %v", sum/weight, want, err)
	}
}

// An endingContext ends once it has been asked a number of times.
type endingContext struct {
	context.Context
	mutex sync.Mutex
	left  int
}

func (c *endingContext) Err() error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.left--
	if c.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestADraftCarriesOn(t *testing.T) {
	c := deepFlop("Qh7h2s")
	var checkpoint []byte
	var gaps int
	whole := solveDraft(t, c, poker.Settings{
		Target:   0.1,
		Progress: func(efg.Progress) { gaps++ },
		Checkpoint: func(iterations int, soFar *poker.Solution) {
			if iterations == 50 {
				checkpoint = saved(soFar, 5)
			}
		},
	})
	start := []*poker.Solution{must(open(must(c.Tree()), checkpoint))}
	rest := solveDraft(t, c, poker.Settings{Target: 0.1, Start: start})
	if !rest.Converged || rest.Iterations > whole.Iterations-30 || gaps == 0 {
		t.Errorf("it takes %d iterations, and %d more after 50; %d gaps", whole.Iterations, rest.Iterations, gaps)
	}
}

func TestDraftsAndExactSolvesStartEachOther(t *testing.T) {
	t.Parallel()
	c, otherStack := deepFlop("Qh7h2s"), deepFlop("Qh7h2s")
	otherStack.Stack += 50
	solve := func(c pokertest.Case, rivers, iterations int, start ...*poker.Solution) poker.Result {
		return must(must(c.Tree()).Solve(t.Context(), poker.Settings{Draft: rivers, Iterations: iterations, Start: start}))
	}
	draft := solve(c, 4, 40).Solution
	for name, start := range map[string]struct {
		from   *poker.Solution
		rivers int
	}{
		"exact from a draft": {from: draft},
		"from exact":         {from: solve(c, 0, 30).Solution, rivers: 4},
		"from more rivers":   {from: draft, rivers: 3},
		"from another stack": {from: solve(otherStack, 4, 40).Solution, rivers: 4},
		"from another board": {from: solve(deepFlop("Qh7h3s"), 4, 40).Solution, rivers: 4},
	} {
		warm, cold := solve(c, start.rivers, 5, start.from), solve(c, start.rivers, 5)
		if !(warm.Gap() < cold.Gap()/2) || warm.Solution.Draft() != start.rivers {
			t.Errorf("%s: the gap is %v, and cold %v", name, warm.Gap(), cold.Gap())
		}
	}
}
