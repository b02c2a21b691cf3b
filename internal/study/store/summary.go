// Package store keeps solutions: one in a file, or a sweep's in a folder.
// docs/formats.md describes both.
//
// A file stands alone. It holds the game's source, the settings, the result
// and the strategy bit for bit, with the names of its lanes and sequences, so
// that it outlives any change to their order in memory. Nothing is believed
// before its checksum and its size have been checked.
package store

import (
	"cmp"
	"maps"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/study/record"
)

// A Summary is all that a file says of itself without decoding its strategy.
type Summary struct {
	record.Result `json:"result"`
	Kind          model.Kind    `json:"kind"`
	Pot           float64       `json:"pot,omitzero"`
	Betting       poker.Betting `json:"betting,omitzero"`
	Solver        Solver        `json:"solver"`
	// IsCheckpoint marks a solve under way. Its result has no bracket.
	IsCheckpoint bool `json:"checkpoint,omitzero"`
	// IsInterrupted marks the answer of a solve that was stopped from outside.
	IsInterrupted bool `json:"interrupted,omitzero"`
	// Identity is that of the game. The earliest files lack it.
	Identity model.Identity `json:"identity,omitzero"`
	Shifts   []string       `json:"shifts,omitempty"` // see model.Options
}

// Solver holds the settings that a solve was asked for.
type Solver struct {
	Algo   string  `json:"algo,omitzero"`   // empty for the default
	Engine string  `json:"engine,omitzero"` // empty for the default
	Target float64 `json:"target"`          // exploitability, in payoff units
	// TargetPercent takes the place of Target in a sweep over values or boards, whose pots may differ.
	TargetPercent float64 `json:"target_pct,omitzero"`
	MaxIterations int     `json:"max_iterations"`
	// Options holds the method's own flags, such as eta, where they were given.
	Options map[string]string `json:"options,omitempty"`
	// Keep names the last street that is saved, if that is not the river.
	Keep string `json:"keep,omitzero"`
	// Draft is the rivers that are kept under each turn card, or 0 for all.
	Draft int `json:"draft,omitzero"`
}

// AllRivers is the number of cards that can follow a turn.
const AllRivers = cards.DeckSize - model.TurnCards

// Rivers returns how many are solved under each turn card of a flop.
func (s Solver) Rivers() int { return cmp.Or(s.Draft, AllRivers) }

// Equal reports whether two solves were asked for alike.
func (s Solver) Equal(other Solver) bool {
	isSameMethod := s.Algo == other.Algo && s.Engine == other.Engine && maps.Equal(s.Options, other.Options)
	isSameTarget := s.Target == other.Target && s.TargetPercent == other.TargetPercent
	isSameExtent := s.Keep == other.Keep && s.Draft == other.Draft
	return isSameMethod && isSameTarget && isSameExtent && s.MaxIterations == other.MaxIterations
}

// isFinerThan reports that the settings are the other's, but for a smaller target.
func (s Solver) isFinerThan(other Solver) bool {
	isFiner := 0 < s.Target && s.Target < other.Target || 0 < s.TargetPercent && s.TargetPercent < other.TargetPercent
	s.Target, s.TargetPercent = other.Target, other.TargetPercent
	return isFiner && s.Equal(other)
}

// LastStreet returns the number of cards on the last street that is saved.
func (s Solver) LastStreet() int {
	return cmp.Or(model.CardsOn(s.Keep), model.RiverCards)
}
