package study_test

import (
	"bytes"
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// clairvoyant is a river on which oop holds the nuts or air, and ip a bluff-catcher.
func clairvoyant() study.Spec {
	return study.Spec{Board: "2c2d2h3c3d", OOP: "AA,QQ", IP: "KK", Pot: "100", Stack: "100", Bets: []string{"a"}}
}

// clairvoyantValue is the closed form for one bet into a pot of 100 (Chen and Ankenman's clairvoyance game).
func clairvoyantValue(bet float64) float64 { return 50 * bet / (100 + bet) }

const fine = "0.001%"

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func checkBracket(t *testing.T, e record.Evaluation, value float64) {
	t.Helper()
	if !(*e.Lower <= value+1e-9 && value-1e-9 <= *e.Upper && *e.Upper-*e.Lower <= 0.002) {
		t.Errorf("%v: the bracket is %v to %v, want %v", e.Key(), *e.Lower, *e.Upper, value)
	}
}

func TestWhatIsSavedIsWhatWasSolved(t *testing.T) {
	flop := study.Spec{Board: "AcAd2h", OOP: "AsAh,4c3c", IP: "KK", Pot: "100", Stack: "20", Bets: []string{"a"}, Rake: "2%"}
	for name, spec := range map[string]study.Spec{"river": clairvoyant(), "raked flop": flop, "kuhn": {Game: "kuhn"}} {
		solved := must(study.Solve(t.Context(), spec, study.Options{}))(t)
		path, copied := filepath.Join(t.TempDir(), "a.mns"), filepath.Join(t.TempDir(), "b.mns")
		if err := solved.Save(t.Context(), path); err != nil {
			t.Fatal(err)
		}
		if err := must(study.Open(path))(t).Save(t.Context(), copied); err != nil {
			t.Fatal(err)
		}
		opened := must(study.Open(copied))(t)
		proved := must(opened.Evaluate(t.Context()))(t)
		if !reflect.DeepEqual(opened.Result, solved.Result) || math.Abs(float64(proved.Exploitability)-float64(solved.Exploitability)) > 1e-9 {
			t.Errorf("%s: solved %+v, opened %+v, proved %+v", name, solved.Result, opened.Result, proved)
		}
	}
}

func TestASetupIsSolvedAndLeftAsItWas(t *testing.T) {
	game := &setup.Setup{Betting: must(poker.NewBetting("a", "none"))(t), Stack: 100}
	game.Spot = poker.Spot{Board: must(poker.ParseBoard("2c2d2h3c3d"))(t), Pot: 100}
	game.Spot.Ranges = [2]poker.Range{must(poker.ParseRange("AA,QQ"))(t), must(poker.ParseRange("KK"))(t)}
	before := *game
	solution := must(study.Solve(t.Context(), study.Spec{Setup: game, Stack: "300"}, study.Options{Target: fine}))(t)
	checkBracket(t, solution.Evaluation, clairvoyantValue(300))
	if !reflect.DeepEqual(*game, before) {
		t.Error("the setup was changed")
	}
}

// Against a player who always folds, every hand takes the pot: 50 in all, where ip could have lost only 25.
func TestASolutionInMemoryIsABaseAStartAndALock(t *testing.T) {
	first := must(study.Solve(t.Context(), clairvoyant(), study.Options{Target: fine}))(t)
	again := must(study.Solve(t.Context(), study.Spec{}, study.Options{Target: fine, Warm: first}))(t)
	if again.Iterations != 0 {
		t.Errorf("its own solution was solved on for %d iterations", again.Iterations)
	}
	deeper := must(study.Solve(t.Context(), study.Spec{Base: first, Stack: "400"}, study.Options{Target: fine}))(t)
	checkBracket(t, deeper.Evaluation, clairvoyantValue(400))

	spec := study.Spec{Base: first, Lock: []string{"r:b100=f:+100%"}, LockFrom: first}
	locked := must(study.Solve(t.Context(), spec, study.Options{Target: fine}))(t)
	checkBracket(t, locked.Evaluation, 50)
	if math.Abs(locked.Cost-25) > 0.005 {
		t.Errorf("the lock costs %v, want 25", locked.Cost)
	}
}

func TestAnInterruptedSolveIsReturnedAndSaved(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	options := study.Options{Target: "0", Iterations: 1 << 30, Out: filepath.Join(t.TempDir(), "a.mns")}
	options.Progress = func(p record.Progress) {
		if p.Iterations > 0 {
			stop()
		}
	}
	solution, err := study.Solve(ctx, study.Spec{Game: "leduc"}, options)
	if solution == nil || !errors.Is(err, context.Canceled) || solution.Converged {
		t.Fatalf("got %+v, %v", solution, err)
	}
	const value = -0.085606424 // from an LP
	if saved := must(study.Open(options.Out))(t); !reflect.DeepEqual(saved.Result, solution.Result) || *saved.Lower > value || *saved.Upper < value {
		t.Errorf("saved %+v", saved.Result)
	}
}

func TestMisuseIsAnErrorOfUsage(t *testing.T) {
	river := study.Spec{Game: "river"}
	solve := func(s study.Spec, o study.Options) error {
		_, err := study.Solve(t.Context(), s, o)
		return err
	}
	sweep := func(f study.Family, o study.Options) error {
		_, err := study.Sweep(t.Context(), river, f, o)
		return err
	}
	for want, err := range map[string]error{
		"name a game":   solve(study.Spec{}, study.Options{}),
		"--pot":         solve(study.Spec{Game: "river", Pot: "lots"}, study.Options{}),
		"--bets":        solve(study.Spec{Game: "river", Bets: []string{"{x}%"}}, study.Options{}),
		"--algo":        solve(river, study.Options{Algo: "magic"}),
		"--speed":       solve(river, study.Options{Algo: "ogd", Tuning: map[string]string{"speed": "9"}}),
		"-1 threads":    solve(river, study.Options{Threads: -1}),
		"is nil":        solve(river, study.Options{Warm: (*study.Solution)(nil)}),
		"--stacks":      sweep(study.Family{Stacks: "9:1:1"}, study.Options{}),
		"--shard":       sweep(study.Family{Stacks: "5", Shard: 3, Shards: 2}, study.Options{}),
		"--init":        sweep(study.Family{Stacks: "5", Init: 99}, study.Options{}),
		"takes no Warm": sweep(study.Family{Stacks: "5"}, study.Options{Warm: study.Path("a.mns")}),
	} {
		if !errors.Is(err, study.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
	if err := solve(study.Spec{Game: "absent.txt"}, study.Options{}); err == nil || errors.Is(err, study.ErrInvalid) {
		t.Errorf("a missing file gives %v", err)
	}
}

func TestEachKindOfFileNamesItsReader(t *testing.T) {
	play := must(must(study.Open("testdata/river.mns"))(t).Play(t.Context()))(t)
	defer play.Close()
	whole := must(os.ReadFile("testdata/river.mns"))(t)
	if _, err := play.Tree.OpenSolution(bytes.NewReader(whole), int64(len(whole))); err == nil || !strings.Contains(err.Error(), "study.Open") {
		t.Errorf("a whole file as a bare strategy: %v", err)
	}
	var bare bytes.Buffer
	path := filepath.Join(t.TempDir(), "bare")
	if err := errors.Join(play.Poker.Save(&bare, 5, 1), os.WriteFile(path, bare.Bytes(), 0o666)); err != nil {
		t.Fatal(err)
	}
	if _, err := study.Open(path); err == nil || !strings.Contains(err.Error(), "OpenSolution") {
		t.Errorf("a bare strategy as a whole file: %v", err)
	}
}
