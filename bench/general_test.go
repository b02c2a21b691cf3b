package bench

import (
	"bytes"
	"cmp"
	"context"
	"flag"
	"fmt"
	"io"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/metanash/metanash/cfr"
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/gambit"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/testing/seqlp"
	"github.com/metanash/metanash/internal/testing/testenv"
	"github.com/metanash/metanash/ogd"
)

var (
	generalLimit = flag.Duration("general.limit", time.Minute, "time allowed for one solve of a general game")
	generalPeer  = flag.String("general.peer", "", "a command that takes a .game file and a gap, and prints the seconds that LiteEFG needs")
)

// The larger has 1,043,665 nodes, and the smaller 100,827.
var generalSizes = []string{"leduc:ranks=11", "leduc:ranks=24"}

// generalGames are built in, or else files of the public data.
var generalGames = []string{
	"leduc", generalSizes[1], "liars-dice", "goofspiel", "goofspiel:payoff=win", "battleship:shots=2", "pursuit-evasion",
	"cases/near-duplicates-30x30.nfg", "cases/hilbert.nfg", "others/kuhn.game", "others/leduc.game", "others/goofspiel.game",
}

// openGeneral returns one of generalGames, and a file of it.
func openGeneral(b *testing.B, spec string) (*labeled.Game, string) {
	path := filepath.Join(b.TempDir(), "game.efg")
	if strings.Contains(spec, "/") {
		path = testenv.Data(b, spec)
	} else {
		check(b, atomicfile.Write(path, func(w io.Writer) error { return builtinRules(b, spec).Write(b.Context(), w) }))
	}
	m, err := model.Open(b.Context(), path, model.Options{})
	check(b, err)
	opened, err := m.Build(0)
	check(b, err)
	return opened.General, path
}

func builtinRules(b *testing.B, spec string) rules.Game {
	game, err := rules.Builtin(spec)
	check(b, err)
	return game
}

// BenchmarkGeneralLoad shows that each way to a game is linear: compare ns/node between the sizes.
func BenchmarkGeneralLoad(b *testing.B) {
	for _, spec := range generalSizes {
		b.Run("game="+spec, func(b *testing.B) {
			game := builtinRules(b, spec)
			var text bytes.Buffer
			check(b, game.Write(b.Context(), &text))
			nodes := bytes.Count(text.Bytes(), []byte("\n")) - 1
			step := func(name string, do func() error) {
				b.Run("step="+name, func(b *testing.B) {
					b.ReportAllocs()
					for b.Loop() {
						check(b, do())
					}
					b.ReportMetric(float64(nodes), "nodes")
					b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*nodes), "ns/node")
				})
			}
			read := func() (*gambit.Tree, error) { return gambit.ReadEFG(bytes.NewReader(text.Bytes()), spec) }
			tree, err := read()
			check(b, err)
			step("read", func() error { _, err := read(); return err })
			step("convert", func() error { _, err := tree.Game(); return err })
			step("rules", func() error { _, err := game.Build(b.Context()); return err })
		})
	}
}

// BenchmarkGeneralSolve times each method to a gap of 1e-6, on a game that is already built.
// One that runs out of time reports the larger gap that it had reached.
func BenchmarkGeneralSolve(b *testing.B) {
	methods := []struct {
		name string
		efg.Method
	}{{"adaptive", ogd.Adaptive{}}, {"cfr+", cfr.Plus{}}, {"pcfr+", cfr.Predictive{}}}
	for _, spec := range generalGames {
		b.Run("game="+filepath.Base(spec), func(b *testing.B) {
			game, path := openGeneral(b, spec)
			if strings.HasSuffix(spec, ".game") {
				b.Run("solver=liteefg", func(b *testing.B) { timeLiteEFG(b, path) })
			}
			for _, m := range methods {
				b.Run("solver="+m.name, func(b *testing.B) { timeGeneral(b, m.Method, game) })
			}
		})
	}
}

