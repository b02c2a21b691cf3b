// Package plots draws the --plot of a solve and of a sweep.
package plots

import (
	"cmp"
	"maps"
	"slices"

	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/internal/view/chart"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// Gaps collects the gap of a solve against its iterations.
type Gaps struct{ line chart.Series }

// spacing is the least ratio between the iterations of two points, which
// keeps the plot of a long solve small.
const spacing = 1.002

// Add takes the progress of the solve.
func (p *Gaps) Add(now record.Progress) {
	if n := len(p.line.X); !now.IsUnlocked && (n == 0 || float64(now.Iterations) >= spacing*p.line.X[n-1]) {
		p.add(now.Iterations, now.Exploitability)
	}
}

func (p *Gaps) add(iterations int, exploitability float64) {
	p.line.X = append(p.line.X, float64(iterations))
	p.line.Y = append(p.line.Y, 2*exploitability)
}

// Save draws the gaps up to the result, unless path is empty.
func (p *Gaps) Save(path string, game *study.Game, result record.Result) error {
	if path == "" {
		return nil
	}
	p.add(result.Iterations, result.Reached())
	p.line.Name = result.Algo
	if result.Draft > 0 {
		p.line.Name += ", in the draft's own game"
	}
	panel := chart.Panel{
		X:      chart.Axis{Label: "iterations", Scale: chart.Log},
		Y:      chart.Axis{Label: "duality gap (" + game.Unit() + ")", Scale: chart.Log},
		Series: []chart.Series{p.line},
	}
	// A log axis can show neither a start that needed no iteration, nor an exact answer.
	if result.Iterations == 0 {
		panel.X.Scale = chart.Linear
	}
	if slices.Max(p.line.Y) <= 0 {
		panel.Y.Scale = chart.Linear
	}
	if target := result.Target; target > 0 {
		ends := []float64{max(p.line.X[0], min(1, float64(result.Iterations))), float64(result.Iterations)}
		panel.Series = append(panel.Series, chart.Series{Name: "gap at the target", X: ends, Y: []float64{2 * target, 2 * target}})
	}
	return chart.Figure{Title: titleOf(game), Panels: []chart.Panel{panel}}.Save(path)
}

func titleOf(game *study.Game) string {
	if game.Setup != nil {
		return textio.Printable(game.Name) + " on " + game.Setup.Spot.Board.String()
	}
	return textio.Printable(game.Name)
}

// SaveSweep draws a line for each chain of tasks, with its bracket as a band, unless path is empty.
// Boards alone make one line.
func SaveSweep(path string, plan *study.SweepPlan, family study.Family, tasks []study.Task) error {
	if path == "" || len(tasks) == 0 {
		return nil
	}
	game, player := plan.Game, "oop"
	title, across := titleOf(game), chart.Axis{Label: cmp.Or(plan.Along, "stack (chips)")}
	hasStacks := slices.ContainsFunc(tasks, func(t study.Task) bool { return t.Stack != tasks[0].Stack })
	isListed := plan.Along == "" && (game.General != nil || family.Boards != "" && !hasStacks)
	switch {
	case game.General != nil:
		title, player = words.Count(len(tasks), "game"), "the first player"
	case family.Boards != "":
		title = textio.Printable(game.Name) + " on many boards"
	}
	if isListed && game.General != nil {
		across.Label = "game, as listed"
	} else if isListed {
		across.Label = "board, as listed"
	}
	var values, iterations []chart.Series
	for _, t := range tasks {
		x, others := t.Stack, record.TaskKey{Variant: record.Variant{Board: t.Board, Vary: maps.Clone(t.Vary)}}
		if isListed {
			x, others = float64(t.Number+1), record.TaskKey{}
		} else if plan.Along != "" {
			x = t.Vary[plan.Along]
			delete(others.Vary, plan.Along)
			if hasStacks && family.Stacks != "" {
				others.Stack = t.Stack
			}
		}
		at := slices.IndexFunc(values, func(s chart.Series) bool { return s.Name == others.String() })
		if at < 0 {
			at = len(values)
			values = append(values, chart.Series{Name: others.String()})
			iterations = append(iterations, chart.Series{Name: others.String()})
		}
		v, work := &values[at], &iterations[at]
		v.X, v.Y = append(v.X, x), append(v.Y, t.Value)
		v.Low = append(v.Low, *cmp.Or(t.Lower, &t.Value))
		v.High = append(v.High, *cmp.Or(t.Upper, &t.Value))
		work.X, work.Y = v.X, append(work.Y, float64(t.Iterations))
	}
	const mostNamed = 12
	for i := range values {
		if len(values) > mostNamed {
			values[i].Name, iterations[i].Name = "", ""
		}
	}
	heading := "Value to " + player
	if slices.ContainsFunc(tasks, func(t study.Task) bool { return t.Draft > 0 }) {
		heading += ", by drafts"
	} else if !plan.IsGeneralSum {
		heading += ", in its proven bracket"
	}
	return chart.Figure{Title: title, Panels: []chart.Panel{
		{Title: heading, X: across, Y: chart.Axis{Label: game.Unit()}, Series: values},
		{Title: "Work", X: across, Y: chart.Axis{Label: "iterations"}, Series: iterations},
	}}.Save(path)
}
