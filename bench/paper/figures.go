package paper

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/metanash/metanash/internal/view/chart"
	"github.com/metanash/metanash/meta"
)

var legendNames = map[meta.Init]string{
	meta.Cold:          "no meta-learning",
	meta.Last:          "last iterate",
	meta.Hindsight:     "mean best-in-hindsight",
	meta.PrevHindsight: "previous best-in-hindsight",
	meta.Nash:          "mean equilibrium",
}

// groups cuts curves into the stretches in which key is the same.
func groups[K comparable](curves []Curve, key func(Curve) K) (stretches [][]Curve) {
	for len(curves) > 0 {
		n := 1
		for n < len(curves) && key(curves[n]) == key(curves[0]) {
			n++
		}
		stretches = append(stretches, curves[:n])
		curves = curves[n:]
	}
	return stretches
}

// drawFigures draws a figure for each rate: a row for each endgame, and a column for
// each order of which some run is finished.
func (r *Results) drawFigures(dir string) error {
	for _, curves := range groups(r.Curves, func(c Curve) float64 { return c.Eta }) {
		shown := make(map[meta.Order]bool)
		for _, c := range curves {
			if c.Mean != nil {
				shown[c.Order] = true
			}
		}
		eta := number(curves[0].Eta)
		figure := chart.Figure{Title: "Task-averaged duality gap at learning rate " + eta, Columns: len(shown)}
		for _, row := range groups(curves, func(c Curve) string { return c.Endgame }) {
			for _, cell := range groups(row, func(c Curve) meta.Order { return c.Order }) {
				if shown[cell[0].Order] {
					figure.Panels = append(figure.Panels, panel(cell))
				}
			}
		}
		if len(shown) == 0 {
			continue
		}
		if len(shown) == 1 {
			figure.Columns = 0
		}
		path := filepath.Join(dir, "gap-eta-"+eta)
		if err := errors.Join(figure.Save(path+".svg"), figure.Save(path+".png")); err != nil {
			return err
		}
	}
	return nil
}

func panel(curves []Curve) chart.Panel {
	p := chart.Panel{
		Title: fmt.Sprintf("Endgame %s, %v stacks", curves[0].Endgame, curves[0].Order),
		X:     chart.Axis{Label: "tasks"},
		Y:     chart.Axis{Label: "mean gap so far (chips)", Scale: chart.Log},
	}
	for _, c := range curves {
		line := chart.Series{Name: legendNames[c.Init], Y: c.Mean}
		for t := range c.Mean {
			line.X = append(line.X, float64(t+1))
		}
		if len(c.Seeds) > 1 {
			line.Low, line.High = c.Min, c.Max
		}
		p.Series = append(p.Series, line)
	}
	switch {
	case slices.ContainsFunc(curves, func(c Curve) bool { return c.Diverged > 0 }):
		p.Title += " (diverges)"
	case slices.ContainsFunc(curves, func(c Curve) bool { return c.Mean == nil }):
		p.Title += " (unfinished)"
	}
	return p
}
