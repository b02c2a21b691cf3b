package cli

import (
	"os"
	"path/filepath"
	"testing"
)

// The identities are those of "Regrets and bounds" in docs/paper.md.
func TestValueOfASweepsRegrets(t *testing.T) {
	t.Parallel()
	const iterations, eta = 50, 0.001
	flags := smallRiver.flags("--stacks=100,200,400", "--sizing=stack", "--algo=ogd", "--init=hindsight",
		"--target=0", "--iterations=50", "--eta=0.001", "--threads=1")
	dir := t.TempDir()
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(dir, name))
		failOn(t, err)
		return string(text)
	}
	results := resultsOf(t, 3, "sweep", flags, "--regrets", filepath.Join(dir, "regrets.json"))
	text := stdoutOf(t, "sweep", flags, "--regrets", filepath.Join(dir, "regrets.csv"))
	records := csvRecords(t, read("regrets.csv"))
	got := decode[struct {
		Gap     float64    `json:"mean_gap"`
		Regrets [2]float64 `json:"mean_regrets"`
		Bound   float64    `json:"mean_gap_bound"`
		Tasks   []struct {
			Gap      float64
			Regrets  [2]float64
			Distance float64 `json:"start_distance"`
			Bound    float64 `json:"gap_bound"`
		}
	}](t, read("regrets.json"))

	var gap, first, second, bound float64
	for i, result := range results {
		task := got.Tasks[i]
		expectSame(t, "a task's gap", task.Gap, result.Gap)
		sum := iterations * result.Gap
		expectNear(t, "the sum of its regrets", task.Regrets[0]+task.Regrets[1], sum, 1e-4*sum) // the steps are in float32
		expectSame(t, "its bound", task.Bound, task.Distance/(2*eta*iterations))
		for column, want := range map[string]float64{
			"task": float64(i + 1), "stack": result.Stack, "iterations": iterations, "gap": result.Gap,
			"regret_first": task.Regrets[0], "regret_second": task.Regrets[1],
			"start_distance": task.Distance, "gap_bound": task.Bound,
		} {
			expectSame(t, column+" in the CSV", numberIn(t, records[i][column]), want)
		}
		gap += task.Gap / 3
		first += task.Regrets[0] / 3
		second += task.Regrets[1] / 3
		bound += task.Bound / 3
	}
	expectSame(t, "the mean gap", got.Gap, gap)
	expectSame(t, "oop's mean regret", got.Regrets[0], first)
	expectSame(t, "ip's mean regret", got.Regrets[1], second)
	expectSame(t, "the mean bound", got.Bound, bound)
	expectPrinted(t, text, "mean gap", gap)
	expectPrinted(t, text, "mean regrets", first, second)
}
