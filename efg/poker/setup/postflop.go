package setup

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
)

// postflopFile is the JSON in which a fork of postflop-solver keeps a game's configuration.
type postflopFile struct {
	Cards *struct {
		Ranges []string      `json:"range"`
		Flop   postflopCards `json:"flop"`
		Turn   postflopCards `json:"turn"`
		River  postflopCards `json:"river"`
	} `json:"card_config"`
	Tree    *postflopTree    `json:"tree_config"`
	Added   [][]postflopStep `json:"added_lines"`
	Removed [][]postflopStep `json:"removed_lines"`
}

type postflopTree struct {
	Street     string          `json:"initial_state"`
	Pot        float64         `json:"starting_pot"`
	Stack      float64         `json:"effective_stack"`
	RakeRate   float64         `json:"rake_rate"`
	RakeCap    float64         `json:"rake_cap"`
	Flop       []postflopSizes `json:"flop_bet_sizes"`
	Turn       []postflopSizes `json:"turn_bet_sizes"`
	River      []postflopSizes `json:"river_bet_sizes"`
	TurnDonks  *postflopDonks  `json:"turn_donk_sizes"`
	RiverDonks *postflopDonks  `json:"river_donk_sizes"`
	AddAllIn   float64         `json:"add_allin_threshold"`
	ForceAllIn float64         `json:"force_allin_threshold"`
	Merge      float64         `json:"merging_threshold"`
}

type postflopSizes struct {
	Bets   string `json:"bets"`
	Raises string `json:"raises"`
}

type postflopDonks struct {
	Donks string `json:"donks"`
}

// postflopCards is some cards of the board, as text.
type postflopCards string

// UnmarshalJSON reads text, a card's number, or a list of those. The number is 4 × rank + suit, from 0 for 2c.
func (c *postflopCards) UnmarshalJSON(text []byte) error {
	const ranks, suits, notDealt = "23456789TJQKA", "cdhs", 255
	var (
		word   string
		number uint8
		list   []json.RawMessage
	)
	switch {
	case json.Unmarshal(text, &word) == nil:
		*c = postflopCards(strings.TrimPrefix(word, "NOT_DEALT"))
	case json.Unmarshal(text, &number) == nil && int(number) < len(ranks)*len(suits):
		*c = postflopCards([]byte{ranks[number/4], suits[number%4]})
	case number == notDealt:
	case json.Unmarshal(text, &list) == nil:
		for _, item := range list {
			var card postflopCards
			if item[0] == '[' {
				return badValue{string(item), "a card"}
			}
			if err := card.UnmarshalJSON(item); err != nil {
				return err
			}
			*c += card
		}
	default:
		return badValue{string(text), "a card, or a card's number from 0 to 51"}
	}
	return nil
}

// A badValue is a piece of JSON that is not what its place wants. Its text tells its line.
type badValue struct{ text, want string }

func (e badValue) Error() string { return fmt.Sprintf("found %.40s for %s", e.text, e.want) }

// A postflopStep is an action of a line, in our spelling.
type postflopStep string

// UnmarshalJSON reads "Check", or such as {"Bet": 120}.
func (s *postflopStep) UnmarshalJSON(text []byte) error {
	var word string
	var amounts map[string]float64
	if json.Unmarshal(text, &word) == nil {
		*s = map[string]postflopStep{"Check": "x", "Fold": "f", "Call": "c"}[word]
	} else if json.Unmarshal(text, &amounts) == nil && len(amounts) == 1 {
		if total := cmp.Or(amounts["Bet"], amounts["Raise"], amounts["AllIn"]); total > 0 {
			*s = postflopStep("b" + textio.Amount(total))
		}
	}
	if *s == "" {
		return fmt.Errorf("a line has %.40s, which is no Check, Fold, Call, Bet, Raise or AllIn", text)
	}
	return nil
}

type postflopReader struct {
	Setup
	text string
	err  error
}

// check blames a key for the first error.
func (r *postflopReader) check(key string, err error) {
	if err != nil && r.err == nil {
		r.err = r.at(strings.Index(r.text, `"`+key+`"`), fmt.Errorf("%s: %w", key, err))
	}
}

// at gives an error the line of an offset, unless that is negative.
func (r *postflopReader) at(offset int, err error) error {
	if offset < 0 {
		return err
	}
	return textio.AtLine(1+strings.Count(r.text[:min(offset, len(r.text))], "\n"), err)
}

