package gambit_test

import (
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/gambit"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/internal/testing/seqlp"
	"github.com/metanash/metanash/internal/testing/testenv"
	"github.com/metanash/metanash/ogd"
)

func solve(t *testing.T, g *labeled.Game) efg.Result {
	t.Helper()
	result, err := ogd.Adaptive{}.Solve(t.Context(), g.Game, efg.Settings{Target: 1e-7, Iterations: 100_000, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	return result
}

// The classes and values of the sample games of Gambit and OpenSpiel come with
// the data; the values are from the sequence-form LP, solved by HiGHS.
func TestPublicGames(t *testing.T) {
	index, err := os.ReadFile(testenv.Data(t, "gambit/values.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	table := csv.NewReader(strings.NewReader(string(index)))
	table.Comma = '\t'
	rows, err := table.ReadAll()
	if err != nil || len(rows) < 2 {
		t.Fatal(len(rows), err)
	}
	for _, row := range rows[1:] {
		t.Run(row[0], func(t *testing.T) { checkPublicGame(t, row[0], row[1], row[2]) })
	}
}

func checkPublicGame(t *testing.T, name, class, value string) {
	text, err := os.ReadFile(testenv.Data(t, "gambit/"+name))
	if err != nil {
		t.Fatal(err)
	}
	file, err := gambit.Read(strings.NewReader(string(text)), name)
	if err != nil {
		t.Fatal(err)
	}
	roundTrip(t, file)
	if _, isTable := file.(*gambit.Table); isTable != strings.Contains(class, "strategic-form") {
		t.Errorf("a %T is classed %s", file, class)
	}
	g, err := file.Game()
	if reason := refusal(class); reason != "" {
		if err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("got %v, want %s", err, reason)
		}
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	above, below := 0.0, 1.0
	fmt.Sscanf(class, "2p constant-sum(%g/%g)", &above, &below) // fills in what it finds
	if math.Abs(g.Sum-above/below) > 1e-12 {
		t.Errorf("the sum is %v in a game classed %s", g.Sum, class)
	}
	want, err := strconv.ParseFloat(value, 64)
	if err != nil {
		t.Fatal(err)
	}
	const printed = 1e-11 // the table has 12 digits
	r := solve(t, g)
	if r.Lower > want+printed || r.Upper < want-printed {
		t.Errorf("%+v does not hold %v", r.Bracket, want)
	}
	if resolvable(g) && (!r.Converged || math.Abs(r.Value-want) > 1e-6) {
		t.Errorf("got %+v after %d iterations, want %v", r.Bracket, r.Iterations, want)
	}
}

func refusal(class string) string {
	switch {
	case !strings.HasPrefix(class, "2p"):
		return "has " + class[:1] + " player"
	case strings.Contains(class, "general-sum"):
		return "general-sum"
	case strings.Contains(class, "imperfect-recall"):
		return "imperfect recall"
	}
	return ""
}

// resolvable reports whether float64 can tell payoffs 1e-7 apart throughout g.
func resolvable(g *labeled.Game) bool {
	return !slices.ContainsFunc(g.Leaves, func(l labeled.Leaf) bool { return math.Abs(l.Payoff) > 1e9 })
}

// In these games nobody has a choice, so the value is a sum done by hand.
func TestBracketSurvivesCancellation(t *testing.T) {
	leaf := func(number int, payoff string) string {
		return fmt.Sprintf(` t "" %d "" { %s %s }`, number, payoff, strings.TrimPrefix("-"+payoff, "--"))
	}
	const thirds, halves = `c "" 1 { "" 1/3 "" 2/3 } 0`, `c "" 1 { "" 1/2 "" 1/2 } 0`
	for text, want := range map[string]float64{
		halves + leaf(1, "10000000000000000002") + leaf(2, "-10000000000000000000"):                                      1,
		thirds + leaf(1, "200000000000001") + leaf(2, "-100000000000000"):                                                1.0 / 3,
		`p "" 1 1 { "" } 9 "" { 1e19 -1e19 }` + leaf(1, "-9999999999999999993"):                                          7,
		`c "" 1 { "" 1/4 "" 1/2 "" 1/4 } 0` + leaf(1, "900000000000000") + leaf(2, "0.01") + leaf(3, "-900000000000000"): 0.005,
	} {
		// The allowance for rounding depends on the number of sequences.
		for _, forced := range []int{0, 1000} {
			var moves strings.Builder
			for set := range forced {
				fmt.Fprintf(&moves, `p "" 2 %d { "" } 0 `, set+1)
			}
			g := mustConvert(t, header+moves.String()+text)
			if b, err := g.Evaluate(g.Uniform()); err != nil || b.Lower > want || b.Upper < want {
				t.Errorf("%s: %+v, %v does not hold %v", text, b, err, want)
			}
		}
	}
}

func TestRandomTablesAgainstLP(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 40 {
		rows, columns, offset := 1+random.IntN(6), 1+random.IntN(6), 1000*(random.IntN(3)-1)
		text := fmt.Sprintf(`NFG 1 R "" { "A" "B" } { %d %d }`, rows, columns)
		for range rows * columns {
			sevenths := 7*offset + random.IntN(200) - 100
			text += fmt.Sprintf(" %d/7 %d/7", sevenths, 3-sevenths)
		}
		g := mustConvert(t, text)
		want, err := seqlp.New(g).Value()
		if r := solve(t, g); err != nil || !r.Converged || math.Abs(r.Value-want) > 1e-6 {
			t.Errorf("%s: got %+v, want %v, %v", text, r.Bracket, want, err)
		}
	}
}
