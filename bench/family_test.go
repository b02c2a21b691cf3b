package bench

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/metanash/metanash/internal/testing/testenv"
)

// A sweepRow is what these benchmarks need of sweep --json.
type sweepRow struct {
	Board      string
	Weight     float64
	Chance     float64
	Value      float64
	Iterations int
}

func buildCommand(b *testing.B) string {
	program := filepath.Join(b.TempDir(), "metanash")
	if output, err := exec.Command("go", "build", "-o", program, "../cmd/metanash").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	return program
}

// sweeper builds the command, and returns a function that runs a sweep. In its line, SPOTS and
// CASES stand for those folders of the public data.
func sweeper(b *testing.B) func(b *testing.B, line string) []sweepRow {
	program := buildCommand(b)
	folders := strings.NewReplacer("SPOTS", testenv.Data(b, "spots"), "CASES", testenv.Data(b, "cases"))
	return func(b *testing.B, line string) (rows []sweepRow) {
		command := exec.Command(program, append([]string{"sweep", "--json"}, strings.Fields(folders.Replace(line))...)...)
		output, err := command.Output()
		for decoder := json.NewDecoder(strings.NewReader(string(output))); err == nil && decoder.More(); {
			rows = append(rows, sweepRow{})
			err = decoder.Decode(&rows[len(rows)-1])
		}
		if err != nil {
			b.Fatalf("%s: %v", line, err)
		}
		return rows
	}
}

const narrow = "--oop @SPOTS/three-bet.txt --ip @SPOTS/call-three-bet.txt --pot 3600 --stack 8000 --raises a "

// writeLeducs writes 40 copies of Leduc poker, in each of which the first player's winnings are 1% higher
// than in the last. It returns their paths.
func writeLeducs(b *testing.B) string {
	text, err := os.ReadFile(testenv.Data(b, "gambit/zero-sum/open_spiel_leduc_poker.efg"))
	stopOn(b, err)
	winnings, folder := regexp.MustCompile(`\{ ([\d.]+),? -[\d.]+ \}`), b.TempDir()
	var paths []string
	for i := range 40 {
		raised := winnings.ReplaceAllFunc(text, func(payoffs []byte) []byte {
			won, err := strconv.ParseFloat(string(winnings.FindSubmatch(payoffs)[1]), 64)
			stopOn(b, err)
			won *= 1 + float64(i)/100
			return fmt.Appendf(nil, "{ %.6f %.6f }", won, -won)
		})
		paths = append(paths, filepath.Join(folder, fmt.Sprintf("%02d.efg", i)))
		stopOn(b, os.WriteFile(paths[i], raised, 0o600))
	}
	return strings.Join(paths, " ")
}

// BenchmarkFamily gives the total iterations of a sweep, and their ratio to those of cold starts. It also gives the
// ratio of the times, since an exact finish takes time but no iterations.
func BenchmarkFamily(b *testing.B) {
	sweep, noisy := sweeper(b), ""
	for i := range 20 {
		noisy += fmt.Sprintf(" CASES/noisy/%02d.nfg", i)
	}
	leducs := writeLeducs(b)
	const bluffs = " --oop A5s:{x},A4s:{x},TT+,AQ+,KQs --vary x=0.025:1:0.025"
	for _, family := range [][2]string{
		{"river/sizes", "river --bets oop={x}% --vary x=20:215:5"},
		{"river/weights", narrow + "--board Qs7h4d9c2s" + bluffs},
		{"river/rakes", "river --rake {x}% --vary x=0.25:10:0.25"},
		{"river/boards", narrow + "--board Qs7h4d9c --boards all"},
		{"turn/sizes", "turn --stack 9000 --bets oop={x}% --vary x=20:215:5"},
		{"turn/narrow-sizes", narrow + "--board Qs7h4d9c --bets oop={x}% --vary x=20:215:5"},
		{"turn/weights", narrow + "--board Qs7h4d9c" + bluffs},
		{"turn/rakes", narrow + "--board Qs7h4d9c --rake {x}% --vary x=0.25:10:0.25"},
		{"turn/boards", narrow + "--bets 66% --board Qs7h4d --boards all"},
		{"flop/neighbours", narrow + "--bets 66% --target 0.3% --boards Ks8d2c,Ks8d3c,Ks8d4c,Ks8d5c,Ks8d6c,Ks8d7c,Ks9d2c,Ks9d3c,Ks9d4c,Ks9d5c"},
		{"flop/subset", "--oop @SPOTS/few-oop.txt --ip @SPOTS/few-ip.txt --pot 100 --stack 200 --raises a --bets 66% --target 0.3% --boards subset:25"},
		{"draft/stacks", narrow + "--bets 66% --draft --target 0.3% --board Qs7h4d --stacks 6000:9800:200"},
		{"noisy", noisy},
		{"leduc", leducs},
		{"leduc-rough", leducs + " --target 0.01%"},
		{"goofspiel", "goofspiel:prizes=descending,cards={x} --vary x=3:5:1"},
		{"kuhn", "kuhn:cards={x} --vary x=3:30:1"},
	} {
		b.Run(family[0], func(b *testing.B) {
			var totals, seconds [2]float64
			for b.Loop() {
				for i, init := range []string{"auto", "cold"} {
					totals[i] = 0
					began := time.Now()
					for _, row := range sweep(b, family[1]+" --init "+init) {
						totals[i] += float64(row.Iterations)
					}
					seconds[i] += time.Since(began).Seconds()
				}
			}
			b.ReportMetric(totals[0], "iterations")
			b.ReportMetric(totals[0]/totals[1], "of-cold")
			b.ReportMetric(seconds[0]/seconds[1], "of-cold-time")
		})
	}
}

// BenchmarkSubset gives how far the mean value over a subset of the flops is from that over all, in
// percent of the pot. It does so for random subsets too, as a root mean square. The game is all-in or check.
func BenchmarkSubset(b *testing.B) {
	const game = "--oop @SPOTS/few-oop.txt --ip @SPOTS/few-ip.txt --pot 100 --stack 60 --bets none --bets flop=a --target 0.2% --boards "
	sweep := sweeper(b)
	mean := func(rows []sweepRow) float64 {
		var values, weights []float64
		for _, row := range rows {
			values = append(values, row.Value)
			weights = append(weights, row.Weight*row.Chance)
		}
		return stat.Mean(values, weights)
	}
	all := sweep(b, game+"all")
	var dealt []sweepRow
	for _, row := range all {
		dealt = append(dealt, slices.Repeat([]sweepRow{{Value: row.Value, Weight: 1, Chance: row.Chance}}, int(row.Weight))...)
	}
	for _, n := range []int{10, 25, 50, 100, 200} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			var chosen float64
			for b.Loop() {
				chosen = mean(sweep(b, fmt.Sprint(game, "subset:", n)))
			}
			const draws = 1000
			r, squares := rand.New(rand.NewPCG(1, 2)), 0.0
			for range draws {
				r.Shuffle(len(dealt), func(i, j int) { dealt[i], dealt[j] = dealt[j], dealt[i] })
				squares += math.Pow(mean(dealt[:n])-mean(all), 2)
			}
			b.ReportMetric(math.Abs(chosen-mean(all)), "%-off")
			b.ReportMetric(math.Sqrt(squares/draws), "%-off-at-random")
		})
	}
}
