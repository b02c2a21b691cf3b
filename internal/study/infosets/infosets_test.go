package infosets

import (
	"encoding/json"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/gambit"
	"github.com/metanash/metanash/efg/labeled"
)

// The payoffs add up to 10, and some labels would be formulas to a spreadsheet.
const game = `EFG 2 R "" { "Ann" "=Bob" }
c "" 1 { "" 1/4 "" 3/4 } 0
p "" 1 1 "high" { "stay" "+1, go" } 0
t "" 1 "" { 6 4 }
p "" 2 1 "" { "yes" "no" } 0
t "" 2 "" { 8 2 }
p "" 1 3 "again" { "a" "b" } 0 t "" 3 "" { 0 10 } t "" 4 "" { 4 6 }
p "" 1 2 "low" { "stay" "go" } 0
t "" 4
p "" 2 1 0 t "" 3 t "" 2`

const table = `player,infoset,action,probability
Ann,high,stay,0.25
Ann,high,"'+1, go",0.75
Ann,again,a,0.5
Ann,again,b,0.5
Ann,low,stay,0.75
Ann,low,go,0.25
'=Bob,#1,yes,0.5
'=Bob,#1,no,0.5
`

func load(t testing.TB) (*labeled.Game, efg.Profile) {
	file, err := gambit.Read(strings.NewReader(game), "game")
	if err != nil {
		t.Fatal(err)
	}
	g, err := file.Game()
	if err != nil {
		t.Fatal(err)
	}
	return g, efg.Profile{{1, 0.25, 0.75, 0.375, 0.375, 0.75, 0.25}, {1, 0.5, 0.5}}
}

// The expected figures were worked out on the tree, by Bayes' rule.
func TestReachAndEV(t *testing.T) {
	g, profile := load(t)
	sets, err := Describe(g, profile)
	if err != nil {
		t.Fatal(err)
	}
	want := [][3]float64{{0.25, 6, 5}, {3.0 / 32, 0, 4}, {0.75, 4, 4}, {0.375, 6, 5}}
	for i, s := range sets {
		if got := [3]float64{s.Reach, s.EV[0], s.EV[1]}; got != want[i] {
			t.Errorf("%s: got %v, want %v", s.Label, got, want[i])
		}
	}
}

func TestUnreachedSets(t *testing.T) {
	g, _ := load(t)
	profile, err := ReadCSV(strings.NewReader("player,infoset,action,probability\n1,high,stay,1\n1,low,stay,1\n2,#1,no,1"), "s", g)
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := WriteJSON(&out, g, profile, Analysis); err != nil || !json.Valid([]byte(out.String())) {
		t.Fatal(err, &out)
	}
	if err := WriteCSV(&out, g, profile, Analysis); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		// Ann never goes there, so she is given her best response. Bob is never asked, so he has no EV.
		`{"player":"Ann","infoset":"again","reach":0,"actions":[{"action":"a","probability":0,"ev":0},{"action":"b","probability":1,"ev":4}]}`,
		`{"player":"=Bob","infoset":"#1","reach":0,"actions":[{"action":"yes","probability":0},{"action":"no","probability":1}]}`,
		"probability,reach,ev\nAnn,high,stay,1,0.25,6\n", "'=Bob,#1,no,1,0,\n",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %s in\n%s", want, &out)
		}
	}
}

func edit(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(table) }

