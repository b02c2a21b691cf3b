package learn

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/metanash/metanash/internal/view/chart"
	"github.com/metanash/metanash/meta"
)

// history compares one measure, where less is better, between two starts.
type history struct {
	kind, measure         string
	init                  meta.Init
	own, cold, similarity []float64 // by task
}

func (h history) summary() string {
	own, cold := stat.Mean(h.own, nil), stat.Mean(h.cold, nil)
	text := fmt.Sprintf("mean %s: %s with --init %v, %s if cold", h.measure, figure(own), h.init, figure(cold))
	if own >= 0 && cold > 0 {
		text += fmt.Sprintf(" (ratio %.2f)", own/cold)
	}
	return text
}

func (h history) figure() chart.Figure {
	tasks := make([]float64, len(h.own))
	for t := range tasks {
		tasks[t] = float64(t + 1)
	}
	x, name := chart.Axis{Label: "task"}, "--init "+h.init.String()
	comparison := func(title string, own, cold []float64) chart.Panel {
		y := chart.Axis{Label: h.measure, Scale: chart.FromZero}
		if both := slices.Concat(own, cold); slices.Min(both) > 0 && slices.Max(both) > 30*slices.Min(both) {
			y.Scale = chart.Log
		}
		return chart.Panel{Title: title, X: x, Y: y, Series: []chart.Series{
			{Name: name, X: tasks, Y: own}, {Name: "cold start", X: tasks, Y: cold},
		}}
	}
	return chart.Figure{Title: "metanash learn " + h.kind, Panels: []chart.Panel{
		comparison("Each task", h.own, h.cold),
		comparison("Mean so far", runningMean(h.own), runningMean(h.cold)),
		{
			Title: "How far the tasks differ", X: x, Y: chart.Axis{Label: "similarity", Scale: chart.FromZero},
			Series: []chart.Series{{Name: name, X: tasks, Y: h.similarity}},
		},
	}}
}

func runningMean(values []float64) []float64 {
	means, total := make([]float64, len(values)), 0.0
	for i, v := range values {
		total += v
		means[i] = total / float64(i+1)
	}
	return means
}
