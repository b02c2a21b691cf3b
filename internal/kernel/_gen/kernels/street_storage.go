package main

import (
	"strconv"
	"strings"
)

// The layout of package street's slots, in elements.
const (
	maxLanes   = 1184
	slotLen    = 3*maxLanes + blockLanes
	reachPlane = 0
	sharePlane = maxLanes
	valuePlane = 2 * maxLanes
)

// streetKernels emits the kernels of package street for one target.
func (t target) streetKernels() {
	for _, trembles := range []bool{false, true} {
		for stored := 2; stored <= t.element; stored *= 2 {
			s := storage{target: t, stored: stored, trembles: trembles}
			s.dispatch(s.passes()+".width", strconv.Itoa(t.lanes()))
			if t.single() || stored == t.element {
				s.play()
				s.learn()
			}
			s.playAverage()
			s.follow()
			s.respond()
		}
	}
	t.toTable()
	t.fromTable()
	t.gatherLanes()
	t.scatterLanes()
	t.showdown("showdown", matchupHand, evenTies)
	t.showdown("showdownOfBuckets", matchupBucket, evenTies)
	t.showdown("unevenShowdown", matchupHand, unevenTies)
	t.showdown("unevenShowdownOfBuckets", matchupBucket, unevenTies)
	t.expand()
	t.multiply("multiply", maxLanes, 1)
	t.multiply("multiplyTransposed", 1, maxLanes)
	t.addRows()
}

// A storage is a target with the bytes of a stored regret or total.
type storage struct {
	target
	stored int
	// trembles selects the passes in which every action has a least probability.
	trembles bool
}

func (s storage) half() bool { return s.stored == 2 }

// storedNames names the type of a stored number by its bytes.
var storedNames = map[int]string{2: "Half", 4: "Single", 8: "Double"}

// passes names the field of a street.kernelSet that holds the passes for this storage.
func (s storage) passes() string {
	if s.trembles {
		return "trembling." + s.precision() + storedNames[s.stored]
	}
	return "steady." + s.precision() + storedNames[s.stored]
}

// beginPass opens a kernel over a program.
func (s storage) beginPass(name string) {
	const signature = "func(slots []T, regrets, average []S, code []int32, factors, rule []T, lanes, stride int)"
	field := s.passes() + "." + name
	element := map[int]string{2: "uint16", 4: "float32", 8: "float64"}[s.stored]
	if s.trembles {
		name += "Trembling"
	}
	s.beginIn(field, name+storedNames[s.stored], strings.ReplaceAll(signature, "S", element))
}

func (s storage) loadRegret(from address) vector {
	if s.half() {
		return cpu.LoadHalves(from)
	}
	return s.load(from)
}

func (s storage) storeRegret(v vector, to address) {
	if s.half() {
		cpu.StoreHalves(v, to)
	} else {
		s.store(v, to)
	}
}

func (s storage) loadTotal(from address) vector {
	switch {
	case s.stored == s.element:
		return s.load(from)
	case s.half():
		return cpu.LoadUint16s(from)
	}
	return cpu.LoadSingles(from)
}

// storeTotal keeps a total within the unit, which rounding could lift it past.
func (s storage) storeTotal(v, unit vector, to address) {
	v = s.min(v, unit)
	if s.half() {
		cpu.StoreUint16s(v, to)
	} else {
		s.store(v, to)
	}
}
