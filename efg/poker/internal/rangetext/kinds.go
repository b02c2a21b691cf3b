package rangetext

import (
	"errors"
	"slices"
	"strings"

	"github.com/metanash/metanash/internal/cards"
)

// A kind tells whether a hand is of some kind on a board, such as top pair.
type kind func(board cards.Set, h cards.Hand) bool

// madeHands gives the weakest and the strongest made hand that each name covers.
var madeHands = map[string][2]cards.MadeHand{
	"no-pair":         {cards.NoPair, cards.NoPair},
	"ace-high":        {cards.AceHigh, cards.AceHigh},
	"weak-pair":       {cards.WeakPair, cards.WeakPair},
	"second-pair":     {cards.SecondPair, cards.SecondPair},
	"top-pair":        {cards.TopPair, cards.TopPair},
	"overpair":        {cards.Overpair, cards.Overpair},
	"pair":            {cards.WeakPair, cards.Overpair},
	"two-pair":        {cards.TwoPair, cards.TwoPair},
	"trips":           {cards.Trips, cards.Trips},
	"set":             {cards.PocketSet, cards.PocketSet},
	"three-of-a-kind": {cards.Trips, cards.PocketSet},
	"straight":        {cards.Straight, cards.Straight},
	"flush":           {cards.Flush, cards.Flush},
	"full-house":      {cards.FullHouse, cards.FullHouse},
	"quads":           {cards.Quads, cards.Quads},
	"straight-flush":  {cards.StraightFlush, cards.StraightFlush},
}

const straightDraws = cards.OpenEnded | cards.Gutshot

var draws = map[string]func(cards.Draws) bool{
	"flush-draw":          func(d cards.Draws) bool { return d&cards.FlushDraw != 0 },
	"backdoor-flush-draw": func(d cards.Draws) bool { return d&cards.BackdoorFlushDraw != 0 },
	"straight-draw":       func(d cards.Draws) bool { return d&straightDraws != 0 },
	"open-ended":          func(d cards.Draws) bool { return d&cards.OpenEnded != 0 },
	"gutshot":             func(d cards.Draws) bool { return d&cards.Gutshot != 0 },
	"combo-draw":          func(d cards.Draws) bool { return d&cards.FlushDraw != 0 && d&straightDraws != 0 },
	"no-draw":             func(d cards.Draws) bool { return d == 0 },
}

// otherNames are spellings that the page's tables, or other tools, use.
var otherNames = map[string]string{
	"weaker-pair": "weak-pair", "middle-pair": "second-pair", "four-of-a-kind": "quads", "oesd": "open-ended",
}

// parseKind reads a draw, or a made hand with "+" for "or better" and "-" for "or worse". It returns nil for other text.
func parseKind(text string) kind {
	name, orBetter := strings.CutSuffix(strings.ToLower(text), "+")
	name, orWorse := strings.CutSuffix(name, "-")
	if usual, ok := otherNames[name]; ok {
		name = usual
	}
	if has, ok := draws[name]; ok && !orBetter && !orWorse {
		return func(board cards.Set, h cards.Hand) bool { return has(board.Draws(h)) }
	}
	span, ok := madeHands[name]
	switch {
	case !ok || orBetter && orWorse:
		return nil
	case orBetter:
		span[1] = cards.StraightFlush
	case orWorse:
		span[0] = cards.NoPair
	}
	return func(board cards.Set, h cards.Hand) bool {
		made := board.Made(h)
		return span[0] <= made && made <= span[1]
	}
}

// mostConditions bounds the parts of one term, and so the time that each board takes.
const mostConditions = 8

var errNotAKind = errors.New("a kind of hand is such as top-pair, two-pair+, set, flush-draw, gutshot or no-draw")

// parseConditions reads one term without its weight: some hands and kinds, joined by "&". It returns
// the hands that have all of the first in common, and the kinds that they must be of.
func parseConditions(text string) (hands []cards.Hand, kinds []kind, _ error) {
	parts := strings.SplitN(text, "&", mostConditions+1)
	if len(parts) > mostConditions {
		return nil, nil, errors.New("it joins too many parts by &")
	}
	hasHands := false
	for _, part := range parts {
		if k := parseKind(part); k != nil {
			kinds = append(kinds, k)
			continue
		}
		listed, err := parseHands(part)
		if err != nil && isWordy(part) {
			err = errNotAKind
		}
		if err != nil {
			return nil, nil, err
		}
		if hasHands {
			listed = slices.DeleteFunc(listed, func(h cards.Hand) bool { return !slices.Contains(hands, h) })
		}
		hands = listed
		hasHands = true
	}
	if !hasHands {
		hands = slices.Collect(cards.AllHands)
	}
	return hands, kinds, nil
}

// isWordy reports text that was likelier meant as a kind than as cards.
func isWordy(text string) bool {
	lower := strings.ToLower(text)
	return strings.Contains(lower, "pair") || strings.Contains(lower, "draw") || strings.Contains(lower, "flush")
}

// holds reports whether a hand of the term is of its kinds. It is of none before the flop, or if the
// board has one of its cards.
func (t *term) holds(board cards.Set, h cards.Hand) bool {
	if t.kinds != nil && (board.Blocks(h) || board.Count() < cards.FullBoard-2) {
		return false
	}
	return !slices.ContainsFunc(t.kinds, func(is kind) bool { return !is(board, h) })
}
