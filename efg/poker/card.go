package poker

import (
	"fmt"
	"strings"
	"unicode"
)

const (
	rankLetters = "23456789TJQKA"
	suitLetters = "shdc"
	ranks       = len(rankLetters)
	suits       = len(suitLetters)
	deckSize    = ranks * suits
	handCount   = deckSize * (deckSize - 1) / 2
)

// A Card is one of 0..51, in the order 2s 2h 2d 2c 3s ... Ac.
type Card uint8

func makeCard(rank, suit int) Card { return Card(rank*suits + suit) }

// Rank is 0 for a two and 12 for an ace.
func (c Card) Rank() int { return int(c) / suits }

// Suit is 0 to 3 for spades, hearts, diamonds and clubs.
func (c Card) Suit() int { return int(c) % suits }

// String returns the form "Qs".
func (c Card) String() string {
	if int(c) >= deckSize {
		return "??"
	}
	const names = "2s2h2d2c3s3h3d3c4s4h4d4c5s5h5d5c6s6h6d6c7s7h7d7c8s8h8d8c9s9h9d9cTsThTdTcJsJhJdJcQsQhQdQcKsKhKdKcAsAhAdAc"
	return names[2*c:][:2]
}

// A cardSet has one 16-bit mask of ranks for each suit.
type cardSet uint64

func (c Card) set() cardSet { return 1 << (16*c.Suit() + c.Rank()) }

// A Board is the community cards: three on the flop, four on the turn, five on the river.
type Board []Card

// ParseBoard reads distinct cards in forms such as "JsKs5c", "Js Ks 5c",
// "js,ks,10c" and "J♠ K♠ 5♣".
func ParseBoard(text string) (Board, error) {
	var board Board
	isSeparator := func(r rune) bool { return unicode.IsSpace(r) || r == ',' }
	for rest := plainSuits(text); ; {
		if rest = strings.TrimLeftFunc(rest, isSeparator); rest == "" {
			return board, nil
		}
		card, after, ok := cutCard(rest)
		if !ok {
			return nil, fmt.Errorf("%.12q does not start with a card: write a rank (2-9, T, J, Q, K, A) and a suit (s, h, d, c)", rest)
		}
		if board.set()&card.set() != 0 {
			return nil, fmt.Errorf("the card %v is repeated", card)
		}
		board, rest = append(board, card), after
	}
}

// String returns the form "JsKs5cQs".
func (b Board) String() string {
	var s strings.Builder
	for _, c := range b {
		s.WriteString(c.String())
	}
	return s.String()
}

func (b Board) set() (set cardSet) {
	for _, c := range b {
		set |= c.set()
	}
	return set
}

// A Hand is a player's two cards. The hands that this package hands out have the
// higher rank first, and a pair's suits in the order s, h, d, c.
type Hand [2]Card

func makeHand(a, b Card) Hand {
	if a.Rank() < b.Rank() || a.Rank() == b.Rank() && a > b {
		a, b = b, a
	}
	return Hand{a, b}
}

// ParseHand reads two cards in any form that ParseBoard takes, in either order.
func ParseHand(text string) (Hand, error) {
	cards, err := ParseBoard(text)
	if err != nil {
		return Hand{}, err
	}
	if len(cards) != 2 {
		return Hand{}, fmt.Errorf("%.20q is not two cards", text)
	}
	return makeHand(cards[0], cards[1]), nil
}

// String returns the form "AsKh".
func (h Hand) String() string { return h[0].String() + h[1].String() }

// Index is the hand's place in a Range. The cards must differ.
func (h Hand) Index() int {
	i, j := int(min(h[0], h[1])), int(max(h[0], h[1]))
	return i*(2*deckSize-i-1)/2 + j - i - 1
}

func (h Hand) set() cardSet { return h[0].set() | h[1].set() }

// allHands yields the 1,326 hands as players list them: AsAh ... AsKs ... 2d2c.
func allHands(yield func(Hand) bool) {
	for high := ranks - 1; high >= 0; high-- {
		for low := high; low >= 0; low-- {
			for s := range suits * suits {
				a, b := makeCard(high, s/suits), makeCard(low, s%suits)
				if (high > low || a < b) && !yield(Hand{a, b}) {
					return
				}
			}
		}
	}
}

// plainSuits spells suit symbols as letters, and drops the marks that emoji add.
func plainSuits(text string) string {
	return strings.Map(func(r rune) rune {
		switch r {
		case '♠', '♤':
			return 's'
		case '♥', '♡':
			return 'h'
		case '♦', '♢':
			return 'd'
		case '♣', '♧':
			return 'c'
		case '\ufe0e', '\ufe0f':
			return -1
		}
		return r
	}, text)
}

func cutRank(text string) (rank int, rest string, ok bool) {
	if rest, ok := strings.CutPrefix(text, "10"); ok {
		return strings.IndexByte(rankLetters, 'T'), rest, true
	}
	return cutLetter(text, rankLetters, "23456789tjqka")
}

func cutSuit(text string) (suit int, rest string, ok bool) {
	return cutLetter(text, suitLetters, "SHDC")
}

func cutLetter(text, letters, otherCase string) (index int, rest string, ok bool) {
	if text != "" {
		if i := max(strings.IndexByte(letters, text[0]), strings.IndexByte(otherCase, text[0])); i >= 0 {
			return i, text[1:], true
		}
	}
	return 0, text, false
}

func cutCard(text string) (card Card, rest string, ok bool) {
	rank, rest, hasRank := cutRank(text)
	suit, rest, hasSuit := cutSuit(rest)
	return makeCard(rank, suit), rest, hasRank && hasSuit
}
