package terminal

import (
	"encoding/csv"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/study/record"
)

// WriteAggregateCSV writes a row for each task, for their mean and for each group.
func WriteAggregateCSV(w io.Writer, a *record.Aggregate) error {
	names := a.Tasks[0].Names()
	keyHeads := slices.Concat([]string{"row", "group", "board"}, names, []string{"stack", "weight"})
	rows := [][]string{slices.Concat(keyHeads, []string{"share", "ev", "equity", "realization"}, a.Actions)}
	if a.Draft > 0 {
		rows[0] = append(rows[0], "draft")
	}
	add := func(key []string, f record.Figures, draft int) {
		row := append(key, make([]string, len(keyHeads)-len(key))...)
		row = append(row, record.Figure(f.Share).String(), f.EV.String(), f.Equity.String(), f.Realization.String())
		for _, frequency := range f.Frequencies {
			row = append(row, record.Figure(frequency).String())
		}
		if a.Draft > 0 {
			row = append(row, strconv.Itoa(draft))
		}
		rows = append(rows, row)
	}
	for _, t := range a.Tasks {
		key := []string{"task", "", textio.Cell(t.Board)}
		for _, name := range names {
			key = append(key, textio.Amount(t.Vary[name]))
		}
		weight := t.Weight
		if t.Board == "" {
			weight = 1
		}
		add(append(key, textio.Amount(t.Stack), textio.Amount(weight)), t.Figures, t.Draft)
	}
	add([]string{"mean"}, a.Mean, a.Draft)
	for _, g := range a.Groups {
		add([]string{g.Trait, g.Group}, g.Figures, a.Draft)
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// PrintAggregate prints what WriteAggregateCSV writes as a table.
func PrintAggregate(w io.Writer, a *record.Aggregate) error {
	fmt.Fprintf(w, "%s to act at %s\n\n", a.Player, textio.Printable(a.Line))
	heads := []string{"task", "share"}
	for _, size := range a.Actions {
		heads = append(heads, sizeName(size, a.Actions))
	}
	rows := [][]string{append(heads, "EV ("+evUnit(a.Tasks[0].Decision)+")", "equity", "realization")}
	add := func(name string, f record.Figures, remark string) {
		row := []string{name, percent(record.Figure(f.Share))}
		for _, frequency := range f.Frequencies {
			row = append(row, percent(record.Figure(frequency)))
		}
		row = append(row, chipsText(f.EV, a.Tasks[0].Decision.PotWorth), percent(f.Equity), percent(f.Realization), remark)
		rows = append(rows, row)
	}
	for _, t := range a.Tasks {
		marks := strings.TrimSpace(draftMark(t.Draft) + " " + rareMark(t.IsRare))
		add(textio.Printable(strings.TrimPrefix(t.String(), "board ")), t.Figures, marks)
	}
	add("weighted mean", a.Mean, draftMark(a.Draft))
	for i, g := range a.Groups {
		if i == 0 || g.Trait != a.Groups[i-1].Trait {
			rows = append(rows, nil, []string{"by " + g.Trait})
		}
		add("  "+g.Group+" ("+strconv.Itoa(g.Tasks)+")", g.Figures, draftMark(a.Draft))
	}
	return printColumns(w, rows)
}
