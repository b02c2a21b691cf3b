package sparse

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"gonum.org/v1/gonum/mat"
)

var _ mat.NonZeroDoer = (*Matrix[float32])(nil)

// backwards runs each item on its own goroutine, starting from the last.
type backwards struct{}

func (backwards) Count() int { return math.MaxInt32 }
func (backwards) Run(items int, body func(item, worker int)) {
	var wg sync.WaitGroup
	for item := items - 1; item >= 0; item-- {
		wg.Go(func() { body(item, item) })
	}
	wg.Wait()
}

// pretend claims two workers but allocates nothing to run them.
type pretend struct{}

func (pretend) Count() int { return 2 }
func (pretend) Run(items int, body func(item, worker int)) {
	for item := range items {
		body(item, item%2)
	}
}

// A shape has the given number of stretches of up to length columns, each
// column of which is filled with probability fill.
type shape struct {
	name                          string
	rows, cols, stretches, length int
	fill                          float64
}

var shapes = []shape{
	{"empty", 0, 0, 0, 1, 1},
	{"zero", 5, 7, 0, 1, 1},
	{"single", 1, 1, 3, 1, 1},
	{"small", 37, 45, 60, 45, 0.7},
	{"short rows", 70_000, 140_000, 50_000, 3, 0.8},
	{"long runs", 900, 7001, 900, 1500, 0.85},
	{"tall", 200_000, 40, 3000, 40, 0.9},
	{"long scattered rows", 3, 100_000, 9, 100_000, 0.1},
}

// entries are small integers, so that every order of summing is exact.
func (s shape) entries(rng *rand.Rand) []Entry {
	var entries []Entry
	for range s.stretches {
		row, first := rng.IntN(s.rows), rng.IntN(s.cols)
		for col, end := first, min(s.cols, first+1+rng.IntN(s.length)); col < end; col++ {
			if rng.Float64() < s.fill {
				entries = append(entries, Entry{int32(row), int32(col), float64(rng.IntN(19) - 9)})
			}
		}
	}
	rng.Shuffle(len(entries), func(i, j int) { entries[i], entries[j] = entries[j], entries[i] })
	return entries
}

