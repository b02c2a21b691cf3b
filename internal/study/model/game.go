package model

import (
	"fmt"
	"io"
	"strconv"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/solver/drive"
	"github.com/metanash/metanash/internal/study/infosets"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/kron"
)

// A Game is a model at one stack, in sequence form. One of Poker and General is set.
type Game struct {
	*efg.Game
	Model   *Model
	Poker   *poker.Tree
	General *labeled.Game
}

// Build returns the game at a stack, which a general game ignores. It refuses
// one that could not be solved within the model's memory.
func (m *Model) Build(stack int64) (*Game, error) {
	game, err := m.Outline(stack)
	if err != nil {
		return nil, err
	}
	if need := game.Memory(); need > m.MaxMemory() {
		advice := ""
		if m.options.Engine != poker.Kron {
			advice = "; --engine kron stores no matrix"
		} else if m.Kind() == Poker {
			advice = "; offer fewer sizes, cap the raises, or narrow the ranges"
		}
		return nil, fmt.Errorf("%s needs about %s of memory, and the limit (--max-memory) is %s%s",
			m.Name, memory.Format(need), memory.Format(m.MaxMemory()), advice)
	}
	return game, nil
}

// Outline is Build without the check on memory, for a game that will be
// measured but not solved. Nothing in a game is large until it is used.
func (m *Model) Outline(stack int64) (*Game, error) {
	if m.Kind() == General {
		return &Game{Game: m.general.Game, Model: m, General: m.general}, nil
	}
	tree, err := m.family.Tree(stack)
	if err != nil {
		return nil, err
	}
	game, err := tree.Game(m.options.Engine)
	if err != nil {
		return nil, err
	}
	return &Game{Game: game, Model: m, Poker: tree}, nil
}

// Stack returns the stack, or 0 for a general game.
func (g *Game) Stack() int64 {
	if g.Poker != nil {
		return g.Poker.Stack()
	}
	return 0
}

// Memory estimates the bytes that a solve needs.
func (g *Game) Memory() int64 {
	entries := [2]int64{int64(g.Players[0].Tree.Len()), int64(g.Players[1].Tree.Len())}
	// Any solve may go on in float64, and its answer is a further float64 profile.
	bytes := drive.Memory(entries, 8) + 8*(entries[0]+entries[1])
	if stored, ok := g.Payoff.(*kron.Stored); ok {
		bytes += stored.Memory()
	}
	if g.General != nil {
		const bytesPerNonzero = 2 * (8 + 4) // a value and a column, in the matrix and in its transpose
		bytes += bytesPerNonzero * g.General.Nonzeros
	}
	return bytes
}

// LaneNames returns the hand in each lane. A general game's one lane has an empty name.
func (g *Game) LaneNames() (names [2][]string) {
	for player := range names {
		names[player] = make([]string, g.Players[player].Tree.Lanes())
		if g.Poker != nil {
			for lane, hand := range g.Model.family.Lanes(player) {
				names[player][lane] = hand.String()
			}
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

// A Format is a way to write a strategy.
type Format string

// The formats.
const (
	CSV  Format = "csv"
	JSON Format = "json"
)

// WriteStrategy streams the probability of every action.
func (g *Game) WriteStrategy(w io.Writer, profile efg.Profile, format Format) error {
	return g.write(w, profile, format, poker.StrategyOnly, infosets.Strategy)
}

// WriteAnalysis is WriteStrategy with reach, EV and, in poker, equity.
func (g *Game) WriteAnalysis(w io.Writer, profile efg.Profile, format Format) error {
	return g.write(w, profile, format, poker.WithValues, infosets.Analysis)
}

func (g *Game) write(w io.Writer, profile efg.Profile, format Format, hands poker.Detail, sets infosets.Detail) error {
	if g.General != nil {
		if format == JSON {
			return infosets.WriteJSON(w, g.General, profile, sets)
		}
		return infosets.WriteCSV(w, g.General, profile, sets)
	}
	solution, err := g.Poker.Solution(g.Game, profile)
	if err != nil {
		return err
	}
	if format == JSON {
		return solution.WriteJSON(w, hands)
	}
	return solution.WriteCSV(w, hands)
}

// ReadStrategy reads a strategy CSV. The game must come from an Unmerged model.
func (g *Game) ReadStrategy(r io.Reader, name string) (efg.Profile, error) {
	if g.General != nil {
		return infosets.ReadCSV(r, name, g.General)
	}
	return g.Poker.ReadCSV(r, name)
}
