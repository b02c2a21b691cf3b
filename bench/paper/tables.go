package paper

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strconv"

	"github.com/metanash/metanash/internal/text/textio"
)

func (r *Results) write(dir string) error {
	return errors.Join(
		writeTable(filepath.Join(dir, "sizes.csv"), r.sizeRows()),
		writeTable(filepath.Join(dir, "summary.csv"), r.summaryRows()),
		writeTable(filepath.Join(dir, "tasks.csv"), r.taskRows()),
		r.drawFigures(dir),
	)
}

func writeTable(path string, rows [][]string) error {
	return write(path, func(w io.Writer) error { return csv.NewWriter(w).WriteAll(rows) })
}

func (r *Results) sizeRows() [][]string {
	rows := [][]string{{
		"endgame", "board", "pot", "hands_oop", "hands_ip", "sequences_oop", "sequences_ip",
		"decision_points_oop", "decision_points_ip", "nonzeros",
	}}
	for _, s := range r.Sizes {
		row := []string{textio.Cell(s.Name), s.Spot.Board.String()}
		for _, n := range []int64{
			s.Spot.Pot, int64(s.Hands[0]), int64(s.Hands[1]),
			s.Sequences[0], s.Sequences[1], s.Decisions[0], s.Decisions[1], s.Nonzeros,
		} {
			row = append(row, strconv.FormatInt(n, 10))
		}
		rows = append(rows, row)
	}
	return rows
}

func (c Curve) cells(more ...string) []string {
	return append([]string{number(c.Eta), textio.Cell(c.Endgame), c.Order.String(), c.Init.String()}, more...)
}

func (r *Results) summaryRows() [][]string {
	rows := [][]string{{"eta", "endgame", "order", "init", "runs", "mean_gap", "min_gap", "max_gap", "diverged_tasks"}}
	for _, c := range r.Curves {
		if end := len(c.Mean) - 1; end >= 0 {
			rows = append(rows, c.cells(strconv.Itoa(len(c.Seeds)),
				number(c.Mean[end]), number(c.Min[end]), number(c.Max[end]), strconv.Itoa(c.Diverged)))
		}
	}
	return rows
}

func (r *Results) taskRows() [][]string {
	rows := [][]string{{
		"eta", "endgame", "order", "init", "seed", "task", "stack", "gap", "task_averaged_gap",
		"last_iterate_gap", "mean_regret_oop", "mean_regret_ip", "diverged",
	}}
	for _, c := range r.Curves {
		for i, tasks := range c.runs {
			for t, averaged := range taskAveraged(tasks) {
				task, regrets := tasks[t], [2]string{}
				if task.Regrets != nil {
					regrets = [2]string{number(task.Regrets[0]), number(task.Regrets[1])}
				}
				rows = append(rows, c.cells(strconv.Itoa(c.Seeds[i]), strconv.Itoa(t+1), fmt.Sprint(task.Stack),
					number(task.Gap), number(averaged), number(task.Last), regrets[0], regrets[1],
					strconv.FormatBool(task.diverged())))
			}
		}
	}
	return rows
}
