package spec

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/text/usage"
)

func TestNarrowerScopesWinInAnyOrder(t *testing.T) {
	s, err := Request{Settings: []Setting{
		{"bets", "turn.ip=4%"}, {"bets", "turn=3%"}, {"bets", "oop=2%"}, {"bets", "1%"}, {"max-raises", "river=0"}, {"max-raises", "2"},
	}}.Parse()
	if err != nil {
		t.Fatal(err)
	}
	var b poker.Betting
	err = s.betting.applyTo(&b)
	got := []string{b.River.Bets[poker.IP].String(), b.River.Bets[poker.OOP].String(), b.Turn.Bets[poker.OOP].String(), b.Turn.Bets[poker.IP].String()}
	if err != nil || !slices.Equal(got, []string{"1%", "2%", "3%", "4%"}) || b.Turn.MaxRaises != 2 || b.River.MaxRaises != 0 {
		t.Errorf("got %v, %v", b, err)
	}
}

func TestParseStacks(t *testing.T) {
	for text, want := range map[string][]float64{
		"100:350:100": {100, 200, 300}, "5": {5}, "30, 10,1:2:1,": {30, 10, 1, 2},
		"": nil, "1:2": nil, "3:1:1": nil, "1:5:0": nil, "1,,2": nil, "1.5": {1.5}, "0.1:0.3:0.1": {0.1, 0.2, 0.3}, "1.500": nil, "1e3": nil, "1:1000000000000:1": nil, "1:100000:1,7": nil,
	} {
		if got, err := ParseStacks(text); !slices.Equal(got, want) || (err == nil) != (want != nil) {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
}

func FuzzSettings(f *testing.F) {
	for _, seed := range []string{"100:2000:100,7", "x=1:5:2", "0.1%", "river.ip=75%", "r:b50/QQ+=f:+10%"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if stacks, err := ParseStacks(text); err == nil && (len(stacks) > store.MaxTasks || slices.Min(stacks) <= 0 || slices.Max(stacks) > poker.MaxStack) {
			t.Errorf("stacks %v", stacks)
		}
		if v, err := ParseVariable(text); err == nil && (len(v.Values) == 0 || !slices.IsSorted(v.Values)) {
			t.Errorf("variable %v", v)
		}
		if _, rest, err := cutScope(text); err == nil && !strings.HasSuffix(text, rest) {
			t.Errorf("sizes %q", rest)
		}
		for _, flag := range slices.Concat(SpotFlags, TreeFlags) {
			request := Request{NoFiles: true, Settings: []Setting{{flag, text}}}
			if _, err := request.Parse(); err != nil && !errors.Is(err, usage.Err) {
				t.Errorf("--%s: %v is no error of usage", flag, err)
			}
		}
	})
}
