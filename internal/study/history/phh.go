package history

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
)

// A phhHand has the fields of PHH, the Poker Hand History format (Kim, 2024), that a replay needs.
type phhHand struct {
	Variant string
	Antes   []float64
	Blinds  []float64 `toml:"blinds_or_straddles"`
	MinBet  float64   `toml:"min_bet"`
	Stacks  []float64 `toml:"starting_stacks"`
	Actions []string
	Players []string
	Hand    phhName
}

// A phhName is a number or a string.
type phhName string

// UnmarshalText implements encoding.TextUnmarshaler, which is given a number as its text.
func (n *phhName) UnmarshalText(text []byte) error {
	*n = phhName(text)
	return nil
}

// maxBrackets bounds the nesting of a file, since the TOML parser recurses.
const maxBrackets = 64

// readPHH reads one hand, or a file with a table for each.
func readPHH(text string) (hands []Hand, _ error) {
	if err := checkNesting(text); err != nil {
		return nil, err
	}
	var tables map[string]toml.Primitive
	meta, err := toml.Decode(text, &tables)
	if parse, ok := errors.AsType[toml.ParseError](err); ok {
		return nil, textio.AtLine(parse.Position.Line, fmt.Errorf("it is not PHH: %s", parse.Message))
	} else if err != nil {
		return nil, err
	}
	var fields phhHand
	if meta.IsDefined("variant") {
		_, err := toml.Decode(text, &fields)
		return []Hand{fields.replay("1", err)}, nil
	}
	for _, key := range meta.Keys() {
		if len(key) == 1 && meta.IsDefined(key[0], "variant") {
			fields = phhHand{}
			err := meta.PrimitiveDecode(tables[key[0]], &fields)
			hands = append(hands, fields.replay(key[0], err))
		}
	}
	if hands == nil {
		return nil, errors.New("it holds no hand: one in PHH has a variant")
	}
	return hands, nil
}

// checkNesting counts brackets and the dots of a key. It counts those in strings too, which only makes it stricter.
func checkNesting(text string) error {
	depth, number := 0, 0
	for line := range strings.Lines(text) {
		number++
		deepest := depth
		for _, r := range line {
			switch r {
			case '[', '{':
				depth++
			case ']', '}':
				depth = max(depth-1, 0)
			}
			deepest = max(deepest, depth)
		}
		key, _, isPair := strings.Cut(line, "=")
		isKey := isPair || strings.HasPrefix(strings.TrimSpace(line), "[")
		if deepest > maxBrackets || isKey && strings.Count(key, ".") > maxBrackets {
			return textio.AtLine(number, fmt.Errorf("it is nested over %d deep", maxBrackets))
		}
	}
	return nil
}

// replay takes the error of decoding the fields, if any.
func (f *phhHand) replay(key string, err error) Hand {
	h := Hand{ID: cmp.Or(string(f.Hand), key), Hero: -1, Problem: err}
	if err == nil {
		h.Problem = f.play(&h)
	}
	return h
}

func (f *phhHand) play(h *Hand) error {
	n := len(f.Stacks)
	switch {
	case f.Variant != "NT":
		return errNotHoldem
	case len(f.Antes) != n || len(f.Blinds) != n || f.Players != nil && len(f.Players) != n:
		return fmt.Errorf("it has %d stacks, and its antes, blinds or players are not as many", n)
	case slices.Contains(f.Stacks, math.Inf(1)):
		return errors.New("its stacks are not known")
	}
	for i, x := range f.Stacks {
		stack, err := amountOf(x)
		if err != nil {
			return err
		}
		h.Players = append(h.Players, Player{Name: "p" + strconv.Itoa(i+1), Stack: stack})
		if f.Players != nil {
			h.Players[i].Name = f.Players[i]
		}
	}
	t, err := newTable(h)
	if err != nil {
		return err
	}
	if err := f.post(t); err != nil {
		return err
	}
	for i, action := range f.Actions {
		if err := t.playPHH(action); err != nil {
			return fmt.Errorf("action %d, %.30q: %w", i+1, action, err)
		}
	}
	_, err = t.finish()
	return err
}

func (f *phhHand) post(t *table) (err error) {
	if t.BigBlind, err = amountOf(cmp.Or(max(f.Blinds[0], f.Blinds[1]), f.MinBet)); err != nil {
		return err
	}
	for i := range f.Stacks {
		player := i
		if len(f.Stacks) == 2 { // the button posts the small blind
			player = 1 - i
		}
		ante, anteErr := amountOf(f.Antes[i])
		blind, blindErr := amountOf(math.Abs(f.Blinds[i])) // one that is posted out of turn is negative
		if err := cmp.Or(anteErr, blindErr); err != nil {
			return err
		}
		t.ante(player, ante)
		t.blind(player, blind)
	}
	return nil
}

var errNoAction = errors.New("hold'em has no such action")

func (t *table) playPHH(action string) error {
	action, _, _ = strings.Cut(action, "#")
	words := strings.Fields(action)
	switch {
	case len(words) == 0:
		return nil
	case len(words) == 3 && words[0] == "d" && words[1] == "db":
		return t.deal(words[2])
	case len(words) == 4 && words[0] == "d" && words[1] == "dh":
		return t.dealPHH(words[2], words[3])
	}
	player, err := t.playerPHH(words[0])
	switch {
	case err != nil || len(words) == 1:
		return errNoAction
	case words[1] == "sm": // cards that are shown at the end do not make their player the hero
		return nil
	case words[1] == "f":
		return t.act(player, Fold, 0)
	case words[1] == "cc" && t.toCall(player) == 0:
		return t.act(player, Check, 0)
	case words[1] == "cc":
		return t.act(player, Call, 0)
	case words[1] != "cbr" || len(words) != 3:
		return errNoAction
	}
	x, err := strconv.ParseFloat(words[2], 64)
	if err != nil {
		return errors.New("its amount is no number")
	}
	total, err := amountOf(x)
	if err != nil {
		return err
	}
	return t.act(player, Bet, total)
}

func (t *table) playerPHH(word string) (int, error) {
	number, err := strconv.Atoi(strings.TrimPrefix(word, "p"))
	if err != nil || word[0] != 'p' || number < 1 || number > len(t.Players) {
		return 0, fmt.Errorf("there is no player %.10q", word)
	}
	return number - 1, nil
}

func (t *table) dealPHH(word, cards string) error {
	player, err := t.playerPHH(word)
	if err != nil || strings.Contains(cards, "?") {
		return err
	}
	hand, err := poker.ParseHand(cards)
	if err == nil {
		t.Players[player].Cards = &hand
	}
	return err
}
