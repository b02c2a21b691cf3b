package runout

import (
	"slices"

	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A line of the river in which nobody can bet is checked down. On a flop, all such lines are settled at the
// end of each turn, by the equity of each pair of buckets over all the rivers. No river is visited for them.

// splitCheckDowns takes out of a flop's lines of the river those that are cheaper to settle on the turn.
func (p *Plan) splitCheckDowns(lines []line) (played, settled []line) {
	for _, l := range lines {
		if _, ok := p.checkDown(l.first); ok {
			settled = append(settled, l)
		} else {
			played = append(played, l)
		}
	}
	if len(p.streets) != turnStreet+2 || p.Draft() > 0 || !p.deck.isEquityCheaper(len(played), len(settled), p.stakeRows(turnStreet+1)) {
		return lines, nil
	}
	return played, settled
}

// isEquityCheaper compares the two ways of playing lines that are checked down, which come after some others.
// The equity has a table for wins, and may have another for ties.
func (d *Deck) isEquityCheaper(others, lines, tables int) bool {
	// These are cycles: for a line and a lane of a river, and for a pair of a turn's lanes and a group of lines.
	const perLane, perPair, perPairAndGroup = 2.4, 1.4, 1.2
	pairs := 0
	for _, turn := range d.root().children {
		pairs += turn.lanes[0] * turn.lanes[1]
	}
	groups := roundUp(others+lines, batchLines)/batchLines - others/batchLines
	riverLanes := d.paddedLanes[turnStreet+1][0] + d.paddedLanes[turnStreet+1][1]
	return float64(tables*pairs)*(perPair+perPairAndGroup*float64(groups)) < perLane*float64(lines)*float64(riverLanes)
}

// An equity is how the buckets of a turn fare against each other.
type equity struct {
	// halves has for each player a row for each own bucket, and a column for each opposing one. It counts
	// the rivers that the player wins twice, and those that are tied once.
	halves [2][]uint8
	// order lists each player's lanes by bucket, and places numbers the entries of that list.
	order, places [2]street.LaneMap
}

func newEquity(b *bucketing) *equity {
	rows, columns := len(b.buckets[0]), len(b.buckets[1])
	e := &equity{halves: [2][]uint8{make([]uint8, rows*columns), make([]uint8, rows*columns)}}
	b.compareOnRivers(func(i int, strength, left int32, opposing, held []int32) {
		row, held := e.halves[0][i*columns:][:columns], held[:len(opposing)]
		for j, other := range opposing {
			sign := (other-strength)>>31&1 + (strength-other)>>31
			row[j] += uint8((left - held[j]) * (1 + sign)) // nonsense only for buckets that cannot meet
		}
	})
	for i := range rows {
		for j, halves := range e.halves[0][i*columns:][:columns] {
			e.halves[1][j*rows+i] = uint8(2*possibleRivers) - halves
		}
	}
	for player, bucketOf := range b.bucketOf {
		lanes := firstLanes(len(bucketOf))
		e.places[player] = street.NewLaneMap(lanes)
		slices.SortStableFunc(lanes, func(x, y int) int { return int(bucketOf[x] - bucketOf[y]) })
		e.order[player] = street.NewLaneMap(lanes)
	}
	return e
}

// newTies is like an equity's halves, but counts only the rivers that are tied.
func newTies(b *bucketing) (ties [2][]uint8) {
	rows, columns := len(b.buckets[0]), len(b.buckets[1])
	ties = [2][]uint8{make([]uint8, rows*columns), make([]uint8, rows*columns)}
	b.compareOnRivers(func(i int, strength, left int32, opposing, held []int32) {
		row := ties[0][i*columns:][:columns]
		for j, other := range opposing {
			if other == strength {
				row[j] += uint8(left - held[j])
			}
		}
	})
	for i := range rows {
		for j, count := range ties[0][i*columns:][:columns] {
			ties[1][j*rows+i] = count
		}
	}
	return ties
}

// compareOnRivers visits each bucket of the first player on each kind of river. It gives the bucket's strength
// and the copies of the river that it leaves, and for each opposing bucket its strength and the copies that it holds.
func (b *bucketing) compareOnRivers(visit func(bucket int, strength, left int32, opposing, held []int32)) {
	opposing, held := make([]int32, len(b.buckets[1])), make([]int32, len(b.buckets[1]))
	for _, face := range b.faces.ofRivers() {
		for j, other := range b.buckets[1] {
			opposing[j], _ = b.strength(other, face) // if it fails, no river is left to count
			held[j] = int32(other.holds(face))
		}
		for i, own := range b.buckets[0] {
			strength, _ := b.strength(own, face)
			visit(i, strength, int32(b.faces.copies[face])-int32(own.holds(face)), opposing, held)
		}
	}
}

// settleCheckDowns sets the values of the lines that are settled on a turn. The lanes are the dealer's: those
// of the turn itself, or its buckets.
func (w *worker[T, S]) settleCheckDowns(turn, dealer *Board) {
	river, columns := &w.plan.streets[turnStreet+1], street.Columns[T]()
	if river.settled == 0 || w.mode == seeding {
		return
	}
	scratch, room, b, e := &w.scratch[turnStreet], &w.termScratch, turn.bucketing(), turn.equity()
	contest := street.Contest{
		Matchup: &dealer.ranking().matchups[w.player], Order: e.order[w.player],
		OwnBuckets: b.bucketOf[w.player], OpposingBuckets: b.bucketOf[w.opponent],
		Columns: len(b.buckets[w.opponent]),
	}
	places := e.places[w.player]
	if c := w.coarseTurnOf(turn); c != nil {
		places = c.pools[w.player].buckets.LaneMap
		contest.Order = places
		contest.OwnBuckets, contest.OpposingBuckets = c.pools[w.player].itself, c.pools[w.opponent].itself
	}

	lanes, first := dealer.lanes[w.player], (len(river.lines)-river.settled)/columns*columns
	groups := (len(w.factors.ones) - first) / columns
	sums := room.values[:lineTablesLen[T](groups*columns, lanes)]
	reach := scratch.leaving.reach[lineTablesLen[T](first, dealer.lanes[w.opponent]):]
	ones := w.weights[:street.Padded(lanes)]
	vec.Fill(ones, 1)
	// The rivers have left rubbish in the first group, past the lines that they play.
	mixed := scratch.values.group(first, lanes)
	w.tables.AddRows(mixed, places, mixed, places, ones, w.factors.erased[first:])
	settle := func(payoffs []uint8, stakes []T) {
		clear(sums)
		contest.Payoffs = payoffs
		w.tables.Contest(sums, reach, groups, &contest, room.contest)
		for line := first; line < len(stakes); line += columns {
			to, from := scratch.values.group(line, lanes), sums.group(line-first, lanes)
			w.tables.AddRows(to, contest.Order, from, places, ones, stakes[line:])
		}
	}
	settle(e.halves[w.player], w.factors.settled)
	if w.plan.hasUnevenTies {
		settle(turn.ties()[w.player], w.factors.tied)
	}
}
