package runout

import (
	"slices"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/street"
)

// A suit is dead on a turn whose board has at most one card of it, since it can make no flush. Cards that
// differ only in dead suits have the same face, and hands with the same two faces are one bucket. All the
// hands of a bucket are equally strong, on all the rivers of a face.

// A bucketing puts both players' lanes on a turn into buckets.
type bucketing struct {
	faces    faces
	board    cards.Set
	buckets  [2][]bucket
	bucketOf [2][]int16 // for each lane
}

type bucket struct {
	faces  [2]uint8
	leader cards.Hand // one of its hands
}

func (d *Deck) newBucketing(turn *Board) *bucketing {
	b := &bucketing{faces: newFaces(turn.cards), board: cards.SetOf(turn.cards...)}
	for player, leaders := range turn.ranking().leaders {
		var numbers [cards.DeckSize][cards.DeckSize]int16 // counted from 1
		b.bucketOf[player] = make([]int16, len(leaders))
		for lane, hand := range leaders {
			leader := d.Hands[player][hand]
			faces := b.faces.ofHand(leader)
			number := &numbers[faces[0]][faces[1]]
			if *number == 0 {
				b.buckets[player] = append(b.buckets[player], bucket{faces: faces, leader: leader})
				*number = int16(len(b.buckets[player]))
			}
			b.bucketOf[player][lane] = *number - 1
		}
	}
	return b
}

// holds returns how many of the bucket's two cards have a face.
func (b bucket) holds(face uint8) (n int) {
	for _, held := range b.faces {
		if held == face {
			n++
		}
	}
	return n
}

// strength returns that of a bucket on the rivers of a face. It fails if its hands hold all of those.
func (b *bucketing) strength(of bucket, face uint8) (strength int32, ok bool) {
	known := b.board.WithHand(of.leader)
	for suit := range cards.Suits {
		river := cards.New(cards.Card(face).Rank(), suit)
		if b.faces.of[river] == face && !known.Has(river) {
			return known.With(river).Strength(), true
		}
	}
	return 0, false
}

// faces gives each card its face, which is named by the card of its rank in the first dead suit.
type faces struct {
	of     [cards.DeckSize]uint8
	copies street.Copies // the cards of each face that the board leaves
}

func newFaces(board []cards.Card) (f faces) {
	var counts [cards.Suits]int
	for _, c := range board {
		counts[c.Suit()]++
	}
	isDead := func(count int) bool { return count < 2 }
	firstDead := slices.IndexFunc(counts[:], isDead)
	for c := range cards.Card(cards.DeckSize) {
		f.of[c] = uint8(c)
		if isDead(counts[c.Suit()]) {
			f.of[c] = uint8(cards.New(c.Rank(), firstDead))
		}
		if !slices.Contains(board, c) {
			f.copies[f.of[c]]++
		}
	}
	return f
}

func (f *faces) ofHand(h cards.Hand) [2]uint8 {
	return [2]uint8{min(f.of[h[0]], f.of[h[1]]), max(f.of[h[0]], f.of[h[1]])}
}

// areKeptBy reports that a swap of suits changes no card's face.
func (f *faces) areKeptBy(m cards.SuitMap) bool {
	for c := range cards.Card(cards.Suits) {
		if f.of[m.Card(c)] != f.of[c] {
			return false
		}
	}
	return true
}

// ofRivers returns the faces that a river can have.
func (f *faces) ofRivers() (list []uint8) {
	for face, copies := range f.copies {
		if copies > 0 {
			list = append(list, uint8(face))
		}
	}
	return list
}
