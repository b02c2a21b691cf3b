package poker_test

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"reflect"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
)

func TestExportsHoldWhatTheWalkGives(t *testing.T) {
	// Kings block the one opposing hand, so their values are undefined.
	tree := must(must(poker.NewFamily(typedSpot(turn, 101, "KsKh,AsAh:0.5", "KsQh"), must(poker.NewBetting("50%", "")))).Tree(500))
	game := must(tree.Game(poker.Kron))
	solution := must(tree.Solution(game, randomProfile(game, 1)))
	want := [][]string{{"line", "player", "hand", "action", "probability", "reach", "equity", "ev"}}
	cell := func(x float64) string { return strings.TrimSuffix(fmt.Sprint(x+0), "NaN") }
	must(0, solution.Walk(func(n *poker.Node) error {
		for i, h := range n.Hands {
			for a, action := range n.Actions {
				want = append(want, []string{n.Line, poker.PlayerName(n.Player), h.String(), action.Name,
					cell(n.Probabilities[a][i]), cell(n.Reach[i]), cell(n.Equity()[i]), cell(n.EV()[a][i])})
			}
		}
		return nil
	}))

	var text strings.Builder
	must(0, solution.WriteCSV(&text, poker.WithValues))
	if got := must(csv.NewReader(strings.NewReader(text.String())).ReadAll()); !reflect.DeepEqual(got, want) {
		t.Errorf("the CSV starts %v, want %v", got[:5], want[:5])
	}

	text.Reset()
	must(0, solution.WriteJSON(&text, poker.WithValues))
	var document struct {
		Nodes []struct {
			Line, Player string
			Actions      []string
			Hands        []struct {
				Hand              string
				Probabilities, EV []json.Number
				Reach, Equity     json.Number
			}
		}
	}
	must(0, json.Unmarshal([]byte(text.String()), &document))
	got := [][]string{want[0]}
	for _, n := range document.Nodes {
		for _, h := range n.Hands {
			for a, action := range n.Actions {
				got = append(got, []string{n.Line, n.Player, h.Hand, action, string(h.Probabilities[a]), string(h.Reach), string(h.Equity), string(h.EV[a])})
			}
		}
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("the JSON starts %v, want %v", got[:5], want[:5])
	}
}

// A largestWrite discards what it is given.
type largestWrite struct{ largest, total int }

func (w *largestWrite) Write(p []byte) (int, error) {
	w.largest, w.total = max(w.largest, len(p)), w.total+len(p)
	return len(p), nil
}

func TestExportsStream(t *testing.T) {
	solution := uniform(smallTree(turn, 100, 500, defaultBetting()))
	for _, write := range []func(io.Writer, poker.Detail) error{solution.WriteCSV, solution.WriteJSON} {
		var w largestWrite
		if err := write(&w, poker.StrategyOnly); err != nil || w.largest > w.total/100 {
			t.Errorf("got %+v, %v", w, err)
		}
		reader, closed := io.Pipe()
		reader.Close()
		if err := write(closed, poker.StrategyOnly); err != io.ErrClosedPipe {
			t.Errorf("a closed pipe gives %v", err)
		}
	}
}

func TestSkipBelow(t *testing.T) {
	var lines []string
	must(0, uniform(smallTree(river, 100, 50, defaultBetting())).Walk(func(n *poker.Node) error {
		if lines = append(lines, n.Line); n.Line == "r:x" {
			return poker.SkipBelow
		}
		return nil
	}))
	if got := fmt.Sprint(lines); got != "[r r:x r:b50]" {
		t.Errorf("visited %s", got)
	}
}

const strategyCSV = `line,player,hand,action,probability
r,oop,AsAh,x,0.25
r,oop,AsAh,b50,0.75
r:x,ip,KsKh,x,1
r:x:b50,oop,AsAh,c,1
r:b50,ip,KsKh,f,0.5
r:b50,ip,KsKh,c,0.5
`

