package cli

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/metanash/metanash/internal/testing/testenv"
	"github.com/metanash/metanash/study/record"
)

// readTable returns the rows of a table of reference values, less its header.
func readTable(t *testing.T, path string) (rows [][]string) {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(text)) {
		rows = append(rows, strings.Split(strings.TrimRight(line, "\r\n"), "\t"))
	}
	return rows[1:]
}

func number(t *testing.T, text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

// The reference brackets are from b-inary/postflop-solver, which works in
// float32 and is allowed 1e-5 of the pot for it.
func TestLibratusRivers(t *testing.T) {
	dir := testenv.Data(t, "libratus")
	pots := map[string]float64{"subgame3.txt": 500, "subgame4.txt": 3750}
	for _, row := range readTable(t, filepath.Join(dir, "values.tsv")) {
		pot, isRiver := pots[row[0]]
		if !isRiver || testing.Short() && number(t, row[1]) > 1000 {
			continue
		}
		t.Run(row[0]+"/"+row[1], func(t *testing.T) {
			t.Parallel()
			stdout, _ := metanash(t, 0, "solve", filepath.Join(dir, row[0]), "--stack", row[1], "--bets", row[2], "--raises", row[3],
				"--target", "0.01%", "--threads", "1", "--json")
			got, lower, upper := results(t, stdout)[0], number(t, row[4])-1e-5*pot, number(t, row[5])+1e-5*pot
			if *got.Upper < lower || *got.Lower > upper || float64(got.Exploitability) > 1e-4*pot || float64(*got.PercentOfPot) > 0.01 {
				t.Errorf("got %s, want a bracket that meets [%v, %v]", stdout, lower, upper)
			}
		})
	}
}

// Each hand has the sequences and decision points of the table of game sizes in
// Harris et al., Meta-Learning in Games; the totals come from a separate prototype.
func TestLibratusSizes(t *testing.T) {
	for name, want := range map[string]record.Info{
		"subgame4.txt": {Hands: [2]int{705, 982}, Sequences: [2]int64{19741, 27497}, Decisions: [2]int64{7050, 9820}, Nonzeros: new(int64(23183929))},
		"subgame3.txt": {Hands: [2]int{1033, 1059}, Sequences: [2]int64{47519, 48715}, Decisions: [2]int64{16528, 16944}, Nonzeros: new(int64(60831748))},
	} {
		stdout, _ := metanash(t, 0, "info", testenv.Data(t, "libratus/"+name), "--json")
		got := decode[record.Info](t, stdout)
		if got.Hands != want.Hands || got.Sequences != want.Sequences || got.Decisions != want.Decisions || *got.Nonzeros != *want.Nonzeros {
			t.Errorf("%s: got %+v, want %+v", name, got, want)
		}
	}
}

// The reference values are from a sequence-form LP solved by HiGHS, and have 12 digits.
func TestGambitFiles(t *testing.T) {
	dir := testenv.Data(t, "gambit")
	for _, row := range readTable(t, filepath.Join(dir, "values.tsv")) {
		t.Run(row[0], func(t *testing.T) {
			t.Parallel()
			path, saved := filepath.Join(dir, row[0]), filepath.Join(t.TempDir(), "saved")
			if !strings.HasPrefix(row[1], "2p") || strings.Contains(row[1], "general-sum") || strings.Contains(row[1], "imperfect") {
				if _, stderr := metanash(t, 1, "solve", path); !strings.Contains(stderr, path) {
					t.Errorf("the refusal does not name the file: %s", stderr)
				}
				return
			}
			status, want := 0, number(t, row[2])
			if strings.Contains(row[0], "large_payoff") { // rounding payoffs of 1e19 puts the target out of reach
				status = 3
			}
			stdout, _ := metanash(t, status, "solve", path, "--target", "1e-7", "--threads", "1", "--json", "--out", saved)
			got, slack := results(t, stdout)[0], 1e-11*max(1, math.Abs(want))
			if *got.Lower > want+slack || *got.Upper < want-slack || got.Converged != (status == 0) || got.Converged && math.Abs(got.Value-want) > 1e-6 {
				t.Errorf("got %s, want the value %v", stdout, want)
			}
			stdout, _ = metanash(t, 0, "eval", saved, "--json")
			if again := results(t, stdout)[0]; !reflect.DeepEqual(again.Evaluation, got.Evaluation) {
				t.Errorf("eval gives %+v, solve gave %+v", again.Evaluation, got.Evaluation)
			}
		})
	}
}

// The reference brackets are from b-inary/postflop-solver, in float32. The rows that
// take it over 20 seconds are left to benchmarks.
func TestTypedSpots(t *testing.T) {
	dir := testenv.Data(t, "spots")
	for _, row := range readTable(t, filepath.Join(dir, "values.tsv")) {
		if number(t, row[13]) > 20 {
			continue
		}
		t.Run(row[0], func(t *testing.T) {
			stdout, _ := metanash(t, 0, append([]string{"solve", "--board", row[1], "--oop", "@" + filepath.Join(dir, row[2]),
				"--ip", "@" + filepath.Join(dir, row[3]), "--pot", row[4], "--stack", row[5], "--target", fmt.Sprint(max(number(t, row[7]), 0.05), "%"), "--json"}, strings.Fields(row[6])...)...)
			got, slack := results(t, stdout)[0], 1e-5*number(t, row[4])
			if got.Raked != nil {
				if slack *= 100; math.Abs(got.Value-number(t, row[8])) > slack || math.Abs(got.ValueIP-number(t, row[9])) > slack {
					t.Errorf("got %s, want the EVs %s and %s", stdout, row[8], row[9])
				}
			} else if lower, upper := -number(t, row[11])-slack, number(t, row[10])+slack; *got.Upper < lower || *got.Lower > upper {
				t.Errorf("got %s, want a bracket that meets [%v, %v]", stdout, lower, upper)
			}
		})
	}
}

func TestOtherProgramsRangeFiles(t *testing.T) {
	dir := testenv.Data(t, "others")
	for _, name := range []string{"gtowizard.txt", "pio-numbers.txt", "monker.rng", "equilab.ini#Opens/BU"} {
		stdout, stderr := metanash(t, 0, "info", "--board=2c3d4h", "--pot=10", "--stack=10", "--ip=AA", "--json", "--oop", filepath.Join(dir, name))
		if hands := decode[record.Info](t, stdout).Hands[0]; hands < 50 || hands > 900 || stderr != "" {
			t.Errorf("%s has %d hands: %s", name, hands, stderr)
		}
	}
}

func TestOtherProgramsSpots(t *testing.T) {
	dir := testenv.Data(t, "others")
	for name, want := range map[string]string{
		"pio-flop.txt": "QsJh2h 10 95", "pio-river.txt": "2s2h2d3c3d 100 50", "texassolver-flop.txt": "QsJh2h 50 200", "postflop-turn.json": "6h9dTdQc 200 900",
	} {
		stdout, _ := metanash(t, 0, "info", filepath.Join(dir, name), "--json")
		if info := decode[record.Info](t, stdout); fmt.Sprint(info.Board, " ", info.Pot, " ", info.Stack) != want {
			t.Errorf("%s: got %s, want %s", name, stdout, want)
		}
	}
	fromFile, _ := metanash(t, 0, "info", filepath.Join(dir, "postflop-turn.json"), "--tree")
	typed, _ := metanash(t, 0, strings.Fields("info --board 6h9dTdQc --oop AA --ip KK --pot 200 --stack 900 --bets 60%,e,a --raises 2.5x --donk river=50% --add-allin 150% --force-allin 15% --merge 10% --tree")...)
	if tree := fromFile[strings.Index(fromFile, "\nr  board"):]; !strings.HasSuffix(typed, tree) {
		t.Errorf("the file gives the tree %s", tree)
	}
}
