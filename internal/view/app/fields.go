package app

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/spec"
)

// Fields are the texts of the page's form, which alone state a game. A field is named by its flag, and
// one of the sizes also by its scope: "bets river.oop". A field that is absent is blank.
type Fields map[string]string

var streetNames = []string{"flop", "turn", "river"}

func playedStreets(board poker.Board) []string {
	return streetNames[min(max(len(board)-model.FlopCards, 0), len(streetNames)-1):]
}

// The fields that are one use of their flag, and those that are one on each line.
var (
	plainFields = strings.Fields(`board pot stack oop ip add-allin force-allin allin-at merge
		rake rake-cap tremble chip icm table bounties progressive`)
	listFields = []string{"remove-line", "add-line"}
)

// sweepFields make the form a sweep, if any is filled in.
var sweepFields = []string{"boards", "stacks", "vary"}

// check refuses a field that the form does not have, which would otherwise be passed over.
func (f Fields) check() error {
	known := slices.Concat(plainFields, listFields, sweepFields, []string{"lock", "rules", "target"})
	for _, street := range streetNames {
		known = append(known, "donk "+street, "max-raises "+street)
		for _, scope := range []string{street + ".oop", street + ".ip"} {
			known = append(known, "bets "+scope, "raises "+scope)
		}
	}
	for name := range f {
		if !slices.Contains(known, name) {
			return fmt.Errorf("the form has no field %.20q", name)
		}
	}
	return nil
}

func (f Fields) text(name string) string { return strings.TrimSpace(f[name]) }

func (f Fields) lines(name string) (lines []string) {
	for line := range strings.Lines(f[name]) {
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

// target returns the text of --target. The form asks for a share of the pot, and never for chips.
func (f Fields) target() string {
	if f.text("target") == "" {
		return ""
	}
	return strings.TrimSuffix(f.text("target"), "%") + "%"
}

// settings returns the flags that state the game, but for its locks and its rules. The form hides the
// sizes of a street that is not played, so those are left out.
func (f Fields) settings() (settings []spec.Setting) {
	add := func(flag, prefix, text string) {
		if text != "" {
			settings = append(settings, spec.Setting{Flag: flag, Text: prefix + text})
		}
	}
	// Beside a sweep's stacks, the stack only says which tree the locks and the lines must fit.
	hasIdleStack := f.text("stacks") != "" && f.text("lock")+f.text("add-line")+f.text("remove-line") == ""
	hasIdleStack = hasIdleStack || f.text("table") != ""
	for _, flag := range plainFields {
		if flag != "stack" || !hasIdleStack {
			add(flag, "", f.text(flag))
		}
	}
	board, _ := poker.ParseBoard(f.text("board")) // its own setting reports the error
	played := playedStreets(board)
	settings = slices.Concat(settings, f.sizes("bets", played), f.sizes("raises", played))
	for i, street := range played {
		add("max-raises", street+"=", f.text("max-raises "+street))
		if i > 0 {
			add("donk", street+"=", f.text("donk "+street))
		}
	}
	for _, flag := range listFields {
		for _, line := range f.lines(flag) {
			add(flag, "", line)
		}
	}
	return settings
}

// sizes returns the fewest uses of --bets or --raises that state the sizes of some streets.
func (f Fields) sizes(flag string, streets []string) (settings []spec.Setting) {
	var all []string
	for _, street := range streets {
		oop := cmp.Or(f.text(flag+" "+street+".oop"), "none")
		ip := cmp.Or(f.text(flag+" "+street+".ip"), "none")
		all = append(all, oop, ip)
		texts := []string{street + ".oop=" + oop, street + ".ip=" + ip}
		if oop == ip {
			texts = []string{street + "=" + oop}
		}
		for _, text := range texts {
			settings = append(settings, spec.Setting{Flag: flag, Text: text})
		}
	}
	// A text with a scope of its own would reach past its field.
	if all = slices.Compact(all); len(all) == 1 && !strings.Contains(all[0], "=") {
		return []spec.Setting{{Flag: flag, Text: all[0]}}
	}
	return settings
}
