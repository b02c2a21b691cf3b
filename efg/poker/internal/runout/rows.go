package runout

import (
	"unsafe"

	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A Width is the bytes of a stored regret or total.
type Width int

// The widths, in the order in which a solve goes through them.
const (
	Half   Width = 2
	Single Width = 4
	Double Width = 8
)

func widthOf[S street.Stored]() Width { return Width(unsafe.Sizeof(S(0))) }

// A rowStore holds each player's regrets, or each player's totals, on each board of
// a deck. The boards of a solve lie one after another in one buffer for each player.
type rowStore[S street.Stored] [][2][]S

func regretRows(r firstRows) int  { return r.regret }
func averageRows(r firstRows) int { return r.average }

// boardLen returns the entries that a player has on a board.
func (p *Plan) boardLen(b *Board, player int, rows func(firstRows) int) int {
	return rows(p.streets[b.street].rows[player]) * street.Padded(b.lanes[player])
}

// newRowStore returns a store of zeros.
func newRowStore[S street.Stored](p *Plan, rows func(firstRows) int) rowStore[S] {
	store := make(rowStore[S], len(p.deck.boards))
	for player := range 2 {
		store.allocate(p, player, rows)
	}
	return store
}

func (store rowStore[S]) allocate(p *Plan, player int, rows func(firstRows) int) {
	total := 0
	for _, b := range p.deck.boards {
		total += p.boardLen(b, player, rows)
	}
	buffer := vec.Zeros[S](total)
	for i, b := range p.deck.boards {
		n := p.boardLen(b, player, rows)
		store[i][player], buffer = buffer[:n], buffer[n:]
	}
}

// release gives back a player's buffer, which begins at the first board.
func (store rowStore[S]) release(player int) {
	vec.Put(&store[0][player])
	for i := range store {
		store[i][player] = nil
	}
}

// widened moves a store to a wider type, a player at a time to spare memory.
func widened[W, S street.Stored](p *Plan, store rowStore[S], rows func(firstRows) int, convert func(S) W) rowStore[W] {
	wide := make(rowStore[W], len(store))
	for player := range 2 {
		vec.Trim()
		wide.allocate(p, player, rows)
		for i := range store {
			for j, stored := range store[i][player] {
				wide[i][player][j] = convert(stored)
			}
		}
		store.release(player)
	}
	return wide
}

// row returns one of a player's rows on a board, without its padding.
func (store rowStore[S]) row(b *Board, player, row int) []S {
	return store[b.index][player][row*street.Padded(b.lanes[player]):][:b.lanes[player]]
}

// rowsOf returns all of a player's rows in a batch.
func (store rowStore[S]) rowsOf(b *Board, player int, of *batch, rows func(firstRows) int) []S {
	stride := street.Padded(b.lanes[player])
	return store[b.index][player][rows(of.from[player])*stride : rows(of.to[player])*stride]
}