func must[T Float](t testing.TB, s shape, entries []Entry) *Matrix[T] {
	t.Helper()
	m, err := New[T](s.rows, s.cols, entries)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func vector[T Float](n int, value func() float64) []T {
	v := make([]T, n)
	for i := range v {
		v[i] = T(value())
	}
	return v
}

func TestProducts(t *testing.T) {
	for _, s := range shapes {
		t.Run(s.name, func(t *testing.T) {
			testProducts[float32](t, s)
			testProducts[float64](t, s)
		})
	}
}

// testProducts compares with a loop over the entries.
func testProducts[T Float](t *testing.T, s shape) {
	rng := rand.New(rand.NewPCG(1, 2))
	entries := s.entries(rng)
	m := must[T](t, s, entries)
	small := func() float64 { return float64(rng.IntN(9) - 4) }
	x, y := vector[T](s.cols, small), vector[T](s.rows, small)
	wantY, wantX := make([]T, s.rows), make([]T, s.cols)
	for _, e := range entries {
		wantY[e.Row] += 2 * T(e.Value) * x[e.Col]
		wantX[e.Col] -= T(e.Value) * y[e.Row]
	}
	for _, w := range []Workers{nil, backwards{}} {
		gotY, gotX := vector[T](s.rows, math.NaN), vector[T](s.cols, math.NaN)
		m.Mul(gotY, 2, x, w)
		m.MulTrans(gotX, -1, y, w)
		if !slices.Equal(gotY, wantY) || !slices.Equal(gotX, wantX) {
			t.Errorf("%T with workers %T: Mul right %t, MulTrans right %t", m, w, slices.Equal(gotY, wantY), slices.Equal(gotX, wantX))
		}
	}
}

func TestWorkersChangeNoBitAndNothingIsAllocated(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	s := shape{rows: 5000, cols: 5000, stretches: 1500, length: 400, fill: 0.5}
	m := must[float32](t, s, s.entries(rng))
	src, alone, shared := vector[float32](5000, rng.NormFloat64), make([]float32, 5000), make([]float32, 5000)
	for name, mul := range map[string]func([]float32, float32, []float32, Workers){"Mul": m.Mul, "MulTrans": m.MulTrans} {
		mul(alone, 0.3, src, nil)
		mul(shared, 0.3, src, backwards{})
		if !slices.Equal(alone, shared) {
			t.Errorf("%s depends on the workers", name)
		}
		for _, w := range []Workers{nil, pretend{}} {
			if n := testing.AllocsPerRun(3, func() { mul(shared, 1, src, w) }); n != 0 {
				t.Errorf("%s with workers %T allocates %v times", name, w, n)
			}
		}
	}
}

func TestEntriesReadBack(t *testing.T) {
	for _, s := range shapes {
		rng := rand.New(rand.NewPCG(5, 6))
		s.stretches = min(s.stretches, 200)
		entries := s.entries(rng)
		m := must[float64](t, s, entries)
		want := make(map[[2]int]float64, len(entries))
		for _, e := range entries {
			want[[2]int{int(e.Row), int(e.Col)}] += e.Value
		}
		for _, e := range entries[:min(len(entries), 300)] {
			for _, at := range [][2]int{{int(e.Row), int(e.Col)}, {int(e.Row), rng.IntN(s.cols)}, {rng.IntN(s.rows), int(e.Col)}} {
				if got := m.T().At(at[1], at[0]); got != want[at] {
					t.Fatalf("%s: At%v = %v, want %v", s.name, at, got, want[at])
				}
			}
		}
		var visited int64
		m.DoNonZero(func(i, j int, v float64) {
			if v == 0 || v != want[[2]int{i, j}] {
				t.Fatalf("%s: visited (%d, %d) = %v, want %v", s.name, i, j, v, want[[2]int{i, j}])
			}
			delete(want, [2]int{i, j})
			visited++
		})
		for at, v := range want {
			if v != 0 {
				t.Fatalf("%s: %v was not visited", s.name, at)
			}
		}
		if m.Nonzeros() != visited {
			t.Errorf("%s: Nonzeros() = %d, want %d", s.name, m.Nonzeros(), visited)
		}
	}
}

func TestBadInputIsRefused(t *testing.T) {
	fromEntries := func(rows, cols int, entries ...Entry) error {
		_, err := New[float64](rows, cols, entries)
		return err
	}
	fromRow := func(columns []int32, values ...float32) error {
		_, err := FromRows(1, 4, func(int) ([]int32, []float32) { return columns, values })
		return err
	}
	for want, err := range map[string]error{
		"dimensions -1×2":        fromEntries(-1, 2),
		"entry 0 at (2, 0)":      fromEntries(2, 2, Entry{2, 0, 1}),
		"entry 1 at (0, -1)":     fromEntries(2, 2, Entry{}, Entry{0, -1, 1}),
		"2 columns but 1 values": fromRow([]int32{0, 1}, 1),
		"row 0: column 1":        fromRow([]int32{1, 1}, 1, 1),
		"row 0: column 4":        fromRow([]int32{4}, 1),
		"row 0: column -3":       fromRow([]int32{-3}, 1),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}

func TestWrongLengthPanicsAsInGonum(t *testing.T) {
	m := must[float64](t, shape{rows: 2, cols: 3}, nil)
	two, three := make([]float64, 2), make([]float64, 3)
	for i, misuse := range []func(){
		func() { m.Mul(three, 1, two, nil) },
		func() { m.MulTrans(two, 1, three, nil) },
		func() { m.At(2, 0) },
		func() { m.At(0, 3) },
	} {
		if mat.Maybe(misuse) == nil {
			t.Errorf("misuse %d went unnoticed", i)
		}
	}
}
