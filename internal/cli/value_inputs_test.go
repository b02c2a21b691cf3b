package cli

import (
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/metanash/metanash/internal/testing/testenv"
)

func inputFile(t *testing.T, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "input")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func wantValueNear(t *testing.T, want float64, args ...string) (stderr string) {
	t.Helper()
	stdout, stderr := metanash(t, 0, append(args, "--json")...)
	if got := results(t, stdout)[0].Value; math.Abs(got-want) > 1e-4*max(1, math.Abs(want)) {
		t.Errorf("%v: got %v, want %v", args, got, want)
	}
	return stderr
}

func wantText(t *testing.T, got, want string) {
	t.Helper()
	if !strings.Contains(got, want) {
		t.Errorf("no %q in\n%s", want, got)
	}
}

// With half nuts and half air against a bluff-catcher, one bet b into a pot p is worth (p/2)·b/(p + b).
func TestTheValuesOfOtherProgramsFiles(t *testing.T) {
	const (
		texas = "set_board 6s,6d,6h,7c,7d\nset_range_oop KK,JJ\nset_range_ip QQ\nset_pot 100\n"
		shove = texas + "set_effective_stack 100\nset_bet_sizes oop,river,bet,33\n"
		pio   = "#Range0#KK,JJ\n#Range1#QQ\n#Board#6s 6d 6h 7c 7d\n#EffectiveStacks#100\n"
		short = "set_board 6s,6d,6h,7c,7d\nset_range_oop QQ\nset_range_ip KK,JJ\n" +
			"set_pot 1000\nset_effective_stack 500\n" +
			"set_allin_threshold 2\nset_bet_sizes oop,river,bet,27\nset_bet_sizes ip,river,allin\n"
	)
	for _, c := range []struct {
		file, own string // a public file, and one with the same point
		value     float64
		note      string
	}{
		{"ts-console-no-allin.txt", texas + "set_effective_stack 400\nset_bet_sizes oop,river,bet,50", 50.0 / 3, ""},
		{"ts-short-allin.txt", short, -500.0 / 3, ""},
		{"ts-console-threshold.txt", shove, 25, ""},
		{"ts-gui-interval.txt", shove + "set_print_interval5", 25, ""},
		{"ts-fork-output-switch.txt", shove + "set_enable_range 1", 25, "unknown commands are passed over"},
		{"pio-half-even.txt", pio + "#Pot#5\n#RiverConfig.BetSize#50", 5.0 / 7, ""},
		{"pio-ai.txt", pio + "#Pot#100\n#RiverConfig.BetSize#ai", 25, ""},
		{"pio-unified.txt", pio + "#Pot#100\n#RiverConfig.BetSize#100\n#UnifiedRaiseAfterRaise#50", 25, ""},
		{"pio-upi.txt", pio + "set_board 6s6d6h7c7d\nset_pot 0 0 100\nset_eff_stack 100\nadd_line 100", 25, ""},
		{"wasm-config.json", `{"oopRange": "KK,JJ", "ipRange": "QQ", "config": {"board": [19, 17, 18, 20, 21],
			"startingPot": 100, "effectiveStack": 300, "oopRiverBet": "100"}}`, 25, ""},
		{"ps-numeric-cards.json", `{"card_config": {"range": ["KK,JJ", "QQ"],
			"flop": [17, 18, 19], "turn": 20, "river": 21},
			"tree_config": {"starting_pot": 100, "effective_stack": 100,
			"river_bet_sizes": [{"bets": "a"}, {}]}}`, 25, ""},
		{"matrix.csv", ",left,right\nup,2,1\ndown,1,4\n", 1.75, ""},
	} {
		check := func(t *testing.T, path string) {
			wantText(t, wantValueNear(t, c.value, "solve", path, "--target", "0.0001%"), c.note)
		}
		t.Run("own/"+c.file, func(t *testing.T) { check(t, inputFile(t, c.own)) })
		t.Run("public/"+c.file, func(t *testing.T) { check(t, testenv.Data(t, "cases/files/"+c.file)) })
	}
}

