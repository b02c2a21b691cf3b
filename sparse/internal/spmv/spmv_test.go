package spmv

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/metanash/metanash/internal/kernel/isa"
)

const guardLen = 2 * Chunk

// guarded returns n small integers at a random alignment, and the buffer that
// surrounds them with the guard value.
func guarded[T Float](rng *rand.Rand, n int, guard T) (v, buffer []T) {
	first := guardLen + rng.IntN(Chunk)
	buffer = slices.Repeat([]T{guard}, first+n+guardLen)
	v = buffer[first:][:n:n]
	for i := range v {
		v[i] = small[T](rng)
	}
	return v, buffer
}

// small returns an integer, so that sums are exact in any order.
func small[T Float](rng *rand.Rand) T { return T(rng.IntN(15) - 7) }

type entry[T Float] struct {
	row, col int
	value    T
}

// checkProduct compares mulAdd, at every level, with a loop over the entries.
// A NaN beyond x would spoil y if it were read; the guards of y are -0, which
// even the addition of a zero changes.
func checkProduct[T Float](t *testing.T, rng *rand.Rand, entries []entry[T], rows, cols int, mulAdd func(y []T, alpha T, x []T)) {
	t.Helper()
	const alpha = -1.5
	for _, level := range isa.Levels() {
		x, _ := guarded(rng, cols, T(math.NaN()))
		y, buffer := guarded(rng, rows, T(math.Copysign(0, -1)))
		want := slices.Clone(y)
		for _, e := range entries {
			want[e.row] += alpha * e.value * x[e.col]
		}
		restore := isa.Force(level)
		mulAdd(y, alpha, x)
		restore()
		if !slices.Equal(y, want) {
			t.Fatalf("%v, %T: the product of a %d×%d tile is wrong", level, y, rows, cols)
		}
		for i := range y {
			y[i] = buffer[0]
		}
		if i := slices.IndexFunc(buffer, func(v T) bool { return v != 0 || !math.Signbit(float64(v)) }); i >= 0 {
			t.Fatalf("%v, %T: guard %d was overwritten", level, y, i)
		}
	}
}

func TestRuns(t *testing.T) {
	testRuns[float32](t)
	testRuns[float64](t)
}

func testRuns[T Float](t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	var open Runs[T]
	for trial := range 60 {
		var entries, flipped []entry[T]
		origin, rows := 0, 1+rng.IntN(9)
		if trial%20 == 0 { // indices that a signed load would misread
			origin = MaxExtent - 24*Chunk
		}
		for row := origin; row < origin+rows; row++ {
			for col, end := origin, origin+Chunk*(1+rng.IntN(24)); col < end; col += Chunk {
				if col > origin && rng.IntN(8) == 0 {
					continue
				}
				var chunk [Chunk]T
				for k := range chunk {
					chunk[k] = small[T](rng)
					entries, flipped = append(entries, entry[T]{row, col + k, chunk[k]}), append(flipped, entry[T]{col + k, row, chunk[k]})
				}
				open.Append(uint16(row), uint16(col), &chunk)
			}
		}
		tile := open.Take()
		checkProduct(t, rng, entries, tile.rows, tile.cols, tile.MulAdd)
		checkProduct(t, rng, flipped, tile.cols, tile.rows, tile.MulTransAdd)
	}
}

func TestSlabs(t *testing.T) {
	testSlabs[float32](t)
	testSlabs[float64](t)
}

func testSlabs[T Float](t *testing.T) {
	const origin = 100_000
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 60 {
		extent := 1 + rng.IntN(40)
		if trial%20 == 0 {
			extent = MaxExtent
		}
		var entries []entry[T]
		pieces := make([]Piece[T], trial)
		for i := range pieces {
			p := &pieces[i]
			p.Row = uint16(rng.IntN(extent))
			for range 1 + rng.IntN(12) {
				e := entry[T]{int(p.Row), rng.IntN(extent), small[T](rng)}
				entries, p.Columns, p.Values = append(entries, e), append(p.Columns, int32(origin+e.col)), append(p.Values, e.value)
			}
		}
		tile := NewSlabs(pieces, origin)
		checkProduct(t, rng, entries, tile.rows, tile.cols, tile.MulAdd)
	}
}

func TestShortVectorsPanicBeforeTheKernel(t *testing.T) {
	var runs Runs[float32]
	runs.Append(Chunk-1, 0, new([Chunk]float32))
	slabs := NewSlabs([]Piece[float32]{{Chunk - 1, []int32{Chunk - 1}, []float32{1}}}, 0)
	panics := func(f func()) (panicked bool) {
		defer func() { panicked = recover() != nil }()
		f()
		return false
	}
	full, short := make([]float32, Chunk), make([]float32, Chunk-1, Chunk)
	for i, mulAdd := range []func([]float32, float32, []float32){runs.MulAdd, runs.MulTransAdd, slabs.MulAdd} {
		if !panics(func() { mulAdd(short, 1, full) }) || !panics(func() { mulAdd(full, 1, short) }) {
			t.Errorf("product %d accepted a short vector", i)
		}
	}
}
