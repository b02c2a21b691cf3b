package main

import "github.com/metanash/metanash/internal/kernel/_gen/machine"

// The byte offsets of the tables in a showdown's scratch memory.
const (
	reachTable = iota * (1 + maxLanes) * rowBytes
	paidTable
	valueTable
	cardTable

	comboTable = cardTable + cards*rowBytes
)

// The byte offsets in a hand of a street.Matchup.
const (
	matchupLow = 2 * iota
	matchupHigh
	matchupLane
	matchupHand

	// An opposing bucket has one more word.
	matchupCombos = matchupHand
	matchupBucket = matchupCombos + 2
)

// A wideRow is the registers that hold one row of a table.
type wideRow []vector

func (t target) newRow(part func(offset int) vector) (row wideRow) {
	for offset := 0; offset < rowBytes; offset += t.bytes {
		row = append(row, part(offset))
	}
	return row
}

// A fetcher prefetches one run of a street.Ahead.
type fetcher struct {
	entry address
	next  scalar
}

func newFetcher(ahead scalar, run int) fetcher {
	f := fetcher{at(ahead, 16*run), cpu.NewScalar()}
	cpu.Move(f.entry, f.next)
	return f
}

func (f fetcher) step() {
	cpu.Prefetch(at(f.next, 0), 2)
	cpu.AddInteger(f.next, f.entry.Offset(8))
}

func (f fetcher) save() { cpu.Move(f.next, f.entry) }

// addHand takes an opposing hand, whose row is v, into the running sums.
func (t target) addHand(total, v wideRow, low, high address) {
	// All loads go first: the CPU cannot know that the cards differ.
	var lows, highs wideRow
	for i := range total {
		t.addTo(total[i], v[i])
		lows = append(lows, t.add(v[i], low.Offset(i*t.bytes)))
		highs = append(highs, t.add(v[i], high.Offset(i*t.bytes)))
	}
	t.storeRow(lows, low)
	t.storeRow(highs, high)
}

// addBucket is addHand for a bucket, with the address of its three counts of combos.
func (t target) addBucket(total, v wideRow, low, high, combos address) {
	add := func(sum wideRow, count int) wideRow {
		factor := t.broadcast(combos.Offset(count * t.element))
		for i := range sum {
			t.mulAdd(sum[i], v[i], factor)
		}
		return sum
	}
	add(total, 0)
	lows := add(t.loadRow(low), 1)
	highs := add(t.loadRow(high), 2)
	t.storeRow(lows, low)
	t.storeRow(highs, high)
}

func (t target) loadRow(from address) wideRow {
	return t.newRow(func(offset int) vector { return t.load(from.Offset(offset)) })
}

func (t target) storeRow(row wideRow, to address) {
	for i, v := range row {
		t.store(v, to.Offset(i*t.bytes))
	}
}

// A tieRule says whether a tie is worth half of a win, or has a row of skews after the pots.
type tieRule bool

const evenTies, unevenTies tieRule = false, true

// showdown emits a showdown whose opposing entries have the given bytes: matchupHand or matchupBucket.
func (t target) showdown(name string, opposingBytes int, ties tieRule) {
	t.begin(name, "func(scratch, pots []T, classes, own, opposing []uint16, ahead []uintptr)")
	restore := cpu.FlushDenormals()
	scratch, ahead, potRow := base("scratch"), base("ahead"), base("pots")
	pots := t.loadRow(at(potRow, 0))
	var skews wideRow
	if ties == unevenTies {
		skews = t.loadRow(at(potRow, rowBytes))
	}
	total, two := t.newRow(func(int) vector { return t.zero() }), t.constant(2)
	for offset := 0; offset < cards*rowBytes; offset += t.bytes {
		t.store(total[0], at(scratch, cardTable+offset))
	}
	cardRows := func(hand scalar) (low, high address) {
		low = tableRow(scratch, at(hand, matchupLow)).Offset(cardTable)
		high = tableRow(scratch, at(hand, matchupHigh)).Offset(cardTable)
		return low, high
	}
	add := func(hand scalar, table int, factors wideRow) {
		v := t.loadRow(tableRow(scratch, at(hand, matchupLane)).Offset(table))
		for i, factor := range factors {
			v[i] = t.mul(v[i], factor)
		}
		low, high := cardRows(hand)
		if opposingBytes == matchupBucket {
			t.addBucket(total, v, low, high, tableRow(scratch, at(hand, matchupCombos)).Offset(comboTable))
		} else {
			t.addHand(total, v, low, high)
		}
	}
	// met returns the running sum over the hands that share no card with an own hand.
	met := func(hand scalar) wideRow {
		low, high := cardRows(hand)
		return t.newRow(func(offset int) vector {
			return t.sub(t.sub(total[offset/t.bytes], low.Offset(offset)), high.Offset(offset))
		})
	}

	first, opposing, end := newFetcher(ahead, 0), base("opposing"), cpu.NewScalar()
	cpu.Point(end, indexed(opposing, length("opposing"), 2))
	span(opposing, end, opposingBytes, func() {
		first.step()
		add(opposing, paidTable, nil)
	})
	first.save()

	second, third := newFetcher(ahead, 1), newFetcher(ahead, 2)
	class, own, opposing, values := base("classes"), base("own"), base("opposing"), cpu.NewScalar()
	cpu.Point(values, at(scratch, valueTable+rowBytes))
	classesEnd, last := cpu.Local(8), cpu.NewScalar()
	cpu.Point(last, indexed(class, length("classes"), 2))
	cpu.Move(last, classesEnd)
	top := newLabel("class")
	cpu.Label(top)
	hand, to := cpu.NewScalar(), cpu.NewScalar()
	cpu.Move(own, hand)
	cpu.Move(values, to)
	repeat(loadUint16(at(class, 0)), func() {
		t.storeRow(met(hand), at(to, 0))
		advance(hand, matchupHand)
		advance(to, rowBytes)
	})
	repeat(loadUint16(at(class, 2)), func() {
		second.step()
		add(opposing, reachTable, pots)
		advance(opposing, opposingBytes)
	})
	repeat(loadUint16(at(class, 0)), func() {
		third.step()
		sums := met(own)
		twin := tableRow(scratch, at(own, matchupLane))
		for i, v := range sums {
			if ties == unevenTies {
				t.mulAdd(v, pots[i], twin.Offset(reachTable+i*t.bytes))
				t.mulAdd(v, skews[i], t.sub(v, at(values, i*t.bytes)))
				t.mulAdd(v, two, twin.Offset(paidTable+i*t.bytes))
			} else {
				t.mulAdd(v, two, twin.Offset(paidTable+i*t.bytes))
				t.mulAdd(v, pots[i], twin.Offset(reachTable+i*t.bytes))
			}
			t.store(t.add(v, at(values, i*t.bytes)), at(values, i*t.bytes))
		}
		advance(own, matchupHand)
		advance(values, rowBytes)
	})
	advance(class, 4)
	cpu.JumpIf(class, machine.Below, classesEnd, top)
	second.save()
	third.save()
	restore()
	t.end()
}
