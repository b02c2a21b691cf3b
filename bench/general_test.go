package bench

import (
	"bytes"
	"context"
	"flag"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"

	"github.com/metanash/metanash/cfr"
	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/gambit"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/testing/seqlp"
	"github.com/metanash/metanash/ogd"
)

var generalLimit = flag.Duration("general.limit", time.Minute, "time allowed for one solve of a general game")

// The larger has 1,043,665 nodes, and the smaller 100,827.
var generalSizes = []string{"leduc:ranks=11", "leduc:ranks=24"}

func builtinRules(b *testing.B, spec string) rules.Game {
	game, err := rules.Builtin(spec)
	if err != nil {
		b.Fatal(err)
	}
	return game
}

// BenchmarkGeneralLoad shows that each way to a game is linear: compare ns/node between the sizes.
func BenchmarkGeneralLoad(b *testing.B) {
	for _, spec := range generalSizes {
		b.Run("game="+spec, func(b *testing.B) {
			game := builtinRules(b, spec)
			var text bytes.Buffer
			if err := game.Write(b.Context(), &text); err != nil {
				b.Fatal(err)
			}
			nodes := bytes.Count(text.Bytes(), []byte("\n")) - 1
			step := func(name string, do func() error) {
				b.Run("step="+name, func(b *testing.B) {
					b.ReportAllocs()
					for b.Loop() {
						if err := do(); err != nil {
							b.Fatal(err)
						}
					}
					b.ReportMetric(float64(nodes), "nodes")
					b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*nodes), "ns/node")
				})
			}
			read := func() (*gambit.Tree, error) { return gambit.ReadEFG(bytes.NewReader(text.Bytes()), spec) }
			tree, err := read()
			if err != nil {
				b.Fatal(err)
			}
			step("read", func() error { _, err := read(); return err })
			step("convert", func() error { _, err := tree.Game(); return err })
			step("rules", func() error { _, err := game.Build(b.Context()); return err })
		})
	}
}

// BenchmarkGeneralSolve times each solver to a gap of 1e-6. One that runs out of
// time reports finished = 0 and, if it has one, the gap that it had reached.
func BenchmarkGeneralSolve(b *testing.B) {
	methods := []struct {
		name string
		efg.Method
	}{{"adaptive", ogd.Adaptive{}}, {"cfr+", cfr.Plus{}}, {"pcfr+", cfr.Predictive{}}}
	for _, spec := range []string{"leduc", generalSizes[1]} {
		b.Run("game="+spec, func(b *testing.B) {
			game, err := builtinRules(b, spec).Build(b.Context())
			if err != nil {
				b.Fatal(err)
			}
			for _, m := range methods {
				b.Run("solver="+m.name, func(b *testing.B) { timeGeneral(b, m.Method, game) })
			}
			for _, algorithm := range []string{"dualsimplex", "primalsimplex", "barrier"} {
				b.Run("solver=clp-"+algorithm, func(b *testing.B) { timeClp(b, algorithm, game) })
			}
		})
	}
}

func timeGeneral(b *testing.B, method efg.Method, game *labeled.Game) {
	const gap = 1e-6
	var result efg.Result
	for b.Loop() {
		ctx, cancel := context.WithTimeout(b.Context(), *generalLimit)
		var err error
		if result, err = method.Solve(ctx, game.Game, efg.Settings{Target: gap / 2}); err != nil && ctx.Err() == nil {
			b.Fatal(err)
		}
		cancel()
	}
	finished := 0.0
	if result.Converged {
		finished = 1
	}
	b.ReportMetric(finished, "finished")
	b.ReportMetric(result.Gap(), "gap")
	b.ReportMetric(float64(result.Iterations), "iterations")
	b.ReportMetric(1e6*result.Value, "µvalue")
}

// timeClp times COIN-OR's LP solver as a whole process, on a file written beforehand.
func timeClp(b *testing.B, algorithm string, game *labeled.Game) {
	clp, err := exec.LookPath("clp")
	if err != nil {
		b.Skip("needs clp on PATH (Debian: coinor-clp)")
	}
	path := filepath.Join(b.TempDir(), "game.mps")
	if err := atomicfile.Write(path, seqlp.New(game).WriteMPS); err != nil {
		b.Fatal(err)
	}
	optimum := regexp.MustCompile(`Optimal objective (\S+)`)
	for b.Loop() {
		ctx, cancel := context.WithTimeout(b.Context(), *generalLimit)
		out, err := exec.CommandContext(ctx, clp, path, "-"+algorithm).CombinedOutput()
		late := ctx.Err() != nil
		cancel()
		if late {
			b.ReportMetric(0, "finished")
			continue
		}
		match := optimum.FindSubmatch(out)
		if err != nil || match == nil {
			b.Fatalf("clp found no optimum: %v\n%s", err, out)
		}
		cost, err := strconv.ParseFloat(string(match[1]), 64)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(1, "finished")
		b.ReportMetric(-1e6*cost, "µvalue")
	}
}
