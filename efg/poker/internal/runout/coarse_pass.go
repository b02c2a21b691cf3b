package runout

import (
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// This file plays the rivers of coarse_rivers.go in place of the real ones.

// A coarsePlay is what a traversal needs for that.
type coarsePlay[T vec.Float] struct {
	turns coarseTurns
	// averageReach holds each player's reach under the average, by bucket, at the lines that leave each turn.
	averageReach map[*Board][2]lineTables[T]
}

func newCoarsePlay[T vec.Float](p *Plan, turns coarseTurns) *coarsePlay[T] {
	lines := p.streets[len(p.streets)-1].lines
	c := &coarsePlay[T]{turns: turns, averageReach: map[*Board][2]lineTables[T]{}}
	for turn, coarse := range turns {
		var both [2]lineTables[T]
		for player, buckets := range coarse.lanes {
			both[player] = make(lineTables[T], lineTablesLen[T](len(lines), buckets))
		}
		c.averageReach[turn] = both
	}
	return c
}

// coarseTurnOf returns nil unless the board is a turn whose coarse rivers are being played.
func (t *traversal[T, S]) coarseTurnOf(b *Board) *coarseTurn {
	if t.coarse == nil {
		return nil
	}
	return t.coarse.turns[b]
}

// poolReach turns the opponent's reach, which has left a turn into the spare tables, into an arrival by bucket.
func (w *worker[T, S]) poolReach(c *coarseTurn) {
	scratch, pool, buckets := &w.scratch[c.street], &c.pools[w.opponent], c.lanes[w.opponent]
	average := w.coarse.averageReach[c.turn][w.opponent]
	reach := scratch.leaving.reach[:len(average)]
	clear(reach)
	for first := 0; first < len(w.factors.ones); first += street.Columns[T]() {
		to, from := reach.group(first, buckets), scratch.spare.group(first, pool.lanes.len)
		weights := inWidth[T](&pool.toBuckets.bothWidths)
		w.tables.AddRows(to, pool.toBuckets.LaneMap, from, pool.lanes.LaneMap, weights, w.factors.ones)
	}
	if w.mode != learning {
		copy(average, reach)
		return
	}
	const floor = 0x1p-70 // gives the whole share to the last play where the average never arrives
	shares := scratch.leaving.share[:len(reach)]
	for i, now := range reach {
		added := w.share * now
		average[i] = added + (1-w.share)*average[i]
		shares[i] = (added + floor) / (average[i] + floor)
	}
}

// spreadValues gives each of the player's lanes on a turn the values of its bucket, and returns them.
//
// The pot is won from the opposing buckets, but the player's part of it was paid against the real hands,
// which are blocked a little differently. So that part is paid back, and paid against the buckets. Then the
// game stays zero-sum.
func (w *worker[T, S]) spreadValues(c *coarseTurn) lineTables[T] {
	scratch, factors := &w.scratch[c.street], w.factors
	own, opposing := &c.pools[w.player], &c.pools[w.opponent]
	values := w.valuesOf(c.turn, scratch.leaving.share) // the shares have been used
	clear(values)
	w.addOverCompatible(values, scratch.spare, c.turn, &own.lanes, &opposing.lanes, factors.refunded)
	w.addOverCompatible(scratch.values, scratch.leaving.reach, &c.Board, &own.buckets, &opposing.buckets, factors.charged)
	for first := 0; first < len(factors.ones); first += street.Columns[T]() {
		to, from := values.group(first, own.lanes.len), scratch.values.group(first, own.buckets.len)
		weights := inWidth[T](&own.lanes.bothWidths)
		w.tables.AddRows(to, own.lanes.LaneMap, from, own.toBuckets.LaneMap, weights, factors.ones)
	}
	return values
}

// playCoarsely has the traversal play coarse rivers from now on, or the real ones again if turns is nil.
func (t *traversal[T, S]) playCoarsely(turns coarseTurns) {
	t.coarse, t.dealer = nil, t.plan.deck.root()
	if turns != nil {
		t.coarse = newCoarsePlay[T](t.plan, turns)
	}
	if c := t.coarseTurnOf(t.dealer); c != nil {
		t.dealer = &c.Board
	}
	t.makeParts(t.dealer)
	for _, w := range t.workers {
		scratch := &w.scratch[len(w.scratch)-2]
		vec.Put((*[]T)(&scratch.spare))
		if turns != nil && scratch.values != nil {
			scratch.spare = vec.Zeros[T](len(scratch.values))
		}
	}
}
