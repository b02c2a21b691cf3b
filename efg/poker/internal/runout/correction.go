package runout

import (
	"math/bits"
	"slices"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/street"
)

// A draft deals only some rivers under each turn, and corrects for the rest.
//
// Let a hand h hold the share a(h) of the kept rivers' weight. Its reach and its value on a river are
// scaled by s(h) = 1/(1 - a(h)). Two hands then see a river with the total chance
//
//	M = s(h) s(g) (1 - a(h) - a(g)) = 1 - s(h) s(g) a(h) a(g).
//
// A hand that holds every kept river is stranded: M is 0, and s counts as 1. Let A be the mean sign of
// the two hands' showdown over all rivers, and F its sum over the kept ones, weighted as in M. At each
// line that leaves the turn, h wins from g half of the pot times
//
//	(1 - M)(1 + A) + (M A - F).
//
// The first part checks down the hands that see no river. The second replaces the equity on the kept
// rivers with the true one, which makes an all-in exact. A and F change sign with the player, so the two
// players' payoffs sum to the pot. premium.go adds a third part, for the river's bets.

// possibleRivers is the number of cards that can follow a turn and two hands.
const possibleRivers = AllRivers - 2*len(cards.Hand{})

// A correction is what a draft does at the end of one turn.
type correction struct {
	// scaled is each player's lanes whose s is not 1, with s - 1 as their weights.
	scaled [2]laneList
	// terms sum to the payoff above, divided by s(h) s(g).
	terms    []term
	premiums [2]premiums
	// whole is all of a player's lanes with the weight 1, and pooled takes each of them to the first.
	whole  [2]laneList
	pooled [2]street.LaneMap
}

// A term is a payoff between some lanes of each player: an integer for the pair, times a weight for each
// lane. Both players use the one matrix, and nothing in it is rounded.
type term struct {
	// matrix sums over the hands of the second player's lane, against the leader of the first player's.
	matrix street.Matrix
	// own is a player's lanes when they take values, and opposing when they give reach.
	own, opposing [2]laneList
	places        [2]street.LaneMap // of those lanes in the matrix
}

// A termShape says which lanes a term has, and how it weighs them.
type termShape struct {
	lanes   [2][]int
	weight  func(player, lane int) float64
	factors [2]float64 // for each player
}

// A corrector builds the correction of a turn.
type corrector struct {
	*Deck
	*duelists
	turn *Board
	held [2][]float64 // a(h), by lane
	// kept groups the kept rivers by their weight.
	kept []weightedRivers
}

type weightedRivers struct {
	rivers uint64
	weight int
}

func (d *Deck) correct(turn *Board) *correction {
	c := corrector{Deck: d, duelists: d.newDuelists(turn), turn: turn}
	c.groupRivers()
	total := float64(turn.rivers.total())
	var all, touching, stranded [2][]int
	result := new(correction)
	for player, leaders := range turn.ranking().leaders {
		for lane, hand := range leaders {
			share := float64(turn.rivers.heldBy(d.Hands[player][hand])) / total
			c.held[player] = append(c.held[player], share)
			all[player] = append(all[player], lane)
			if share == 1 {
				stranded[player] = append(stranded[player], lane)
			} else if share > 0 {
				touching[player] = append(touching[player], lane)
			}
		}
		excess := func(lane int) float64 { return c.held[player][lane] / (1 - c.held[player][lane]) }
		result.scaled[player] = weighLanes(touching[player], excess)
		result.premiums[player] = c.premiums(player, all[player])
		result.whole[player] = everyLane(len(leaders))
		result.pooled[player] = street.NewLaneMap(make([]int, len(leaders)))
	}
	one := func(_, _ int) float64 { return 1 }
	unit := 1 / (float64(possibleRivers) * total)
	equity := termShape{lanes: all, weight: one, factors: [2]float64{unit, -unit}}
	result.terms = slices.Concat(
		[]term{c.term(equity, c.missedEquity)},
		c.checkDown(touching, func(player, lane int) float64 { return c.held[player][lane] }),
		// Two stranded hands share a card, so these count no pair twice.
		c.checkDown([2][]int{stranded[0], all[1]}, one),
		c.checkDown([2][]int{all[0], stranded[1]}, one),
	)
	return result
}

