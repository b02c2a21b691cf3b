package terminal

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/internal/text/shellword"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// WriteJSON writes a value on one line.
func WriteJSON[T any](w io.Writer, value T) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}

// A Sheet is a list of named figures, a line for each.
type Sheet struct{ text strings.Builder }

// Add appends a line.
func (s *Sheet) Add(name, format string, args ...any) {
	fmt.Fprintf(&s.text, "%-17s%s\n", name, fmt.Sprintf(format, args...))
}

// Print writes the lines.
func (s *Sheet) Print(w io.Writer) error {
	_, err := io.WriteString(w, s.text.String())
	return err
}

func (s *Sheet) addGame(game *study.Game) {
	name := textio.Printable(game.Name)
	switch {
	case game.General == nil:
		s.Add("game", "%s: board %v, pot %s chips, stack %s chips",
			name, game.Setup.Spot.Board, textio.Amount(game.Pot), textio.Amount(game.Stack))
	case game.General.Title == "" || game.General.Title == game.Name:
		s.Add("game", "%s", name)
	case model.IsBuiltin(game.Name):
		s.Add("game", "%s", textio.Printable(game.General.Title)) // the name, with every parameter
	default:
		s.Add("game", "%s: %s", name, textio.Printable(game.General.Title))
	}
	if game.Terms != "" {
		s.Add("terms", "%s", game.Terms)
	}
}

// addEvaluation shows the values to the precision of an exploitability.
func (s *Sheet) addEvaluation(game *study.Game, e record.Evaluation, precision float64) {
	unit, digits := game.Unit(), decimals(2*precision)
	s.addGame(game)
	if len(e.Vary) > 0 {
		s.Add("task", "%v", e.Key())
	}
	if e.Raked != nil {
		s.Add("value", "%s %s to oop, and %s to ip", fixed(e.Value, digits), unit, fixed(e.ValueIP, digits))
	} else {
		s.Add("value", "%s %s to %s", fixed(e.Value, digits), unit, playerNames(game)[0])
	}
	if e.Prized != nil {
		s.Add("pot's worth", "%.6g in prizes", e.PotWorth)
		s.Add("risk premium", "%s%% for oop, and %s%% for ip", fixed(100*e.PremiumOOP, 1), fixed(100*e.PremiumIP, 1))
	}
	if !e.HasProof() {
		s.Add("draft", "%s: the value is an estimate, with no bracket", draftText(e.Draft))
		return
	}
	if e.Raked != nil {
		s.Add("proven gains", "a best response adds at most %.4g %s for oop, and %.4g for ip", e.GainOOP, unit, e.GainIP)
	} else {
		s.Add("proven bracket", "%s %s", bracketText(*e.Lower, *e.Upper, digits), unit)
	}
	s.Add("exploitability", "%s", e.Describe(float64(e.Exploitability), game.Pot))
	if e.Draft > 0 {
		s.Add("draft", "%s: the figures are for its flop, with the later streets solved in full", draftText(e.Draft))
	}
}

func draftText(rivers int) string { return words.Count(rivers, "river") + " under each turn card" }

// PrintEvaluation prints what a strategy proves.
func PrintEvaluation(w io.Writer, game *study.Game, e record.Evaluation) error {
	var sheet Sheet
	sheet.addEvaluation(game, e, float64(e.Exploitability))
	return sheet.Print(w)
}

