// Package cards is the deck of hold'em: cards and hands, their text, their strength at a
// showdown, and the symmetries of the suits.
package cards

import "strings"

// The sizes of the deck.
const (
	Ranks     = 13
	Suits     = 4
	DeckSize  = Ranks * Suits
	HandCount = DeckSize * (DeckSize - 1) / 2
	FullBoard = 5 // the cards on the board at the river
)

// RankLetters holds the letter of each rank.
const RankLetters = "23456789TJQKA"

// A Card is one of 0..51, in the order 2s 2h 2d 2c 3s ... Ac.
type Card uint8

// New returns the card of a rank and a suit.
func New(rank, suit int) Card { return Card(rank*Suits + suit) }

// Rank is 0 for a two and 12 for an ace.
func (c Card) Rank() int { return int(c) / Suits }

// Suit is 0 to 3 for spades, hearts, diamonds and clubs.
func (c Card) Suit() int { return int(c) % Suits }

// String returns the form "Qs".
func (c Card) String() string {
	if int(c) >= DeckSize {
		return "??"
	}
	const names = "2s2h2d2c3s3h3d3c4s4h4d4c5s5h5d5c6s6h6d6c7s7h7d7c8s8h8d8c" +
		"9s9h9d9cTsThTdTcJsJhJdJcQsQhQdQcKsKhKdKcAsAhAdAc"
	return names[2*c:][:2]
}

// A Set of cards has one 16-bit mask of ranks for each suit.
type Set uint64

// SetOf returns the set of the given cards.
func SetOf(cards ...Card) (set Set) {
	for _, c := range cards {
		set = set.With(c)
	}
	return set
}

// With returns the set with one more card.
func (set Set) With(c Card) Set { return set | 1<<((c%Suits*16+c/Suits)&63) }

// WithHand returns the set with both cards of a hand.
func (set Set) WithHand(h Hand) Set { return set.With(h[0]).With(h[1]) }

// Has reports whether the set holds a card.
func (set Set) Has(c Card) bool { return set&Set(0).With(c) != 0 }

// Blocks reports whether the set holds either card of a hand.
func (set Set) Blocks(h Hand) bool { return set&Set(0).WithHand(h) != 0 }

// A Hand is a player's two cards: the higher rank first, and a pair's suits in the order s, h, d, c.
type Hand [2]Card

// NewHand returns the hand of two cards, given in either order.
func NewHand(a, b Card) Hand {
	if a.Rank() < b.Rank() || a.Rank() == b.Rank() && a > b {
		a, b = b, a
	}
	return Hand{a, b}
}

// String returns the form "AsKh".
func (h Hand) String() string { return h[0].String() + h[1].String() }

// Index is the hand's place among all hands, as in a poker.Range. The cards must differ.
func (h Hand) Index() int {
	i, j := int(min(h[0], h[1])), int(max(h[0], h[1]))
	return i*(2*DeckSize-i-1)/2 + j - i - 1
}

// AllHands yields the 1,326 hands as players list them: AsAh ... AsKs ... 2d2c.
func AllHands(yield func(Hand) bool) {
	for high := Ranks - 1; high >= 0; high-- {
		for low := high; low >= 0; low-- {
			for s := range Suits * Suits {
				a, b := New(high, s/Suits), New(low, s%Suits)
				if (high > low || a < b) && !yield(Hand{a, b}) {
					return
				}
			}
		}
	}
}

// PlainSuits spells suit symbols as letters, and drops the marks that emoji add.
func PlainSuits(text string) string {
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

// CutRank reads the rank that a text starts with.
func CutRank(text string) (rank int, rest string, ok bool) {
	if rest, ok := strings.CutPrefix(text, "10"); ok {
		return strings.IndexByte(RankLetters, 'T'), rest, true
	}
	return cutLetter(text, RankLetters, "23456789tjqka")
}

func cutLetter(text, letters, otherCase string) (index int, rest string, ok bool) {
	if text != "" {
		if i := max(strings.IndexByte(letters, text[0]), strings.IndexByte(otherCase, text[0])); i >= 0 {
			return i, text[1:], true
		}
	}
	return 0, text, false
}

// Parse reads a text that is one card, with any space around it.
func Parse(text string) (card Card, ok bool) {
	card, rest, ok := Cut(PlainSuits(strings.TrimSpace(text)))
	return card, ok && rest == ""
}

// Cut reads the card that a text starts with.
func Cut(text string) (card Card, rest string, ok bool) {
	rank, rest, hasRank := CutRank(text)
	suit, rest, hasSuit := cutLetter(rest, "shdc", "SHDC")
	return New(rank, suit), rest, hasRank && hasSuit
}
