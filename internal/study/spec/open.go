package spec

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/usage"
)

// Files returns the texts of a request that may name a file or a stream.
func (r Request) Files() (names []string) {
	if !model.IsBuiltin(r.Game) {
		names = append(names, r.Game)
	}
	for _, setting := range r.Settings {
		switch setting.Flag {
		case "oop", "ip":
			path, _ := cutLeaf(strings.TrimPrefix(setting.Text, "@"))
			names = append(names, path)
		case "lock":
			path, _ := r.lockFile(setting.Text)
			names = append(names, path)
		}
	}
	return names
}

// Open returns the game's model, which has none of the requested locks yet.
func (s *Spec) Open(ctx context.Context) (*model.Model, error) {
	m, err := s.read(ctx)
	if err != nil {
		return nil, err
	}
	return m, s.checkFits(m)
}

func (s *Spec) read(ctx context.Context) (_ *model.Model, err error) {
	options := model.Options{Engine: s.engine, MaxMemory: s.MaxMemory, Edit: s.edit}
	if options.Betting, err = model.DefaultBetting(s.Game); err != nil {
		return nil, err
	}
	options.Betting.Tremble = s.terms.tremble
	switch {
	case s.Base == nil && s.has("from"):
		return nil, usage.Errorf("--from is a line of a saved solution: name one with --warm, and no GAME")
	case s.Base != nil && s.Base.Poker == nil:
		if !s.has("tremble") {
			options.Betting.Tremble = s.Base.Model.Betting().Tremble
		}
		return s.Base.Model.With(options)
	case s.Base != nil:
		options.Locks, options.Shifts = s.inheritedLocks()
		return model.FromSetup(s.Base.Setup(), s.Base.Model.Name, options)
	case s.Setup != nil:
		return model.FromSetup(new(*s.Setup), cmp.Or(s.Game, typedName), options)
	case s.Game == "":
		return s.typedSpot(options)
	case s.Game == "-":
		return model.Read(s.Stdin, "stdin", options)
	}
	m, err := model.Open(ctx, s.Game, options)
	if err != nil && store.IsSaved(s.Game) {
		err = fmt.Errorf("%s holds saved results, not a game: give it to show, export, eval, report or solve --warm", s.Game)
	}
	return m, err
}

const typedName = "typed spot"

func (s *Spec) typedSpot(options model.Options) (*model.Model, error) {
	if s.firstGiven(SpotFlags...) == "" {
		builtins := strings.Join(model.Builtins(), ", ")
		return nil, usage.Errorf("name a game: a file, a built-in (%s), or a spot by --board, --pot, --oop and --ip",
			builtins)
	}
	if flag := s.firstMissing(SpotFlags); flag != "" {
		return nil, usage.Errorf("%s is missing: a typed spot needs --board, --pot, --oop and --ip", flag)
	}
	m, err := model.FromSetup(&setup.Setup{Betting: options.Betting}, typedName, options)
	if err == nil && s.stack == 0 && !s.has("table") && !s.HasOwnStacks && m.DefaultStack() > 0 {
		s.warnf("there is no --stack, so each player has %s chips behind", textio.Amount(m.DefaultStack()))
	}
	return m, err
}

// checkFits refuses settings that would have no effect on the game.
func (s *Spec) checkFits(m *model.Model) error {
	if m.Kind() == model.Poker {
		s.warnOfEdits(m.Cards())
		s.warnOfUnits()
		return nil
	}
	isGeneral := func(flag string) bool { return flag == "tremble" }
	pokerFlags := slices.DeleteFunc(slices.Concat(SpotFlags, TreeFlags), isGeneral)
	if flag := s.firstGiven(pokerFlags...); flag != "" {
		return usage.Errorf("%s shapes a poker spot, and %s is a general game", flag, m.Name)
	}
	if s.has("engine") && s.engine != poker.CSR {
		return usage.Errorf("--engine %v is for poker spots; %s is a general game, which runs on csr", s.engine, m.Name)
	}
	return nil
}

// stackOf returns the stack that was asked for or its default, and 0 for a general game.
func (s *Spec) stackOf(m *model.Model) (float64, error) {
	if m.Kind() == model.General {
		return 0, nil
	}
	stack := cmp.Or(s.stack, m.DefaultStack())
	if stack <= 0 {
		const problem = "--stack is needed: its default, 20000 - pot/2, leaves nothing behind a pot of %s chips"
		return 0, usage.Errorf(problem, textio.Amount(m.Pot()))
	}
	return stack, nil
}

// Outline returns the game that Open has read at its own stack, with its locks.
func (s *Spec) Outline(ctx context.Context, m *model.Model) (*model.Game, error) {
	stack, err := s.stackOf(m)
	if err != nil {
		return nil, err
	}
	return s.outlineAt(ctx, m, stack)
}

func (s *Spec) outlineAt(ctx context.Context, m *model.Model, stack float64) (*model.Game, error) {
	m, err := s.withLocks(ctx, m, stack)
	if err != nil {
		return nil, err
	}
	game, err := m.Outline(stack)
	if err != nil || game.Poker == nil {
		return game, err
	}
	for _, warning := range game.Poker.Warnings() {
		if strings.HasPrefix(warning, "rounding") {
			warning += roundingAdvice(m.Betting())
		}
		s.Warn(warning)
	}
	return game, nil
}
