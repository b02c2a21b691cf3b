package chart

import (
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var (
	paper      = color.White
	gridColour = color.Gray{Y: 228}

	// palette is Okabe and Ito's, without the yellow that fades on white.
	palette = [...]color.NRGBA{
		{R: 0x00, G: 0x72, B: 0xB2, A: 0xFF}, {R: 0xD5, G: 0x5E, B: 0x00, A: 0xFF},
		{R: 0x00, G: 0x9E, B: 0x73, A: 0xFF}, {R: 0xCC, G: 0x79, B: 0xA7, A: 0xFF},
		{R: 0xE6, G: 0x9F, B: 0x00, A: 0xFF}, {R: 0x56, G: 0xB4, B: 0xE9, A: 0xFF}, {R: 0x00, G: 0x00, B: 0x00, A: 0xFF},
	}
	dashes = [...][]vg.Length{nil, {5, 2}, {1.5, 1.5}, {6, 2, 1.5, 2}}
)

const (
	sampleWidth = 26 * vg.Length(1)
	entryHeight = 16 * vg.Length(1)
	legendSize  = 10
)

func textStyle(size vg.Length) text.Style {
	return text.Style{
		Color:   color.Black,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		Handler: plot.DefaultTextHandler,
	}
}

func tint(c color.Color) color.Color {
	pale := color.NRGBAModel.Convert(c).(color.NRGBA)
	pale.A = 0x38
	return pale
}

// legend lists the figure's series in rows that fit its width.
type legend struct {
	names []string
	rows  [][]string
}

func newLegend(panels []Panel, width vg.Length) legend {
	var l legend
	for _, panel := range panels {
		for _, s := range panel.Series {
			if s.Name == "" || slices.Contains(l.names, s.Name) {
				continue
			}
			l.names = append(l.names, s.Name)
			if last := len(l.rows) - 1; last >= 0 && rowWidth(l.rows[last]...)+rowWidth(s.Name) <= width {
				l.rows[last] = append(l.rows[last], s.Name)
			} else {
				l.rows = append(l.rows, []string{s.Name})
			}
		}
	}
	return l
}

func rowWidth(names ...string) vg.Length {
	var width vg.Length
	for _, name := range names {
		width += sampleWidth + textStyle(legendSize).Width(name) + 2*margin
	}
	return width
}

func (l legend) height() vg.Length {
	if len(l.rows) == 0 {
		return 0
	}
	return vg.Length(len(l.rows))*entryHeight + margin/2
}

// style returns the look of the named series. One without a name is told
// apart by its position in its panel.
func (l legend) style(name string, position int) draw.LineStyle {
	i := slices.Index(l.names, name)
	if i < 0 {
		i = len(l.names) + position
	}
	return draw.LineStyle{Color: palette[i%len(palette)], Width: 1.4, Dashes: dashes[i%len(dashes)]}
}

// draw centres the rows at the foot of the page.
func (l legend) draw(page draw.Canvas) {
	label := textStyle(legendSize)
	label.YAlign = draw.YCenter
	for i, row := range l.rows {
		x := page.Center().X - rowWidth(row...)/2 + margin
		y := page.Min.Y + (vg.Length(len(l.rows)-i)-0.5)*entryHeight
		for _, name := range row {
			page.StrokeLine2(l.style(name, 0), x, y, x+sampleWidth, y)
			page.FillText(label, vg.Point{X: x + sampleWidth + margin/2, Y: y + 1}, name)
			x += rowWidth(name)
		}
	}
}
