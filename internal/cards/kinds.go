package cards

import "math/bits"

// A MadeHand is what a hand has made on a board, as players name it. The weakest comes first.
type MadeHand int

// The made hands. Below three of a kind, a pair counts only if a hole card is part of it.
const (
	NoPair MadeHand = iota
	AceHigh
	WeakPair
	SecondPair // also a pocket pair between the board's two highest ranks
	TopPair
	Overpair
	TwoPair
	Trips // three of a kind without a pocket pair
	PocketSet
	Straight
	Flush
	FullHouse
	Quads
	StraightFlush
)

func (set Set) ranks() uint16 { return uint16(set | set>>16 | set>>32 | set>>48) }

// Count returns the number of cards.
func (set Set) Count() int { return bits.OnesCount64(uint64(set)) }

// Made returns what a hand has made on a board of three to five other cards.
func (set Set) Made(h Hand) MadeHand {
	high, low := uint16(1)<<h[0].Rank(), uint16(1)<<h[1].Rank()
	switch class := set.WithHand(h).Strength() >> (2 * Ranks); {
	case class >= straight:
		return Straight + MadeHand(class-straight)
	case class == threeOfAKind && high == low:
		return PocketSet
	case class == threeOfAKind:
		return Trips
	}
	board := set.ranks()
	paired := (high | low) & board
	if high == low {
		paired = high
	}
	top := highest(board, 1)
	switch {
	case bits.OnesCount16(paired) == 2:
		return TwoPair
	case paired > top:
		return Overpair
	case paired == top:
		return TopPair
	case paired >= highest(board&^top, 1):
		return SecondPair
	case paired != 0:
		return WeakPair
	case max(high, low) == 1<<(Ranks-1):
		return AceHigh
	}
	return NoPair
}

// Draws is a set of the draws that a hand has.
type Draws uint8

// The draws. A hand that has made a flush has none, and one that has made a straight can draw only to a flush.
const (
	FlushDraw         Draws = 1 << iota
	BackdoorFlushDraw       // on the flop only
	OpenEnded               // two ranks or more make a straight, so a double gutshot counts
	Gutshot
)

// Draws returns what a hand draws to on a board. Nothing is drawn to on the river.
func (set Set) Draws(h Hand) (draws Draws) {
	all, suited := set.WithHand(h), 0
	for _, card := range h {
		suited = max(suited, bits.OnesCount16(uint16(all>>(16*card.Suit()))))
	}
	switch {
	case set.Count() == FullBoard || suited > 4:
		return 0
	case suited == 4:
		draws = FlushDraw
	case suited == 3 && set.Count() == FullBoard-2:
		draws = BackdoorFlushDraw
	}
	switch outs := straightOuts(set.ranks(), all.ranks()); {
	case outs > 1:
		draws |= OpenEnded
	case outs == 1:
		draws |= Gutshot
	}
	return draws
}

// straightOuts counts the ranks that would give a hand a better straight than the board then has.
func straightOuts(board, held uint16) (outs int) {
	if straightTops(held) != 0 {
		return 0
	}
	for rank := range Ranks {
		if highest(straightTops(held|1<<rank), 1) > highest(straightTops(board|1<<rank), 1) {
			outs++
		}
	}
	return outs
}
