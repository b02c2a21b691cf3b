package app

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/spec"
	"github.com/metanash/metanash/internal/text/textio"
)

// fields returns what a source says, under the names of the page's fields. A config need not be complete.
func (s *Server) fields(_ *http.Request, source Source) (_ map[string]string, err error) {
	var game setup.Setup
	if game.Betting, err = model.DefaultBetting(source.Builtin); err != nil {
		return nil, err
	}
	switch {
	case source.Builtin != "":
		spot, err := poker.Builtin(source.Builtin)
		if err != nil {
			return nil, err
		}
		game.Spot, game.Stack = *spot, spot.DefaultStack()
	case source.Config != "":
		read, err := setup.Read(strings.NewReader(source.Config), "the config")
		if err != nil {
			return nil, err
		}
		game = *read
	case source.Study != "":
		solution, err := s.shelf.solution(source.Study, source.Solution)
		if err != nil {
			return nil, err
		}
		solved, err := solution.Game()
		if err != nil {
			return nil, err
		} else if solved.Setup == nil {
			return nil, errors.New("a general game has no spot to change")
		}
		game = *solved.Setup
	}
	return fieldsOf(&game), nil
}

func fieldsOf(game *setup.Setup) map[string]string {
	b := &game.Betting
	fields := map[string]string{
		"board": game.Spot.Board.String(),
		"oop":   game.Spot.Ranges[poker.OOP].Brief(nil), "ip": game.Spot.Ranges[poker.IP].Brief(nil),
		"pot": textio.Amount(b.Chip.Amount(game.Spot.Pot)), "stack": textio.Amount(b.Chip.Amount(game.Stack)),
		"rake": b.Rake.Share.String(), "rake-cap": textio.Amount(b.Rake.Cap), "tremble": fmt.Sprint(b.Tremble),
	}
	for flag, percent := range spec.Thresholds(b) {
		fields[flag] = percent.String()
	}
	maps.DeleteFunc(fields, func(_, value string) bool { return slices.Contains([]string{"0", "0%"}, value) })
	if b.Chip != (poker.Chip{}) {
		fields["chip"] = b.Chip.String()
	}
	for i, street := range []poker.Street{b.Flop, b.Turn, b.River} {
		name := model.StreetNames[model.FlopCards+i]
		for player := range 2 {
			scope := name + "." + poker.PlayerName(player)
			fields["bets "+scope], fields["raises "+scope] = street.Bets[player].String(), street.Raises[player].String()
		}
		if street.Donks != nil {
			fields["donk "+name] = street.Donks.String()
		}
	}
	return fields
}
