package poker_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

func percent(text string) poker.Percent { return must(poker.ParsePercent(text)) }

// The amounts are worked out by hand from the rules in docs/poker.md. The pot is 100.
func TestThresholds(t *testing.T) {
	type rules = poker.Thresholds
	for _, c := range []struct {
		rules            rules
		stack            int64
		bets, line, want string
	}{
		{rules{AddAllIn: percent("150%")}, 150, "50%", "r", "x b50=50% b150=a"},
		{rules{AddAllIn: percent("150%")}, 151, "50%", "r", "x b50=50%"},
		{rules{AddAllIn: percent("150%")}, 350, "50%", "r:b50", "f c b150=3x b350=a"},
		{rules{AddAllIn: percent("150%")}, 351, "50%", "r:b50", "f c b150=3x"},
		{rules{ForceAllIn: percent("15%")}, 80, "50%", "r", "x b80=a"},
		{rules{ForceAllIn: percent("15%")}, 81, "50%", "r", "x b50=50%"},
		{rules{ForceAllIn: percent("15%")}, 210, "50%", "r:b50", "f c b210=a"},
		{rules{AllInAt: percent("50%")}, 100, "50%,51%", "r", "x b50=50% b100=a"},
		{rules{AllInAt: percent("50%")}, 299, "50%", "r:b50:c:2h", "x b249=a"},
		{rules{Merge: percent("10%")}, 900, "40%,50%,60%,65%", "r", "x b50=50% b65=65%"},
		{rules{Merge: percent("0.0%")}, 900, "50%,51%", "r", "x b50=50% b51=51%"},
	} {
		betting := must(poker.NewBetting(c.bets, "3x"))
		betting.Thresholds, betting.Turn.MaxRaises, betting.River.MaxRaises = c.rules, 1, 0
		if got := offered(smallTree(turn, 100, c.stack, betting), c.line); got != c.want {
			t.Errorf("%+v at %d: got %q, want %q", c.rules, c.stack, got, c.want)
		}
	}
}

func TestDonksFollowOnlyACallByOOP(t *testing.T) {
	betting := must(poker.NewBetting("10c", "2x1r"))
	betting.Turn.Donks, betting.River.Donks = new(must(poker.ParseSizes("5c"))), new(must(poker.ParseSizes("7c")))
	betting.Thresholds.Merge = percent("1")
	tree := smallTree(turn, 100, 1000, betting)
	for line, want := range map[string]string{
		"r": "x b10=10c", "r:x:b10:c:2h": "x b7=7c", "r:b10:b20:c:2h": "x b7=7c", "r:x:b10:c:2h:x": "x b10=10c", "r:b10:c:2h": "x b10=10c", "r:x:x:2h": "x b10=10c",
	} {
		if got := offered(tree, line); got != want {
			t.Errorf("%s: got %q, want %q", line, got, want)
		}
	}
	var again poker.Betting
	if err := json.Unmarshal(must(json.Marshal(betting)), &again); err != nil || !reflect.DeepEqual(again, betting) {
		t.Errorf("%+v reads back as %+v, %v", betting, again, err)
	}
	// A river that is solved again must know of the call too.
	turnOnly := must(open(tree, saved(must(tree.Solve(t.Context(), poker.Settings{Iterations: 1})).Solution, 4)))
	betting.River.Donks = new(poker.Sizes)
	none := smallTree(turn, 100, 1000, betting)
	noneTurnOnly := must(open(none, saved(must(none.Solve(t.Context(), poker.Settings{Iterations: 1})).Solution, 4)))
	for _, s := range []*poker.Solution{turnOnly, noneTurnOnly} {
		if lines := linesOf(t, s, poker.Selection{Line: "r:x:b10:c:2h", Cards: 5}); len(lines) < 4 {
			t.Errorf("got %q", lines)
		}
	}
	var printed strings.Builder
	must(0, none.Print(&printed))
	if !strings.Contains(printed.String(), "oop checks (no donk bet)") {
		t.Errorf("the tree is printed as\n%s", &printed)
	}
}

// pokertest has rules of its own for all of these.
func TestRandomThresholdsMatchTheNaiveRules(t *testing.T) {
	seeds := uint64(60)
	if testing.Short() {
		seeds = 4
	}
	for seed := range seeds {
		c, random := pokertest.RandomCase(seed, pokertest.Limits{Cards: 4 + int(seed%2), Hands: 4, Nodes: 1500}), rand.New(rand.NewPCG(seed, 3))
		upTo := func(most int) poker.Percent { return percent(fmt.Sprint(random.IntN(2) * random.IntN(most))) }
		c.Betting.Thresholds = poker.Thresholds{AddAllIn: upTo(400), ForceAllIn: upTo(60), AllInAt: upTo(100), Merge: upTo(40)}
		c.Betting.River.Donks = new(must(poker.ParseSizes([]string{"none", "40%", "a"}[seed%3])))
		r := must(must(c.Tree()).Solve(t.Context(), poker.Settings{Iterations: 3, Threads: 1}))
		checkBracket(t, c, r.Solution, r.Bracket)
	}
}

func FuzzParsePercent(f *testing.F) {
	f.Add(" 012.50 %")
	f.Fuzz(func(t *testing.T, text string) {
		if p, err := poker.ParsePercent(text); err == nil && percent(p.String()) != p {
			t.Errorf("%v does not read back", p)
		}
	})
}
