package street

import "github.com/metanash/metanash/internal/kernel/vec"

// rowOf returns the row of a table that a scaled row number names.
func rowOf[T vec.Float](table []T, scaled uint16) []T {
	return table[int(scaled)*(Columns[T]()/rowScale):][:Columns[T]()]
}

// toTable sets row i of table to lane i of the slots.
func toTable[T vec.Float](table, slots []T, lanes int) {
	for column := range Columns[T]() {
		for lane, v := range slots[column*slotLen:][:lanes] {
			table[lane*Columns[T]()+column] = v
		}
	}
}

// fromTable sets lane i of the slots to row i of table.
func fromTable[T vec.Float](slots, table []T, lanes int) {
	for column := range Columns[T]() {
		to := slots[column*slotLen:][:lanes]
		for lane := range to {
			to[lane] = table[lane*Columns[T]()+column]
		}
	}
}

// gather sets lane i of the slots to the row of table that rows[i] names.
func gather[T vec.Float](slots, table []T, rows []uint16) {
	for lane, row := range rows {
		for column, v := range rowOf(table, row) {
			slots[column*slotLen+lane] = v
		}
	}
}

// scatter adds weights[i] times lane i of the slots to the row that rows[i] names.
func scatter[T vec.Float](table, slots, weights []T, rows []uint16) {
	for lane, row := range rows {
		to := rowOf(table, row)
		for column := range to {
			to[column] += weights[lane] * slots[column*slotLen+lane]
		}
	}
}

// showdownTables splits the scratch memory of a showdown. values begins at lane 0.
func showdownTables[T vec.Float](scratch []T) (reach, paid, values, byCard []T) {
	n := Columns[T]()
	return scratch[reachTable*n:], scratch[paidTable*n:], scratch[(valueTable+1)*n:], scratch[cardTable*n:][:deckSize*n]
}

// showdown keeps a running sum over the opposing hands, in total and for each
// card. The sum starts with the side payments, and takes in the reach class by
// class. An own hand reads the part that shares no card with it twice, before
// its class is added and after, which counts a win twice and a tie once. The
// opposing hand with the same two cards is taken out once too often each time.
// If the pots are followed by a row of skews, the tied part counts that much more.
func showdown[T vec.Float](scratch, pots []T, classes, own, opposing []uint16, _ []uintptr) {
	runSums(scratch, pots, classes, own, opposing, handWords)
}

// showdownOfBuckets is showdown with each opposing entry counted once for each of its hands: in the
// total for all of them, and in the sum of a card for those that hold one copy of it.
func showdownOfBuckets[T vec.Float](scratch, pots []T, classes, own, opposing []uint16, _ []uintptr) {
	runSums(scratch, pots, classes, own, opposing, bucketWords)
}

// addOpposing takes an opposing hand or bucket into the running sums, with a row times some factors.
func addOpposing[T vec.Float](scratch, total []T, entry []uint16, table, factors []T) {
	byCard := scratch[cardTable*Columns[T]():]
	low, high := rowOf(byCard, entry[0]), rowOf(byCard, entry[1])
	all, withLow, withHigh := T(1), T(1), T(1)
	if len(entry) == bucketWords {
		combos := rowOf(scratch[comboTable*Columns[T]():], entry[handWords])
		all, withLow, withHigh = combos[0], combos[1], combos[2]
	}
	for i, v := range rowOf(table, entry[2]) {
		v *= factors[i]
		total[i] += all * v
		low[i], high[i] = low[i]+withLow*v, high[i]+withHigh*v // at once, as the rows of a pair are one
	}
}

func runSums[T vec.Float](scratch, pots []T, classes, own, opposing []uint16, opposingWords int) {
	reach, paid, values, byCard := showdownTables(scratch)
	var totalRoom, ones [rowBytes / 4]T
	total, skews := totalRoom[:Columns[T]()], pots[Columns[T]():]
	clear(byCard)
	vec.Fill(ones[:], 1)
	for h := opposing; len(h) > 0; h = h[opposingWords:] {
		addOpposing(scratch, total, h[:opposingWords], paid, ones[:])
	}
	for ; len(classes) > 0; classes = classes[2:] {
		tied := own[:handWords*int(classes[0])]
		for h, to := tied, values; len(h) > 0; h, to = h[handWords:], to[len(total):] {
			low, high := rowOf(byCard, h[0]), rowOf(byCard, h[1])
			for i := range total {
				to[i] = total[i] - low[i] - high[i]
			}
		}
		for range classes[1] {
			addOpposing(scratch, total, opposing[:opposingWords], reach, pots)
			opposing = opposing[opposingWords:]
		}
		for h := tied; len(h) > 0; h, values = h[handWords:], values[len(total):] {
			low, high, twinPaid, twinReach := rowOf(byCard, h[0]), rowOf(byCard, h[1]), rowOf(paid, h[2]), rowOf(reach, h[2])
			for i, skew := range skews {
				values[i] += skew * (total[i] - low[i] - high[i] + pots[i]*twinReach[i] - values[i])
			}
			for i := range total {
				values[i] += total[i] - low[i] - high[i] + 2*twinPaid[i] + pots[i]*twinReach[i]
			}
		}
		own = own[len(tied):]
	}
}

// showdownByPairs gives what showdown does, and subtracts no blocked hand.
func showdownByPairs[T vec.Float](scratch, pots []T, classes, own, opposing []uint16, _ []uintptr) {
	reach, paid, values, _ := showdownTables(scratch)
	pots, skews := pots[:Columns[T]()], pots[Columns[T]():]
	for weaker := 0; len(classes) > 0; weaker, classes = weaker+int(classes[1]), classes[2:] {
		for range classes[0] {
			clear(values[:len(pots)])
			for j, h := 0, opposing; len(h) > 0; j, h = j+1, h[handWords:] {
				if h[0] == own[0] || h[0] == own[1] || h[1] == own[0] || h[1] == own[1] {
					continue
				}
				var halves T
				if j < weaker {
					halves = 2
				} else if j < weaker+int(classes[1]) {
					halves = 1
				}
				payments := rowOf(paid, h[2])
				for i, v := range rowOf(reach, h[2]) {
					values[i] += 2*payments[i] + halves*pots[i]*v
					if halves == 1 && len(skews) > 0 {
						values[i] += skews[i] * pots[i] * v
					}
				}
			}
			own, values = own[handWords:], values[len(pots):]
		}
	}
}
