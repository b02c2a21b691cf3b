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
		Ranges []string `json:"range"`
		Flop   string   `json:"flop"`
		Turn   string   `json:"turn"`
		River  string   `json:"river"`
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
	file, err := r.decode()
	if err != nil {
		return nil, err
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
var nullNumber = regexp.MustCompile(`"(\w+_(?:threshold|pot|stack|rate|cap))"\s*:\s*null`)

func (r *postflopReader) decode() (*postflopFile, error) {
	file, decoder := new(postflopFile), json.NewDecoder(strings.NewReader(r.text))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(file)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return nil, r.at(int(syntax.Offset), err)
	}
	if kind, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return nil, r.at(int(kind.Offset), fmt.Errorf("%s cannot be this %s", kind.Field, kind.Value))
	}
	if found := nullNumber.FindStringSubmatchIndex(r.text); found != nil {
		return nil, r.at(found[0], fmt.Errorf("%s cannot be null", r.text[found[2]:found[3]]))
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, r.at(len(r.text), errors.New("the JSON is cut short"))
	case err != nil:
		if key, isUnknown := strings.CutPrefix(err.Error(), "json: unknown field "); isUnknown {
			err = fmt.Errorf("%.40s is no setting of postflop-solver that metanash knows, so it cannot honour it", key)
			return nil, r.at(strings.Index(r.text, key), err)
		}
		return nil, err
	case strings.TrimSpace(r.text[decoder.InputOffset():]) != "":
		return nil, r.at(int(decoder.InputOffset()), errors.New("more follows the JSON's one object"))
	case file.Cards == nil || file.Tree == nil:
		return nil, errors.New("the JSON of postflop-solver needs card_config and tree_config")
	}
	return file, nil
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
	for i, text := range []string{cards.Flop, cards.Turn, cards.River} {
		if text == "" || text == "NOT_DEALT" {
			continue
		}
		var err error
		board += " " + text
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

func (r *postflopReader) readTree(tree *postflopTree) {
	r.check("starting_pot", r.setAmounts(tree.Pot, tree.Stack))
	r.check("rake_rate", r.setRake(tree.RakeRate, tree.RakeCap))
	percent := func(key string, fraction float64) poker.Percent {
		p, err := percentOf(fraction)
		r.check(key, err)
		return p
	}
	r.Betting.Thresholds = poker.Thresholds{
		AddAllIn:   percent("add_allin_threshold", tree.AddAllIn),
		ForceAllIn: percent("force_allin_threshold", tree.ForceAllIn),
		Merge:      percent("merging_threshold", tree.Merge),
	}
	sizes := func(key, text string) poker.Sizes {
		parsed, err := poker.ParseSizes(text)
		r.check(key, err)
		return parsed
	}
	for i, both := range [][]postflopSizes{tree.Flop, tree.Turn, tree.River} {
		street, key := streetsOf(&r.Betting)[i], streetNames[i]+"_bet_sizes"
		street.MaxRaises = poker.Uncapped
		if len(both) != 2 && (both != nil || i >= r.firstStreet()) {
			r.check(key, errors.New("it needs sizes for each of the two players"))
			continue
		}
		for player, own := range both {
			street.Bets[player], street.Raises[player] = sizes(key, own.Bets), sizes(key, own.Raises)
		}
		if donks := []*postflopDonks{nil, tree.TurnDonks, tree.RiverDonks}[i]; donks != nil {
			street.Donks = new(sizes(streetNames[i]+"_donk_sizes", donks.Donks))
		}
	}
}
