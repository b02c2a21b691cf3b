package runout

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/system/damage"
)

// A board is stored as the totals of its decisions: the decisions in the order of
// the tree, then their rows, then the lanes. The numbers are split into their bytes,
// all the lowest first, because like bytes compress far better together.

// storedLen returns the number of totals or of regrets on a board, without padding.
func (p *Plan) storedLen(b *Board, rows func(firstRows) int) int {
	end := &p.streets[b.street].savedRows
	return rows(end[0])*b.lanes[0] + rows(end[1])*b.lanes[1]
}

// eachRow visits a board's rows in their stored order, with the numbers before each.
func (store rowStore[S]) eachRow(p *Plan, b *Board, rows func(firstRows) int, visit func(row []S, before int)) {
	before := 0
	for _, node := range p.streets[b.street].decisions {
		n := &p.nodes[node]
		for a := range rows(n.rowCounts()) {
			visit(store.row(b, n.Actor, rows(p.rows[node])+a), before+a*b.lanes[n.Actor])
		}
		before += rows(n.savedRowCounts()) * b.lanes[n.Actor]
	}
}

func bitsOf[S street.Stored](total S) uint64 {
	switch widthOf[S]() {
	case Single:
		return uint64(math.Float32bits(float32(total)))
	case Double:
		return math.Float64bits(float64(total))
	}
	return uint64(total)
}

func fromBits[S street.Stored](bits uint64) S {
	switch widthOf[S]() {
	case Single:
		return S(math.Float32frombits(uint32(bits)))
	case Double:
		return S(math.Float64frombits(bits))
	}
	return S(bits)
}

func (store rowStore[S]) appendBoard(dst []byte, p *Plan, b *Board) []byte {
	start, n := len(dst), p.storedLen(b, averageRows)
	dst = append(dst, make([]byte, n*int(widthOf[S]()))...)
	store.eachRow(p, b, averageRows, func(row []S, before int) {
		for plane := range int(widthOf[S]()) {
			to, shift := dst[start+plane*n+before:][:len(row)], 8*uint(plane)&63
			for lane, total := range row {
				to[lane] = byte(bitsOf(total) >> shift)
			}
		}
	})
	return dst
}

// setBoard reads what appendBoard wrote, which must have the right length.
func (store rowStore[S]) setBoard(p *Plan, b *Board, data []byte) (err error) {
	for player := range 2 {
		rows, n := &store[b.index][player], p.boardLen(b, player, averageRows)
		*rows = slices.Grow((*rows)[:0], n)[:n]
	}
	n, unit := p.storedLen(b, averageRows), S(street.Unit[S]())
	store.eachRow(p, b, averageRows, func(row []S, before int) {
		low, high := data[before:][:len(row)], data[n+before:][:len(row)]
		for lane := range row {
			bits := uint64(low[lane]) | uint64(high[lane])<<8
			for plane := 2; plane < int(widthOf[S]()); plane++ {
				bits |= uint64(data[plane*n+before+lane]) << (8 * plane)
			}
			if row[lane] = fromBits[S](bits); !(row[lane] >= 0 && row[lane] <= unit) {
				err = damage.Errorf("a probability is not from 0 to 1")
			}
		}
	})
	return err
}

// appendLater appends Strategy.later, if it is known, as float64s: for each player
// and each closing of the first street in the order of the tree, a number for each lane.
func (s *Strategy) appendLater(dst []byte) []byte {
	for player := 0; player < 2 && s.later[0] != nil; player++ {
		for _, line := range s.linesInTreeOrder(1) {
			dst, _ = binary.Append(dst, binary.LittleEndian, s.later[player][line]) // float64s cannot fail
		}
	}
	return dst
}

func (p *Plan) laterLen() int {
	return 8 * len(p.streets[1].lines) * (p.deck.root().lanes[0] + p.deck.root().lanes[1])
}

// setLater reads laterLen bytes that appendLater wrote.
func (s *Strategy) setLater(data []byte) {
	for player, lanes := range s.deck.root().lanes {
		s.later[player] = make([][]float64, len(s.streets[1].lines))
		for _, line := range s.linesInTreeOrder(1) {
			s.later[player][line] = make([]float64, lanes)
			n, _ := binary.Decode(data, binary.LittleEndian, s.later[player][line]) // laterLen leaves enough
			data = data[n:]
		}
	}
}