func (c *corrector) groupRivers() {
	var byWeight [mostWeight]uint64
	for river, weight := range c.turn.rivers {
		byWeight[weight] |= 1 << river
	}
	for weight, rivers := range byWeight {
		if weight > 0 && rivers != 0 {
			c.kept = append(c.kept, weightedRivers{rivers: rivers, weight: weight})
		}
	}
}

// missedEquity is M A - F, as an integer. It is at most 2 × possibleRivers × mostWeight, and a lane has at
// most six hands, so their sum fits a matrix.
func (c *corrector) missedEquity(o outcome) int {
	mass, net := 0, 0
	for _, kept := range c.kept {
		mass += kept.weight * bits.OnesCount64(o.possible&kept.rivers)
		net += kept.weight * (bits.OnesCount64(o.won&kept.rivers) - bits.OnesCount64(o.lost&kept.rivers))
	}
	return mass*o.net() - possibleRivers*net
}

// checkDown returns the terms of 1 + A between some lanes.
func (c *corrector) checkDown(lanes [2][]int, weight func(player, lane int) float64) []term {
	if len(lanes[0]) == 0 || len(lanes[1]) == 0 {
		return nil
	}
	const unit = 1 / float64(possibleRivers)
	return []term{
		c.term(termShape{lanes: lanes, weight: weight, factors: [2]float64{1, 1}}, func(outcome) int { return 1 }),
		c.term(termShape{lanes: lanes, weight: weight, factors: [2]float64{unit, -unit}}, outcome.net),
	}
}

func (c *corrector) term(shape termShape, entry func(outcome) int) term {
	r := c.turn.ranking()
	t := term{matrix: street.NewMatrix(len(shape.lanes[0]), len(shape.lanes[1]))}
	for player, lanes := range shape.lanes {
		// Against the leader of a second player's lane, the sum over a first player's lane is the
		// entry times the size of that lane, over the size of the second's.
		size := func(lane int) float64 { return float64(r.sizes[player][lane]) }
		own := func(lane int) float64 { return shape.factors[player] * shape.weight(player, lane) }
		opposing := func(lane int) float64 { return shape.weight(player, lane) }
		if player == 0 {
			t.own[player] = weighLanes(lanes, own)
			t.opposing[player] = weighLanes(lanes, func(lane int) float64 { return opposing(lane) * size(lane) })
		} else {
			t.own[player] = weighLanes(lanes, func(lane int) float64 { return own(lane) / size(lane) })
			t.opposing[player] = weighLanes(lanes, opposing)
		}
		t.places[player] = everyLane(len(lanes)).LaneMap
	}
	c.fill(&t.matrix, shape.lanes, entry)
	return t
}

func (c *corrector) fill(matrix *street.Matrix, lanes [2][]int, entry func(outcome) int) {
	type opponent struct {
		*duelist
		column int
	}
	r := c.turn.ranking()
	var opponents []opponent
	for hand, lane := range r.laneOf[1] {
		if column, ok := slices.BinarySearch(lanes[1], int(lane)); ok {
			opponents = append(opponents, opponent{duelist: &c.hands[1][hand], column: column})
		}
	}
	for row, lane := range lanes[0] {
		own := &c.hands[0][r.leaders[0][lane]]
		for _, other := range opponents {
			if own.held&other.held == 0 {
				matrix.Add(row, other.column, entry(c.duel(own, other.duelist)))
			}
		}
	}
}

// correctionBytes estimates the memory of the corrections of all turns.
func (d *Deck) correctionBytes() (bytes int64) {
	const perLane = 2*(2+4+8) + 2 // in a term
	for _, turn := range d.root().children {
		if turn.rivers == nil {
			continue
		}
		kept := 0
		for _, weight := range turn.rivers {
			kept += min(int(weight), 1)
		}
		// The share of the hands that hold a kept river.
		touching := 1 - float64((AllRivers-kept)*(AllRivers-kept-1))/(AllRivers*(AllRivers-1))
		whole := street.MatrixBytes(turn.lanes[0], turn.lanes[1])
		lists := perLane * int64(turn.lanes[0]+turn.lanes[1])
		bytes += int64(float64(whole)*(1+2*touching*touching) + float64(lists)*(2.5+3*touching))
	}
	return bytes
}
