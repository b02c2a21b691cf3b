package street

import (
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A Hand is two cards, each below 52, in a lane.
type Hand struct {
	Cards    [2]uint8
	Strength int32
	Lane     int
}

// handWords is the length of a hand in a Matchup: its two cards and a lane.
const handWords = 3

// A Matchup is one player's lanes and the opponent's hands, both in ascending
// classes of equal strength.
type Matchup struct {
	classes []uint16 // for each class, the number of own lanes and of opposing hands
	// An opposing hand names its lane. An own hand names the lane of the opposing
	// hand that has the same cards.
	own, opposing                []uint16
	opposingCount, opposingLanes int
}

// NewMatchup takes the hand of each of the player's lanes, and all the opposing
// hands, of which several may share a lane. Both lists must ascend in strength.
func NewMatchup(own, opposing []Hand) Matchup { return NewBucketMatchup(own, opposing, nil) }

// bucketWords is the length of an opposing bucket in a Matchup: a hand, and its row of the table of combos.
const bucketWords = handWords + 1

// Copies says how many cards of the deck each card stands for, from 1 to 4.
type Copies [deckSize]uint8

// Combos returns the number of hands that two cards stand for. They may be the same card.
func (c *Copies) Combos(hand [2]uint8) int {
	all, _, _ := combosOf(c.comboRow(hand))
	return all
}

// NewBucketMatchup is NewMatchup for buckets. A bucket is all the hands that its two cards stand for.
// An opposing lane holds the reach of each of those hands, and an own lane gets the value of any one.
func NewBucketMatchup(own, opposing []Hand, copies *Copies) Matchup {
	opposingWords := bucketWords
	if copies == nil {
		opposingWords = handWords
	}
	split := handWords * len(own)
	words := make([]uint16, split+opposingWords*len(opposing))
	m := Matchup{own: words[:0:split], opposing: words[split:split], opposingCount: len(opposing)}
	var twins [deckSize][deckSize]uint16
	for _, h := range opposing {
		row := scaledRow(h.Lane)
		twins[h.Cards[0]][h.Cards[1]], twins[h.Cards[1]][h.Cards[0]] = row, row
		m.opposing = append(m.opposing, uint16(h.Cards[0])*rowScale, uint16(h.Cards[1])*rowScale, row)
		if copies != nil {
			m.opposing = append(m.opposing, uint16(copies.comboRow(h.Cards))*rowScale)
		}
		m.opposingLanes = max(m.opposingLanes, h.Lane+1)
	}
	for _, h := range own {
		m.own = append(m.own, uint16(h.Cards[0])*rowScale, uint16(h.Cards[1])*rowScale, twins[h.Cards[0]][h.Cards[1]])
	}
	m.classes = countClasses(own, opposing)
	return m
}

// The table of combos has a row for each number of copies of a bucket's two cards.
const (
	pairedCopies = 0 // the second card is the same as the first
	comboRows    = cards.Suits * (cards.Suits + 1)
)

func (c *Copies) comboRow(hand [2]uint8) int {
	first, second := int(c[hand[0]]), int(c[hand[1]])
	if min(first, second) < 1 || max(first, second) > cards.Suits {
		panic("street: a card has too few or too many copies")
	}
	if hand[0] == hand[1] {
		second = pairedCopies
	}
	return second*cards.Suits + first - 1
}

// combosOf returns the three counts of a row: all of a bucket's hands, those that hold a given copy of
// its first card, and those that hold a given copy of its second.
func combosOf(row int) (all, withLow, withHigh int) {
	first, second := 1+row%cards.Suits, row/cards.Suits
	if second == pairedCopies {
		return first * (first - 1) / 2, first - 1, first - 1
	}
	return first * second, second, first
}

func fillCombos[T vec.Float](table []T) {
	for row := range comboRows {
		all, withLow, withHigh := combosOf(row)
		copy(table[row*Columns[T]():], []T{T(all), T(withLow), T(withHigh)})
	}
}

func (m *Matchup) hasBuckets() bool { return len(m.opposing) > handWords*m.opposingCount }

// countClasses joins neighbouring classes in which the same side has no hand, as
// no hand can tell them apart. It leaves out the hands that beat every own one.
func countClasses(own, opposing []Hand) []uint16 {
	var room [2 * MaxLanes]uint16
	counts := room[:0]
	tied := func(hands []Hand, strength int32) (n int) {
		for n < len(hands) && hands[n].Strength == strength {
			n++
		}
		return n
	}
	for len(own) > 0 {
		weakest := own[0].Strength
		if len(opposing) > 0 {
			weakest = min(weakest, opposing[0].Strength)
		}
		a, b := tied(own, weakest), tied(opposing, weakest)
		own, opposing = own[a:], opposing[b:]
		last := len(counts) - 2
		isJoined := last >= 0 && (counts[last] == 0 && a == 0 || counts[last+1] == 0 && b == 0)
		if !isJoined {
			counts = append(counts, 0, 0)
			last += 2
		}
		counts[last] += uint16(a)
		counts[last+1] += uint16(b)
	}
	return append([]uint16(nil), counts...)
}

func (m *Matchup) ownLanes() int { return len(m.own) / handWords }
