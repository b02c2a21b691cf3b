package cli

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/memory"
)

const gameHelp = `GAME is a Libratus endgame or a Gambit .efg or .nfg file (plain, gzip or zstd),
- for standard input, or a built-in: flop, turn, river, kuhn, leduc, liars-dice,
goofspiel. In its place a spot can be typed with --board, --pot, --oop and --ip.`

var (
	spotFlagNames = []string{"board", "pot", "oop", "ip"}
	treeFlagNames = []string{"stack", "bets", "raises", "max-raises"}
)

// gameFlags are the flags that say which game is meant, and how it is built.
type gameFlags struct {
	board     poker.Board
	pot       int64
	ranges    [2]string
	stack     int64
	betting   bettingFlags
	engine    poker.Engine
	maxMemory int64
}

func (f *gameFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(newFlag(&f.board, poker.ParseBoard), "board", "the three, four or five `CARDS` of a typed spot: JsKs5cQs7d")
	flags.Var(newFlag(&f.pot, between[int64](poker.MinPot, poker.MaxPot)), "pot", "the `CHIPS` in a typed spot's pot")
	flags.Var(newFlag(&f.ranges[poker.OOP], nonEmpty), "oop", "the `RANGE` out of position, such as 66+,AKs,AQo:0.5, or a file that holds it")
	flags.Var(newFlag(&f.ranges[poker.IP], nonEmpty), "ip", "the `RANGE` in position, or a file that holds it")
	flags.Var(newFlag(&f.stack, parseStack), "stack", "the `CHIPS` behind each player (default 20000 - pot/2)")
	f.betting.register(cmd)
	flags.Var(newFlag(&f.engine, poker.ParseEngine), "engine", "the `ENGINE` for payoff products: kron (default), kron-a, csr; general games use csr")
	flags.Var(newFlag(&f.maxMemory, memory.Parse), "max-memory", "refuse work that needs over `SIZE`, such as 8G (default all that the process may use)")
	completeWith(cmd, "engine", "kron", "kron-a", "csr")
	cmd.ValidArgsFunction = func(_ *cobra.Command, _ []string, prefix string) ([]cobra.Completion, cobra.ShellCompDirective) {
		var names []cobra.Completion
		for _, name := range model.Builtins() {
			// Offering every name for an empty word would hide the files.
			if prefix != "" && strings.HasPrefix(name, prefix) {
				names = append(names, name)
			}
		}
		return names, cobra.ShellCompDirectiveDefault
	}
}

func parseStack(text string) (int64, error) { return between[int64](1, poker.MaxStack)(text) }

func (f *gameFlags) options(base poker.Betting) (model.Options, error) {
	betting, err := f.betting.applyTo(base)
	return model.Options{Betting: betting, Engine: f.engine, MaxMemory: f.maxMemory}, err
}

// isNamed reports whether the command line names a game.
func isNamed(cmd *cobra.Command, args []string) bool {
	return len(args) > 0 || firstGiven(cmd, spotFlagNames...) != ""
}

// inputs returns the arguments and ranges that may name a file or a stream.
func (f *gameFlags) inputs(args []string) []string {
	names := slices.DeleteFunc(slices.Clone(args), model.IsBuiltin)
	for _, text := range f.ranges {
		names = append(names, strings.TrimPrefix(text, "@"))
	}
	return names
}

// open returns the game of the one argument, or the typed spot.
func (f *gameFlags) open(cmd *cobra.Command, args []string) (*model.Model, error) {
	defaults, err := model.DefaultBetting(strings.Join(args, ""))
	if err != nil {
		return nil, err
	}
	options, err := f.options(defaults)
	if err != nil {
		return nil, err
	}
	var m *model.Model
	switch typed := firstGiven(cmd, spotFlagNames...); {
	case !isNamed(cmd, args):
		return nil, exit.Usagef("name a game: a file, a built-in (%s), or a spot by --board, --pot, --oop and --ip", strings.Join(model.Builtins(), ", "))
	case len(args) == 0:
		m, err = f.typedSpot(cmd, options)
	case typed != "":
		return nil, exit.Usagef("%s types a spot, so it cannot go with the game %s", typed, args[0])
	case args[0] == "-":
		m, err = model.Read(stdin(cmd), "stdin", options)
	default:
		if m, err = model.Open(cmd.Context(), args[0], options); err != nil && isSaved(args[0]) {
			err = fmt.Errorf("%s holds saved results, not a game: give it to export, eval, report or solve --warm", args[0])
		}
	}
	if err != nil {
		return nil, err
	}
	limitGarbage(m.MaxMemory())
	return m, f.checkFits(cmd, m)
}

