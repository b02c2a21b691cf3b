package terminal

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/study/record"
)

// A Table prints the results of a sweep, a row at a time. It is not safe for concurrent use.
type Table struct {
	IsJSON bool
	// These add a column to those that every result shows.
	IsGeneralSum, HasLockCost bool

	isHeaded bool
	err      error // the first; nothing is written after it
}

// Print writes a row, after the heads of the columns if it is the first.
func (t *Table) Print(w io.Writer, r record.Result) error {
	if t.err == nil && t.IsJSON {
		t.err = WriteJSON(w, r)
	} else if t.err == nil {
		_, t.err = io.WriteString(w, t.format(&r))
	}
	return t.err
}

func (t *Table) format(r *record.Result) string {
	var heads, cells strings.Builder
	add := func(head, cell string) {
		width := max(len(head), len("-0.000001"))
		fmt.Fprintf(&heads, "%*s  ", width, head)
		fmt.Fprintf(&cells, "%*s  ", width, cell)
	}
	if r.Board != "" {
		add(fmt.Sprintf("%*s", len(r.Board), "board"), r.Board)
		add("weight", fmt.Sprintf("%.6g", r.Weight))
		add("chance", fmt.Sprintf("%.4f", r.Chance))
	}
	for _, name := range r.Names() {
		add(name, textio.Amount(r.Vary[name]))
	}
	head, cell := "first decision", describeActions(r.Actions)
	if r.PercentOfPot != nil {
		t.addPokerCells(add, r)
	} else {
		add("value (payoff units)", fixed(r.Value, decimals(r.Target)))
		add("exploitability (payoff units)", fmt.Sprintf("%.3g", r.Exploitability))
		add("iterations", strconv.Itoa(r.Iterations))
		add("target", fmt.Sprintf("%.3g", r.Target))
		head, cell = "game, and its first decision", textio.Printable(r.Name)+"  "+cell
	}
	if r.Draft > 0 {
		cell += "  draft"
	}
	if !r.Converged {
		cell += "  target not reached"
	}
	row := strings.TrimRight(cells.String()+cell, " ") + "\n"
	if t.isHeaded {
		return row
	}
	t.isHeaded = true
	return heads.String() + head + "\n" + row
}

func (t *Table) addPokerCells(add func(head, cell string), r *record.Result) {
	digits := decimals(r.Target)
	unit := pokerUnit(r.Prized != nil)
	add("stack (chips)", textio.Amount(r.Stack))
	add("value ("+unit+")", fixed(r.Value, digits))
	chips, share := "-", "-"
	if r.HasProof() {
		chips, share = fixed(float64(r.Exploitability), digits+1), fixed(float64(*r.PercentOfPot), 4)
	}
	add("exploitability ("+unit+")", chips)
	add("(% of pot)", share)
	add("iterations", strconv.Itoa(r.Iterations))
	add("target ("+unit+")", fmt.Sprintf("%.4g", r.Target))
	if t.IsGeneralSum {
		add("value to ip", fixed(r.Values()[poker.IP], digits))
	}
	if t.HasLockCost && r.LockCost != nil {
		add("lock cost", fixed(r.Cost, digits))
	} else if t.HasLockCost {
		add("lock cost", "-")
	}
}

// describeActions writes such as "x 61.0%  b1000 39.0%", and at most the first few actions.
func describeActions(actions []record.Frequency) string {
	const most = 8
	var parts []string
	for _, a := range actions[:min(len(actions), most)] {
		parts = append(parts, fmt.Sprintf("%s %.1f%%", textio.Printable(a.Action), 100*a.Frequency))
	}
	if len(actions) > most {
		parts = append(parts, "...")
	}
	return strings.Join(parts, "  ")
}