func timeLiteEFG(b *testing.B, path string) {
	if *generalPeer == "" {
		b.Skip("needs -general.peer")
	}
	words, total := append(strings.Fields(*generalPeer), path, fmt.Sprint(gap)), 0.0
	for b.Loop() {
		output, err := exec.Command(words[0], words[1:]...).Output()
		seconds, numberErr := strconv.ParseFloat(strings.TrimSpace(string(output)), 64)
		check(b, cmp.Or(err, numberErr))
		total += seconds
	}
	b.ReportMetric(1e9*total/float64(b.N), "ns/op")
}

// gap is what the benchmarks of general games ask of every solver.
const gap = 1e-6

func timeGeneral(b *testing.B, method efg.Method, game *labeled.Game) {
	var result efg.Result
	for b.Loop() {
		ctx, cancel := context.WithTimeout(b.Context(), *generalLimit)
		var err error
		if result, err = method.Solve(ctx, game.Game, efg.Settings{Target: gap / 2}); err != nil && ctx.Err() == nil {
			b.Fatal(err)
		}
		cancel()
	}
	b.ReportMetric(result.Gap(), "gap")
	b.ReportMetric(float64(result.Iterations), "iterations")
}

// BenchmarkGeneralClp times metanash and COIN-OR's LP solver as whole processes on one thread, each
// reading its own file of the game. They take turns, and the times are medians: give -benchtime 5x.
func BenchmarkGeneralClp(b *testing.B) {
	if _, err := exec.LookPath("clp"); err != nil {
		b.Skip("needs clp on PATH (Debian: coinor-clp)")
	}
	program := buildCommand(b)
	for _, spec := range generalGames {
		b.Run("game="+filepath.Base(spec), func(b *testing.B) { raceClp(b, program, spec) })
	}
}

func raceClp(b *testing.B, program, spec string) {
	game, path := openGeneral(b, spec)
	mps := filepath.Join(b.TempDir(), "game.mps")
	check(b, atomicfile.Write(mps, seqlp.New(game).WriteMPS))
	const optimum = `Optimal objective (\S+)`
	// A trial finds Clp's fastest algorithm. There is none if all run out of time.
	fastest := ""
	least := *generalLimit
	for _, algorithm := range []string{"-dualsimplex", "-primalsimplex", "-barrier"} {
		if took, _ := timeProcess(b, least, optimum, "clp", mps, algorithm); took < least {
			fastest = algorithm
			least = took
		}
	}
	var ours, theirs []time.Duration
	for b.Loop() {
		took, value := timeProcess(b, time.Hour, `"value":([^,]+)`,
			program, "solve", path, "--target", fmt.Sprint(gap/2), "--threads=1", "--json")
		ours = append(ours, took)
		if fastest == "" {
			continue
		}
		took, cost := timeProcess(b, time.Hour, optimum, "clp", mps, fastest)
		theirs = append(theirs, took)
		if math.Abs(value+cost) > 2*gap {
			b.Fatalf("the value is %v, but %v by clp %s", value, -cost, fastest)
		}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(medianMilliseconds(ours), "metanash-ms")
	if fastest != "" {
		b.ReportMetric(medianMilliseconds(theirs), "clp-ms")
	}
}

func medianMilliseconds(times []time.Duration) float64 {
	return 1e3 * slices.Sorted(slices.Values(times))[len(times)/2].Seconds()
}

// timeProcess returns a command's time, and the number that pattern finds in its output, or NaN past the limit.
func timeProcess(b *testing.B, limit time.Duration, pattern string, command ...string) (time.Duration, float64) {
	ctx, cancel := context.WithTimeout(b.Context(), limit)
	defer cancel()
	began := time.Now()
	output, err := exec.CommandContext(ctx, command[0], command[1:]...).CombinedOutput()
	took := time.Since(began)
	if ctx.Err() != nil {
		return limit, math.NaN()
	}
	match := regexp.MustCompile(pattern).FindSubmatch(output)
	if err != nil || match == nil {
		b.Fatalf("%s gave no value: %v\n%s", command[0], err, output)
	}
	number, err := strconv.ParseFloat(string(match[1]), 64)
	check(b, err)
	return took, number
}

func check(b *testing.B, err error) {
	b.Helper()
	if err != nil {
		b.Fatal(err)
	}
}
