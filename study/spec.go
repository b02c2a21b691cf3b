package study

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/internal/study/spec"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/usage"
)

// A Spec says which game is meant. It starts from Base, or else from Setup, or else from Game, and
// the other fields change that. With none of the three, Board, Pot, OOP and IP make a poker spot.
//
// In a sweep, any text may have a variable such as {x} in it; see [Family].
type Spec struct {
	// Game names a built-in game or a file, or is "-" for Options.Stdin. With Setup it is only a name.
	Game string
	// Setup is a poker spot and its betting, as a program has built them.
	Setup *setup.Setup
	// Base is a solution whose game is taken, with its stack and its locks.
	Base Source
	// From is a line of Base that ends with a dealt card: "r:x:b33%:c:7d". The game then begins there, with
	// the ranges that arrive. See poker.Solution.From.
	From string

	Board      string // "JsKs5c"
	Pot, Stack string // in chips or big blinds: "100", "97.5"
	OOP, IP    string // "66+,AKs,AQo:0.5", "top-pair+,flush-draw", a file, or the name of one in the folder "ranges"

	// Sizes names a tree that the fields below change: "small", "standard", "large", a file that
	// [Game.WriteSizes] wrote, or the name of one in the folder "trees".
	Sizes string
	// Each entry is for all streets and players, or for some: "33%,75%", "river.ip=a".
	Bets, Raises, Donk []string
	MaxRaises          []string // "2", "turn=1"
	// The thresholds, each a percentage.
	AddAllIn, ForceAllIn, AllInAt, Merge string
	RemoveLine, AddLine                  []string // "r:x:b50%"

	Rake, RakeCap string // "5%", "3"
	// ICM has the prizes, and Table the stacks behind of oop, ip and the others, in place of Stack: "50,30,20", "2100,900,7x1500".
	ICM, Table string
	// Bounties has one amount, or one for each of Table. Progressive is the part that a knockout leaves to be won: "50%".
	Bounties, Progressive string
	Tremble, Chip         string // "0.001", "0.01"
	// Lock fixes some play: "r:b50=f:0.7,c:0.3", or a strategy CSV. "r:b50=f:+10%" and "ip=keep" start
	// from the play of LockFrom, which by default is Options.Warm.
	Lock     []string
	LockFrom Source

	Engine string // for payoff products: "kron", "kron-a" or "csr"
	// NoFiles takes every range and every lock as text, for a Spec that comes from someone else.
	NoFiles bool
}

// A field is the place in a Spec of one flag. Either text or list is set.
type field struct {
	flag string
	text *string
	list *[]string
}

func (s *Spec) fields() []field {
	return []field{
		{flag: "board", text: &s.Board}, {flag: "pot", text: &s.Pot}, {flag: "stack", text: &s.Stack},
		{flag: "oop", text: &s.OOP}, {flag: "ip", text: &s.IP},
		{flag: "from", text: &s.From}, {flag: "sizes", text: &s.Sizes},
		{flag: "bets", list: &s.Bets}, {flag: "raises", list: &s.Raises},
		{flag: "max-raises", list: &s.MaxRaises}, {flag: "donk", list: &s.Donk},
		{flag: "add-allin", text: &s.AddAllIn}, {flag: "force-allin", text: &s.ForceAllIn},
		{flag: "allin-at", text: &s.AllInAt}, {flag: "merge", text: &s.Merge},
		{flag: "remove-line", list: &s.RemoveLine}, {flag: "add-line", list: &s.AddLine},
		{flag: "rake", text: &s.Rake}, {flag: "rake-cap", text: &s.RakeCap},
		{flag: "icm", text: &s.ICM}, {flag: "table", text: &s.Table},
		{flag: "bounties", text: &s.Bounties}, {flag: "progressive", text: &s.Progressive},
		{flag: "tremble", text: &s.Tremble}, {flag: "chip", text: &s.Chip},
		{flag: "lock", list: &s.Lock}, {flag: "engine", text: &s.Engine},
	}
}

// Set checks a text and puts it into the field of a flag, such as "rake-cap". It adds to a field that is a list.
func (s *Spec) Set(flag, text string) error {
	fields := s.fields()
	i := slices.IndexFunc(fields, func(f field) bool { return f.flag == flag })
	if i < 0 {
		return errors.New("a game has no such flag")
	}
	if err := (spec.Request{NoFiles: s.NoFiles}).Check(flag, text); err != nil {
		return err
	}
	if f := fields[i]; f.list != nil {
		*f.list = append(slices.Clip(*f.list), text)
	} else {
		*f.text = text
	}
	return nil
}

// Files returns the texts that may name a file or a stream to be read.
func (s Spec) Files() []string { return s.request(context.Background(), Options{}).Files() }

// request returns the spec for package spec to read. It leaves out Base, which must be opened.
func (s Spec) request(ctx context.Context, o Options) spec.Request {
	r := spec.Request{
		Game: s.Game, Setup: s.Setup, NoFiles: s.NoFiles, HasOwnStacks: o.Warm != nil,
		Stdin: cmp.Or[io.Reader](o.Stdin, strings.NewReader("")), MaxMemory: o.MaxMemory, Warn: o.warn, Out: o.Out,
	}
	for _, f := range s.fields() {
		if f.list != nil {
			for _, text := range *f.list {
				r.Settings = append(r.Settings, spec.Setting{Flag: f.flag, Text: text})
			}
		} else if *f.text != "" {
			r.Settings = append(r.Settings, spec.Setting{Flag: f.flag, Text: *f.text})
		}
	}
	if from := cmp.Or(s.LockFrom, o.Warm); from != nil {
		r.HasLocksByTask = isFolder(from)
		r.LockFrom = func(task store.Choice) (*store.Contents, error) {
			solution, err := from.counterpart(task, o.warn)
			if err != nil {
				return nil, err
			}
			return solution.contents(ctx)
		}
	}
	return r
}

// A Source is where a solution is found: a *[Solution], or a [Path].
type Source interface {
	nearest(store.Choice, func(warning string)) (*Solution, error)
	counterpart(store.Choice, func(warning string)) (*Solution, error)
}

// A Path names a saved solution, or the folder of a sweep. Of a folder, a start is taken from the task that is
// nearest in stack and board. Locks are taken only from the task of the very stack, board and values.
type Path string

func isFolder(source Source) bool {
	path, isPath := source.(Path)
	return isPath && atomicfile.IsFolder(string(path))
}

func (p Path) nearest(choice store.Choice, warn func(string)) (*Solution, error) {
	return savedSolution(choice.Nearest(string(p), warn))
}

func (s *Solution) nearest(store.Choice, func(string)) (*Solution, error) {
	if s == nil {
		return nil, usage.Errorf("the solution to start from is nil")
	}
	return s, nil
}

func (p Path) counterpart(task store.Choice, warn func(string)) (*Solution, error) {
	return savedSolution(task.Counterpart(string(p), warn))
}

func (s *Solution) counterpart(task store.Choice, warn func(string)) (*Solution, error) {
	return s.nearest(task, warn)
}
