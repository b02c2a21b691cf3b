package model

import (
	"fmt"
	"strconv"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/solver/drive"
	"github.com/metanash/metanash/internal/solver/tremble"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/kron"
)

// A Game is a model at one stack. One of Poker and General is set.
type Game struct {
	// Game is the sequence form, over whole vectors. It is nil in the Outline of a
	// poker spot, which is all that solving it board by board needs.
	*efg.Game
	Model   *Model
	Poker   *poker.Tree
	General *labeled.Game
}

// Outline returns the game at a stack, which a general game ignores. Nothing in it is large.
func (m *Model) Outline(stack float64) (*Game, error) {
	if m.Kind() == General {
		if err := tremble.Fits(m.general.Game, m.Betting().Tremble); err != nil {
			return nil, fmt.Errorf("%s: %w", m.Name, err)
		}
		return &Game{Game: m.general.Game, Model: m, General: m.general}, nil
	}
	chips, err := m.Betting().Chip.Count(stack)
	if err != nil {
		return nil, fmt.Errorf("the stack: %w", err)
	}
	tree, err := m.family.Tree(chips)
	if err != nil {
		return nil, err
	}
	return &Game{Model: m, Poker: tree}, nil
}

// Build returns the game at a stack, with its sequence form. It refuses one of which
// not even a strategy could be evaluated within the model's memory.
func (m *Model) Build(stack float64) (*Game, error) {
	game, err := m.Outline(stack)
	if err != nil {
		return nil, err
	}
	if need := drive.ProofMemory(game.Entries()); need > m.MaxMemory() && (m.Kind() == General || m.Cards() == RiverCards) {
		return nil, m.MemoryError(need, "")
	} else if need > m.MaxMemory() {
		return nil, m.MemoryError(need, "this work takes whole vectors, where eval and export of a saved flop or turn go board by board")
	}
	return game.WithVectors()
}

// MemoryError refuses work whose need, in bytes, is past the limit. The advice may be empty.
func (m *Model) MemoryError(need int64, advice string) error {
	if advice != "" {
		advice = "; " + advice
	}
	return fmt.Errorf("%s needs about %s of memory, and %v%s", m.Name, memory.Format(need), m.options.Limit(), advice)
}

// WithVectors returns the game with its sequence form, whose matrices are made only
// as they are used.
func (g *Game) WithVectors() (*Game, error) {
	if g.Game != nil {
		return g, nil
	}
	game, err := g.Poker.Game(g.Model.options.Engine)
	if err != nil {
		return nil, err
	}
	return &Game{Game: game, Model: g.Model, Poker: g.Poker}, nil
}

// Entries returns the length of each player's whole vectors.
func (g *Game) Entries() [2]int64 {
	if g.Game == nil {
		return g.Poker.Size().Entries
	}
	return [2]int64{int64(g.Players[0].Tree.Len()), int64(g.Players[1].Tree.Len())}
}

// Stack returns the amount that each player has behind, or 0 for a general game.
func (g *Game) Stack() float64 {
	if g.Poker != nil {
		return g.Model.Betting().Chip.Amount(g.Poker.Stack())
	}
	return 0
}

// PayoffMemory estimates the bytes of the sequence form and its payoff operator. Of an
// outline it leaves out the matrices that an engine may store.
func (g *Game) PayoffMemory() (bytes int64) {
	if g.Poker != nil {
		const bytesPerTerminal = 200 // with its place in the plans, and the sequences that lead to it
		bytes = bytesPerTerminal * int64(g.Poker.Size().Terminals)
	}
	if g.Game == nil {
		return bytes
	}
	if stored, ok := g.Payoff.(*kron.Stored); ok {
		bytes += stored.Memory()
	}
	if g.General != nil {
		const bytesPerNonzero = 16 + 2*(8+4) // in the list, and in the matrix and its transpose
		bytes += bytesPerNonzero * g.General.Nonzeros
	}
	return bytes
}

// LaneNames returns the hand in each lane. A general game's one lane has an empty name.
func (g *Game) LaneNames() (names [2][]string) {
	for player := range names {
		if g.Poker == nil {
			names[player] = []string{""}
			continue
		}
		for _, hand := range g.Model.family.Lanes(player) {
			names[player] = append(names[player], hand.String())
		}
	}
	return names
}

// SequenceNames returns a distinct name for each sequence: the line of play in
// poker, and otherwise the information set and the action.
func (g *Game) SequenceNames() (names [2][]string) {
	for player := range names {
		if g.Poker != nil {
			names[player] = g.Poker.Lines(player)
			continue
		}
		names[player] = make([]string, 1, g.Players[player].Tree.Sequences())
		for _, set := range g.General.InfoSets[player] {
			// The length tells where the label ends, whatever is in it.
			prefix := strconv.Itoa(len(set.Label)) + ":" + set.Label + ":"
			for _, action := range set.Actions {
				names[player] = append(names[player], prefix+action)
			}
		}
	}
	return names
}
