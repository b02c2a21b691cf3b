package vec

// twinColumns is the number of terminals that the plain Go kernels handle at once.
const twinColumns = 8

func rowAt[T Float](table []T, scaledRow uint16) *[twinColumns]T {
	return (*[twinColumns]T)(table[int(scaledRow)*(twinColumns/rowUnit):])
}

// gather transposes the given rows of a vector: row i of mass gets the entries
// of lane i, times its weight.
func gather[T Float](mass, src, weights []T, rows []int32, blocks, stride int) {
	gatherLanes(mass, src, weights[:blocks*Lanes], rows, Lanes, stride)
}

func gatherLanes[T Float](mass, src, weights []T, rows []int32, width, stride int) {
	for lane, weight := range weights {
		entries := src[lane/width*stride+lane%width:]
		to := mass[lane*len(rows):][:len(rows)]
		for column, row := range rows {
			to[column] = weight * entries[row]
		}
	}
}

// rankSums goes up the classes of equal strength, keeping the opposing mass so far
// in total and for each card. It gives an own hand the mass that shares no card
// with it, once before its class is added and once after, and leaves in table half
// the total less each card's mass.
func rankSums[T Float](beaten, table, mass []T, classes, own, opposing []uint16) {
	var total [twinColumns]T
	clear(table[:Cards*twinColumns])
	for ; len(classes) > 0; classes = classes[2:] {
		tied := own[:handSize*int(classes[0])]
		own = own[len(tied):]
		for h := tied; len(h) > 0; h = h[handSize:] {
			low, high, to := rowAt(table, h[0]), rowAt(table, h[1]), rowAt(beaten, h[2])
			for i := range to {
				to[i] = total[i] - low[i] - high[i]
			}
		}
		for range classes[1] {
			low, high, m := rowAt(table, opposing[0]), rowAt(table, opposing[1]), rowAt(mass, opposing[2])
			for i := range m {
				total[i] += m[i]
				low[i] += m[i]
				high[i] += m[i]
			}
			opposing = opposing[handSize:]
		}
		for h := tied; len(h) > 0; h = h[handSize:] {
			low, high, to := rowAt(table, h[0]), rowAt(table, h[1]), rowAt(beaten, h[2])
			for i := range to {
				to[i] += total[i] - low[i] - high[i]
			}
		}
	}
	for i := range Cards * twinColumns {
		table[i] = total[i%twinColumns]/2 - table[i]
	}
}

// mix sets dst = a·x + b·y, with a factor for each column.
func mix[T Float](dst, x, y, a, b []T) {
	for i := range dst {
		dst[i] = a[i%twinColumns]*x[i] + b[i%twinColumns]*y[i]
	}
}

// scatter finishes each lane's utilities and transposes them into the given
// rows of a vector, adding to a row where keep is -1 and replacing it where
// keep is 0. It reads beaten only if hasShowdown is set.
func scatter[T Float](dst, beaten, mass, table, showdown, fold []T, hands []uint16,
	rows, keep []int32, hasShowdown bool, blocks, stride int) {
	scatterLanes(dst, beaten, mass, table, showdown, fold, hands[:blocks*Lanes*handSize],
		rows, keep, hasShowdown, Lanes, stride)
}

func scatterLanes[T Float](dst, beaten, mass, table, showdown, fold []T, hands []uint16,
	rows, keep []int32, hasShowdown bool, width, stride int) {
	for lane := range len(hands) / handSize {
		h := hands[lane*handSize:]
		row := func(table []T, field int) []T { return table[int(h[field])/rowUnit*len(rows):][:len(keep)] }
		low, high, won, same := row(table, 0), row(table, 1), row(beaten, 2), row(mass, 3)
		entries := dst[lane/width*stride+lane%width:]
		for column := range keep {
			sum := low[column] + high[column] + fold[column]*same[column]
			if hasShowdown {
				sum += showdown[column] * won[column]
			}
			if keep[column] != 0 {
				sum += entries[rows[column]]
			}
			entries[rows[column]] = sum
		}
	}
}
