package runout

import (
	"slices"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A ranking puts both players' hands into lanes on one board, weakest first.
// Before the river all hands count as equal. Stored strategies rely on this order.
type ranking struct {
	laneOf   [2][]int16 // for each hand of the spot, or street.Absent
	leaders  [2][]int16 // for each lane, its first hand
	sizes    [2][]uint8 // for each lane, its number of hands
	matchups [2]street.Matchup
}

// rankingScratch is kept between boards. As garbage it would swell the heap by more
// than all the rankings take.
type rankingScratch struct {
	keys         [street.MaxLanes]int64
	leaders, all [2][street.MaxLanes]street.Hand
}

func (d *Deck) rank(b *Board) *ranking {
	r, room := new(ranking), d.scratch.Get()
	defer d.scratch.Put(room)
	var leaders, all [2][]street.Hand
	for p := range d.Hands {
		r.laneOf[p] = slices.Repeat([]int16{street.Absent}, len(d.Hands[p]))
		r.leaders[p] = make([]int16, 0, b.lanes[p])
		r.sizes[p] = make([]uint8, b.lanes[p])
		leaders[p], all[p] = room.leaders[p][:0], room.all[p][:0]
		for _, key := range d.sortKeys(room.keys[:0], b, p) {
			i := int(int16(key))
			hand := d.Hands[p][i]
			h := street.Hand{Strength: int32(key >> 18), Lane: int(r.laneOf[p][i])}
			h.Cards = [2]uint8{uint8(hand[0]), uint8(hand[1])}
			if h.Lane == street.Absent {
				h.Lane = len(leaders[p])
				leaders[p] = append(leaders[p], h)
				r.leaders[p] = append(r.leaders[p], int16(i))
				for _, m := range b.group {
					r.laneOf[p][d.image(p, hand, m)] = int16(h.Lane)
				}
			}
			all[p] = append(all[p], h)
			r.sizes[p][h.Lane]++
		}
	}
	r.matchups = [2]street.Matchup{street.NewMatchup(leaders[0], all[1]), street.NewMatchup(leaders[1], all[0])}
	return r
}

// sortKeys returns a key for each hand that the board leaves, in order, with the hand's
// strength from bit 18 up, and its place in the low 16 bits. Equal hands go by the difference of their suits,
// which keeps hands that share a card apart: a showdown would have to wait for
// one's sum before it could add the other.
func (d *Deck) sortKeys(keys []int64, b *Board, player int) []int64 {
	set := cards.SetOf(b.cards...)
	for i, h := range d.Hands[player] {
		if set.Blocks(h) {
			continue
		}
		key := int64((h[0]-h[1])%cards.Suits)<<16 | int64(i)
		if len(b.cards) == cards.FullBoard {
			key |= int64(set.WithHand(h).Strength()) << 18
		}
		keys = append(keys, key)
	}
	slices.Sort(keys)
	return keys
}

// A link carries one player's lanes between a board and its parent.
type link struct {
	street.LaneMap
	// The weight of each lane's value in that of its parent lane: the board's chance,
	// times the lane's share of the parent's hands. The weights are nil if all shares are 1.
	bothWidths
}

func newLink(b *Board, player int) link {
	own, parent := b.ranking(), b.parent.ranking()
	var room [street.MaxLanes]int
	parents := room[:b.lanes[player]]
	for lane, hand := range own.leaders[player] {
		parents[lane] = int(parent.laneOf[player][hand])
	}
	l := link{LaneMap: street.NewLaneMap(parents)}
	if len(b.group) < len(b.parent.group) {
		l.bothWidths = newBothWidths(street.Padded(len(parents)))
		for lane, size := range own.sizes[player] {
			l.double[lane] = b.chance * float64(size) / float64(parent.sizes[player][parents[lane]])
		}
		vec.Convert(l.single, l.double)
	}
	return l
}

// weightsOf returns the weights of a board's link, in room if it keeps none.
func weightsOf[T vec.Float](b *Board, player int, room []T) []T {
	l := &b.links()[player]
	if l.single == nil {
		room = room[:street.Padded(b.lanes[player])]
		vec.Fill(room, T(b.chance))
		return room
	}
	return inWidth[T](&l.bothWidths)
}

// tableBytes estimates the memory of all the rankings, links and corrections.
func (d *Deck) tableBytes() (bytes int64) {
	const (
		perBoard = 700
		// A hand has a lane and a place in a matchup. A lane has a leader, a size,
		// a place in a matchup, and perhaps a class.
		perHand, perLane = 2 + 6, 2 + 1 + 6 + 2
	)
	ranked := map[cards.Set]bool{}
	for _, b := range d.boards {
		lanes, set := b.lanes[0]+b.lanes[1], cards.SetOf(b.cards...)
		bytes += int64(perBoard + 2*lanes)
		if !ranked[set] {
			bytes += int64(perHand*(len(d.Hands[0])+len(d.Hands[1])) + perLane*lanes)
		}
		ranked[set] = true
		if b.bucketing != nil { // its equity, with about three lanes to a bucket
			bytes += int64(10*lanes + b.lanes[0]*b.lanes[1]*2/9)
		}
		if b.parent != nil && len(b.group) < len(b.parent.group) {
			bytes += int64((4 + 8) * lanes)
		}
	}
	return bytes + d.correctionBytes()
}