func TestTheTreesOfPublicCases(t *testing.T) {
	dir := testenv.Data(t, "cases/files")
	for _, c := range []struct{ file, has, lacks, note string }{
		{"ts-console-threshold.txt", "oop bets 100", "bets 33", ""},
		{"ts-short-allin.txt", "raises to 500", "raises to 540", ""},
		{"ts-gui-multiple.txt", "raises to 550", "raises to 125", "250% of the pot"},
		{"ts-tiny-weights.txt", "hands            3 / 6", "bets", "0.005 or less"},
		{"pio-half-even.txt", "oop bets 2 ", "bets 3", ""},
		{"pio-reraise.txt", "oop raises to 350", "raises to 450", ""},
		{"pio-removed-lines.txt", "bets 50 (50%): removed", "calls", ""},
		{"merge-tie.json", "oop bets 120", "bets 100", ""},
	} {
		stdout, stderr := metanash(t, 0, "info", filepath.Join(dir, c.file), "--tree")
		wantText(t, stdout, c.has)
		wantText(t, stderr, c.note)
		if strings.Contains(stdout, c.lacks) {
			t.Errorf("%s has %q:\n%s", c.file, c.lacks, stdout)
		}
	}
	_, stderr := metanash(t, 1, "info", "river", "--oop", filepath.Join(dir, "range-blank-weight.txt"))
	wantText(t, stderr, `range-blank-weight.txt:1: "AA" has no weight`)
	_, stderr = metanash(t, 1, "sweep", "river", "--boards", filepath.Join(dir, "boards-error-cell.csv"))
	wantText(t, stderr, "boards-error-cell.csv:1: a cell holds the spreadsheet's error")
	game := filepath.Join(dir, "subgame-perfect.efg")
	stdout, _ := metanash(t, 0, "solve", game, "--tremble", "0.001", "--strategy", "-")
	wantText(t, stdout, "B,B,l,0.999")
}

// PioViewer's EVs are ours plus half of the pot, and come from a solve that was not exact either.
func TestARakedFlopOfPio(t *testing.T) {
	path := testenv.Data(t, "others/pio-raked.txt")
	reports := map[string][2]float64{
		"As9s6h": {140.59, 157.91}, "AsJs6s": {158.929, 139.571}, "Js5h3d": {169.355, 129.145},
		"Ks5h4h": {170.745, 127.755}, "Ks9h7s": {167.704, 130.795}, "Qs8s2h": {146.973, 151.527},
		"Ts7h4d": {166.092, 132.408},
	}
	for board, evs := range reports {
		if testing.Short() && board != "AsJs6s" {
			continue
		}
		stdout, _ := metanash(t, 0, "solve", path, "--board", board, "--target", "0.05%", "--json")
		got := results(t, stdout)[0]
		const tolerance = 0.001 * 300
		if math.Abs(got.Value+150-evs[0]) > tolerance || math.Abs(got.ValueIP+150-evs[1]) > tolerance {
			t.Errorf("%s: got %v and %v, want %v", board, got.Value+150, got.ValueIP+150, evs)
		}
	}
}

func TestShowTakesPioNames(t *testing.T) {
	path := filepath.Join(t.TempDir(), "turn.mns")
	const spot = "--board 6s6d6h7c --oop KK,JJ --ip QQ,AQs --pot 40 --stack 200 --bets 50% --raises none --iterations 9"
	metanash(t, 0, append([]string{"solve", "--out", path, "--target", "0"}, strings.Fields(spot)...)...)
	for pioName, ours := range map[string]string{
		"r:0": "r", "r:0:c:b20": "r:x:b20", "r:0:c:b20:c:7s:b60": "r:x:b20:c:7s:b40", "r:0:c:c:?:c": "r:x:x:As:x",
	} {
		got, _ := metanash(t, 0, "show", path, "--line", pioName)
		if want, _ := metanash(t, 0, "show", path, "--line", ours); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", pioName, got, want)
		}
	}
	_, stderr := metanash(t, 2, "show", path, "--line", "r:0:c:b20:c:7s:b40")
	wantText(t, stderr, "only c b60")
}

