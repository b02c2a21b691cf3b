package rules

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/internal/seqform"
)

// ErrUnknown is wrapped by Builtin's error when no built-in game has the name.
var ErrUnknown = errors.New("not a built-in game")

// A builtinKind is a built-in game with parameters.
type builtinKind struct {
	name       string
	parameters []parameter
	make       func(values []int) sized
}

// A sized game knows its number of nodes without being walked.
type sized interface {
	nodes() float64
	root() Node
}

// A parameter is a whole number in least..most, or an index into words.
type parameter struct {
	name               string
	value, least, most int
	words              []string
	// isImplied keeps the default out of a title. Sweep folders know a game by its text, title
	// included, so a parameter that a released game gains needs it.
	isImplied bool
}

// builtinKinds returns the built-in games, with their parameters at the defaults.
func builtinKinds() []builtinKind {
	return []builtinKind{
		{name: "kuhn", parameters: []parameter{{name: "cards", value: 3, least: 2, most: 10000}},
			make: func(v []int) sized { return kuhn{cards: v[0]} }},
		{name: "leduc", parameters: []parameter{
			{name: "ranks", value: 3, least: 2, most: 1000},
			{name: "suits", value: 2, least: 2, most: 1000},
			{name: "raises", value: 2, least: 1, most: 50},
		}, make: func(v []int) sized { return leduc{ranks: v[0], suits: v[1], raises: v[2]} }},
		{name: "liars-dice", parameters: []parameter{
			{name: "dice", value: 1, least: 1, most: 20},
			{name: "faces", value: 6, least: 2, most: 20},
		}, make: func(v []int) sized { return liarsDice{dice: v[0], faces: v[1]} }},
		{name: "goofspiel", parameters: []parameter{
			{name: "cards", value: 4, least: 2, most: 20},
			{name: "prizes", words: []string{"shuffled", "descending"}},
			{name: "bids", words: []string{"shown", "hidden"}},
			{name: "payoff", words: []string{"points", "win"}, isImplied: true},
		}, make: func(v []int) sized {
			return goofspiel{cards: v[0], shuffled: v[1] == 0, hidden: v[2] == 1, forWin: v[3] == 1}
		}},
		{name: "battleship", parameters: []parameter{
			{name: "width", value: 3, least: 2, most: 8},
			{name: "height", value: 2, least: 1, most: 8},
			{name: "ship", value: 2, least: 1, most: 8},
			{name: "shots", value: 3, least: 1, most: 64},
		}, make: func(v []int) sized { return battleship{width: v[0], height: v[1], ship: v[2], shots: v[3]} }},
		{name: "pursuit-evasion", parameters: []parameter{{name: "steps", value: 5, least: 4, most: 20}},
			make: func(v []int) sized { return pursuit{steps: v[0]} }},
	}
}

// Builtins returns the spec of each built-in game, with every parameter at its default.
func Builtins() []string {
	var specs []string
	for _, k := range builtinKinds() {
		specs = append(specs, k.spec(true))
	}
	return specs
}

// Builtin returns the game that spec names, such as "kuhn" or
// "leduc:ranks=5,raises=3". A size past the limit on nodes is refused at once.
// The game's title is its spec in full.
//
//	kuhn             cards=3
//	leduc            ranks=3  suits=2  raises=2
//	liars-dice       dice=1   faces=6
//	goofspiel        cards=4  prizes=shuffled|descending  bids=shown|hidden  payoff=points|win
//	battleship       width=3  height=2  ship=2  shots=3
//	pursuit-evasion  steps=5
func Builtin(spec string) (Game, error) {
	game, title, err := parseBuiltin(spec)
	if err != nil {
		return Game{}, err
	}
	root := game.root()
	root.nodes = int32(game.nodes())
	return Game{Title: title, Root: root}, nil
}

// BuiltinMemory estimates the bytes that building Builtin(spec) takes. It is zero if
// Builtin refuses the spec.
func BuiltinMemory(spec string) int64 {
	game, _, err := parseBuiltin(spec)
	if err != nil {
		return 0
	}
	const leafShare = 0.7 // of the nodes, with a little over for the sequences
	return seqform.Memory(int64(leafShare*game.nodes()), 0)
}

func parseBuiltin(spec string) (game sized, title string, err error) {
	name, settings, _ := strings.Cut(strings.ToLower(spec), ":")
	for _, k := range builtinKinds() {
		if k.name != name {
			continue
		}
		if game, err = k.with(settings); err != nil {
			return nil, "", fmt.Errorf("%s: %w", spec, err)
		}
		return game, k.spec(false), nil
	}
	return nil, "", fmt.Errorf("%q is %w", spec, ErrUnknown)
}

// with applies settings such as "ranks=5,raises=3" to the game's parameters.
func (k *builtinKind) with(settings string) (sized, error) {
	var given []string
	for setting := range strings.FieldsFuncSeq(settings, func(r rune) bool { return r == ',' || r == ':' }) {
		name, text, _ := strings.Cut(setting, "=")
		name = strings.TrimSpace(name)
		i := slices.IndexFunc(k.parameters, func(p parameter) bool { return p.name == name })
		if i < 0 {
			return nil, fmt.Errorf("there is no parameter %q; the form is %s", name, k.spec(true))
		}
		if slices.Contains(given, name) {
			return nil, fmt.Errorf("%s is given twice", name)
		}
		given = append(given, name)
		if err := k.parameters[i].set(strings.TrimSpace(text)); err != nil {
			return nil, err
		}
	}
	values := make([]int, len(k.parameters))
	for i, p := range k.parameters {
		values[i] = p.value
	}
	game := k.make(values)
	if b, ok := game.(battleship); ok && b.ship > max(b.width, b.height) {
		return nil, errors.New("the ship does not fit on the board")
	}
	if nodes := game.nodes(); nodes > seqform.MaxNodes {
		return nil, fmt.Errorf("the game would have %.3g nodes; the limit is %d", nodes, seqform.MaxNodes)
	}
	return game, nil
}

func (k *builtinKind) spec(isFull bool) string {
	var settings []string
	for _, p := range k.parameters {
		if p.isImplied && p.value == 0 && !isFull {
			continue
		}
		text := strconv.Itoa(p.value)
		if p.words != nil {
			text = p.words[p.value]
		}
		settings = append(settings, p.name+"="+text)
	}
	return k.name + ":" + strings.Join(settings, ",")
}

func (p *parameter) set(text string) error {
	if p.words != nil {
		i := slices.Index(p.words, text)
		if i < 0 {
			return fmt.Errorf("%s must be %s, not %q", p.name, strings.Join(p.words, " or "), text)
		}
		p.value = i
		return nil
	}
	n, err := strconv.Atoi(text)
	if err != nil || n < p.least || n > p.most {
		return fmt.Errorf("%s must be a whole number from %d to %d, not %q", p.name, p.least, p.most, text)
	}
	p.value = n
	return nil
}

// wins ends the game with player winning amount.
func wins(player int, amount float64) Node { return Leaf(amount * float64(1-2*player)) }
