package app

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/spec"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/study"
)

// Fields are the texts of the page's form, which alone state a game. A field is named by its flag, and
// one of the sizes also by its scope: "bets river.oop". A field that is absent is blank.
type Fields map[string]string

// A Source fills in the form, and has no part in the game after that. It is at most one of a built-in
// spot, the text of a file, and a solution of a study.
type Source struct {
	Builtin  string `json:"builtin,omitzero"`
	Config   string `json:"config,omitzero"`
	Study    string `json:"study,omitzero"`
	Solution int    `json:"solution,omitzero"`
}

type filling struct {
	Fields Fields   `json:"fields"`
	Notes  []string `json:"notes"`
}

// fill returns what a source says. A config need not be complete.
func (s *Server) fill(_ *http.Request, source Source) (_ filling, err error) {
	if source.Study != "" {
		solution, err := s.shelf.solution(source.Study, source.Solution)
		if err != nil {
			return filling{}, err
		}
		fields, err := s.fieldsOfSolution(solution)
		return filling{Fields: fields}, err
	}
	game := new(setup.Setup)
	if game.Betting, err = model.DefaultBetting(source.Builtin); err != nil {
		return filling{}, err
	}
	switch {
	case source.Builtin != "":
		spot, err := poker.Builtin(source.Builtin)
		if err != nil {
			return filling{}, err
		}
		game.Spot = *spot
		game.Stack = spot.DefaultStack()
	case source.Config != "":
		if game, err = setup.Read(strings.NewReader(source.Config), "the config"); err != nil {
			return filling{}, err
		}
	}
	if game.Iterations > 0 {
		const note = "The config's cap of %d iterations is not used: the app solves until its target, or until Stop."
		game.Warnings = append(game.Warnings, fmt.Sprintf(note, game.Iterations))
	}
	fields, err := fieldsOf(game)
	return filling{Fields: fields, Notes: game.Warnings}, err
}

func (s *Server) fieldsOfSolution(solution *study.Solution) (Fields, error) {
	game, err := solution.Game()
	if err != nil {
		return nil, err
	}
	if game.Setup == nil {
		return nil, errors.New("a general game has no spot to change")
	}
	spot := *game.Setup
	spot.Target = 100 * solution.Target / game.Pot
	if len(game.Locks())+len(spot.Betting.Added)+len(spot.Betting.Removed) == 0 {
		spot.Betting.SkipMissing = false // there is nothing for it to skip
	}
	fields, err := fieldsOf(&spot)
	if err != nil {
		return nil, err
	}
	fields["lock"] = s.locks.linesOf(game)
	return fields, nil
}

// fieldsOf states a game without its locks.
func fieldsOf(game *setup.Setup) (_ Fields, err error) {
	b := game.Betting
	fields := Fields{
		"board":       game.Spot.Board.String(),
		"oop":         game.Spot.Ranges[poker.OOP].Brief(nil),
		"ip":          game.Spot.Ranges[poker.IP].Brief(nil),
		"pot":         textio.Amount(b.Chip.Amount(game.Spot.Pot)),
		"stack":       textio.Amount(b.Chip.Amount(game.Stack)),
		"rake":        b.Rake.Share.String(),
		"rake-cap":    textio.Amount(b.Rake.Cap),
		"tremble":     textio.Amount(b.Tremble),
		"add-line":    strings.Join(b.Added, "\n"),
		"remove-line": strings.Join(b.Removed, "\n"),
		"target":      fmt.Sprintf("%.6g", game.Target),
	}
	for flag, percent := range spec.Thresholds(&b) {
		fields[flag] = percent.String()
	}
	maps.DeleteFunc(fields, func(_, value string) bool { return value == "0" || value == "0%" })
	if b.Chip != (poker.Chip{}) {
		fields["chip"] = b.Chip.String()
	}
	usual, err := model.DefaultBetting("")
	if err != nil {
		return nil, err
	}
	played := playedStreets(game.Spot.Board)
	for i, street := range []poker.Street{b.Flop, b.Turn, b.River} {
		if !slices.Contains(played, streetNames[i]) {
			street = usual.River // for when the user takes a card off the board
		}
		fields.setStreet(streetNames[i], street)
	}
	fields["rules"], err = rulesOf(b)
	return fields, err
}

func (f Fields) setStreet(name string, street poker.Street) {
	for player := range 2 {
		scope := name + "." + poker.PlayerName(player)
		f["bets "+scope] = street.Bets[player].String()
		f["raises "+scope] = street.Raises[player].String()
	}
	if street.Donks != nil {
		f["donk "+name] = street.Donks.String()
	}
	if street.MaxRaises != poker.Uncapped {
		f["max-raises "+name] = strconv.Itoa(street.MaxRaises)
	}
}

var streetNames = []string{"flop", "turn", "river"}

func playedStreets(board poker.Board) []string {
	return streetNames[min(max(len(board)-model.FlopCards, 0), len(streetNames)-1):]
}

// The fields that are one use of their flag, and those that are one on each line.
var (
	plainFields = strings.Fields(`board pot stack oop ip add-allin force-allin allin-at merge
		rake rake-cap tremble chip`)
	listFields = []string{"remove-line", "add-line"}
)

// check refuses a field that the form does not have, which would otherwise be passed over.
func (f Fields) check() error {
	known := slices.Concat(plainFields, listFields, []string{"lock", "rules", "target"})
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
	for _, flag := range plainFields {
		add(flag, "", f.text(flag))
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
