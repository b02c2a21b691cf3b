package vec

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/metanash/metanash/internal/kernel/isa"
)

// A trial draws the inputs of a kernel, and gathers its outputs.
type trial[T Float] struct {
	*rand.Rand
	arenas  [][]T
	outputs []T
}

const (
	guard     = 12345
	guardSize = 40
)

// vector returns n values in [low, high), at any alignment, between guards.
func (tr *trial[T]) vector(n int, low, high float64) []T {
	arena := slices.Repeat([]T{guard}, guardSize+tr.IntN(Lanes)+n+guardSize)
	end := len(arena) - guardSize
	v := arena[end-n : end : end]
	for i := range v {
		v[i] = T(low + (high-low)*tr.Float64())
	}
	tr.arenas = append(tr.arenas, arena[:end-n], arena[end:])
	return v
}

func (tr *trial[T]) keep(outputs ...[]T) {
	tr.outputs = append(tr.outputs, slices.Concat(outputs...)...)
}

func (tr *trial[T]) tree() *Tree[T] {
	decisions := make([]struct{ Parent, First, Actions int32 }, tr.IntN(20))
	next := int32(1)
	for j := range decisions {
		d := &decisions[j]
		d.Parent, d.First, d.Actions = tr.Int32N(next), next, 1+tr.Int32N(5)
		next += d.Actions
	}
	return NewTree[T](NewShape(decisions, Lanes)).ReserveUpdates()
}

func trials[T Float]() map[string]func(*trial[T]) {
	return map[string]func(*trial[T]){
		"prox": func(tr *trial[T]) {
			t := tr.tree()
			n, active := t.BlockLen(), make([]uint16, t.ActiveLen())
			f := Quadratic[T]{tr.vector(n, -1, 1), tr.vector(n, -1, 1), tr.vector(n, 0.5, 2), tr.vector(t.Rows, 0.5, 2), tr.vector(Lanes, 0, 2)}
			t.Guess(active, tr.vector(n, -1, 1))
			x := tr.vector(n, 0, 0)
			t.Prox(x, &f, active, 1, 0)
			tr.keep(x)
			tr.keep([]T{T(t.Prox(x, &f, active, 50, 0))}, x)
		},
		"best response": func(tr *trial[T]) {
			t, weights := tr.tree(), make([]float64, 1+tr.IntN(Lanes))
			Convert(weights, tr.vector(len(weights), 0, 0.1))
			best, value := t.BestResponse(tr.vector(t.BlockLen(), -1, 1), tr.vector(t.BlockLen(), 0, 1), weights)
			tr.keep([]T{T(best), T(value)})
		},
		"realize": func(tr *trial[T]) {
			t := tr.tree()
			x, weights := tr.vector(t.BlockLen(), 0, 0), tr.vector(t.BlockLen(), -1, 1)
			t.Realize(x, weights)
			t.Realize(weights, weights)
			tr.keep(x, weights)
		},
		"regret": func(tr *trial[T]) {
			t := tr.tree()
			regrets, policy := tr.vector(t.BlockLen(), -1, 1), tr.vector(t.BlockLen(), -1, 1)
			t.Regret(regrets, policy, tr.vector(t.BlockLen(), -1, 1), RegretRule[T]{0.9, 0.5, 1})
			tr.keep(regrets, policy)
			policy = tr.vector(t.BlockLen(), -1, 1)
			t.Regret(policy, policy, tr.vector(t.BlockLen(), -1, 1), RegretRule[T]{1, 0, 0})
			tr.keep(policy)
		},
		"rows": func(tr *trial[T]) {
			t := tr.tree()
			n, weights := t.BlockLen(), tr.vector(Lanes, 0, 1)
			sums, x, y, weight := tr.vector(n, -1, 1), tr.vector(n, 0, 1), tr.vector(n, 0, 1), tr.vector(n, 0.5, 2)
			t.Weigh(sums, x, weights)
			tr.keep(sums)
			t.Movement(sums, x, y, weights)
			tr.keep(sums)
			t.Realize(x, tr.vector(n, -1, 1))
			t.Rescale(sums, weight, x, y, weights, tr.vector(t.Rows, 0, 9), ActivityRule[T]{0.1, 4, 0.2, 0.3})
			tr.keep(sums, weight)
		},
		"flat": func(tr *trial[T]) {
			n := tr.IntN(100)
			x, y, z, mirror := tr.vector(n, -1, 1), tr.vector(n, -1, 1), tr.vector(n, -1, 1), tr.vector(n, 0, 0)
			Combine(x, 0.3, x, -2, y)
			Reflect(z, mirror, x, y, 0.2, 0.7)
			Hypot(y, x, z)
			tr.keep(x, y, z, mirror)
			narrow, wide := make([]float32, n), make([]float64, n)
			Convert(narrow, tr.vector(n, -1, 1))
			Convert(wide, narrow)
			Convert(x, wide)
			tr.keep(x)
		},
		"terms": func(tr *trial[T]) {
			const kinds = 5
			rows := 1 + tr.IntN(6)
			dst, src, values := tr.vector(rows*Lanes, -1, 1), tr.vector(kinds*Lanes, -1, 1), tr.vector(kinds*Lanes, -1, 1)
			var counts, code []int32
			for range rows {
				onRows, onPlaces, skipped := tr.Int32N(4), tr.Int32N(6), tr.Int32N(3)
				counts = append(counts, onRows, onPlaces, skipped)
				for i := range onRows + onPlaces + skipped {
					place := tr.Int32N(kinds * Lanes)
					if i < onRows {
						place &^= Lanes - 1
					}
					code = append(code, place, Lanes*tr.Int32N(kinds))
				}
			}
			CurrentKernels[T]().Terms(dst, src, values, counts, code, T(math.Copysign(0, tr.NormFloat64())))
			tr.keep(dst)
		},
		"ranks": ranksTrial[T],
	}
}

