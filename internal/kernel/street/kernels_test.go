package street

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/metanash/metanash/internal/kernel/isa"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A trial draws the inputs of a kernel, and gathers its outputs.
type trial struct {
	*rand.Rand
	guardsHold []func() bool
	outputs    []float64
	slack      []float64 // for each output, the rounding of its storage
}

const (
	guard     = 12345
	guardSize = 40
)

// guarded returns n values, at any alignment, between guards.
func guarded[E Stored](tr *trial, n int, value func() E) []E {
	arena := slices.Repeat([]E{guard}, guardSize+tr.IntN(vec.Lanes)+n+guardSize)
	end := len(arena) - guardSize
	for i := end - n; i < end; i++ {
		arena[i] = value()
	}
	tr.guardsHold = append(tr.guardsHold, func() bool {
		return !slices.ContainsFunc(slices.Concat(arena[:end-n], arena[end:]), func(v E) bool { return v != guard })
	})
	return arena[end-n : end : end]
}

func randomSlots[T vec.Float](tr *trial, slots, lanes int) Slots[T] {
	s := Slots[T](guarded(tr, slots*slotLen, func() T { return guard }))
	for slot := range slots {
		for _, plane := range [...]Plane{Reach, Share, Value} {
			for lane := range Padded(lanes) {
				s.Lanes(slot, plane, MaxLanes)[lane] = T(tr.Float64())
			}
		}
	}
	return s
}

func keep[T vec.Float](tr *trial, slack float64, values ...T) {
	for _, v := range values {
		tr.outputs, tr.slack = append(tr.outputs, float64(v)), append(tr.slack, slack)
	}
}

// keepSlots keeps the lanes in use, and the first past their padding, which no kernel may touch.
func keepSlots[T vec.Float](tr *trial, s Slots[T], lanes int) {
	for slot := range len(s) / slotLen {
		for _, plane := range [...]Plane{Reach, Share, Value} {
			row := s.Lanes(slot, plane, Padded(lanes)+1)
			keep(tr, 0, append(row[:lanes:lanes], row[Padded(lanes)])...)
		}
	}
}

// passTrial runs one kernel over a random program, which has decisions of every kind.
func passTrial[T vec.Float, S Stored](kernel string) func(*trial) {
	return func(tr *trial) {
		var down DownProgram[T]
		var up UpProgram[T]
		shared := []int{0} // the slots whose Share is defined
		lanes, slots, regrets, totals := 1+tr.IntN(40), 1, 0, 0
		for range 1 + tr.IntN(4) {
			d := Decision{Actions: 1 + tr.IntN(6), RegretRow: regrets, AverageRow: totals, Parent: shared[tr.IntN(len(shared))]}
			actions := make([]OpposingAction, d.Actions)
			if d.CanFold = d.Actions > 1 && tr.IntN(2) == 0; d.CanFold {
				actions = actions[1:]
			}
			for i := range actions {
				actions[i] = OpposingAction{tr.Float64(), tr.IntN(2) == 0}
				if actions[i].NeedsShare {
					shared = append(shared, slots+i)
				}
			}
			down.Add(d, slots, tr.Float64(), actions)
			own := tr.Perm(len(actions))
			for i := range own {
				own[i] += slots
			}
			up.Add(d, tr.IntN(slots), own, guarded(tr, d.Actions, tr.Float64))
			slots, totals = slots+len(actions), totals+d.Actions-1
			if d.Actions > 1 {
				regrets += d.Actions
			}
		}
		s, stride, row := randomSlots[T](tr, slots, lanes), Padded(lanes), 0
		rows := Rows[S]{Lanes: lanes, Regrets: guarded(tr, regrets*stride, func() S { return StoreRegret[S](2*tr.Float64() - 1) })}
		// Totals rise from row to row, as a solve leaves them.
		rows.Average = guarded(tr, totals*stride, func() S {
			row++
			return S(Unit[S]() * (float64((row-1)/stride) + 0.1 + 0.8*tr.Float64()) / float64(totals))
		})
		k, rule := NewPasses[T, S](), NewRule[T, S](Update{0.9, 0.5, 0.6}, tr.Float64(), 0)
		if tr.IntN(2) == 0 {
			k, rule[ruleTremble] = NewTremblingPasses[T, S](), T(tr.Float64()/6)
		}
		switch kernel {
		case "play":
			k.Play(s, rows, &down, &rule)
		case "play average":
			k.PlayAverage(s, rows, &down, &rule)
		case "learn":
			k.Learn(s, rows, &up, &rule)
		case "follow":
			k.Follow(s, rows, &up, &rule)
		case "respond":
			k.Respond(s, rows, &up, &rule)
		}
		for slot := range slots {
			if !slices.Contains(shared, slot) {
				clear(s.Lanes(slot, Share, lanes))
			}
		}
		keepSlots(tr, s, lanes)
		step := 0.0 // a fused multiply-add may round to the neighbouring stored number
		if isHalf[S]() {
			step = 1
		}
		for i, r := range rows.Regrets {
			if i%stride < lanes {
				keep(tr, step*0x1p-8, LoadRegret[float64](r))
			}
		}
		for i, total := range rows.Average {
			if i%stride < lanes {
				keep(tr, step*0x1p-15, float64(total)/Unit[S]())
			}
		}
	}
}

