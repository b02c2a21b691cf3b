// Package spec turns the texts that describe a game into its model. A text is known by the name of
// its flag, wherever it came from.
package spec

import (
	"fmt"
	"io"
	"slices"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/study/template"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
)

// The flags that type a poker spot, and those that shape its tree.
var (
	SpotFlags = []string{"board", "pot", "oop", "ip"}
	TreeFlags = []string{
		"stack", "sizes", "bets", "raises", "max-raises", "donk", "add-allin", "force-allin", "allin-at", "merge",
		"remove-line", "add-line", "rake", "rake-cap", "tremble", "chip", "lock", "lock-from", "from",
		"icm", "table", "bounties", "progressive",
	}
)

// A Setting is one use of a flag.
type Setting struct{ Flag, Text string }

// A Request asks for a game: Base, or else Setup, or else the one that Game names, as the settings change it.
type Request struct {
	Game     string
	Setup    *setup.Setup
	Base     *model.Game
	Settings []Setting
	// Values fill the variables in Game, the settings and the range files.
	Values map[string]float64
	// HasDecimals reports a decimal point in a pot or a stack of another task of the same sweep.
	HasDecimals bool
	// HasOwnStacks reports that the caller needs no warning about a missing stack.
	HasOwnStacks bool

	// LockFrom, if not nil, opens the solution that locks start from. If HasLocksByTask, it is a folder,
	// which has a solution of its own for each task.
	LockFrom       func(task store.Choice) (*store.Contents, error)
	HasLocksByTask bool
	// Out is where the solution will be saved, if anywhere.
	Out       string
	NoFiles   bool // a range or a lock is always text
	Stdin     io.Reader
	MaxMemory int64
	Warn      func(message string)
}

// A Spec is a Request whose texts have been read. No file has been opened yet.
type Spec struct {
	Request
	texts map[string]string // the last one of each flag that was given

	board      poker.Board
	pot, stack float64
	engine     poker.Engine
	betting    bettingEdits
	terms      terms
	tournament poker.Tournament // the parts that were typed
	locks      []lockRequest
	dropsLocks bool // those that the game came with
}

// Parse reads the request's settings.
func (r Request) Parse() (*Spec, error) {
	s := &Spec{Request: r, texts: map[string]string{}}
	s.Game = template.Fill(r.Game, r.Values)
	for _, setting := range r.Settings {
		text := template.Fill(setting.Text, r.Values)
		if err := s.set(setting.Flag, text); err != nil {
			return nil, usage.Invalid(setting.Flag, text, err)
		}
		s.texts[setting.Flag] = text
	}
	return s, nil
}

// Check reads one setting by itself. One with a variable in it passes, as it is read once that has a value.
func (r Request) Check(flag, text string) error {
	if template.Names(text) != nil {
		return nil
	}
	return (&Spec{Request: r}).set(flag, text)
}

func (s *Spec) set(flag, text string) (err error) {
	switch flag {
	case "board":
		s.board, err = poker.ParseBoard(text)
	case "pot":
		s.pot, err = ParseAmount(text)
	case "stack":
		s.stack, err = ParseAmount(text)
	case "oop", "ip", "lock-from":
		_, err = words.NonEmpty(text)
	case "engine":
		s.engine, err = poker.ParseEngine(text)
	case "lock":
		err = s.addLock(text)
	case "sizes":
		s.betting.named, err = s.namedTree(text)
	case "from":
		_, err = words.NonEmpty(text)
	case "bets", "raises", "max-raises", "donk":
		err = s.betting.addEdit(flag, text)
	case "add-allin", "force-allin", "allin-at", "merge":
		err = s.betting.addThreshold(flag, text)
	case "icm", "table", "bounties", "progressive":
		err = s.setTournamentFlag(flag, text)
	default:
		err = s.terms.set(flag, text)
	}
	return err
}

// Choice returns the stack and the board that were asked for, if any.
func (s *Spec) Choice() store.Choice { return store.Choice{Stack: s.stack, Board: s.board} }

// DropChoice is for a stack and a board that have chosen a task, and say nothing of the game itself.
func (s *Spec) DropChoice() {
	s.stack = 0
	s.board = nil
}

// TypesASpot reports that the settings make a spot with no other game to start from.
func (s *Spec) TypesASpot() bool { return s.firstMissing(SpotFlags) == "" }

func (s *Spec) has(flag string) bool {
	_, isGiven := s.texts[flag]
	return isGiven
}

// firstGiven returns the first of the flags that has a setting, or "".
func (s *Spec) firstGiven(flags ...string) string {
	if i := slices.IndexFunc(flags, s.has); i >= 0 {
		return "--" + flags[i]
	}
	return ""
}

func (s *Spec) firstMissing(flags []string) string {
	for _, flag := range flags {
		if !s.has(flag) {
			return "--" + flag
		}
	}
	return ""
}

func (s *Spec) warnf(format string, args ...any) { s.Warn(fmt.Sprintf(format, args...)) }