// ranksTrial runs the four rank kernels in turn on four terminals, which fit
// the columns of every level.
func ranksTrial[T Float](tr *trial[T]) {
	const rows, terminals = 5, 4
	r, blocks := NewRanks[T](), 1+tr.IntN(3)
	n, lanes := r.Columns(), blocks*Lanes
	column := func() []T { return append(slices.Clone(tr.vector(terminals, -1, 1)), make([]T, n)...) }
	g := Group[T]{Sources: make([]int32, n), Targets: make([]int32, n), Showdown: column(), Fold: column(), HasShowdown: tr.IntN(2) == 0}
	for i := range 1 + tr.IntN(terminals) {
		g.Sources[i], g.Targets[i] = Lanes*tr.Int32N(rows), Lanes*tr.Int32N(rows)
		g.Keep = append(g.Keep, -tr.Int32N(2))
	}
	var order StrengthOrder
	for lane := range lanes {
		order.Own = order.Own.Append(tr.IntN(Cards/2), Cards/2+tr.IntN(Cards/2), lane, tr.IntN(lanes))
		order.Opposing = order.Opposing.Append(tr.IntN(Cards/2), Cards/2+tr.IntN(Cards/2), lane, 0)
	}
	for own, opposing := lanes, lanes; own+opposing > 0; {
		a, b := min(own, tr.IntN(6)), min(opposing, tr.IntN(6))
		order.Classes, own, opposing = append(order.Classes, uint16(a), uint16(b)), own-a, opposing-b
	}
	strip := func() Strip[T] { return Strip[T]{tr.vector(lanes*rows, 0, 1), blocks, Lanes, rows * Lanes} }
	src, dst, weights, a, b := strip(), strip(), tr.vector(lanes, 0, 0.1), column(), column()
	// From here on the levels draw different numbers, which are all overwritten.
	mass, beaten, table := tr.vector(lanes*n, 0, 1), tr.vector(lanes*n, 0, 1), tr.vector(Cards*n, 0, 1)
	r.Gather(mass, src, weights, &g)
	r.RankSums(beaten, table, mass, &order)
	r.Mix(table, a, table, b, append(slices.Clone(table[n:]), table[:n]...))
	r.Scatter(dst, 0, beaten, mass, table, order.Own, &g)
	tr.keep(dst.Entries)
}

func TestKernelsEqualTheirTwins(t *testing.T) {
	t.Run("float32", testKernels[float32])
	t.Run("float64", testKernels[float64])
}

func testKernels[T Float](t *testing.T) {
	for name, run := range trials[T]() {
		for _, level := range isa.Levels() {
			t.Run(fmt.Sprint(name, "/", level), func(t *testing.T) {
				outputs := func(level isa.Level, seed uint64) []T {
					defer isa.Force(level)()
					tr := &trial[T]{Rand: rand.New(rand.NewPCG(seed, 1))}
					run(tr)
					if slices.ContainsFunc(slices.Concat(tr.arenas...), func(v T) bool { return v != guard }) {
						t.Fatalf("seed %d: a guard was overwritten", seed)
					}
					return tr.outputs
				}
				for seed := range uint64(100) {
					got := outputs(level, seed)
					for i, want := range outputs(isa.Generic, seed) {
						if !(math.Abs(float64(got[i]-want)) <= 64*Epsilon[T]()*max(1, math.Abs(float64(want)))) {
							t.Fatalf("seed %d: output %d is %v, and the twin's %v", seed, i, got[i], want)
						}
					}
				}
			})
		}
	}
}

func TestBuffersHaveTheirLengthAndAreNotShared(t *testing.T) {
	for _, n := range []int{0, 1, 127, 128, 129, 1000, pooledBytes / 4, pooledBytes/4 + 1} {
		dirty := Get[float32](n)
		Fill(dirty, 7)
		Put(&dirty)
		a, b := Zeros[float32](n), Get[float32](n)
		Fill(b, 1)
		if dirty != nil || len(a) != n || len(b) != n || slices.ContainsFunc(a, func(v float32) bool { return v != 0 }) {
			t.Errorf("buffers of %d entries are wrong", n)
		}
	}
}