// randomHands returns hands from a few cards, so that many block each other or are the same.
func randomHands(tr *trial, strength map[[2]uint8]int32) (hands []Hand) {
	for _, code := range tr.Perm(100)[:2+tr.IntN(80)] {
		cards := [2]uint8{uint8(code/10*5 + 6), uint8(code%10*5 + 6)}
		if cards[0] < cards[1] || len(hands) == 0 && code/10 != code%10 {
			cards = [2]uint8{min(cards[0], cards[1]), max(cards[0], cards[1])}
			if _, ok := strength[cards]; !ok {
				strength[cards] = tr.Int32N(8)
			}
			if !slices.ContainsFunc(hands, func(h Hand) bool { return h.Cards == cards }) {
				hands = append(hands, Hand{Cards: cards, Strength: strength[cards]})
			}
		}
	}
	if len(hands) == 0 {
		return randomHands(tr, strength)
	}
	slices.SortStableFunc(hands, func(a, b Hand) int { return int(a.Strength - b.Strength) })
	for i := range hands {
		hands[i].Lane = i
	}
	return hands
}

func showdownTrial[T vec.Float](showdown func(*Tables[T], Slots[T], int, []T, *Matchup, *Ahead)) func(*trial) {
	return func(tr *trial) {
		strength := map[[2]uint8]int32{}
		own, opposing := randomHands(tr, strength), randomHands(tr, strength)
		m, tables := NewMatchup(own, opposing), NewTables[T]()
		defer tables.Free()
		s := randomSlots[T](tr, 1+Columns[T](), max(len(own), len(opposing)))
		showdown(tables, s, 1, guarded(tr, 2*Columns[T](), func() T { return T(tr.Float64()) }), &m, new(Ahead))
		for slot := range 1 + Columns[T]() {
			keep(tr, 1000*vec.Epsilon[T](), s.Lanes(slot, Value, Padded(len(own)))...) // of sums of up to 200
		}
	}
}

func transposeTrial[T vec.Float](tr *trial) {
	lanes, tables := 1+tr.IntN(40), NewTables[T]()
	defer tables.Free()
	parents := make([]int, 1+tr.IntN(40))
	for i := range parents {
		parents[i] = tr.IntN(lanes)
	}
	random := func() T { return T(tr.Float64()) }
	s, m, table := randomSlots[T](tr, 1+Columns[T](), 48), NewLaneMap(parents), Table[T](guarded(tr, TableLen[T](lanes), random))
	tables.Gather(s, 1, Share, table, m)
	tables.Scatter(table, s, 0, guarded(tr, Padded(len(parents)), random), m)
	tables.FromTable(s, 0, Value, table, lanes)
	keep(tr, 0, table...)
	tables.ToTable(table, s, 1, Reach, lanes)
	keep(tr, 0, table...)
	keepSlots(tr, s, 48)
}