// Entering is a mistake, so without a tremble the second player may answer it in many ways.
func TestATrembleInAGeneralGame(t *testing.T) {
	game := inputFile(t, `EFG 2 R "" {"Firm" "Rival"} "" p "" 1 1 "start" {"stay" "enter"} 0 t "" 1 "" {2 -2}
p "" 2 1 "answer" {"hold" "dare"} 0 t "" 2 "" {0 0} p "" 1 2 "last" {"slip" "win"} 0 t "" 3 "" {-9 9} t "" 4 "" {1 -1}`)
	const e = 0.01
	const want = (1-e)*2 + e*e*(1-10*e)
	saved, csv := filepath.Join(t.TempDir(), "s.mns"), filepath.Join(t.TempDir(), "s.csv")
	wantValueNear(t, want, "solve", game, "--tremble", "0.01", "--target", "1e-9", "--out", saved, "--strategy", csv)
	for _, args := range [][]string{
		{"eval", saved}, {"eval", saved, "--strategy", csv}, {"eval", game, "--tremble", "0.01", "--strategy", csv},
		{"solve", "--warm", saved},
	} {
		stdout, _ := metanash(t, 0, append(args, "--json")...)
		if got := results(t, stdout)[0]; *got.Lower > want || *got.Upper < want || *got.Gap > 2e-9 {
			t.Errorf("%v: got %s, want %v", args, stdout, want)
		}
	}
	shown, _ := metanash(t, 0, "show", saved)
	wantText(t, strings.Join(strings.Fields(shown), " "), "hold 99.0%")
	proof, _ := metanash(t, 0, "eval", saved)
	wantText(t, proof, "a tremble of 0.01")

	wantValueNear(t, 2, "solve", "--warm", saved, "--tremble", "0", "--strategy", csv, "--target", "1e-9")
	_, stderr := metanash(t, 1, "eval", saved, "--strategy", csv)
	wantText(t, stderr, "rarer than the tremble")
	_, stderr = metanash(t, 2, "solve", game, "--tremble", "0.01", "--algo", "ogd")
	wantText(t, stderr, "pcfr+")

	folder := filepath.Join(t.TempDir(), "sweep")
	metanash(t, 0, "sweep", game, "kuhn", "--tremble", "0.01", "--out", folder)
	_, stderr = metanash(t, 1, "sweep", game, "kuhn", "--tremble", "0.02", "--out", folder)
	wantText(t, stderr, folder)
}

func TestAdvice(t *testing.T) {
	const wide = "22+,A2+,K2+,Q5+,J7+"
	for command, want := range map[string]string{
		"river --pot 1000 --bets 0.5,1":          "this is 0.5%,1%; did you mean 50%,100%?",
		"river --pot 1000 --bets 50 --raises 3":  "this is 3%; did you mean 3x?",
		"river --pot 5.5 --stack 20 --bets 0.33": "such as 0.0001,",
		"river --pot 6 --stack 20 --bets 25%":    "such as 0.01,",

		"--board Ks7h2d --pot 5.5 --stack 97.5 --max-memory 2G --oop " + wide + " --ip " + wide: "it would need about",
	} {
		_, stderr := metanash(t, 0, append([]string{"info"}, strings.Fields(command)...)...)
		wantText(t, stderr, want)
		for _, street := range []string{"flop", "turn", "river"} {
			if strings.Contains(stderr, street+" bet 50%") && strings.Contains(stderr, street+" bet 100%") {
				t.Errorf("only all-in would be left: %s", stderr)
			}
		}
	}
	if _, stderr := metanash(t, 0, "info", "river", "--bets", "1%,10,50", "--raises", "3%,50"); stderr != "" {
		t.Errorf("sizes that look right got %q", stderr)
	}
	if stdout, _ := metanash(t, 0, "info", "flop"); strings.Contains(stdout, "engine") {
		t.Errorf("a solve by board has no engine:\n%s", stdout)
	}
}
