package record

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/metanash/metanash/internal/text/textio"
)

// A Variant says which game of a sweep over values or boards is meant.
type Variant struct {
	// Vary holds the value of each variable.
	Vary map[string]float64 `json:"vary,omitempty"`
	// Board, Weight and Chance are set in a sweep over boards. Weight is as the list gives it. Chance is the
	// share of the deals of the two ranges that leave the board's cards in the deck.
	Board  string  `json:"board,omitzero"`
	Weight float64 `json:"weight,omitzero"`
	Chance float64 `json:"chance,omitzero"`
}

// Mass returns how much a task counts in a mean: its board's weight times its chance, or 1 if it has no board.
func (v Variant) Mass() float64 {
	if v.Board == "" {
		return 1
	}
	return v.Weight * cmp.Or(v.Chance, 1)
}

// Names returns the names of the variables, in order.
func (v Variant) Names() []string { return slices.Sorted(maps.Keys(v.Vary)) }

// IsPlain reports that the sweep is over neither values nor boards.
func (v Variant) IsPlain() bool { return v.Board == "" && len(v.Vary) == 0 }

// A TaskKey tells a task from the others of its sweep.
type TaskKey struct {
	Variant
	Stack float64 `json:"stack,omitzero"`
	// Game is its place in a list of games, from 1, or else 0.
	Game int `json:"-"`
}

// String returns such as "stack 300", "game 3" or "board AsKd7h, x=25, stack 300".
func (k TaskKey) String() string {
	var parts []string
	if k.Board != "" {
		parts = append(parts, "board "+k.Board)
	}
	for _, name := range k.Names() {
		parts = append(parts, name+"="+textio.Amount(k.Vary[name]))
	}
	if k.Stack > 0 {
		parts = append(parts, "stack "+textio.Amount(k.Stack))
	}
	if k.Game > 0 {
		parts = append(parts, fmt.Sprint("game ", k.Game))
	}
	return strings.Join(parts, ", ")
}
