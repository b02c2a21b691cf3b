package terminal

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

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

func (s *Sheet) addEvaluation(game *study.Game, e record.Evaluation) {
	unit, digits := words.Unit(game.Pot), decimals(2*e.Exploitability)
	s.addGame(game)
	if len(e.Vary) > 0 {
		s.Add("task", "%v", e.Key())
	}
	if e.Raked != nil {
		s.Add("value", "%s chips to oop, and %s to ip", fixed(e.Value, digits), fixed(e.ValueIP, digits))
		s.Add("proven gains", "a best response adds at most %.4g chips for oop, and %.4g for ip", e.GainOOP, e.GainIP)
	} else {
		s.Add("value", "%s %s to %s", fixed(e.Value, digits), unit, playerNames(game)[0])
		s.Add("proven bracket", "%s %s", bracketText(*e.Lower, *e.Upper, digits), unit)
	}
	s.Add("exploitability", "%s", words.Exploitability(e.Exploitability, game.Pot))
}

// PrintEvaluation prints what a strategy proves.
func PrintEvaluation(w io.Writer, game *study.Game, e record.Evaluation) error {
	var sheet Sheet
	sheet.addEvaluation(game, e)
	return sheet.Print(w)
}

// PrintResult prints the outcome of a solve. path is the file that it was saved in, or "".
func PrintResult(w io.Writer, game *study.Game, r record.Result, path string) error {
	var sheet Sheet
	sheet.addEvaluation(game, r.Evaluation)
	if r.LockCost != nil {
		digits, player := decimals(2*r.Target), strings.Replace(r.Locked, "both", "oop", 1)
		sheet.Add("the locks cost", "%s chips to %s; without them the value is %s to oop",
			fixed(r.Cost, digits), player, fixed(r.Unlocked, digits))
	}
	if r.Target > 0 {
		sheet.Add("target", "%s", words.Exploitability(r.Target, game.Pot))
	} else {
		sheet.Add("target", "none")
	}
	sheet.Add("iterations", "%d in %.3g s (%s, %s, %s)", r.Iterations, r.Seconds, r.Algo, r.Kernel, words.Count(r.Threads, "thread"))
	sheet.addOpening(game, r.Actions)
	if path != "" {
		sheet.Add("to see more", "metanash show %s", textio.Printable(shellword.Quote(path)))
	} else {
		sheet.Add("to see more", "solve with --out FILE, and then: metanash show FILE")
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
	if info.ByBoard {
		sheet.Add("memory", "%s to solve board by board (%s)", memory.Format(info.Memory), info.Algo)
	} else {
		sheet.Add("memory", "%s to solve with the %s engine (%s)", memory.Format(info.Memory), info.Engine, info.Algo)
	}
	sheet.Add("kernel", "%s", info.Kernel)
	if r := info.Saved; r != nil {
		sheet.Add("saved solution", "a value of %.6g and an exploitability of %s, after %s of %s", r.Value,
			words.Exploitability(r.Exploitability, game.Pot), words.Count(r.Iterations, "iteration"), textio.Printable(r.Algo))
	}
	return sheet.Print(w)
}

func playerNames(game *study.Game) [2]string {
	if game.General != nil {
		return [2]string{textio.Printable(game.General.Names[0]), textio.Printable(game.General.Names[1])}
	}
	return [2]string{"oop", "ip"}
}
