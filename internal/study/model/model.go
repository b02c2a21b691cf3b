// Package model gives the commands one view of every kind of game: a poker
// spot at any stack, or a general game with its labels.
package model

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"
	"strings"
	"sync"

	"github.com/metanash/metanash/efg/gambit"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/poker/setup"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/internal/system/digest"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/words"
)

// A Kind is a sort of game.
type Kind string

// The kinds.
const (
	Poker   Kind = "poker"
	General Kind = "general"
)

// The cards on the board of each street.
const (
	FlopCards = 3 + iota
	TurnCards
	RiverCards
)

// StreetNames names each street, by its number of cards.
var StreetNames = [...]string{FlopCards: "flop", TurnCards: "turn", RiverCards: "river"}

// CardsOn returns the number of cards on the board of the street with that name, or 0.
func CardsOn(street string) int { return max(slices.Index(StreetNames[:], street), 0) }

// ParseStreet is CardsOn for a user's text.
func ParseStreet(text string) (cards int, err error) {
	street, err := words.OneOf(StreetNames[FlopCards:]...)(text)
	return CardsOn(street), err
}

// maxSource is the most text that any reader takes; each has its own limit too.
const maxSource = 1 << 30

// markLen is the bytes by which a binary file is known.
const markLen = 4

// Options says how the games of a model are built.
type Options struct {
	Betting poker.Betting // a general game uses only its Tremble
	Engine  poker.Engine  // unused by a general game
	Locks   []poker.Lock  // likewise
	// Shifts lists the locks that were made by moving an action, as they were typed: "r:b50=f:+10%".
	Shifts    []string
	MaxMemory int64 // for one solve; 0 for all that the process may use
	// Edit, if not nil, may change a poker game as it is opened. It is given Betting unless
	// the file has its own.
	Edit func(*setup.Setup) error
}

// A Model is a game as the user gave it. It is safe for concurrent use.
type Model struct {
	Name string
	Spot *poker.Spot // nil for a general game
	// Asked is what another solver's file asks for besides the game, or the zero value.
	Asked         Asked
	options       Options
	family        *poker.Family
	general       *labeled.Game
	payoffRange   float64 // of a general game
	generalDigest func() digest.Sum
	write         func(context.Context, io.Writer) error
}

// Asked is the defaults that come with a game. Any may be zero.
type Asked struct {
	Stack      float64
	Target     float64 // in percent of the pot
	Iterations int
}

// Builtins returns the names of the built-in games.
func Builtins() []string {
	names := poker.Builtins()
	for _, spec := range rules.Builtins() {
		name, _, _ := strings.Cut(spec, ":")
		names = append(names, name)
	}
	return names
}

// IsBuiltin reports whether Open takes name for a built-in game, and not for a file.
func IsBuiltin(name string) bool {
	if slices.Contains(poker.Builtins(), name) {
		return true
	}
	_, err := rules.Builtin(name)
	return !errors.Is(err, rules.ErrUnknown)
}

// Open returns the built-in game of that name, or else the game in that file.
func Open(ctx context.Context, name string, options Options) (*Model, error) {
	if slices.Contains(poker.Builtins(), name) {
		spot, err := poker.Builtin(name)
		if err != nil {
			return nil, err
		}
		return FromSetup(&setup.Setup{Spot: *spot, Betting: options.Betting}, name, options)
	}
	if builtin, err := rules.Builtin(name); !errors.Is(err, rules.ErrUnknown) {
		if err != nil {
			return nil, err
		}
		if err := options.checkBuilding(name, rules.BuiltinMemory(name)); err != nil {
			return nil, err
		}
		general, err := builtin.Build(ctx)
		if err != nil {
			return nil, err
		}
		return fromGeneral(general, name, options, builtin.Write), nil
	}
	f, err := os.Open(name)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such file, and no such built-in game (%s)", name, strings.Join(Builtins(), ", "))
	}
	if err != nil {
		return nil, err
	}
	defer f.Close()
	return Read(f, name, options)
}

// An Unsolvable is the error for a well-formed game that has no sequence form.
type Unsolvable struct {
	Name    string
	Outline gambit.Outline
	error
}

func (u *Unsolvable) Unwrap() error { return u.error }

