// Package chart draws line charts as SVG or PNG. It is the project's one
// user of gonum/plot.
//
// A figure is a grid of panels over one legend. The legend has a strip of its
// own, so it never covers data, and series of the same name look the same in
// every panel. Series differ in dashes as well as in colour.
package chart

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/metanash/metanash/internal/system/atomicfile"
)

// Figure is one picture.
type Figure struct {
	Title   string
	Columns int // panels in a row; 0 puts them all in one
	Panels  []Panel
}

// Panel is one pair of axes.
type Panel struct {
	Title  string
	X, Y   Axis
	Series []Series
}

// Axis describes one side of a panel. Its range follows the data.
type Axis struct {
	Label string
	Scale Scale
}

// Scale is the spacing of an axis.
type Scale int

// The scales of an axis.
const (
	Linear Scale = iota
	Log
	FromZero // Linear, and reaching 0 so that heights can be compared
)

// Series is one line. A point that its axes cannot show (NaN, infinite, or
// not positive on a Log axis) leaves a break in the line.
type Series struct {
	Name      string // its entry in the legend; empty for none
	X, Y      []float64
	Low, High []float64 // an optional band round the line
}

const (
	panelWidth  = 4.8 * vg.Inch
	panelHeight = 3.3 * vg.Inch
	margin      = 10 * vg.Length(1)
	titleHeight = 24 * vg.Length(1)
	dotsPerInch = 130
)

// CheckPath reports whether Save knows the format that path asks for, so that
// a command can refuse it before it starts work.
func CheckPath(path string) error {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".svg", ".png":
		return nil
	}
	if atomicfile.IsStream(path) {
		return nil
	}
	return fmt.Errorf("%s: a plot's name must end in .svg or .png", path)
}

// Save writes the figure to path atomically, in the format of its extension. A stream
// that has none gets SVG.
func (f Figure) Save(path string) error {
	if err := errors.Join(CheckPath(path), f.check()); err != nil {
		return err
	}
	columns := len(f.Panels)
	if f.Columns > 0 {
		columns = min(columns, f.Columns)
	}
	rows := (len(f.Panels) + columns - 1) / columns
	width := vg.Length(columns)*panelWidth + 2*margin
	key := newLegend(f.Panels, width-2*margin)
	height := vg.Length(rows)*panelHeight + 2*margin + key.height() + f.titleHeight()

	canvas := newCanvas(path, width, height)
	f.draw(draw.New(canvas), draw.Tiles{Rows: rows, Cols: columns, PadX: 2 * margin, PadY: margin}, key)
	return atomicfile.Write(path, func(w io.Writer) error {
		_, err := canvas.WriteTo(w)
		return err
	})
}

func newCanvas(path string, width, height vg.Length) vg.CanvasWriterTo {
	if !strings.EqualFold(filepath.Ext(path), ".png") {
		return vgsvg.New(width, height)
	}
	return vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(width, height), vgimg.UseDPI(dotsPerInch))}
}

func (f Figure) check() error {
	if len(f.Panels) == 0 {
		return errors.New("chart: a figure needs a panel")
	}
	for _, panel := range f.Panels {
		for _, s := range panel.Series {
			if len(s.Y) != len(s.X) || len(s.Low) != len(s.High) || len(s.Low) != 0 && len(s.Low) != len(s.X) {
				return fmt.Errorf("chart: the columns of series %q differ in length", s.Name)
			}
		}
	}
	return nil
}

func (f Figure) titleHeight() vg.Length {
	if f.Title == "" {
		return 0
	}
	return titleHeight
}

func (f Figure) draw(page draw.Canvas, tiles draw.Tiles, key legend) {
	page.SetColor(paper)
	page.Fill(page.Rectangle.Path())
	page = draw.Crop(page, margin, -margin, margin, -margin)

	title := textStyle(13)
	title.XAlign, title.YAlign = draw.XCenter, draw.YTop
	page.FillText(title, vg.Point{X: page.Center().X, Y: page.Max.Y}, f.Title)
	key.draw(page)

	grid := make([][]*plot.Plot, tiles.Rows)
	for row := range grid {
		grid[row] = make([]*plot.Plot, tiles.Cols)
	}
	for i, panel := range f.Panels {
		grid[i/tiles.Cols][i%tiles.Cols] = panel.plot(key)
	}
	cells := plot.Align(grid, tiles, draw.Crop(page, 0, 0, key.height(), -f.titleHeight()))
	for i := range f.Panels {
		row, column := i/tiles.Cols, i%tiles.Cols
		grid[row][column].Draw(cells[row][column])
	}
}
