// Package terminal writes the results of package study as text: sheets, tables, CSV, JSON and the
// 13×13 grid of a range's hands.
package terminal

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"golang.org/x/term"

	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/study/record"
)

const (
	rankLetters = "AKQJT98765432"
	ranks       = len(rankLetters)
	// cellWidth makes the grid, with a space between its cells, 77 columns wide.
	cellWidth = 5
)

// HasColour reports whether a file is a terminal whose user has not turned colours off.
func HasColour(f *os.File) bool {
	isWanted := os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"
	return isWanted && term.IsTerminal(int(f.Fd())) && textio.EnableEscapes(f)
}

// A cell is the hands of one class, such as AKs.
type cell struct {
	name string
	mix  []float64 // nil if none of them is there
}

// cellsOf puts the pairs on the diagonal, and the suited hands above it.
func cellsOf(d record.Decision) (cells [ranks][ranks]cell) {
	var weights [ranks][ranks]float64
	for _, h := range d.Hands {
		row, column := ranks-1-h.Cards[0].Rank(), ranks-1-h.Cards[1].Rank()
		if h.Cards[0].Suit() != h.Cards[1].Suit() {
			row, column = column, row
		}
		c := &cells[row][column]
		if h.Weight > 0 {
			weights[row][column] += h.Weight
			if c.mix == nil {
				c.mix = make([]float64, len(h.Probabilities))
			}
			for a, p := range h.Probabilities {
				c.mix[a] += (p - c.mix[a]) * h.Weight / weights[row][column]
			}
		}
	}
	for row := range ranks {
		for column := range ranks {
			kind := map[bool]string{true: "s", false: "o"}[row < column]
			if row == column {
				kind = ""
			}
			cells[row][column].name = string([]byte{rankLetters[min(row, column)], rankLetters[max(row, column)]}) + kind
		}
	}
	return cells
}

// colours returns one of the 256 for each action: cool if it is passive, and darker the larger a bet is.
func colours(d record.Decision) (list []int) {
	bets := []int{228, 220, 214, 208, 202, 160}
	first := slices.IndexFunc(d.Actions, func(a record.Action) bool { return a.Action[0] == 'b' })
	for a, action := range d.Actions {
		colour, isFixed := map[string]int{"f": 69, "x": 116, "c": 116, "a": 168}[action.Size]
		if !isFixed {
			colour = bets[(2*(a-first)+1)*len(bets)/(2*(len(d.Actions)-first))]
		}
		list = append(list, colour)
	}
	return list
}

// PaintGrid divides each cell among the colours of its actions, whose names make the key.
func PaintGrid(w io.Writer, d record.Decision) error {
	names := actionNames(d)
	const reset, faint = "\x1b[0m", "\x1b[2m"
	var text strings.Builder
	palette := colours(d)
	paint := func(action int, s string) { fmt.Fprintf(&text, "\x1b[38;5;16;48;5;%dm%s", palette[action], s) }
	for _, row := range cellsOf(d) {
		text.WriteString("\n")
		for _, c := range row {
			label := fmt.Sprintf(" %-*s", cellWidth-1, c.name)
			if c.mix == nil {
				text.WriteString(faint + label)
			}
			for i, action, passed := 0, 0, 0.0; i < cellWidth && c.mix != nil; i++ {
				for ; action+1 < len(c.mix) && passed+c.mix[action] < (float64(i)+0.5)/cellWidth; action++ {
					passed += c.mix[action]
				}
				paint(action, label[i:i+1])
			}
			text.WriteString(reset + " ")
		}
	}
	text.WriteString("\n\n")
	for a, name := range names {
		paint(a, "  ")
		text.WriteString(reset + " " + name + "   ")
	}
	_, err := fmt.Fprintln(w, text.String())
	return err
}

// PrintGrid gives each cell the size of its likeliest action, and how often that is taken.
func PrintGrid(w io.Writer, d record.Decision) error {
	var text strings.Builder
	for _, row := range cellsOf(d) {
		var names, plays string
		for _, c := range row {
			play := "."
			if c.mix != nil {
				most := slices.Index(c.mix, slices.Max(c.mix))
				play = fmt.Sprintf("%s:%.0f", d.Actions[most].Size, 100*c.mix[most])
			}
			names, plays = names+fmt.Sprintf("%-8s ", c.name), plays+fmt.Sprintf("%-8s ", play)
		}
		text.WriteString("\n" + strings.TrimRight(names, " ") + "\n" + strings.TrimRight(plays, " ") + "\n")
	}
	_, err := io.WriteString(w, text.String())
	return err
}
