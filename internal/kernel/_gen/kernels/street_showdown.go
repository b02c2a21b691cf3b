package main

import "github.com/metanash/metanash/internal/kernel/_gen/machine"

// The byte offsets of the tables in a showdown's scratch memory.
const (
	reachTable = iota * (1 + maxLanes) * rowBytes
	paidTable
	valueTable
	cardTable
)

// The byte offsets in a hand of a street.Matchup.
const (
	matchupLow = 2 * iota
	matchupHigh
	matchupLane
	matchupHand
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

func (t target) showdown() {
	t.begin("showdown", "func(scratch, pots []T, classes, own, opposing []uint16, ahead []uintptr)")
	restore := cpu.FlushDenormals()
	scratch, ahead, potRow := base("scratch"), base("ahead"), base("pots")
	pots := t.newRow(func(offset int) vector { return t.load(at(potRow, offset)) })
	total, two := t.newRow(func(int) vector { return t.zero() }), t.constant(2)
	for offset := 0; offset < cards*rowBytes; offset += t.bytes {
		t.store(total[0], at(scratch, cardTable+offset))
	}
	cardRows := func(hand scalar) (low, high address) {
		low = tableRow(scratch, at(hand, matchupLow)).Offset(cardTable)
		high = tableRow(scratch, at(hand, matchupHigh)).Offset(cardTable)
		return low, high
	}
	// add takes an opposing hand into the running sums.
	add := func(hand scalar, table int, factors wideRow) {
		from := tableRow(scratch, at(hand, matchupLane)).Offset(table)
		low, high := cardRows(hand)
		// All loads go first: the CPU cannot know that the cards differ.
		var sums []vector
		for i := range total {
			v := t.load(from.Offset(i * t.bytes))
			if factors != nil {
				v = t.mul(v, factors[i])
			}
			t.addTo(total[i], v)
			sums = append(sums, t.add(v, low.Offset(i*t.bytes)), t.add(v, high.Offset(i*t.bytes)))
		}
		for i := range total {
			t.store(sums[2*i], low.Offset(i*t.bytes))
		}
		for i := range total {
			t.store(sums[2*i+1], high.Offset(i*t.bytes))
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
	span(opposing, end, matchupHand, func() {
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
		for i, v := range met(hand) {
			t.store(v, at(to, i*t.bytes))
		}
		advance(hand, matchupHand)
		advance(to, rowBytes)
	})
	repeat(loadUint16(at(class, 2)), func() {
		second.step()
		add(opposing, reachTable, pots)
		advance(opposing, matchupHand)
	})
	repeat(loadUint16(at(class, 0)), func() {
		third.step()
		sums := met(own)
		twin := tableRow(scratch, at(own, matchupLane))
		for i, v := range sums {
			t.mulAdd(v, two, twin.Offset(paidTable+i*t.bytes))
			t.mulAdd(v, pots[i], twin.Offset(reachTable+i*t.bytes))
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
