package learn

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/testing/learntest"
)

const samples = "../../../testdata/learn/"

// execute runs a command line in which @ stands for the folder of samples.
func execute(ctx context.Context, line string, stdin string, out io.Writer, more ...string) error {
	cmd := Command()
	cmd.SilenceErrors, cmd.SilenceUsage = true, true
	cmd.SetArgs(append(strings.Fields(strings.ReplaceAll(line, "@", samples)), more...))
	cmd.SetIn(strings.NewReader(stdin))
	cmd.SetOut(out)
	cmd.SetErr(out)
	return cmd.ExecuteContext(ctx)
}

func output(t *testing.T, line, stdin string, more ...string) string {
	t.Helper()
	var out strings.Builder
	if err := execute(t.Context(), line, stdin, &out, more...); err != nil {
		t.Fatalf("%s: %v", line, err)
	}
	return out.String()
}

// builtins lists every family, with the most that meta-learning may cost, as a
// multiple of the cold start's measure, on similar and on unrelated games.
var builtins = []struct {
	line               string
	similar, unrelated float64
}{
	{"potential --family congestion", 0.2, 1.25},
	{"welfare --family auction", 0.5, 1.25},
	{"cce --family random --iterations 1000", 0.5, 1.25},
	{"ce --family random --iterations 1000", 0.6, 1.1},
	{"stackelberg --family security", 0.2, 1.1},
	{"vi --family polymatrix", 0.95, 1.1},
	{"vi --family convex-concave", 0.9, 1.1},
	{"vi --family weak-mvi", 0.8, 1.1},
	{"vi --family holder", 0.95, 1.1},
	{"ratio --family stopping", 0.9, 1.1},
}

func TestMetaLearningAgainstAColdStart(t *testing.T) {
	for _, c := range builtins {
		for drift, most := range map[string]float64{"0.02": c.similar, "1": c.unrelated} {
			var own, cold float64
			for seed := 1; seed <= 2; seed++ {
				text := output(t, fmt.Sprintf("%s --compare --drift %s --seed %d", c.line, drift, seed), "")
				var a, b float64
				learntest.Must(fmt.Sscanf(text[strings.LastIndex(text, ": "):], ": %g with --init auto, %g if cold", &a, &b))
				own, cold = own+a, cold+b
			}
			learntest.AtMost(t, c.line+" --drift "+drift+": the ratio", own/cold, most)
		}
	}
}

type object struct {
	Task                int
	Game, Kind, Init    string
	Distribution        []float64
	Welfare, Similarity float64
	Bound               *float64
	Iterations          int
	Cold                *object
}

func objects(t *testing.T, line, stdin string) []object {
	t.Helper()
	var all []object
	for text := range strings.Lines(output(t, line+" --json", stdin)) {
		var o object
		if err := json.Unmarshal([]byte(text), &o); err != nil {
			t.Fatalf("%s: %v in %s", line, err, text)
		}
		all = append(all, o)
	}
	return all
}

func TestWelfareOnUnrelatedGames(t *testing.T) {
	var own, cold float64
	for _, o := range objects(t, "welfare --family auction --drift 1 --compare", "") {
		own, cold = own+o.Welfare, cold+o.Cold.Welfare
	}
	learntest.AtMost(t, "the cold start's welfare, as a multiple of ours", cold/own, 1.01)
}

func TestEveryFamilyTakesEveryInitializer(t *testing.T) {
	for _, c := range builtins {
		for _, init := range []string{"cold", "last", "hindsight", "prev-hindsight", "nash"} {
			if strings.Contains(c.line, "weak-mvi") && strings.Contains(init, "hindsight") {
				continue // refused: the domain is unbounded
			}
			all := objects(t, c.line+" --tasks 3 --compare --init "+init, "")
			if len(all) != 3 || all[2].Task != 3 || all[2].Init != init || all[0].Iterations != all[0].Cold.Iterations {
				t.Errorf("%s --init %s: got %+v", c.line, init, all)
			}
		}
	}
}

// Each player's second action is dominant.
func TestTheFirstPlayersActionVariesFastest(t *testing.T) {
	const game = `NFG 1 R "" { "a" "b" } { 2 3 } 0 0  1 0  0 1  1 1  0 0  1 0`
	for _, kind := range []string{"cce", "ce"} {
		o := objects(t, kind+" - --iterations 2000", game)[0]
		if o.Kind != kind || o.Iterations != 2000 || len(o.Distribution) != 6 || o.Distribution[3] < 0.99 {
			t.Errorf("got %+v", o)
		}
	}
}