// reopen returns a saved game as the flags change it, and makes its stack the default.
func (f *gameFlags) reopen(cmd *cobra.Command, saved *model.Game) (*model.Model, error) {
	if err := f.checkFits(cmd, saved.Model); err != nil {
		return nil, err
	}
	options, err := f.options(saved.Model.Betting())
	if err != nil {
		return nil, err
	}
	f.stack = cmp.Or(f.stack, saved.Stack())
	limitGarbage(cmp.Or(f.maxMemory, saved.Model.MaxMemory()))
	return saved.Model.With(options)
}

func isSaved(path string) bool {
	if _, err := store.OpenFolder(path); err == nil {
		return true
	}
	if !isRegular(path) { // opening a named pipe again would wait for ever
		return false
	}
	_, err := store.OpenFile(path)
	return err == nil
}

func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// checkFits refuses flags that would have no effect on the game.
func (f *gameFlags) checkFits(cmd *cobra.Command, m *model.Model) error {
	if m.Kind() == model.Poker {
		for _, e := range f.betting.edits {
			if e.street != "" && slices.Index(model.StreetNames[:], e.street) < m.Cards() {
				warnf(cmd, "--%s for the %s has no effect: the spot starts on the %s", e.flag, e.street, model.StreetNames[m.Cards()])
			}
		}
		return nil
	}
	if flag := firstGiven(cmd, treeFlagNames...); flag != "" {
		return exit.Usagef("%s shapes a poker spot, and %s is a general game", flag, m.Name)
	}
	if cmd.Flags().Changed("engine") && f.engine != poker.CSR {
		return exit.Usagef("--engine %v is for poker spots; %s is a general game, which runs on csr", f.engine, m.Name)
	}
	return nil
}

func (f *gameFlags) typedSpot(cmd *cobra.Command, options model.Options) (*model.Model, error) {
	for _, name := range spotFlagNames {
		if !cmd.Flags().Changed(name) {
			return nil, exit.Usagef("--%s is missing: a typed spot needs --board, --pot, --oop and --ip", name)
		}
	}
	spot := &poker.Spot{Board: f.board, Pot: f.pot}
	for player, text := range f.ranges {
		var err error
		if spot.Ranges[player], err = readRange(text); err != nil {
			return nil, fmt.Errorf("--%s: %w", poker.PlayerName(player), err)
		}
	}
	return model.FromSpot(spot, "typed spot", options)
}

// readRange takes text as a range if it is one, and otherwise as a file's name.
// A leading @ says that it is a file.
func readRange(text string) (poker.Range, error) {
	path, marked := strings.CutPrefix(text, "@")
	if !marked {
		r, err := poker.ParseRange(text)
		if err == nil {
			return r, nil
		}
		if _, statErr := os.Stat(path); statErr != nil {
			return r, fmt.Errorf("%w (and there is no file of that name)", err)
		}
	}
	file, err := os.Open(path)
	if err != nil {
		return poker.Range{}, err
	}
	defer file.Close()
	return poker.ReadRange(file, path)
}

// stackOf returns --stack or its default, and 0 for a general game.
func (f *gameFlags) stackOf(m *model.Model) (int64, error) {
	if m.Kind() == model.General {
		return 0, nil
	}
	stack := cmp.Or(f.stack, m.Spot.DefaultStack())
	if stack < 1 {
		return 0, exit.Usagef("--stack is needed: its default, 20000 - pot/2, leaves nothing behind a pot of %d chips", m.Pot())
	}
	return stack, nil
}

func (f *gameFlags) outline(m *model.Model) (*model.Game, error) {
	stack, err := f.stackOf(m)
	if err != nil {
		return nil, err
	}
	return m.Outline(stack)
}