func readPostflop(text string) (*Setup, error) {
	r := &postflopReader{text: text}
	r.Betting.Dialect = poker.PostflopSolver
	if appKey().MatchString(text) {
		return &r.Setup, r.readApp()
	}
	file := new(postflopFile)
	if err := r.decode(file); err != nil {
		return nil, err
	}
	if file.Cards == nil || file.Tree == nil {
		return nil, errors.New("the JSON of postflop-solver needs card_config and tree_config")
	}
	r.readCards(file)
	r.readTree(file.Tree)
	r.Betting.Added, r.Betting.Removed = postflopLines(file.Added), postflopLines(file.Removed)
	return &r.Setup, r.err
}

func postflopLines(all [][]postflopStep) (lines []string) {
	for _, steps := range all {
		line := "r"
		for _, step := range steps {
			line += ":" + string(step)
		}
		lines = append(lines, line)
	}
	return lines
}

// nullNumber finds what the decoder would take for 0.
var nullNumber = regexp.MustCompile(`(?i)"(\w+(?:threshold|pot|stack|rate|cap|percent))"\s*:\s*null`)

// decode fills file, as json.Unmarshal does, but refuses what that would pass over.
func (r *postflopReader) decode(file any) error {
	decoder := json.NewDecoder(strings.NewReader(r.text))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(file)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return r.at(int(syntax.Offset), err)
	}
	if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return r.at(int(kind.Offset), fmt.Errorf("%s cannot be this %s", kind.Field, kind.Value))
	}
	if bad, ok := errors.AsType[badValue](err); ok {
		return r.at(strings.Index(r.text, bad.text), err)
	}
	if found := nullNumber.FindStringSubmatchIndex(r.text); found != nil {
		return r.at(found[0], fmt.Errorf("%s cannot be null", r.text[found[2]:found[3]]))
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return r.at(len(r.text), errors.New("the JSON is cut short"))
	case err != nil:
		if key, isUnknown := strings.CutPrefix(err.Error(), "json: unknown field "); isUnknown {
			err = fmt.Errorf("%.40s is no setting of postflop-solver that metanash knows, so it cannot honour it", key)
			return r.at(strings.Index(r.text, key), err)
		}
		return err
	case strings.TrimSpace(r.text[decoder.InputOffset():]) != "":
		return r.at(int(decoder.InputOffset()), errors.New("more follows the JSON's one object"))
	}
	return nil
}

func (r *postflopReader) readCards(file *postflopFile) {
	cards, board := file.Cards, ""
	if len(cards.Ranges) != 2 {
		r.check("range", errors.New("it needs one for each of the two players"))
		return
	}
	for player, text := range cards.Ranges {
		r.check("range", r.readRange(player, text))
	}
	for i, text := range []postflopCards{cards.Flop, cards.Turn, cards.River} {
		if text == "" {
			continue
		}
		var err error
		board += " " + string(text)
		if r.Spot.Board, err = poker.ParseBoard(board); err == nil && len(r.Spot.Board) != 3+i {
			err = fmt.Errorf("it makes a board of %d cards", len(r.Spot.Board))
		}
		r.check(streetNames[i], err)
	}
	stated, found := file.Tree.Street, streetNames[min(r.firstStreet(), len(streetNames)-1)]
	if stated != "" && !strings.EqualFold(stated, found) {
		r.check("initial_state", fmt.Errorf("%.20q disagrees with the board, which is a %s", stated, found))
	}
}

func (r *postflopReader) percent(key string, fraction float64) poker.Percent {
	p, err := percentOf(fraction)
	r.check(key, err)
	return p
}

func (r *postflopReader) sizes(key, text string) poker.Sizes {
	sizes, err := parseSizes(text)
	r.check(key, err)
	return sizes
}

func (r *postflopReader) readTree(tree *postflopTree) {
	r.check("starting_pot", r.setAmounts(tree.Pot, tree.Stack))
	r.check("rake_rate", r.setRake(tree.RakeRate, tree.RakeCap))
	r.Betting.Thresholds = poker.Thresholds{
		AddAllIn:   r.percent("add_allin_threshold", tree.AddAllIn),
		ForceAllIn: r.percent("force_allin_threshold", tree.ForceAllIn),
		Merge:      r.percent("merging_threshold", tree.Merge),
	}
	for i, both := range [][]postflopSizes{tree.Flop, tree.Turn, tree.River} {
		street, key := streetsOf(&r.Betting)[i], streetNames[i]+"_bet_sizes"
		street.MaxRaises = poker.Uncapped
		if len(both) != 2 && (both != nil || i >= r.firstStreet()) {
			r.check(key, errors.New("it needs sizes for each of the two players"))
			continue
		}
		for player, own := range both {
			street.Bets[player], street.Raises[player] = r.sizes(key, own.Bets), r.sizes(key, own.Raises)
		}
		if donks := []*postflopDonks{nil, tree.TurnDonks, tree.RiverDonks}[i]; donks != nil {
			street.Donks = new(r.sizes(streetNames[i]+"_donk_sizes", donks.Donks))
		}
	}
}
