package chart

import (
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

func (p Panel) plot(key legend) *plot.Plot {
	out := plot.New()
	out.Title.Text = p.Title
	out.Title.TextStyle.Font = textStyle(11).Font
	out.Title.Padding = 4

	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = gridColour, gridColour
	out.Add(grid)

	// All bands go first, so that none tints another series' line.
	for i, s := range p.Series {
		p.addBand(out, s, key.style(s.Name, i))
	}
	for i, s := range p.Series {
		p.addLine(out, s, key.style(s.Name, i))
	}
	p.X.apply(&out.X)
	p.Y.apply(&out.Y)
	return out
}

func (p Panel) addLine(out *plot.Plot, s Series, style draw.LineStyle) {
	for _, run := range p.runs(s.X, s.Y) {
		if points := pairs(s.X, s.Y, run); len(points) == 1 {
			dot := draw.GlyphStyle{Color: style.Color, Radius: 2, Shape: draw.CircleGlyph{}}
			out.Add(&plotter.Scatter{XYs: points, GlyphStyle: dot})
		} else {
			out.Add(&plotter.Line{XYs: points, LineStyle: style})
		}
	}
}

func (p Panel) addBand(out *plot.Plot, s Series, style draw.LineStyle) {
	if len(s.Low) == 0 {
		return
	}
	for _, run := range p.runs(s.X, s.Low, s.High) {
		back := pairs(s.X, s.High, run)
		slices.Reverse(back)
		outline := append(pairs(s.X, s.Low, run), back...)
		out.Add(&plotter.Polygon{XYs: []plotter.XYs{outline}, Color: tint(style.Color)})
	}
}

// runs returns the half-open ranges of consecutive indices at which the axes
// can show x and every one of ys.
func (p Panel) runs(x []float64, ys ...[]float64) [][2]int {
	var runs [][2]int
	for i := range x {
		if !p.X.shows(x[i]) || slices.ContainsFunc(ys, func(y []float64) bool { return !p.Y.shows(y[i]) }) {
			continue
		}
		if last := len(runs) - 1; last >= 0 && runs[last][1] == i {
			runs[last][1]++
		} else {
			runs = append(runs, [2]int{i, i + 1})
		}
	}
	return runs
}

func pairs(x, y []float64, run [2]int) plotter.XYs {
	var points plotter.XYs
	for i := run[0]; i < run[1]; i++ {
		points = append(points, plotter.XY{X: x[i], Y: y[i]})
	}
	return points
}
