package app

import (
	"encoding/json"
	"fmt"
	"maps"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/internal/study/model"
)

// The rules of a betting are what a file can ask for and no flag can, such as full raises. The form
// shows them as JSON. They are found by leaving out what has a field, so that none can be overlooked.

// statedKeys are the keys of a betting, at any depth, that have a field of their own.
var statedKeys = strings.Fields(`bets raises max_raises donks add_allin force_allin allin_at merge
	added_lines removed_lines chip rake tremble prizes stacks bounties progressive`)

// rulesOf returns "" if a betting has no rules.
func rulesOf(betting poker.Betting) (string, error) {
	whole, err := json.Marshal(betting)
	if err != nil {
		return "", err
	}
	rules, err := withoutStated(whole)
	return string(rules), err
}

// withoutStated returns nil if nothing is left of a value.
func withoutStated(value json.RawMessage) (_ json.RawMessage, err error) {
	if string(value) == "0" {
		return nil, nil
	}
	var object map[string]json.RawMessage
	if json.Unmarshal(value, &object) != nil {
		return value, nil
	}
	for _, key := range statedKeys {
		delete(object, key)
	}
	for key, inner := range object {
		if object[key], err = withoutStated(inner); err != nil {
			return nil, err
		}
	}
	maps.DeleteFunc(object, func(_ string, inner json.RawMessage) bool { return inner == nil })
	if len(object) == 0 {
		return nil, nil
	}
	return json.Marshal(object)
}

// ruledSetup returns what the settings of a form start from, which is nil if it has no rules.
func ruledSetup(fields Fields) (_ *setup.Setup, err error) {
	rules := fields.text("rules")
	if rules == "" {
		return nil, nil
	}
	game := new(setup.Setup)
	if game.Betting, err = model.DefaultBetting(""); err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(strings.NewReader(rules))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&game.Betting); err != nil {
		return nil, fmt.Errorf("the other rules: %w", err)
	}
	if decoder.InputOffset() < int64(len(rules)) {
		return nil, fmt.Errorf("the other rules: %.20q follows their end", rules[decoder.InputOffset():])
	}
	// A rule counts in the form's chips. The setting of the chip reports any error.
	if chip, err := poker.ParseChip(fields.text("chip")); err == nil {
		game.Betting.Chip = chip
	}
	return game, nil
}
