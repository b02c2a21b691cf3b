package rangetext

import (
	"errors"
	"slices"
	"strings"

	"github.com/metanash/metanash/internal/cards"
)

// A class is a set of hands with the same two ranks: AA, AK, AKs, AKo, AsKh or AcT.
type class struct {
	high, low int
	suits     uint16 // bit 4*(suit of high) + (suit of low) for each hand
}

const (
	anySuits   = 0xffff
	suitedBits = 0x8421
)

var errNotHands = errors.New("write hands as AA, AK, AKs, AKo, AsKh, AcT, Ax, 66+, ATs+, 99-, QQ-88 or 15%")

func parseClass(text string) (class, error) {
	if first, rest, ok := cards.Cut(text); ok {
		if rank, after, ok := cards.CutRank(rest); ok && after == "" {
			return cardWithRank(first, rank), nil
		}
		second, rest, ok := cards.Cut(rest)
		if !ok || rest != "" {
			return class{}, errNotHands
		}
		if first == second {
			return class{}, errors.New("the card is repeated")
		}
		h := cards.NewHand(first, second)
		return class{high: h[0].Rank(), low: h[1].Rank(), suits: 1 << (cards.Suits*h[0].Suit() + h[1].Suit())}, nil
	}
	a, rest, hasFirst := cards.CutRank(text)
	b, rest, hasSecond := cards.CutRank(rest)
	c := class{high: max(a, b), low: min(a, b), suits: anySuits}
	switch {
	case !hasFirst || !hasSecond:
		return class{}, errNotHands
	case rest == "":
	case a != b && strings.EqualFold(rest, "s"):
		c.suits = suitedBits
	case a != b && strings.EqualFold(rest, "o"):
		c.suits &^= suitedBits
	default:
		return class{}, errNotHands
	}
	return c, nil
}

// cardWithRank returns a class such as AcT: one card, with any card of a rank.
func cardWithRank(card cards.Card, rank int) class {
	const lowOfAnySuit, highOfAnySuit = 0x000f, 0x1111
	c := class{high: max(card.Rank(), rank), low: min(card.Rank(), rank)}
	if card.Rank() >= rank {
		c.suits |= lowOfAnySuit << (cards.Suits * card.Suit())
	}
	if card.Rank() <= rank {
		c.suits |= highOfAnySuit << card.Suit()
	}
	return c
}

// ClassHands lists the hands of one class, such as AKs.
func ClassHands(name string) ([]cards.Hand, error) {
	c, err := parseClass(name)
	return handsBetween(c, c), err
}

func (c class) gap() int { return c.high - c.low }

// climbsAsConnector reports that a "+" after the class adds hands here, and none in other tools.
func (c class) climbsAsConnector() bool { return c.gap() == 1 && c.high < cards.Ranks-1 }

// parseSpan reads a class, "class+", "class-", "class-class" or "Ax" as its two ends.
func parseSpan(text string) (bottom, top class, err error) {
	if start, ok := strings.CutSuffix(text, "+"); ok {
		bottom, err = parseClass(start)
		top = bottom
		if bottom.gap() <= 1 { // pairs and connectors climb with both cards
			top.high, top.low = cards.Ranks-1, cards.Ranks-1-bottom.gap()
		} else {
			top.low = top.high - 1
		}
		return bottom, top, err
	}
	if high, rest, ok := cards.CutRank(text); ok && high > 0 && strings.HasPrefix(strings.ToLower(rest), "x") {
		top, err = parseClass(string([]byte{cards.RankLetters[high], cards.RankLetters[high-1]}) + rest[1:])
		return class{high: high, suits: top.suits}, top, err
	}
	if end, ok := strings.CutSuffix(text, "-"); ok {
		top, err = parseClass(end)
		bottom = class{high: top.high, suits: top.suits}
		if top.gap() == 0 {
			bottom.high = 0
		} else if err == nil && top.climbsAsConnector() && top.low > 0 {
			err = errors.New("a connector could go down with one card or with both: " +
				"write the other end, as in 76s-32s or 76s-72s")
		}
		return bottom, top, err
	}
	from, to, dashed := strings.Cut(text, "-")
	if bottom, err = parseClass(from); err != nil || !dashed {
		return bottom, bottom, err
	}
	if top, err = parseClass(to); err != nil {
		return bottom, top, err
	}
	endsInLetter := top.suits == suitedBits || top.suits == anySuits&^suitedBits
	if endsInLetter && bottom.suits == anySuits && bottom.gap() > 0 {
		bottom.suits = top.suits // in AK-87s the last letter is for both ends
	}
	if bottom.low > top.low {
		bottom, top = top, bottom
	}
	sameHigh := bottom.high == top.high && top.gap() > 0
	if bottom.suits != top.suits || bottom.gap() != top.gap() && !sameHigh {
		err = errors.New("the two ends need the same suits, and the same first rank (A9s-A6s) or the same gap (98o-65o)")
	}
	return bottom, top, err
}

// parseHands lists the hands of one term of a range, without its weight.
func parseHands(text string) ([]cards.Hand, error) {
	switch strings.ToLower(text) {
	case "random", "any", "xx":
		return slices.Collect(cards.AllHands), nil
	}
	if strings.HasSuffix(text, "%") {
		return parseTop(text)
	}
	bottom, top, err := parseSpan(text)
	if err != nil {
		return nil, err
	}
	return handsBetween(bottom, top), nil
}

func handsBetween(bottom, top class) (hands []cards.Hand) {
	for low := bottom.low; low <= top.low; low++ {
		high := min(low+bottom.gap(), top.high)
		for s := range cards.Suits * cards.Suits {
			a, b := cards.New(high, s/cards.Suits), cards.New(low, s%cards.Suits)
			if bottom.suits>>s&1 != 0 && (high > low || a < b) {
				hands = append(hands, cards.Hand{a, b})
			}
		}
	}
	return hands
}