// PrintResult prints the outcome of a solve. path is the file that it was saved in, or "".
func PrintResult(w io.Writer, game *study.Game, r record.Result, path string) error {
	var sheet Sheet
	sheet.addEvaluation(game, r.Evaluation, r.Reached())
	if r.LockCost != nil {
		digits, player := decimals(2*r.Target), strings.Replace(r.Locked, "both", "oop", 1)
		sheet.Add("the locks cost", "%s %s to %s; without them the value is %s to oop",
			fixed(r.Cost, digits), game.Unit(), player, fixed(r.Unlocked, digits))
		if r.CostLower != nil && r.CostUpper != nil {
			sheet.Add("proven cost", "%s chips", bracketText(*r.CostLower, *r.CostUpper, digits))
		}
	}
	target := "none"
	if r.Target > 0 {
		target = r.Describe(r.Target, game.Pot)
	}
	if r.Draft > 0 {
		target += fmt.Sprintf(", in the draft's own game, where it reached %.3g%%", 100*r.Reached()/game.PotWorth())
	}
	sheet.Add("target", "%s", target)
	sheet.Add("iterations", "%d in %.3g s (%s, %s, %s)", r.Iterations, r.Seconds, r.Algo, r.Kernel, words.Count(r.Threads, "thread"))
	sheet.addOpening(game, r.Actions)
	first, file := "solve with --out FILE, and then: ", "FILE"
	if path != "" {
		first, file = "", textio.Printable(shellword.Quote(path))
	}
	sheet.Add("to see more", "%smetanash show %s", first, file)
	if !r.HasProof() {
		sheet.Add("for a bracket", "metanash eval %s", file)
	}
	return sheet.Print(w)
}

func (s *Sheet) addOpening(game *study.Game, actions []record.Frequency) {
	if game.General == nil {
		parts := make([]string, len(actions))
		for i, a := range actions {
			parts[i] = actionName(a.Action, a.Size, nil) + " " + percent(record.Figure(a.Frequency))
		}
		s.Add("first decision", "oop: %s", strings.Join(parts, ", "))
	} else if actions != nil {
		label := textio.Printable(game.General.InfoSets[0][0].Label)
		s.Add("first decision", "%s at %s: %s", playerNames(game)[0], label, describeActions(actions))
	}
}

// PrintInfo prints the size of a game.
func PrintInfo(w io.Writer, game *study.Game, info record.Info) error {
	var sheet Sheet
	sheet.addGame(game)
	names := playerNames(game)
	sheet.Add("players", "%s / %s", names[0], names[1])
	if game.General == nil {
		sheet.Add("hands", "%d / %d", info.Hands[0], info.Hands[1])
	}
	sheet.Add("sequences", "%d / %d", info.Sequences[0], info.Sequences[1])
	sheet.Add("decision points", "%d / %d", info.Decisions[0], info.Decisions[1])
	if info.Nonzeros != nil {
		sheet.Add("nonzeros", "%d in the full payoff matrix", *info.Nonzeros)
	}
	if info.Stored > 0 {
		sheet.Add("", "%d stored by the engine", info.Stored)
	}
	if info.Draft > 0 {
		sheet.Add("memory", "%s to draft with %s (%s)", memory.Format(info.Memory), draftText(info.Draft), info.Algo)
	} else if info.ByBoard {
		sheet.Add("memory", "%s to solve board by board (%s)", memory.Format(info.Memory), info.Algo)
	} else {
		sheet.Add("memory", "%s to solve with the %s engine (%s)", memory.Format(info.Memory), info.Engine, info.Algo)
	}
	if info.Seconds > 0 {
		sheet.Add("time", "roughly %s", words.Roughly(time.Duration(info.Seconds*float64(time.Second))))
	}
	sheet.Add("kernel", "%s", info.Kernel)
	if r := info.Saved; r != nil {
		sheet.Add("saved solution", "%s, after %s of %s",
			savedText(r, game.Pot), words.Count(r.Iterations, "iteration"), textio.Printable(r.Algo))
	}
	return sheet.Print(w)
}

func savedText(r *record.Result, pot float64) string {
	text := fmt.Sprintf("a value of %.6g", r.Value)
	if r.HasProof() {
		text += " and an exploitability of " + r.Describe(float64(r.Exploitability), pot)
	}
	if r.Draft > 0 {
		text = "a draft with " + draftText(r.Draft) + ": " + text
	}
	return text
}

func playerNames(game *study.Game) [2]string {
	if game.General != nil {
		return [2]string{textio.Printable(game.General.Names[0]), textio.Printable(game.General.Names[1])}
	}
	return [2]string{"oop", "ip"}
}