func TestCSVRoundTrip(t *testing.T) {
	g, want := load(t)
	var out strings.Builder
	if err := WriteCSV(&out, g, want, Strategy); err != nil || out.String() != table {
		t.Errorf("%v; wrote\n%s", err, &out)
	}
	for _, text := range []string{
		table,
		"\ufeffMy strategy\r\n\r\n" + edit("\n", "\r\n,,,\r\n", "player", "Player"),
		edit(", go", ", go", ",", ";", "0.", "0,"),
		edit(", go", ", go", ",", "\t", "0.25", "25%", "0.5", "1/2"),
		edit(", go", ", go", ",", ", ", "Ann", "1", "'=", "="),
		edit("player,", "note,player,", "Ann,", "x,Ann,", "'=Bob,", ",2,"),
	} {
		if got, err := ReadCSV(strings.NewReader(text), "s", g); err != nil || !slices.Equal(got[0], want[0]) || !slices.Equal(got[1], want[1]) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
}

// The two actions look alike, so each gets a number, as repeated ones do.
func TestAccentsMatchHoweverComposed(t *testing.T) {
	const composed, decomposed = "Zo\u00eb", "Zoe\u0308"
	text := `EFG 2 R "" {"` + composed + `" "Bob"} p "" 1 1 "` + decomposed + `" {"` + composed + `" "` + decomposed + `"} 0 t "" 0 t "" 0`
	tree, err := gambit.ReadEFG(strings.NewReader(text), "game")
	if err != nil {
		t.Fatal(err)
	}
	g, err := tree.Game()
	if err != nil {
		t.Fatal(err)
	}
	rows := "player,infoset,action,probability\n" + decomposed + "," + composed + "," + composed + "#2,1\n"
	if got, err := ReadCSV(strings.NewReader(rows), "s", g); err != nil || !slices.Equal(got[0], []float64{1, 0, 1}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestBadTables(t *testing.T) {
	g, _ := load(t)
	for want, text := range map[string]string{
		"s: found no header":                           edit("infoset", "line"),
		`two columns "action"`:                         edit("probability", "probability,action"),
		`s:2: the player "Anne"`:                       edit("Ann", "Anne"),
		`s:6: player "Ann" has no information set`:     edit("low", "middle"),
		`s:4: information set "again" has no action`:   edit(",a,", ",c,"),
		`s:5: a second row for action "a"`:             edit(",b,", ",a,"),
		`s:2: the probability "-0.25"`:                 edit("0.25", "-0.25"),
		`s:4: the probability "NaN"`:                   edit("0.5", "NaN"),
		"s:2: the row has 5 cells":                     edit("0.25", "0,25"),
		"s:3: extraneous or missing":                   edit(`go"`, "go"),
		`s: the probabilities at information set`:      edit("b,0.5", "b,0.4"),
		`s: no row for information set "again", which`: edit("Ann,again,a,0.5\nAnn,again,b,0.5\n", ""),
	} {
		if _, err := ReadCSV(strings.NewReader(text), "s", g); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func FuzzReadCSV(f *testing.F) {
	g, _ := load(f)
	f.Add(table)
	f.Add(edit(",", ";"))
	f.Fuzz(func(t *testing.T, text string) {
		profile, err := ReadCSV(strings.NewReader(text), "s", g)
		if err != nil {
			return
		}
		total := 0.0
		for _, l := range g.Leaves {
			total += l.Chance * profile[0][l.Sequences[0]] * profile[1][l.Sequences[1]]
		}
		if !(math.Abs(total-1) < 1e-12) {
			t.Errorf("play ends with probability %v", total)
		}
	})
}

func TestLabelsThatDifferOnlyInSpaces(t *testing.T) {
	file, err := gambit.Read(strings.NewReader(`NFG 1 R "" { "2" "1" } { { "a" " a" " " " b " } { "\"" } } 0 0 0 0 0 0 0 0`), "game")
	if err != nil {
		t.Fatal(err)
	}
	g, err := file.Game()
	if err != nil {
		t.Fatal(err)
	}
	want := efg.Profile{{1, 0.5, 0.25, 0.1875, 0.0625}, {1, 1}}
	var out strings.Builder
	if err := WriteCSV(&out, g, want, Analysis); err != nil {
		t.Fatal(err)
	}
	if got, err := ReadCSV(strings.NewReader(out.String()), "s", g); err != nil || !slices.Equal(got[0], want[0]) {
		t.Errorf("got %v, %v from\n%s", got, err, &out)
	}
}
