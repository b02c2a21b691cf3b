package chart

import (
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
)

// largest keeps the arithmetic on an axis's range from overflowing.
const largest = 1e150

func (a Axis) shows(v float64) bool {
	return math.Abs(v) < largest && (a.Scale != Log || v > 1/largest)
}

// apply styles an axis whose range already covers the data.
func (a Axis) apply(out *plot.Axis) {
	out.Label.Text = a.Label
	out.Label.TextStyle.Font = textStyle(10).Font
	out.Label.Padding = 3
	out.Tick.Label.Font = textStyle(9).Font
	if out.Min > out.Max { // no data
		out.Min, out.Max = 1, 10
	}
	if a.Scale == FromZero {
		out.Min, out.Max = min(out.Min, 0), max(out.Max, 0)
		if out.Min == out.Max {
			out.Max = 1
		}
	}
	flat := out.Max-out.Min <= 1e-9*math.Abs(out.Max)
	if a.Scale == Log {
		if flat {
			out.Min, out.Max = out.Min/2, out.Max*2
		}
		out.Scale = plot.LogScale{}
		out.Tick.Marker = plot.TickerFunc(logTicks)
		return
	}
	if flat {
		room := math.Abs(out.Max) / 10
		if room == 0 {
			room = 1
		}
		out.Min, out.Max = out.Min-room, out.Max+room
	}
	out.Tick.Marker = plot.TickerFunc(linearTicks)
}

// linearTicks labels four to eight multiples of 1, 2 or 5 times a power of ten.
func linearTicks(low, high float64) []plot.Tick {
	least := (high - low) / 8
	power := math.Pow(10, math.Floor(math.Log10(least)))
	step := 10 * power
	for _, multiple := range []float64{5, 2, 1} {
		if multiple*power >= least {
			step = multiple * power
		}
	}
	var ticks []plot.Tick
	for i := math.Ceil(low / step); i*step <= high; i++ {
		ticks = append(ticks, labelled(i*step))
	}
	return ticks
}

// logTicks labels powers of ten: every few on a long axis, and with 2 and 5
// between them on a short one.
func logTicks(low, high float64) []plot.Tick {
	decades := math.Log10(high) - math.Log10(low)
	if decades < 1 {
		return linearTicks(low, high)
	}
	stride := int(math.Ceil(decades / 8))
	var ticks []plot.Tick
	for exponent := int(math.Floor(math.Log10(low))); math.Pow10(exponent) <= high; exponent++ {
		for digit := 1; digit <= 9; digit++ {
			v := float64(digit) * math.Pow10(exponent)
			switch {
			case v < low || v > high:
			case digit == 1 && exponent%stride == 0, decades < 2.5 && (digit == 2 || digit == 5):
				ticks = append(ticks, labelled(v))
			case stride == 1:
				ticks = append(ticks, plot.Tick{Value: v})
			}
		}
	}
	return ticks
}

func labelled(v float64) plot.Tick {
	if v == 0 { // and not "-0"
		return plot.Tick{Label: "0"}
	}
	// Twelve digits drop the rounding in products such as 3 × 0.1.
	label := strconv.FormatFloat(v, 'g', 12, 64)
	if math.Abs(v) >= 1e6 {
		label = strconv.FormatFloat(v, 'g', -1, 64)
	}
	return plot.Tick{Value: v, Label: strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(label)}
}
