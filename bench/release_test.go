package bench

import (
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/metanash/metanash/internal/testing/testenv"
)

var release = flag.String("release", "", "the program of an earlier release, for BenchmarkRelease")

// A row is a named solve.
type row struct{ name, flags string }

func exactRows(b *testing.B) []row {
	const (
		wide     = "--oop @SPOTS/big-blind.txt --ip @SPOTS/button.txt "
		wideFlop = wide + "--pot 550 --stack 9750 --raises 3x --bets 75% --bets flop=33% "
		preset   = "--oop @SPOTS/preset-oop.txt --ip @SPOTS/preset-ip.txt --pot 180 "
	)
	rows := []row{
		{name: "wide-rainbow", flags: wideFlop + "--board Ks8d3c --target 0.5%"},
		{name: "wide-monotone", flags: wideFlop + "--board Jh7h2h --target 0.3%"},
		{name: "preset", flags: presetFlop},
		{name: "narrow", flags: narrowFlops + "--board Qs7h4d --target 0.1%"},
		{name: "turn-rainbow", flags: wide + "--board Ks8d3c6h --pot 910 --stack 9500 " +
			"--bets 33%,75%,a --raises 3x,a --target 0.3%"},
		{name: "subgame1", flags: "SPOTS/../libratus/subgame1.txt"},
		{name: "few-hands", flags: "--board Jc8h3h --oop KK,ThJh,Ac4c,9d9c:0.2,AsQd " +
			"--ip AhQh,AdAs,6c6d,9h8h:0.25,5s4s,KcJs --pot 100 --stack 900 " +
			"--bets 40% --bets river=100%,a --raises 3x --target 0.02%"},
		// No constant was chosen on these.
		{name: "other-paired", flags: preset + "--board 9c9d4c --stack 700 --bets 60% --raises a --donk none --target 0.2%"},
		{name: "other-connected", flags: narrowFlops + "--board Td9d6h --donk none --target 0.05%"},
		{name: "other-two-draws", flags: wide + "--board AhTh7c5c --pot 900 --stack 4000 --bets 40%,100% --raises 3x"},
	}
	table, err := os.ReadFile(testenv.Data(b, "spots/forced-checks.tsv"))
	stopOn(b, err)
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		fields := strings.Split(line, "\t")
		rows = append(rows, row{name: "forced-" + fields[0], flags: fields[1] + " --target 0.2%"})
	}
	return rows
}

// builtinRows are general games, at the default target.
func builtinRows() (rows []row) {
	for _, game := range []string{
		"goofspiel:cards=5,bids=hidden", "goofspiel:cards=6,bids=hidden,prizes=descending",
		"goofspiel:cards=6,bids=hidden,prizes=descending,payoff=win", "battleship", "battleship:width=4,height=3,shots=2",
		"pursuit-evasion",
		// No constant was chosen on these.
		"goofspiel:cards=5,payoff=win", "battleship:width=4,height=2,ship=3,shots=3", "battleship:width=3,height=2,ship=1,shots=3",
		"liars-dice:faces=7", "leduc:ranks=16,raises=4",
	} {
		rows = append(rows, row{name: "general/" + game, flags: game})
	}
	return rows
}

// BenchmarkRelease times exact solves against an earlier release, as whole processes that take turns.
// Each figure is from the run of median time.
func BenchmarkRelease(b *testing.B) {
	if *release == "" {
		b.Skip("pass -release")
	}
	runNow, runEarlier := coster(b), costerOf(b, *release)
	for _, r := range append(exactRows(b), builtinRows()...) {
		b.Run(r.name, func(b *testing.B) {
			earlier, now := takeTurns(b, runEarlier, "solve "+r.flags, runNow, "solve "+r.flags)
			earlier.report(b, "release")
			now.report(b, "now")
			b.ReportMetric(earlier.seconds/now.seconds, "times-faster")
		})
	}
}