func TestTables(t *testing.T) {
	for line, want := range map[string]string{
		"potential @chicken.nfg @dilemma.nfg":          "defect=1.000 | defect=1.000",
		"welfare @dilemma.nfg --lambda 1 --mu 0":       "not all (1, 0)-smooth",
		"cce @chicken.nfg":                             "(swerve,swerve)=0.444",
		"ce @shapley.nfg":                              "others=0.111",
		"stackelberg @security.json --iterations 3000": "best port=0.509",
		"vi @affine.json --algo eg":                    "0.5 -0.25",
		"ratio @ratio.json":                            "0.2857",
	} {
		if got := output(t, line, ""); !strings.Contains(got, want) {
			t.Errorf("%s: no %q in\n%s", line, want, got)
		}
	}
	if got := output(t, "ce -", "NFG 1 R \"\" { \"a\" } { { \"\x1b[2J\" } } \"\" 1"); strings.Contains(got, "\x1b") {
		t.Errorf("a label reached the terminal unquoted: %q", got)
	}
}

func TestStatusesAndMessages(t *testing.T) {
	for _, c := range []struct {
		line, want string
		status     int
	}{
		{"", "needs a kind", exit.BadUsage},
		{"nash @chicken.nfg --json", `unknown kind "nash"`, exit.BadUsage},
		{"ce", "files or --family", exit.BadUsage},
		{"ce @chicken.nfg --family random", "files or --family", exit.BadUsage},
		{"ce @chicken.nfg --seed 2", "--seed needs --family", exit.BadUsage},
		{"ce @chicken.nfg --iterations 0", "--iterations", exit.BadUsage},
		{"ce @chicken.nfg --init warm", "--init", exit.BadUsage},
		{"ce @chicken.nfg --eta Inf", "--eta", exit.BadUsage},
		{"ce @chicken.nfg --plot a.pdf", "--plot", exit.BadUsage},
		{"ce --family auction", "ce has random", exit.BadUsage},
		{"ce --family random --drift NaN", "--drift", exit.BadUsage},
		{"ce --family random --tasks -1", "--tasks", exit.BadUsage},
		{"ratio --family stopping --players 3", "--players", exit.BadUsage},
		{"vi @affine.json --tolerance -1", "--tolerance", exit.BadUsage},
		{"vi @affine.json --algo cfr", "--algo", exit.BadUsage},
		{"welfare @chicken.nfg --lambda 1", "--mu", exit.BadUsage},
		{"welfare @chicken.nfg --weights 1,0", "--weights", exit.BadUsage},
		{"welfare @chicken.nfg --weights 1,2,3", "--weights has 3", exit.BadUsage},
		{"ce random", "use --family random", exit.Failure},
		{"ce @chicken.nfg --plot missing/a.svg", "cannot write missing", exit.Failure},
		{"ce @chicken.nfg @shapley.nfg", "shapley.nfg: its size is [3 3]", exit.Failure},
		{"potential @shapley.nfg", "shapley.nfg: the game has no exact potential", exit.Failure},
		{"cce --family random --players 40", "the limit is", exit.Failure},
		{"stackelberg --family security --size 30", "candidate extreme points", exit.Failure},
		{"ratio @ratio.json --iterations 2", "1 of 1 games stopped short", exit.Unfinished},
	} {
		var out bytes.Buffer
		err := execute(t.Context(), c.line, "", &out)
		if exit.Status(err) != c.status || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: status %d and %v, want %d and %q", c.line, exit.Status(err), err, c.status, c.want)
		}
		if printed := out.Len() > 0; printed != (c.status == exit.Unfinished) {
			t.Errorf("%s printed %q", c.line, out.String())
		}
	}
}

// interrupter cancels a command as its first line is written.
type interrupter struct {
	lines  int
	cancel func()
}

func (w *interrupter) Write(p []byte) (int, error) {
	w.lines += bytes.Count(p, []byte("\n"))
	w.cancel()
	return len(p), nil
}

func TestAnInterruptionKeepsTheFinishedGames(t *testing.T) {
	for _, c := range builtins {
		ctx, cancel := context.WithCancel(t.Context())
		out, plot := &interrupter{cancel: cancel}, filepath.Join(t.TempDir(), "plot.svg")
		err := execute(ctx, c.line+" --json", "", out, "--plot", plot)
		if _, errPlot := os.Stat(plot); exit.Status(err) != exit.Unfinished || out.lines != 1 || errPlot != nil {
			t.Errorf("%s: %d lines, %v, %v", c.line, out.lines, err, errPlot)
		}
	}
}

func TestThePlotShowsBothStarts(t *testing.T) {
	folder := t.TempDir()
	output(t, "potential --family congestion --init last", "", "--plot", filepath.Join(folder, "plot.svg"))
	picture := string(learntest.Must(os.ReadFile(filepath.Join(folder, "plot.svg"))))
	if slices.ContainsFunc([]string{"--init last", "cold start", "iterations"}, func(s string) bool { return !strings.Contains(picture, s) }) {
		t.Error("the plot lacks a label")
	}
	if entries := learntest.Must(os.ReadDir(folder)); len(entries) != 1 {
		t.Errorf("the folder holds %v", entries)
	}
}