func csvTree() *poker.Tree {
	return must(must(poker.NewFamily(typedSpot(river, 100, "AsAh", "KsKh"), defaultBetting())).Tree(50))
}

func TestStrategyForms(t *testing.T) {
	tree := csvTree()
	want := must(tree.ReadCSV(strings.NewReader(strategyCSV), "f"))
	// The aces win 50, and 50 more when they bet and are called.
	if got := must(must(tree.Game(poker.Kron)).Evaluate(want)).Value; got != 50+50*0.75*0.5 {
		t.Errorf("the value is %v", got)
	}
	var reordered string
	for line := range strings.Lines(strategyCSV) {
		first, rest, _ := strings.Cut(strings.TrimSpace(line), ",")
		reordered += fmt.Sprintf("note, %s, %q\n", rest, first)
	}
	for name, form := range map[string]string{
		"a European spreadsheet": "\ufeffsep=;\r\nMy strategy\r\n" + strings.NewReplacer(",", ";", ".", ",", "\n", ";\r\n;;;;\r\n").Replace(strategyCSV),
		"tabs and capitals":      strings.ToUpper(strings.ReplaceAll(strategyCSV, ",", "\t")),
		"other spellings":        strings.NewReplacer("AsAh", "A♥ A♠", "b50", "b50.0", "0.25", "25%", "0.5", "0.495").Replace(strategyCSV),
		"other columns":          reordered,
	} {
		if got, err := tree.ReadCSV(strings.NewReader(form), "f"); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
}

func TestStrategyErrors(t *testing.T) {
	for want, edit := range map[string][2]string{
		"no header":                {"hand,", ""},
		"two columns":              {"hand,", "hand,hand,"},
		"f:2: the row has 6 cells": {"0.25", "0,25"},
		"f:4: the row has 4 cells": {"x,1", "x"},
		`f:3: at r: there is no action "b60", only x b50`: {"b50,0.75", "b60,0.75"},
		`f:4: "r:x:x" is not a decision`:                  {"r:x,", "r:x:x,"},
		"f:4: ip acts at r:x":                             {"r:x,ip", "r:x,oop"},
		"f:2: oop cannot hold AsAd":                       {"AsAh", "AsAd"},
		"f:2: hand:":                                      {"AsAh", "AAA"},
		`f:2: the probability "NaN"`:                      {"0.25", "NaN"},
		`f:2: the probability "25"`:                       {"0.25", "25"},
		"f:7: f with KsKh at r:b50 is given twice":        {"c,0.5", "f,0.5"},
		"AsAh at r: the probabilities sum to 0.85":        {"0.25", "0.1"},
		"AsAh at r: the probabilities sum to 0.97":        {"0.25", "0.22"},
		"AsAh at r:x:b50: the hand gets there":            {"r:x:b50,oop,AsAh,c,1\n", ""},
		"too large":                                       {"0.25", `"` + strings.Repeat("\n", 1<<21)},
	} {
		_, err := csvTree().ReadCSV(strings.NewReader(strings.Replace(strategyCSV, edit[0], edit[1], 1)), "f")
		wantError(t, err, want)
	}
	_, err := must(mergeable()[0].Tree()).ReadCSV(strings.NewReader(strategyCSV), "f")
	wantError(t, err, "Unmerged")
}

func FuzzReadCSV(f *testing.F) {
	f.Add(strategyCSV)
	f.Add("line;player;hand;action;probability\nr:x:x:2h;oop;AsAh;x;1,0\n")
	trees := []*poker.Tree{csvTree(), smallTree(turn, 100, 50, defaultBetting())}
	f.Fuzz(func(t *testing.T, text string) {
		for _, tree := range trees {
			if profile, err := tree.ReadCSV(strings.NewReader(text), "f"); err == nil {
				if b := must(must(tree.Game(poker.Kron)).Evaluate(profile)); !(b.Lower <= b.Value && b.Value <= b.Upper) {
					t.Errorf("got %+v", b)
				}
			}
		}
	})
}
