package runout

import (
	"slices"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/street"
)

// On a river the hands of a bucket are equally strong, and block the opponent almost alike, so they want
// almost the same play. A coarse river stands for all the rivers of one face, and has a lane for each bucket.
// Its showdown takes a bucket's reach to be spread evenly over all the hands that have its faces.

// A coarseTurn is what follows one turn if dead suits are ignored.
type coarseTurn struct {
	// Board has a lane for each bucket, and the coarse rivers as its children. Each of those has the index
	// of one of its real rivers, its host, and keeps its rows at the start of the host's.
	Board
	*bucketing
	turn  *Board
	pools [2]bucketPool
}

// A bucketPool carries one player's lanes between a turn and its buckets.
type bucketPool struct {
	lanes, buckets laneList // all of them, with the weight 1
	// toBuckets has the bucket of each lane. Its weight is the lane's share of the hands with the same faces.
	toBuckets laneList
	itself    []int16 // the bucket of each bucket
}

// coarseTurns holds one for each turn that can come.
type coarseTurns map[*Board]*coarseTurn

// turns returns the boards of four cards that can come.
func (d *Deck) turns() []*Board {
	return slices.DeleteFunc(slices.Clone(d.boards), func(b *Board) bool { return b.bucketing == nil || b.isEmpty() })
}

// leastHandsPerBucket is the least mean for coarse rivers. Ranges with fewer name single suits, which are then
// far from alike.
const leastHandsPerBucket = 1.5

// coarseShare returns the lanes of all coarse rivers, as a share of those of the real ones. It is 1 if the
// deck does not suit coarse rivers.
func (d *Deck) coarseShare() float64 {
	if d.Draft > 0 {
		return 1
	}
	var lanes, hands, buckets int
	for _, turn := range d.turns() {
		b := turn.bucketing()
		if slices.ContainsFunc(turn.group, func(m cards.SuitMap) bool { return !b.faces.areKeptBy(m) }) {
			return 1 // a lane would span two buckets
		}
		for player, sizes := range turn.ranking().sizes {
			lanes += len(b.faces.ofRivers()) * street.Padded(len(b.buckets[player]))
			buckets += len(b.buckets[player])
			for _, size := range sizes {
				hands += int(size)
			}
		}
	}
	if lanes == 0 || float64(hands) < leastHandsPerBucket*float64(buckets) {
		return 1
	}
	realLanes := d.paddedLanes[d.streets()-1]
	return float64(lanes) / float64(realLanes[0]+realLanes[1])
}

// newCoarseTurns returns nil if some coarse river finds no host.
func (d *Deck) newCoarseTurns(team *pool.Team) coarseTurns {
	turns := d.turns()
	list := make([]*coarseTurn, len(turns))
	team.Run(len(turns), func(i, _ int) { list[i] = newCoarseTurn(turns[i]) })
	if slices.Contains(list, nil) {
		return nil
	}
	all := coarseTurns{}
	for _, c := range list {
		all[c.turn] = c
	}
	return all
}

func newCoarseTurn(turn *Board) *coarseTurn {
	c := &coarseTurn{Board: Board{street: turn.street}, bucketing: turn.bucketing(), turn: turn}
	var hands [2][]street.Hand
	for player, buckets := range c.buckets {
		c.lanes[player] = len(buckets)
		c.pools[player] = c.newPool(player)
		for lane, b := range buckets {
			hands[player] = append(hands[player], street.Hand{Cards: b.faces, Lane: lane})
		}
	}
	c.ranking = newBucketRanking(hands, &c.faces.copies)
	for _, face := range c.faces.ofRivers() {
		rivers := c.realRivers(face)
		if len(rivers) == 0 {
			continue
		}
		for player := range hands {
			hands[player] = c.appendBuckets(hands[player][:0], player, face)
		}
		host := slices.IndexFunc(rivers, func(b *Board) bool {
			return len(hands[0]) <= street.Padded(b.lanes[0]) && len(hands[1]) <= street.Padded(b.lanes[1])
		})
		if host < 0 {
			return nil
		}
		c.adopt(c.newRiver(rivers[host], hands))
	}
	return c
}

// realRivers returns the rivers of the deck that have a face.
func (c *coarseTurn) realRivers(face uint8) (rivers []*Board) {
	for _, b := range c.turn.children {
		if !b.isEmpty() && c.faces.of[b.lastCard()] == face {
			rivers = append(rivers, b)
		}
	}
	return rivers
}

func newBucketRanking(hands [2][]street.Hand, copies *street.Copies) func() *ranking {
	r := &ranking{matchups: [2]street.Matchup{
		street.NewBucketMatchup(hands[0], hands[1], copies), street.NewBucketMatchup(hands[1], hands[0], copies),
	}}
	return func() *ranking { return r }
}

func (c *coarseTurn) newPool(player int) bucketPool {
	sizes := c.turn.ranking().sizes[player]
	bucketOf := make([]int, len(sizes))
	for lane, bucket := range c.bucketOf[player] {
		bucketOf[lane] = int(bucket)
	}
	share := func(lane int) float64 {
		return float64(sizes[lane]) / float64(c.faces.copies.Combos(c.buckets[player][bucketOf[lane]].faces))
	}
	p := bucketPool{lanes: everyLane(len(sizes)), buckets: everyLane(c.lanes[player])}
	p.toBuckets = newLaneList(bucketOf, share)
	for bucket := range c.lanes[player] {
		p.itself = append(p.itself, int16(bucket))
	}
	return p
}

// appendBuckets appends the buckets that can see a river of a face, weakest first. Their lanes are
// still those of the turn's buckets.
func (c *coarseTurn) appendBuckets(hands []street.Hand, player int, face uint8) []street.Hand {
	var room [street.MaxLanes]rankedHand
	ranked := room[:0]
	for lane, b := range c.buckets[player] {
		if strength, ok := c.strength(b, face); ok {
			ranked = append(ranked, rankHand(strength, lane))
		}
	}
	slices.Sort(ranked)
	for _, h := range ranked {
		faces := c.buckets[player][h.place()].faces
		hands = append(hands, street.Hand{Cards: faces, Strength: int32(h.strength()), Lane: h.place()})
	}
	return hands
}

// newRiver takes the buckets that appendBuckets lists, and renumbers their lanes.
func (c *coarseTurn) newRiver(host *Board, hands [2][]street.Hand) *Board {
	river := &Board{index: host.index, street: host.street, cards: host.cards, parent: &c.Board}
	face, links := c.faces.of[host.lastCard()], new([2]link)
	for player, list := range hands {
		var room [street.MaxLanes]int
		parents, chances := room[:len(list)], make([]float32, street.Padded(len(list)))
		for lane := range list {
			parents[lane] = list[lane].Lane
			list[lane].Lane = lane
			left := int(c.faces.copies[face]) - c.buckets[player][parents[lane]].holds(face)
			chances[lane] = float32(left) / float32(possibleRivers)
		}
		links[player] = link{LaneMap: street.NewLaneMap(parents), bothWidths: bothWidths{single: chances}}
		river.lanes[player] = len(list)
	}
	copies := c.faces.copies
	copies[face]--
	river.ranking = newBucketRanking(hands, &copies)
	river.links = func() *[2]link { return links }
	return river
}
