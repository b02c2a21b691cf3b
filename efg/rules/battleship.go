package rules

import (
	"math/bits"
	"strconv"
)

// battleship is the game of Farina, Ling, Fang and Sandholm (2019), with one ship each. Both
// place theirs in secret, and then shoot in turn, never twice at one cell. Both see every shot,
// and whether it hit. Sinking the other's ship ends the game, and wins shipValue.
type battleship struct{ width, height, ship, shots int }

const shipValue = 4

// A cells has a bit for each cell of a board, row by row.
type cells uint64

func (b battleship) cellName(cell int) string {
	return string(rune('a'+cell%b.width)) + strconv.Itoa(1+cell/b.width)
}

func (b battleship) placements() (ships []cells, names []string) {
	add := func(first, step int) {
		var ship cells
		for i := range b.ship {
			ship |= 1 << (first + i*step)
		}
		ships = append(ships, ship)
		names = append(names, b.cellName(first)+"-"+b.cellName(first+(b.ship-1)*step))
	}
	for cell := range b.width * b.height {
		if cell%b.width+b.ship <= b.width {
			add(cell, 1)
		}
		if b.ship > 1 && cell/b.width+b.ship <= b.height {
			add(cell, b.width)
		}
	}
	return ships, names
}

func (b battleship) nodes() float64 {
	// afloat[h] counts one player's runs of shots so far that have h hits.
	area, afloat := b.width*b.height, make([]float64, b.ship)
	afloat[0] = 1
	before, play := 1.0, 1.0
	for shot := range min(b.shots, area) {
		after := 0.0
		for h := b.ship - 1; h >= 0; h-- {
			afloat[h] *= float64(max(area-b.ship-(shot-h), 0))
			if h > 0 {
				afloat[h] += afloat[h-1] * float64(b.ship-h+1)
			}
			after += afloat[h]
		}
		play += (before + after) * before * float64(area-shot)
		before = after
	}
	ships, _ := b.placements()
	n := float64(len(ships))
	return 1 + n + n*n*play
}

func (b battleship) root() Node {
	ships, names := b.placements()
	cellNames := make([]string, b.width*b.height)
	for cell := range cellNames {
		cellNames[cell] = b.cellName(cell)
	}
	return Move(0, "place", names, func(first int) Node {
		return Move(1, "place", names, func(second int) Node {
			e := &engagement{
				shots: b.shots, cellNames: cellNames, ships: [2]cells{ships[first], ships[second]},
				shipNames: [2]string{names[first] + ":", names[second] + ":"},
			}
			return e.shoot(0, [2]cells{}, "")
		})
	})
}

// An engagement is the play that follows the placing.
type engagement struct {
	shots     int
	cellNames []string
	ships     [2]cells
	shipNames [2]string
}

func (e *engagement) shoot(player int, fired [2]cells, history string) Node {
	targets := make([]string, 0, len(e.cellNames))
	for cell, name := range e.cellNames {
		if fired[player]>>cell&1 == 0 {
			targets = append(targets, name)
		}
	}
	return Move(player, e.shipNames[player]+history, targets, func(action int) Node {
		unfired := ^fired[player]
		for range action {
			unfired &= unfired - 1
		}
		shot, ship, next := unfired&-unfired, e.ships[1-player], fired
		next[player] |= shot
		switch {
		case ship&^next[player] == 0:
			return wins(player, shipValue)
		case bits.OnesCount64(uint64(next[1-player])) == e.shots:
			return Leaf(0)
		case ship&shot != 0:
			return e.shoot(1-player, next, history+" x"+targets[action])
		}
		return e.shoot(1-player, next, history+" "+targets[action])
	})
}
