package poker

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/metanash/metanash/internal/cards"
)

// A Card is one of 0..51, in the order 2s 2h 2d 2c 3s ... Ac.
type Card uint8

// Rank is 0 for a two and 12 for an ace.
func (c Card) Rank() int { return cards.Card(c).Rank() }

// Suit is 0 to 3 for spades, hearts, diamonds and clubs.
func (c Card) Suit() int { return cards.Card(c).Suit() }

// String returns the form "Qs".
func (c Card) String() string { return cards.Card(c).String() }

// Strength ranks the best five of five to seven distinct cards: the higher
// number wins, and equal numbers tie.
func Strength(cards ...Card) int32 { return Board(cards).set().Strength() }

// A Board is the community cards: three on the flop, four on the turn, five on the river.
type Board []Card

// ParseBoard reads distinct cards in forms such as "JsKs5c", "Js Ks 5c",
// "js,ks,10c" and "J♠ K♠ 5♣".
func ParseBoard(text string) (Board, error) {
	var board Board
	isSeparator := func(r rune) bool { return unicode.IsSpace(r) || r == ',' }
	for rest := cards.PlainSuits(text); ; {
		if rest = strings.TrimLeftFunc(rest, isSeparator); rest == "" {
			return board, nil
		}
		card, after, ok := cards.Cut(rest)
		if !ok {
			const form = "a rank (2-9, T, J, Q, K, A) and a suit (s, h, d, c)"
			return nil, fmt.Errorf("%.12q does not start with a card: write %s", rest, form)
		}
		if board.set().Has(card) {
			return nil, fmt.Errorf("the card %v is repeated", card)
		}
		board = append(board, Card(card))
		rest = after
	}
}

// String returns the form "JsKs5cQs".
func (b Board) String() string { return strings.Join(mapped(b, Card.String), "") }

func (b Board) set() (set cards.Set) {
	for _, c := range b {
		set = set.With(cards.Card(c))
	}
	return set
}

// A Hand is a player's two cards. The hands that this package hands out have the
// higher rank first, and a pair's suits in the order s, h, d, c.
type Hand [2]Card

// ParseHand reads two cards in any form that ParseBoard takes, in either order.
func ParseHand(text string) (Hand, error) {
	both, err := ParseBoard(text)
	if err != nil {
		return Hand{}, err
	}
	if len(both) != 2 {
		return Hand{}, fmt.Errorf("%.20q is not two cards", text)
	}
	return exportHand(cards.NewHand(cards.Card(both[0]), cards.Card(both[1]))), nil
}

// String returns the form "AsKh".
func (h Hand) String() string { return h.inner().String() }

// Index is the hand's place in a Range. The cards must differ.
func (h Hand) Index() int { return h.inner().Index() }

// The API has types of its own for cards and hands, and all else uses those of package cards.

func (h Hand) inner() cards.Hand { return cards.Hand{cards.Card(h[0]), cards.Card(h[1])} }

func exportHand(h cards.Hand) Hand { return Hand{Card(h[0]), Card(h[1])} }

func innerCard(c Card) cards.Card { return cards.Card(c) }

func exportCard(c cards.Card) Card { return Card(c) }

// mapped returns the image of each element of a list.
func mapped[From, To any](list []From, image func(From) To) []To {
	images := make([]To, len(list))
	for i, element := range list {
		images[i] = image(element)
	}
	return images
}
