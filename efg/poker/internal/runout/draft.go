package runout

import (
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/street"
)

// This file applies the corrections of a draft, which correction.go defines.

// turnStreet is the street of a flop's plan whose boards have corrections.
const turnStreet = 1

// Draft returns the number of rivers that are kept under each turn, or 0 if all are.
func (p *Plan) Draft() int { return p.deck.Draft }

// stakes returns half of the pot that is won at a line of the river, and that times λ.
func (p *Plan) stakes(l line, player int) (plain, leveraged float64) {
	plain = p.nodes[l.from].Payoffs[player].halfPot()
	return plain, plain * p.leverage(l.first)
}

// playKeptRivers is playNext on a turn of a draft.
func (w *worker[T, S]) playKeptRivers(turn *Board) {
	scratch, c := &w.scratch[turnStreet], turn.correction()
	w.rescale(scratch.leaving.reach, turn.lanes[w.opponent], &c.scaled[w.opponent])
	w.playNext(turn)
	if w.mode == seeding {
		return
	}
	if w.mode == learning && w.lastCorrections != nil && w.iterations < reuseUntil {
		w.addLastCorrection(turn)
	} else {
		w.addCorrection(scratch.values, turn)
	}
	w.rescale(scratch.values, turn.lanes[w.player], &c.scaled[w.player])
}

// addCorrection adds to some values what a turn's correction pays against the reach that leaves it.
func (w *worker[T, S]) addCorrection(values lineTables[T], turn *Board) {
	c := turn.correction()
	for i := range c.terms {
		w.addTerm(values, turn, &c.terms[i])
	}
	w.addPremiums(values, turn, &c.premiums)
}

// rescale multiplies the listed lanes of some tables by 1 plus their weights.
func (w *worker[T, S]) rescale(tables lineTables[T], lanes int, list *laneList) {
	for first := 0; first < len(w.factors.ones); first += street.Columns[T]() {
		table := tables.group(first, lanes)
		w.tables.AddRows(table, list.LaneMap, table, list.LaneMap, inWidth[T](&list.bothWidths), w.factors.ones)
	}
}

func (w *worker[T, S]) addTerm(values lineTables[T], turn *Board, t *term) {
	scratch, room, columns := &w.scratch[turnStreet], &w.termScratch, street.Columns[T]()
	own, opposing, stakes := &t.own[w.player], &t.opposing[w.opponent], w.factors.plain
	clear(room.reach[:lineTablesLen[T](len(stakes), opposing.len)])
	clear(room.values[:lineTablesLen[T](len(stakes), own.len)])
	for first := 0; first < len(stakes); first += columns {
		to, from := room.reach.group(first, opposing.len), scratch.leaving.reach.group(first, turn.lanes[w.opponent])
		weights := inWidth[T](&opposing.bothWidths)
		w.tables.AddRows(to, t.places[w.opponent], from, opposing.LaneMap, weights, stakes[first:])
	}
	w.tables.Multiply(room.values, room.reach, len(stakes)/columns, &t.matrix, w.player, room.panel)
	for first := 0; first < len(stakes); first += columns {
		to, from := values.group(first, turn.lanes[w.player]), room.values.group(first, own.len)
		w.tables.AddRows(to, own.LaneMap, from, t.places[w.player], inWidth[T](&own.bothWidths), w.factors.ones)
	}
}

// RiverChance returns the chance with which a draft deals a river after a turn, before any scaling.
func (v View) RiverChance(river cards.Card) float64 {
	return float64(v.board.rivers[v.suits.Card(river)]) / float64(v.board.rivers.total())
}

// RiverScale returns s for a hand on a turn of a draft.
func (v View) RiverScale(h cards.Hand) float64 { return v.board.rivers.scale(v.suits.Hand(h)) }

// AddCorrection adds to dst what the terms pay each of a player's hands, where a turn of a draft closes
// at a node. The reach must already be scaled by s, and dst is still to be.
func (p *Plan) AddCorrection(dst []float64, v View, player int, node int32, reach []float64) {
	if v.board.isEmpty() {
		return
	}
	r, opponent := v.board.ranking(), 1-player
	var laneReach, values [street.MaxLanes]float64
	for hand := range p.deck.Hands[opponent] {
		if lane := p.deck.lane(v, r, opponent, hand); lane != street.Absent {
			laneReach[lane] = reach[hand]
		}
	}
	plain, _ := p.stakes(line{first: p.nodes[node].Next[0], from: node}, player)
	for _, t := range v.board.correction().terms {
		t.addProduct(values[:], player, plain, laneReach[:])
	}
	for hand := range dst {
		if lane := p.deck.lane(v, r, player, hand); lane != street.Absent {
			dst[hand] += values[lane]
		}
	}
}

// Premiums sets dst to λ B for each of a player's hands, times half of the pot as the payee values it, where
// a turn of a draft closes at a node.
func (p *Plan) Premiums(dst []float64, v View, player, payee int, node int32) {
	clear(dst)
	if v.board.isEmpty() {
		return
	}
	_, leveraged := p.stakes(line{first: p.nodes[node].Next[0], from: node}, payee)
	own := &v.board.correction().premiums[player]
	for hand := range dst {
		if lane := p.deck.lane(v, v.board.ranking(), player, hand); lane != street.Absent {
			dst[hand] = leveraged * own.premium.double[lane] / own.unscaled.double[lane]
		}
	}
}

// addProduct is addTerm for one line.
func (t *term) addProduct(values []float64, player int, stake float64, reach []float64) {
	own, opposing := &t.own[player], &t.opposing[1-player]
	for i := range own.len {
		sum := 0.0
		for j := range opposing.len {
			row, column := i, j
			if player == 1 {
				row, column = j, i
			}
			sum += float64(t.matrix.At(row, column)) * opposing.double[j] * reach[opposing.Parent(j)]
		}
		values[own.Parent(i)] += stake * own.double[i] * sum
	}
}