func matrixTrial[T vec.Float](tr *trial) {
	lanes, player, count := [2]int{1 + tr.IntN(40), 1 + tr.IntN(40)}, tr.IntN(2), 1+tr.IntN(3)
	m, tables := NewMatrix(lanes[0], lanes[1]), NewTables[T]()
	defer tables.Free()
	for range lanes[0] * lanes[1] {
		m.Add(tr.IntN(lanes[0]), tr.IntN(lanes[1]), tr.IntN(4001)-2000)
	}
	random := func() T { return T(tr.Float64() / 2000) }
	dst := guarded(tr, count*TableLen[T](lanes[player]), random)
	src := guarded(tr, count*TableLen[T](lanes[1-player]), random)
	tables.Multiply(dst, src, count, &m, player, guarded(tr, PanelLen, random))

	to, from := tr.Perm(lanes[player]), make([]int, lanes[player])
	for i := range from {
		from[i] = tr.IntN(lanes[1-player])
	}
	large := func() T { return T(50 * tr.Float64()) }
	weights, factors := guarded(tr, Padded(len(to)), large), guarded(tr, Columns[T](), large)
	tables.AddRows(dst, NewLaneMap(to), src, NewLaneMap(from), weights, factors)
	keep(tr, 0, dst...)
}

func addTrials[T vec.Float, S Stored](trials map[string]func(*trial), kernels ...string) {
	for _, kernel := range append(kernels, "play average", "follow", "respond") {
		trials[fmt.Sprintf("%s on %T", kernel, S(0))] = passTrial[T, S](kernel)
	}
}

func tableTrials[T vec.Float]() map[string]func(*trial) {
	return map[string]func(*trial){
		"showdown": showdownTrial((*Tables[T]).Showdown), "transposes": transposeTrial[T], "matrix": matrixTrial[T],
		"showdown of buckets":        bucketShowdownTrial((*Tables[T]).Showdown),
		"uneven showdown":            showdownTrial((*Tables[T]).UnevenShowdown),
		"uneven showdown of buckets": bucketShowdownTrial((*Tables[T]).UnevenShowdown),
	}
}

func TestKernelsMatchTheirTwins(t *testing.T) {
	single, double := tableTrials[float32](), tableTrials[float64]()
	addTrials[float32, uint16](single, "play", "learn")
	addTrials[float32, float32](single, "play", "learn")
	addTrials[float64, uint16](double)
	addTrials[float64, float32](double)
	addTrials[float64, float64](double, "play", "learn")
	for _, level := range isa.Levels()[1:] {
		for name, run := range single {
			t.Run(fmt.Sprint(level, "/float32/", name), func(t *testing.T) { compare[float32](t, level, run, run) })
		}
		for name, run := range double {
			t.Run(fmt.Sprint(level, "/float64/", name), func(t *testing.T) { compare[float64](t, level, run, run) })
		}
	}
}

// The sum over all pairs of hands is the definition of a showdown.
func TestRunningSumsMatchTheSumOverPairs(t *testing.T) {
	compare[float64](t, isa.Generic, showdownTrial((*Tables[float64]).Showdown), showdownTrial((*Tables[float64]).ShowdownByPairs))
	compare[float64](t, isa.Generic, showdownTrial((*Tables[float64]).UnevenShowdown), showdownTrial((*Tables[float64]).UnevenShowdownByPairs))
}

// compare runs a trial at a level, and its reference in plain Go.
func compare[T vec.Float](t *testing.T, level isa.Level, run, reference func(*trial)) {
	outcome := func(run func(*trial), level isa.Level, seed uint64) *trial {
		defer isa.Force(level)()
		tr := &trial{Rand: rand.New(rand.NewPCG(seed, 1))}
		if run(tr); slices.ContainsFunc(tr.guardsHold, func(holds func() bool) bool { return !holds() }) {
			t.Fatalf("seed %d: a guard was overwritten", seed)
		}
		return tr
	}
	for seed := range uint64(40) {
		got, want := outcome(run, level, seed), outcome(reference, isa.Generic, seed)
		for i, w := range want.outputs {
			if !(math.Abs(got.outputs[i]-w) <= want.slack[i]+64*vec.Epsilon[T]()*max(1, math.Abs(w))) {
				t.Fatalf("seed %d: output %d is %v, want %v", seed, i, got.outputs[i], w)
			}
		}
	}
}
