package bench

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"slices"
	"testing"
	"time"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/efg/rules"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/testing/testenv"
	"github.com/metanash/metanash/kron"
	"github.com/metanash/metanash/sparse"
)

// riverNonzeros are the sizes of the endgames' full matrices under the default
// betting. Package poker counts them in its own way, without kron.
var riverNonzeros = []struct {
	name     string
	nonzeros int64
}{{"subgame4", 23_183_929}, {"subgame3", 60_831_748}}

func defaultTree(tb testing.TB, name string) *poker.Tree {
	tb.Helper()
	text, err := os.ReadFile(testenv.Data(tb, "libratus/"+name+".txt"))
	stopOn(tb, err)
	spot, err := poker.ReadSpot(bytes.NewReader(text), name)
	stopOn(tb, err)
	betting, err := poker.NewBetting("50%,100%,a", "100%,a")
	stopOn(tb, err)
	family, err := poker.NewFamily(spot, betting)
	stopOn(tb, err)
	tree, err := family.Unmerged().Tree(spot.DefaultStack())
	stopOn(tb, err)
	return tree
}

func stopOn(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

func TestEngineNonzeros(t *testing.T) {
	for _, river := range riverNonzeros {
		tree := defaultTree(t, river.name)
		factors, err := tree.Factors()
		stopOn(t, err)
		if got := factors.Nonzeros(); got != river.nonzeros || got != tree.Nonzeros() {
			t.Errorf("%s: kron counts %d nonzeros and poker %d, want %d", river.name, got, tree.Nonzeros(), river.nonzeros)
		}
		sparsified, err := kron.NewSparsified(factors)
		stopOn(t, err)
		if got := sparsified.Nonzeros(); got > river.nonzeros/8 {
			t.Errorf("%s: Technique A keeps %d nonzeros, over an eighth of %d", river.name, got, river.nonzeros)
		}
	}
}

// BenchmarkProduct times one float32 product of each engine, and reports the
// nonzeros that the engine stores.
func BenchmarkProduct(b *testing.B) {
	for _, river := range riverNonzeros {
		for _, engine := range []poker.Engine{poker.Kron, poker.KronA, poker.CSR} {
			b.Run(fmt.Sprintf("game=%s/engine=%v", river.name, engine), func(b *testing.B) {
				game, err := defaultTree(b, river.name).Game(engine)
				stopOn(b, err)
				for _, threads := range []int{1, 2} {
					for player := range 2 {
						b.Run(fmt.Sprintf("threads=%d/player=%d", threads, player), func(b *testing.B) {
							timeProduct(b, game, player, threads)
						})
					}
				}
			})
		}
	}
}

func timeProduct(b *testing.B, game *efg.Game, player, threads int) {
	team := pool.New(threads)
	defer team.Close()
	dst := make([]float32, game.Players[player].Tree.Len())
	var src []float32
	for _, x := range game.Players[1-player].Tree.Uniform() {
		src = append(src, float32(x))
	}
	game.Payoff.Mul32(player, dst, src, team) // the first product builds the matrices
	b.ReportAllocs()
	for b.Loop() {
		game.Payoff.Mul32(player, dst, src, team)
	}
	var nonzeros int64
	if stored, ok := game.Payoff.(*kron.Stored); ok {
		nonzeros = stored.Nonzeros()
	}
	b.ReportMetric(float64(nonzeros), "nonzeros")
}

// BenchmarkCSR sets package sparse beside a textbook loop, in float32 on the
// full poker matrices and in float64 on general games.
func BenchmarkCSR(b *testing.B) {
	for _, river := range riverNonzeros {
		b.Run("game="+river.name, func(b *testing.B) {
			game, err := defaultTree(b, river.name).Game(poker.Kron)
			stopOn(b, err)
			full := pokerRows(game)
			if n := int64(len(full.values)); n != river.nonzeros {
				b.Fatalf("read %d nonzeros, want %d", n, river.nonzeros)
			}
			compareCSR(b, full, streamed)
		})
	}
	for _, spec := range []string{"leduc", "leduc:ranks=24", "liars-dice", "goofspiel:cards=5,bids=hidden"} {
		b.Run("game="+spec, func(b *testing.B) { compareCSR(b, generalRows(b, spec), cached) })
	}
}

// A residence is where a matrix lies between products.
type residence int

const (
	streamed residence = iota // in memory, whose bandwidth is then the limit
	cached
)

func compareCSR[T sparse.Float](b *testing.B, plain *textbookCSR[T], where residence) {
	m, err := sparse.FromRows(plain.rows(), plain.cols, plain.row)
	stopOn(b, err)
	// The textbook loop gets the transpose ready made, which is its fastest way.
	textbooks := [2]*textbookCSR[T]{plain, plain.transpose()}
	products := [2]func([]T, T, []T, sparse.Workers){m.Mul, m.MulTrans}
	for direction, name := range []string{"A", "AT"} {
		textbook, product := textbooks[direction], products[direction]
		src := slices.Repeat([]T{0.5}, textbook.cols)
		dst := make([]T, textbook.rows())
		for _, threads := range []int{1, 2} {
			b.Run(fmt.Sprintf("threads=%d/product=%s", threads, name), func(b *testing.B) {
				team := pool.New(threads)
				defer team.Close()
				ours := func() { product(dst, 1, src, team) }
				for b.Loop() {
					ours()
				}
				b.ReportMetric(float64(m.Nonzeros()), "nonzeros")
				b.ReportMetric(timeRatio(func() { textbook.mul(dst, src, team) }, ours), "x-textbook")
				if where == streamed {
					b.ReportMetric(float64(m.Bytes())*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GB/s")
					b.ReportMetric(100*timeRatio(streamer(b, m.Bytes(), team), ours), "%stream")
				}
			})
		}
	}
}

// timeRatio times f and g by turns, so that both meet the same conditions, and
// returns the median of f's time over g's. Each timed call follows one like it,
// as in a solver's loop.
func timeRatio(f, g func()) float64 {
	warm := func(h func()) float64 {
		h()
		start := time.Now()
		h()
		return float64(time.Since(start))
	}
	var ratios []float64
	for start := time.Now(); len(ratios) < 11 || time.Since(start) < 200*time.Millisecond; {
		ratios = append(ratios, warm(f)/warm(g))
	}
	slices.Sort(ratios)
	return ratios[len(ratios)/2]
}

// streamer returns a function that reads size bytes with the standard
// library's vector search, which does next to nothing else.
func streamer(b *testing.B, size int64, workers efg.Workers) func() {
	buffer := bytes.Repeat([]byte{1}, int(size))
	search := func(part, _ int) {
		from, to := pool.Span(len(buffer), part, workers.Count())
		if bytes.IndexByte(buffer[from:to], 0) >= 0 {
			b.Error("the search stopped early")
		}
	}
	return func() { workers.Run(workers.Count(), search) }
}

// pokerRows reads a game's matrix a row at a time, ordered by sequence and then
// by hand as kron.NewFull orders it.
func pokerRows(game *efg.Game) *textbookCSR[float32] {
	const (
		block    = 16   // lanes are padded to a multiple of this
		rounding = 1e-6 // what running sums leave of a zero; real entries are at least a chip
	)
	first, second := game.Players[0], game.Players[1].Tree
	stride := (second.Lanes() + block - 1) / block * block
	m := &textbookCSR[float32]{cols: second.Sequences() * stride, starts: []int{0}}
	unit, row := make([]float64, first.Tree.Len()), make([]float64, second.Len())
	for sequence := range first.Tree.Sequences() {
		for hand, weight := range first.Weights {
			unit[first.Tree.Index(sequence, hand)] = -1 / weight
			game.Payoff.Mul64(1, row, unit, pool.Serial)
			unit[first.Tree.Index(sequence, hand)] = 0
			for other := range second.Sequences() {
				for lane := 0; lane < stride; lane += block {
					for k, v := range row[second.Index(other, lane):][:block] {
						if math.Abs(v) > rounding {
							m.columns, m.values = append(m.columns, int32(other*stride+lane+k)), append(m.values, float32(v))
						}
					}
				}
			}
			m.starts = append(m.starts, len(m.columns))
		}
	}
	return m
}

func generalRows(b *testing.B, spec string) *textbookCSR[float64] {
	builtin, err := rules.Builtin(spec)
	stopOn(b, err)
	game, err := builtin.Build(b.Context())
	stopOn(b, err)
	var entries []sparse.Entry
	for _, l := range game.Leaves {
		entries = append(entries, sparse.Entry{Row: l.Sequences[0], Col: l.Sequences[1], Value: l.Chance * l.Payoff})
	}
	rows, cols := game.Players[0].Tree.Len(), game.Players[1].Tree.Len()
	summed, err := sparse.New[float64](rows, cols, entries)
	stopOn(b, err)
	return newTextbookCSR[float64](rows, cols, summed.DoNonZero).transpose().transpose() // sorts each row
}
