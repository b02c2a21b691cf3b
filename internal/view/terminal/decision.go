package terminal

import (
	"cmp"
	"fmt"
	"io"
	"slices"

	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

func actionNames(d record.Decision) (names []string) {
	for _, action := range d.Actions {
		names = append(names, actionName(action.Action, action.Size, d.Sizes()))
	}
	return names
}

func evUnit(d record.Decision) string {
	if d.EVScale.BigBlind > 0 {
		return "bb"
	}
	return pokerUnit(d.InPrizes)
}

func evText(ev record.Figure, d record.Decision) string {
	if d.EVScale.BigBlind > 0 && ev.IsDefined() {
		return fixed(float64(ev), 2)
	}
	return chipsText(ev, d.PotWorth)
}

// PrintDecision prints the figures of a range, and a row for each action.
func PrintDecision(w io.Writer, d record.Decision) error {
	var sheet Sheet
	sheet.Add("line", "%s, on %s", d.Line, d.Cards)
	sheet.Add("to act", "%s, with %.4g combos, in a pot of %s chips", d.Player, d.Combos, textio.Amount(d.Pot))
	sheet.Add("reached", "in %.3g%% of the deals with these cards", 100*d.Chance)
	sheet.Add("equity", "%s, of which it realizes %s", percent(d.Equity), percent(d.Realization))
	if d.EVScale.FromDecision {
		sheet.Add("EV", "%s %s, counted from here, so that a fold is worth 0", evText(d.EV, d), evUnit(d))
	} else if d.InPrizes {
		sheet.Add("EV", "%s in prizes, where giving up is worth %s", evText(d.EV, d), evText(record.Figure(d.FoldEV), d))
	} else if d.EVScale.BigBlind > 0 {
		sheet.Add("EV", "%s bb, net of the %s chips that it has put in", evText(d.EV, d), textio.Amount(d.Invested))
	} else {
		sheet.Add("EV", "%s chips, net of the %s that it has put in", evText(d.EV, d), textio.Amount(d.Invested))
	}
	if d.IsLocked {
		sheet.Add("note", "play is locked here")
	}
	if d.IsRare {
		sheet.Add("note", "the line is too rare for its play and its EVs to mean much; --tremble has such lines learned")
	}
	switch isFlop := len(d.Cards) == len("AsKsQs"); {
	case d.Draft > 0 && isFlop:
		sheet.Add("note", "this is a draft, with %s; its EVs are estimates", draftText(d.Draft))
	case d.Draft > 0:
		sheet.Add("note", "the flop is a draft; this turn has been solved in full, from the ranges that it leaves")
	case !d.IsProved:
		sheet.Add("note", "this street was not saved, and has been solved again outside the proof")
	}
	rows := [][]string{nil, {"action", "frequency", "EV (" + evUnit(d) + ")", "equity"}}
	for a, name := range actionNames(d) {
		action := d.Actions[a]
		rows = append(rows, []string{name, percent(record.Figure(action.Frequency)), evText(action.EV, d), percent(action.Equity)})
	}
	return cmp.Or(sheet.Print(w), printColumns(w, rows))
}

// PrintHands prints a row for each hand of a decision.
func PrintHands(w io.Writer, d record.Decision) error {
	heads := []string{"hand", "reach", "equity"}
	for _, name := range actionNames(d) {
		heads = append(heads, name, "EV")
	}
	rows := [][]string{nil, heads}
	for _, h := range d.Hands {
		row := []string{h.Hand, fmt.Sprintf("%.3g", h.Reach), percent(h.Equity)}
		for a, p := range h.Probabilities {
			row = append(row, percent(record.Figure(p)), evText(h.EV[a], d))
		}
		rows = append(rows, row)
	}
	return printColumns(w, rows)
}

// PrintCards prints a row for each card that a "*" of the line stands for.
func PrintCards(w io.Writer, line record.Line) error {
	fmt.Fprintf(w, "%s to act, in a pot of %s chips\n", line.Player, textio.Amount(line.Pot))
	if line.Draft > 0 {
		fmt.Fprintln(w, "this is a draft: a turn is rough unless the line names its card, and is then solved in full")
	}
	fmt.Fprintln(w)
	rows := [][]string{slices.Concat([]string{"line"}, actionNames(line.Decisions[0]), []string{"EV (" + evUnit(line.Decisions[0]) + ")", "equity"})}
	for _, d := range line.Decisions {
		row := []string{d.Line}
		for _, action := range d.Actions {
			row = append(row, percent(record.Figure(action.Frequency)))
		}
		rows = append(rows, append(row, evText(d.EV, d), percent(d.Equity), rareMark(d.IsRare)))
	}
	return printColumns(w, rows)
}

// PrintInfoSets prints a row for each action of some information sets of a general game.
func PrintInfoSets(w io.Writer, game *study.Game, sets []record.InfoSet) error {
	rows := [][]string{{"information set", "player", "reach", "action", "probability", "EV"}}
	for _, s := range sets {
		row := []string{textio.Printable(s.Label), playerNames(game)[s.Player], percent(record.Figure(s.Reach))}
		for a, action := range s.Actions {
			ev := "-"
			if s.EV != nil {
				ev = fmt.Sprintf("%.6g", s.EV[a])
			}
			rows = append(rows, append(row, textio.Printable(action), percent(record.Figure(s.Probabilities[a])), ev))
			row = make([]string, len(row))
		}
	}
	return printColumns(w, rows)
}
