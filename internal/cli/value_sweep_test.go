package cli

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// expectPolarRow checks a row of the table of a sweep over the stacks of the polar river, with an all-in as its bet.
func expectPolarRow(t *testing.T, text string, r printedResult) {
	t.Helper()
	expectNear(t, fmt.Sprint("the value at stack ", r.Stack), r.Value, polarValue(80, r.Stack), polarError)
	betting := r.Actions[1].Frequency
	expectNear(t, fmt.Sprint("the betting at stack ", r.Stack), betting, polarBetting(80, r.Stack), 0.001)
	row := []float64{r.Value, r.Exploitability, r.Exploitability / 0.8, float64(r.Iterations), 0.0008}
	expectPrinted(t, text, fmt.Sprint(r.Stack), append(row, 100*(1-betting), 100*betting)...)
}

func TestValueOfASweepsTableAndItsMerge(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	flags := polarFlags("--pot=80", "--bets=oop=a", "--stacks=20:110:40,300", "--out", dir)
	var shards string
	for _, shard := range []string{"3/3", "1/3", "2/3"} {
		shards += stdoutOf(t, "sweep", flags, "--shard", shard)
	}
	merged := stdoutOf(t, "merge", []string{dir})
	file, err := os.ReadFile(filepath.Join(dir, "results.jsonl"))
	failOn(t, err)
	stored := slices.Collect(strings.Lines(string(file)))
	evaluated := resultsOf(t, 4, "eval", []string{dir})
	for i, got := range resultsOf(t, 4, "merge", []string{dir}) {
		expectSame(t, "the stack", got.Stack, []float64{20, 60, 100, 300}[i])
		expectPolarRow(t, shards, got)
		expectPolarRow(t, merged, got)
		expectPolarRow(t, merged, decode[printedResult](t, stored[i]))
		expectSame(t, "the value that eval gives", evaluated[i].Value, got.Value)
	}
}

func TestValueToIPInARakedTable(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	spot := smallRiver.withRake("5", 12)
	swept := stdoutOf(t, "sweep", spot.flags("--stacks=100,200", "--target=2%", "--out", dir))
	merged := stdoutOf(t, "merge", []string{dir})
	for _, spot.stack = range []int64{100, 200} {
		stack := fmt.Sprint(spot.stack)
		want := spot.bracket(t, exportedStrategy(t, dir, "--stack", stack))
		gainOOP, gainIP := gainsIn(want)
		exploitability := (gainOOP + gainIP) / 2
		row := []float64{want.Value, exploitability, exploitability / 0.8, anyNumber, 1.6, want.ValueIP}
		row = append(row, anyNumber, anyNumber) // the first decision
		expectPrinted(t, swept, stack, row...)
		expectPrinted(t, merged, stack, row...)
	}
}

// Half of the pot is a quarter of the stack of 200, and --sizing stack keeps that share.
func TestValueOfEachSizing(t *testing.T) {
	t.Parallel()
	flags := polarFlags("--stack=200", "--bets=oop=50%", "--stacks=90,200,800")
	for _, got := range resultsOf(t, 3, "sweep", flags, "--sizing=stack") {
		expectNear(t, fmt.Sprint("scaled to ", got.Stack), got.Value, polarValue(100, got.Stack/4), polarError)
	}
	for _, got := range resultsOf(t, 3, "sweep", flags, "--sizing=pot") {
		expectNear(t, fmt.Sprint("built at ", got.Stack), got.Value, polarValue(100, 50), polarError)
	}
}

func TestValueOfDecimalStacks(t *testing.T) {
	t.Parallel()
	for i, got := range resultsOf(t, 3, "sweep", polarFlags("--pot=0.5", "--bets=oop=a", "--stacks=0.1:0.3:0.1")) {
		stack := float64(i+1) / 10
		expectSame(t, "the stack", got.Stack, stack)
		expectNear(t, "the value", got.Value, polarValue(0.5, stack), 1e-5)
	}
}

// Each task is the game of its own values, and its target is a share of its own pot.
func TestValueOfTwoVariables(t *testing.T) {
	t.Parallel()
	flags := polarFlags("--stack=1000", "--pot={p}", "--bets=oop={x}%", "--vary=p=40,200", "--vary=x=12.5:62.5:25")
	seen := map[[2]float64]bool{}
	for _, got := range resultsOf(t, 6, "sweep", flags) {
		pot, size := got.Vary["p"], got.Vary["x"]
		seen[[2]float64{pot, size}] = true
		expectNear(t, fmt.Sprint("the value at ", got.Vary), got.Value, polarValue(pot, pot*size/100), 2e-5*pot)
		expectSame(t, fmt.Sprint("the target at ", got.Vary), got.Target, 1e-5*pot)
	}
	if len(seen) != 6 || !seen[[2]float64{40, 12.5}] || !seen[[2]float64{200, 62.5}] {
		t.Errorf("the tasks are %v", seen)
	}
}

// A share w of oop's hands are the best. With half a bluff added to each, they win the pot.
func TestValueOfAVariableAndItsComplement(t *testing.T) {
	t.Parallel()
	flags := polarFlags("--stack=100", "--bets=oop=a", "--oop=AA:{w},QQ:{1-w}", "--vary=w=0.1,0.4")
	for _, got := range resultsOf(t, 2, "sweep", flags) {
		expectNear(t, fmt.Sprint("the value at ", got.Vary), got.Value, 100*1.5*got.Vary["w"]-50, polarError)
	}
}

// Each choice finds its own task in a folder, and one that the folder lacks finds none.
func TestValueOfAChosenTask(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	stdoutOf(t, "sweep", polarFlags("--stacks=75,500", "--bets=oop={x}%", "--vary=x=50,200", "--out", dir))
	for choice, bet := range map[string]float64{
		"--stack=75 --vary=x=50":   50,
		"--stack=75 --vary=x=200":  75,
		"--stack=500 --vary=x=200": 200,
	} {
		shown := shownAt(t, dir, "r", strings.Fields(choice)...)
		expectNear(t, "the EV with "+choice, shown.EV, polarValue(100, bet), polarError)
	}
	metanash(t, 1, "show", dir, "--stack=100", "--vary=x=50")
	metanash(t, 1, "show", dir, "--stack=75", "--vary=x=60")
}

func TestTasksByBoardStartFromTheirNeighbours(t *testing.T) {
	t.Parallel()
	spot := smallTurn
	spot.raises = "a"
	var iterations [2]int
	for i, init := range []string{"auto", "cold"} {
		for _, task := range resultsOf(t, 9, "sweep", spot.flags("--stacks=200:216:2", "--init", init)) {
			iterations[i] += task.Iterations
		}
	}
	if 2*iterations[0] > iterations[1] {
		t.Errorf("the sweep takes %d iterations, and %d from cold starts", iterations[0], iterations[1])
	}
}
