package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/spec"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/study"
)

// A Source fills in the form, and has no part in the game after that. It is at most one of a built-in
// spot, the text of a file, a solution of a study, a saved range and a named tree.
type Source struct {
	Builtin  string `json:"builtin,omitzero"`
	Config   string `json:"config,omitzero"`
	Study    string `json:"study,omitzero"`
	Solution int    `json:"solution,omitzero"`
	// Line, if it is not empty, is where in the solution the game begins: see study.Spec.From.
	Line string `json:"line,omitzero"`
	// Range fills only the field "range", and Tree only the sizes and the thresholds.
	Range string `json:"range,omitzero"`
	Tree  string `json:"tree,omitzero"`
}

type filling struct {
	Fields Fields   `json:"fields"`
	Notes  []string `json:"notes"`
}

// fill returns what a source says. A config need not be complete.
func (s *Server) fill(r *http.Request, source Source) (_ filling, err error) {
	var fields Fields
	switch {
	case source.Study != "":
		fields, err = s.fieldsOfStudy(r.Context(), source)
	case source.Range != "":
		fields = Fields{}
		fields["range"], err = s.savedRange(source.Range)
	case source.Builtin == "" && source.Config == "":
		fields, err = s.savedTree(cmp.Or(source.Tree, firstTree))
	default:
		return fillFromSetup(source)
	}
	return filling{Fields: fields}, err
}

// firstTree is what the form of a new spot starts with.
const firstTree = "standard"

func (s *Server) fieldsOfStudy(ctx context.Context, source Source) (Fields, error) {
	solution, err := s.shelf.solution(source.Study, source.Solution)
	if err != nil {
		return nil, err
	}
	if source.Line == "" {
		return s.fieldsOfSolution(solution)
	}
	game, err := study.NewGame(ctx, study.Spec{Base: solution, From: source.Line}, study.Options{MaxMemory: s.maxMemory})
	if err != nil {
		return nil, err
	}
	return s.fieldsOfGame(game, solution)
}

func fillFromSetup(source Source) (_ filling, err error) {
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
	return s.fieldsOfGame(game, solution)
}

// fieldsOfGame states a game, with the target that a solution had for its own pot.
func (s *Server) fieldsOfGame(game *study.Game, solution *study.Solution) (Fields, error) {
	if game.Setup == nil {
		return nil, errors.New("a general game has no spot to change")
	}
	spot := *game.Setup
	spot.Target = 100 * solution.Target / solution.Worth(solution.Pot)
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
		"oop":         rangeText(game.Spot.Ranges[poker.OOP]),
		"ip":          rangeText(game.Spot.Ranges[poker.IP]),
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
	if t := b.Tournament; t != nil {
		fields["icm"] = spec.AmountsText(t.Prizes)
		fields["table"] = spec.AmountsText(t.Stacks)
		fields["bounties"] = spec.AmountsText(t.Bounties)
		fields["progressive"] = fmt.Sprintf("%.12g%%", 100*t.Progressive)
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

// rangeText is Brief, unless that would round a weight or drop a rare hand.
func rangeText(weights poker.Range) string {
	brief := weights.Brief(nil)
	if read, err := poker.ParseRange(brief); brief == "" || err == nil && read == weights {
		return brief
	}
	scale := max(slices.Max(weights[:]), 1) // a typed weight is at most 1
	var terms []string
	for high := range poker.Card(cards.DeckSize) {
		for low := range high {
			hand := poker.Hand{high, low}
			if weight := weights[hand.Index()]; weight > 0 {
				terms = append(terms, hand.String()+":"+textio.Amount(weight/scale))
			}
		}
	}
	return strings.Join(terms, ",")
}
