package terminal

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"

	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// WriteRegretsCSV writes a row for each task.
func WriteRegretsCSV(w io.Writer, f *record.Regrets) error {
	rows := [][]string{{
		"task", "game", "stack", "iterations", "gap", "regret_first", "regret_second", "start_distance", "gap_bound", "bound_proven",
	}}
	for _, t := range f.Tasks {
		stack := ""
		if t.Stack > 0 {
			stack = textio.Amount(t.Stack)
		}
		rows = append(rows, []string{
			strconv.Itoa(t.Task), textio.Cell(t.Name), stack, strconv.Itoa(t.Iterations), record.Figure(t.Gap).String(),
			t.Regrets[0].String(), t.Regrets[1].String(), record.Figure(t.Distance).String(),
			t.Bound.String(), strconv.FormatBool(t.Proven),
		})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// PrintRegrets prints the means of a sweep beside the bounds of the paper.
func PrintRegrets(w io.Writer, f *record.Regrets, game *study.Game) error {
	unit := game.Unit()
	var sheet Sheet
	sheet.text.WriteString("\n")
	sheet.Add("task similarity", "%.4g and %.4g for the players' optima in hindsight, %.4g for the equilibria",
		f.Hindsight[0], f.Hindsight[1], f.Equilibria)
	if f.Regrets[0].IsDefined() {
		sheet.Add("mean regrets", "%.4g and %.4g %s", f.Regrets[0], f.Regrets[1], unit)
	} else {
		sheet.Add("mean regrets", "measured only for the averages of --algo ogd, eg and optadagrad")
	}
	sheet.Add("mean gap", "%.4g %s", f.Gap, unit)
	if !f.Bound.IsDefined() {
		sheet.Add("theorem's bound", "stated only for the uniform average of --algo ogd and eg")
		return sheet.Print(w)
	}
	var taskCaveat, caveat string
	switch {
	case slices.ContainsFunc(f.Tasks, func(t record.TaskRegrets) bool { return !t.Proven }):
		taskCaveat = " (no guarantee: it needs a fixed --eta of at most the default, and --prediction start)"
		caveat = " (no guarantee either)"
	case !f.Proven:
		caveat = " (no guarantee: it needs --init hindsight, games of one shape, and every task)"
	}
	sheet.Add("bound by starts", "%.4g %s%s", f.TaskBound, unit, taskCaveat)
	sheet.Add("theorem's bound", "%.4g %s%s", f.Bound, unit, caveat)
	return sheet.Print(w)
}
