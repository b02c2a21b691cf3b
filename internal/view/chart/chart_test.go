package chart

import (
	"bytes"
	"encoding/xml"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"
)

func sample() Figure {
	fast, slow := Series{Name: "fast <b>&"}, Series{Name: "slow"}
	for i := 1.0; i <= 200; i++ {
		fast.X, fast.Y = append(fast.X, i), append(fast.Y, 80/(i*i))
		slow.X, slow.Y = append(slow.X, i), append(slow.Y, 80/i)
		slow.Low, slow.High = append(slow.Low, 40/i), append(slow.High, 160/i)
	}
	broken := Series{Name: "broken", X: []float64{1, 2, 3, 4, 5, 6}, Y: []float64{3, 0, 4, 5, math.NaN(), math.Inf(1)}}
	return Figure{Title: "Sample", Columns: 3, Panels: []Panel{
		{Title: "log", X: Axis{Label: "task"}, Y: Axis{Label: "gap", Scale: Log}, Series: []Series{fast, slow}},
		{Title: "log-log", X: Axis{Scale: Log}, Y: Axis{Scale: Log}, Series: []Series{slow}},
		{Title: "breaks", Y: Axis{Scale: Log}, Series: []Series{broken}},
		{Title: "one point", X: Axis{Scale: Log}, Series: []Series{{X: []float64{1}, Y: []float64{0}}}},
		{Title: "empty", Y: Axis{Scale: Log}},
	}}
}

func saved(t *testing.T, name string) []byte {
	t.Helper()
	path := filepath.Join(t.ArtifactDir(), name)
	if err := sample().Save(path); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestSVGKeepsTextAsText(t *testing.T) {
	var page struct {
		Texts []string `xml:"g>text"`
	}
	if err := xml.Unmarshal(saved(t, "sample.svg"), &page); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"Sample", "fast <b>&", "slow", "log-log", "0.01"} {
		if !slices.Contains(page.Texts, want) {
			t.Errorf("no text %q among %q", want, page.Texts)
		}
	}
}

func TestPNGHasARowForEveryThreePanels(t *testing.T) {
	picture, err := png.Decode(bytes.NewReader(saved(t, "sample.PNG")))
	if err != nil {
		t.Fatal(err)
	}
	size := picture.Bounds().Size()
	columns, rows := size.X/int(panelWidth.Dots(dotsPerInch)), size.Y/int(panelHeight.Dots(dotsPerInch))
	if columns != 3 || rows != 2 {
		t.Errorf("room for %d×%d panels, want 3×2", columns, rows)
	}
}

func TestSaveRefuses(t *testing.T) {
	ragged := Figure{Panels: []Panel{{Series: []Series{{X: []float64{1}}}}}}
	for _, c := range []struct {
		figure     Figure
		name, want string
	}{{sample(), "a.pdf", ".svg or .png"}, {Figure{}, "a.svg", "needs a panel"}, {ragged, "a.svg", "differ in length"}} {
		if err := c.figure.Save(filepath.Join(t.TempDir(), c.name)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want an error with %q", err, c.want)
		}
	}
}

func TestTickLabels(t *testing.T) {
	for want, ticks := range map[string][]plot.Tick{
		"0 0.1 0.2 0.3 0.4 0.5":   linearTicks(-0.01, 0.55),
		"5000 10000 15000 20000":  linearTicks(100, 20000),
		"5 10 20 50":              logTicks(3, 80),
		"1e-8 1e-6 0.0001 0.01 1": logTicks(1e-9, 2),
		"1000 10000 100000 1e6":   logTicks(900, 2e6),
	} {
		var labels []string
		for _, tick := range ticks {
			if !tick.IsMinor() {
				labels = append(labels, tick.Label)
			}
		}
		if got := strings.Join(labels, " "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
