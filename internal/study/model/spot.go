package model

import (
	"context"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/words"
)

// FromSetup returns the model of a poker game, as Options.Edit leaves it.
func FromSetup(s *setup.Setup, name string, options Options) (*Model, error) {
	if options.Edit != nil {
		if err := options.Edit(s); err != nil {
			return nil, err
		}
	}
	for _, part := range []struct {
		name, flag string
		isMissing  bool
	}{
		{"board", "board", s.Spot.Board == nil},
		{"pot", "pot", s.Spot.Pot == 0},
		{"range for oop", "oop", s.Spot.Ranges[poker.OOP] == poker.Range{}},
		{"range for ip", "ip", s.Spot.Ranges[poker.IP] == poker.Range{}},
	} {
		if part.isMissing {
			return nil, fmt.Errorf("%s has no %s: give one with --%s", name, part.name, part.flag)
		}
	}
	options.Betting = s.Betting
	m, err := FromSpot(&s.Spot, name, options)
	if err == nil {
		m.Asked = Asked{s.Betting.Chip.Amount(s.Stack), s.Target, s.Iterations}
	}
	return m, err
}

// FromSpot returns the model of a poker spot.
func FromSpot(spot *poker.Spot, name string, options Options) (*Model, error) {
	options.Edit = nil
	if len(spot.Board) > FlopCards {
		// What has no effect stays out of saved files, and out of their comparison.
		options.Betting.Flop, options.Betting.Turn.Donks = poker.Street{}, nil
	}
	options.Betting.Flop.Donks = nil
	if len(spot.Board) == RiverCards {
		options.Betting.River.Donks = nil
	}
	family, err := poker.NewFamily(spot, options.Betting)
	if err == nil {
		family, err = family.Locked(options.Locks)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	write := func(_ context.Context, w io.Writer) error {
		if err := spot.Write(w); err != nil {
			return err
		}
		return writeLocks(w, options.Locks)
	}
	return &Model{Name: name, Spot: spot, options: options, family: family, write: write}, nil
}

// DefaultStack returns the stack of the game's file, or else what a stack of 20,000 has left.
// That may not be positive.
func (m *Model) DefaultStack() float64 {
	if m.Asked.Stack > 0 {
		return m.Asked.Stack
	}
	chip := m.Betting().Chip
	return chip.Amount(int64(math.Round((20_000 - math.Floor(m.Pot()/2)) / chip.Amount(1))))
}

func (m *Model) isRaked() bool { return m.Betting().Rake.Share.Fraction() > 0 }

// IsGeneralSum reports rake or prizes, with which the game is not zero-sum.
func (m *Model) IsGeneralSum() bool { return m.isRaked() || m.Betting().Tournament != nil }

// NeedsBoards reports that the game has no sequence form, and can be solved only by board.
func (m *Model) NeedsBoards() bool {
	return m.Kind() == Poker && (m.IsGeneralSum() || m.Betting().Tremble > 0 || len(m.options.Locks) > 0)
}

// Unlocked returns the game without its locks.
func (m *Model) Unlocked() (*Model, error) {
	options := m.options
	options.Locks, options.Shifts = nil, nil
	return m.With(options)
}

// SkippingMissing returns the game that passes over the lines and the locks which a stack's tree lacks.
func (m *Model) SkippingMissing() (*Model, error) {
	options := m.options
	options.Betting.SkipMissing = true
	return m.With(options)
}

// plain returns a game of the same tree that has a sequence form.
func (m *Model) plain() (*Model, error) {
	if !m.NeedsBoards() {
		return m, nil
	}
	options := m.options
	options.Locks, options.Betting.Rake, options.Betting.Tremble = nil, poker.Rake{}, 0
	options.Betting.Tournament = nil
	return m.With(options)
}

// Terms describes the rake, the prizes, the tremble and the locks of a game, if it has any.
func (g *Game) Terms() string {
	var terms []string
	b := g.Model.Betting()
	if g.Model.isRaked() && b.Rake.Cap > 0 {
		terms = append(terms, fmt.Sprintf("rake of %v up to %s", b.Rake.Share, textio.Amount(b.Rake.Cap)))
	} else if g.Model.isRaked() {
		terms = append(terms, fmt.Sprint("rake of ", b.Rake.Share))
	}
	if b.Tournament != nil {
		terms = append(terms, describeTournament(b.Tournament))
	}
	if b.Tremble > 0 {
		terms = append(terms, fmt.Sprint("a tremble of ", b.Tremble))
	}
	if g.Poker == nil {
		return strings.Join(terms, ", ")
	}
	for player, isLocked := range g.Poker.LockedPlayers() {
		if isLocked {
			terms = append(terms, "locked play for "+poker.PlayerName(player))
		}
	}
	return strings.Join(terms, ", ")
}

func describeTournament(t *poker.Tournament) string {
	text := fmt.Sprintf("ICM with stacks of %s and %s", textio.Amount(t.Stacks[poker.OOP]), textio.Amount(t.Stacks[poker.IP]))
	if len(t.Prizes) > 0 {
		text += fmt.Sprintf(", %d players and %s", len(t.Stacks), words.Count(len(t.Prizes), "prize"))
	}
	switch {
	case len(t.Bounties) == 0:
		return text
	case t.Progressive > 0:
		return text + ", progressive bounties"
	}
	return text + ", bounties"
}

// Setup returns a poker game without its locks, as other solvers' files would state it.
func (g *Game) Setup() *setup.Setup {
	return &setup.Setup{Spot: *g.Model.Spot, Betting: g.Model.Betting(), Stack: g.Poker.Stack()}
}
