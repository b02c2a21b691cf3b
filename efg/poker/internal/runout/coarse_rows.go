package runout

import (
	"slices"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/street"
)

// This file carries stored rows between coarse rivers and real ones, in place.

// A lookup holds a lane of one board for each lane of another.
type lookup [street.MaxLanes]uint16

// coarseLanes returns, in room, the lane of a coarse river that each lane of one of its real rivers is in.
func (c *coarseTurn) coarseLanes(room *lookup, coarse, river *Board, player int) []uint16 {
	var laneOf lookup
	for lane := range coarse.lanes[player] {
		laneOf[coarse.links()[player].Parent(lane)] = uint16(lane)
	}
	lanes := room[:river.lanes[player]]
	for lane := range lanes {
		lanes[lane] = laneOf[c.bucketOf[player][river.links()[player].Parent(lane)]]
	}
	return lanes
}

// eachRiver shares out the coarse rivers among the threads. It lists the real rivers of each, with the one
// that holds its rows last.
func (turns coarseTurns) eachRiver(team *pool.Team, visit func(c *coarseTurn, coarse *Board, rivers []*Board)) {
	var all []*Board
	turnOf := map[*Board]*coarseTurn{}
	for _, c := range turns {
		all = append(all, c.children...)
		turnOf[&c.Board] = c
	}
	team.Run(len(all), func(i, _ int) {
		coarse, c := all[i], turnOf[all[i].parent]
		rivers := c.realRivers(c.faces.of[coarse.lastCard()])
		host := slices.IndexFunc(rivers, func(b *Board) bool { return b.index == coarse.index })
		rivers[host], rivers[len(rivers)-1] = rivers[len(rivers)-1], rivers[host]
		visit(c, coarse, rivers)
	})
}

// refine gives every hand on every river the regrets and the average of its bucket.
func (t *traversal[T, S]) refine(turns coarseTurns) {
	turns.eachRiver(t.team, func(c *coarseTurn, coarse *Board, rivers []*Board) {
		var room lookup
		for _, river := range rivers {
			for player, end := range t.plan.streets[coarse.street].rows {
				lanes := c.coarseLanes(&room, coarse, river, player)
				t.regrets.spreadRows(coarse, river, player, end.regret, lanes)
				t.average.spreadRows(coarse, river, player, end.average, lanes)
			}
		}
	})
}

// spreadRows goes from the last row to the first, so that the river may be the one that holds the coarse rows.
func (store rowStore[S]) spreadRows(coarse, river *Board, player, rows int, lanes []uint16) {
	const room = 2048 // a power of two, so that a masked index needs no check
	var from [room]S
	for row := rows - 1; row >= 0; row-- {
		copy(from[:], store.row(coarse, player, row))
		to := store.row(river, player, row)[:len(lanes)]
		for lane, bucket := range lanes {
			to[lane] = from[bucket%room]
		}
		clear(to[len(to):street.Padded(len(to))])
	}
}

// coarsen gives every bucket the mean of its hands' regrets and averages. It undoes refine exactly.
func (t *traversal[T, S]) coarsen(turns coarseTurns) {
	turns.eachRiver(t.team, func(c *coarseTurn, coarse *Board, rivers []*Board) {
		var rooms [cards.Suits]lookup
		for player, end := range t.plan.streets[coarse.street].rows {
			g := gathering{coarse: coarse, rivers: rivers, player: player}
			for i, river := range rivers {
				g.lanes[i] = c.coarseLanes(&rooms[i], coarse, river, player)
				for _, lane := range g.lanes[i] {
					g.counts[lane]++
				}
			}
			t.regrets.poolRows(&g, end.regret, street.LoadRegret[float64, S], street.StoreRegret[S, float64])
			t.average.poolRows(&g, end.average, func(total S) float64 { return float64(total) }, roundTotal[S])
		}
	})
}

// A gathering is one player's lanes on the real rivers of a coarse one.
type gathering struct {
	coarse *Board
	rivers []*Board
	player int
	lanes  [cards.Suits][]uint16 // for each river, as coarseLanes gives them
	counts lookup                // of the real lanes in each coarse one
}

// poolRows goes from the first row to the last, so that the host's are read before they are overwritten.
func (store rowStore[S]) poolRows(g *gathering, rows int, load func(S) float64, round func(float64) S) {
	var room [street.MaxLanes]float64
	sums := room[:g.coarse.lanes[g.player]]
	for row := range rows {
		clear(sums)
		for i, river := range g.rivers {
			for lane, stored := range store.row(river, g.player, row) {
				sums[g.lanes[i][lane]] += load(stored)
			}
		}
		to := store.row(g.coarse, g.player, row)
		for lane, sum := range sums {
			to[lane] = round(sum / float64(max(g.counts[lane], 1)))
		}
		clear(to[len(to):street.Padded(len(to))])
	}
}

// keepOnlyLanes lets go of all that refine does not need.
func (turns coarseTurns) keepOnlyLanes() {
	for _, c := range turns {
		c.pools, c.ranking = [2]bucketPool{}, nil
		for _, river := range c.children {
			river.ranking = nil
			for player := range river.links() {
				river.links()[player].bothWidths = bothWidths{}
			}
		}
	}
}
