package runout

import (
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/street"
)

// A Bridge says which cards and hands of a source's deck stand for those of another deck.
type Bridge struct {
	// Cards is a permutation that takes the new deck's board to the source's.
	Cards [cards.DeckSize]cards.Card
	// Hands gives each new hand the source's hand that it takes after.
	Hands [2][]Counterpart
	// IsForeign reports that no swap of suits makes the two boards equal.
	IsForeign bool
}

// isForeign reports that the source's rivers may be other boards than the new deck's.
func (s Source) isForeign() bool {
	return s.Bridge != nil && (s.Bridge.IsForeign || s.Strategy.Draft() > 0)
}

// A Counterpart is one of a source's hands.
type Counterpart struct {
	Hand int
	// IsStandIn reports that the hand has other cards, and is only as strong on the first board. On a river
	// the hand that is as strong there takes its place, as it does for every hand if the board IsForeign.
	IsStandIn bool
}

// A crossing takes the rows of a source's board to the lanes of a new deck's board.
type crossing struct {
	board *Board     // the source's
	lanes [2][]int16 // the source's lane for each new one; unused without a Bridge
	room  [street.MaxLanes]float64
}

func (c *crossing) open(p *Plan, b *Board, s Source) {
	c.board = b
	if s.Bridge == nil {
		return
	}
	from := s.Strategy.deck
	view, isOtherBoard := from.Start(), s.Bridge.IsForeign
	for _, card := range p.dealt(b) {
		isOtherBoard = isOtherBoard || !view.Deals(s.Bridge.Cards[card])
		view = view.Deal(s.Bridge.Cards[card])
	}
	c.board = view.board
	for player, leaders := range b.ranking().leaders {
		own, other := p.deck.laneWeights(b, player), from.laneWeights(c.board, player)
		lanes := AppendByStrength(c.lanes[player][:0], own, other, sumInOrder(other)/sumInOrder(own))
		for lane, hand := range leaders {
			like := s.Bridge.Hands[player][hand]
			goesByStrength := (like.IsStandIn || isOtherBoard) && p.isRiver(b.street)
			found := from.lane(view, c.board.ranking(), player, like.Hand)
			if found != street.Absent && !goesByStrength {
				lanes[lane] = int16(found)
			}
		}
		c.lanes[player] = lanes
	}
}

func (d *Deck) laneWeights(b *Board, player int) []float64 {
	r := b.ranking()
	weights := make([]float64, b.lanes[player])
	for lane, hand := range r.leaders[player] {
		weights[lane] = d.Weights[player][hand] * float64(r.sizes[player][lane])
	}
	return weights
}

// sumInOrder rounds alike on every processor, which floats.Sum does not.
func sumInOrder(weights []float64) (sum float64) {
	for _, w := range weights {
		sum += w
	}
	return sum
}

// AppendByStrength appends, for each of the own weights, the place of the other weight that has
// the same share of its list before it. scale is the sum of other over the sum of own.
func AppendByStrength(places []int16, own, other []float64, scale float64) []int16 {
	passed, reached, place := 0.0, 0.0, 0
	for _, weight := range own {
		for ; place+1 < len(other) && reached+other[place] < scale*(passed+weight/2); place++ {
			reached += other[place]
		}
		places = append(places, int16(place))
		passed += weight
	}
	return places
}

// add adds a row of the source to dst, which must be zero if read overwrites what it is given.
func (c *crossing) add(dst []float64, s Source, player int, read func(row []float64)) {
	if s.Bridge == nil {
		read(dst)
		return
	}
	row := c.room[:max(c.board.lanes[player], 1)]
	clear(row)
	read(row[:c.board.lanes[player]])
	for lane, from := range c.lanes[player] {
		dst[lane] += row[from]
	}
}