// Read reads a Libratus endgame, a Gambit file, a table of payoffs or another solver's spot,
// which it tells apart by content.
func Read(r io.Reader, name string, options Options) (*Model, error) {
	raw := bufio.NewReader(r)
	if mark, _ := raw.Peek(markLen); !bytes.Contains(mark, []byte("{")) && setup.Recognize(mark) {
		return readSetup(raw, name, options) // a .cfr file, which is no text
	}
	text, err := textio.NewReader(raw, maxSource)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	head, err := text.Peek(text.Size())
	if err != nil && err != io.EOF {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if gambit.Recognize(head) {
		file, err := gambit.Read(memory.Guard(text, options.Limit()), name)
		if err != nil {
			return nil, err
		}
		return fromFile(file, name, options)
	}
	if setup.Recognize(head) {
		return readSetup(text, name, options)
	}
	if gambit.RecognizeCSV(head) {
		table, err := gambit.ReadCSV(memory.Guard(text, options.Limit()), name)
		if err != nil {
			return nil, err
		}
		return fromFile(table, name, options)
	}
	isEndgame := bytes.HasPrefix(bytes.TrimSpace(head), []byte("-"))
	spot, err := poker.ReadSpot(text, name)
	if err != nil && !isEndgame {
		const kinds = "a Gambit file, which starts with EFG or NFG, nor a game of LiteEFG, nor a table of payoffs, " +
			"nor the spot of PioSOLVER, TexasSolver or postflop-solver, nor a Libratus endgame"
		return nil, fmt.Errorf("%s is neither "+kinds+": %w", name, errors.Unwrap(err))
	} else if err != nil {
		return nil, err
	}
	return FromSetup(&setup.Setup{Spot: *spot, Betting: options.Betting}, name, options)
}

func readSetup(r io.Reader, name string, options Options) (*Model, error) {
	s, err := setup.Read(r, name)
	if err != nil {
		return nil, err
	}
	return FromSetup(s, name, options)
}

func fromFile(file gambit.File, name string, options Options) (*Model, error) {
	if err := options.checkBuilding(name, file.Memory()); err != nil {
		return nil, err
	}
	general, err := file.Game()
	if err != nil {
		return nil, &Unsolvable{name, file.Outline(), err}
	}
	return fromGeneral(general, name, options, func(_ context.Context, w io.Writer) error { return file.Write(w) }), nil
}

func (o Options) checkBuilding(name string, need int64) error {
	if limit := o.Limit(); need > limit.Bytes {
		return fmt.Errorf("%s needs about %s of memory to be put into sequence form, and %v",
			name, memory.Format(need), limit)
	}
	return nil
}

func fromGeneral(general *labeled.Game, name string, options Options, write func(context.Context, io.Writer) error) *Model {
	options = Options{MaxMemory: options.MaxMemory, Betting: poker.Betting{Tremble: options.Betting.Tremble}}
	return &Model{
		Name: name, options: options, general: general, write: write,
		payoffRange:   payoffRange(general.Leaves),
		generalDigest: sync.OnceValue(func() digest.Sum { return digestOfGeneral(general, options.Betting.Tremble) }),
	}
}

// BuildingMemory estimates the peak of reading a general game and putting it into sequence
// form. It is 0 for poker.
func (m *Model) BuildingMemory() int64 {
	if m.Kind() == Poker {
		return 0
	}
	const perLeaf, perSequence = 400, 300
	players := &m.general.Players
	return perLeaf*int64(len(m.general.Leaves)) + perSequence*int64(players[0].Tree.Sequences()+players[1].Tree.Sequences())
}

// With returns the same game under other options, of which Edit has no effect.
func (m *Model) With(options Options) (*Model, error) {
	if m.Kind() == General {
		return fromGeneral(m.general, m.Name, options, m.write), nil
	}
	other, err := FromSpot(m.Spot, m.Name, options)
	if err == nil {
		other.Asked = m.Asked
	}
	return other, err
}

// Unmerged returns a model whose games can hold any strategy, even one that
// treats like suits differently.
func (m *Model) Unmerged() *Model {
	unmerged := *m
	if m.Kind() == Poker {
		unmerged.family = m.family.Unmerged()
	}
	return &unmerged
}

// Kind returns the sort of game.
func (m *Model) Kind() Kind {
	if m.Spot != nil {
		return Poker
	}
	return General
}

// Options returns the options in force.
func (m *Model) Options() Options { return m.options }

// Betting returns the bet sizes, or for a general game its tremble alone.
func (m *Model) Betting() poker.Betting { return m.options.Betting }

// Cards returns the number of cards on the board, or 0 for a general game.
func (m *Model) Cards() int {
	if m.Kind() == Poker {
		return len(m.Spot.Board)
	}
	return 0
}

// Hands lists those that a player of a poker spot can hold, as poker.Family.Hands does.
func (m *Model) Hands(player int) []poker.Hand { return m.family.Hands(player) }

// Pot returns the amount in the pot, or 0 for a general game.
func (m *Model) Pot() float64 {
	if m.Kind() == Poker {
		return m.Betting().Chip.Amount(m.Spot.Pot)
	}
	return 0
}

// Source returns the game as text from which FromSource makes it again.
func (m *Model) Source(ctx context.Context) ([]byte, error) {
	var text bytes.Buffer
	err := m.write(ctx, &text)
	if m.Kind() == General {
		source := respell(text.Bytes(), func(run []byte) []byte { return run[:len(run)/2] })
		return append(source, trembleLine(m.Betting().Tremble)...), err
	}
	return text.Bytes(), err
}

var processLimit = sync.OnceValue(memory.OfProcess)

// Limit returns the memory that work under the options may take.
func (o Options) Limit() memory.Limit {
	if o.MaxMemory > 0 {
		return memory.Limit{Bytes: o.MaxMemory, Cause: "--max-memory"}
	}
	return processLimit()
}

// MaxMemory returns the bytes that work on the model may take.
func (m *Model) MaxMemory() int64 { return m.options.Limit().Bytes }
