package poker_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/testing/pokertest"
)

// seededSpot returns a flop for every fourth seed and otherwise a turn, and a target from 0.01% to 0.1% of its
// pot. Half of the spots have a few single hands, and half have whole classes such as AKs.
func seededSpot(seed uint64) (pokertest.Case, float64) {
	r := rand.New(rand.NewPCG(seed, 25))
	boardCards, terms := 4, 4+r.IntN(20)
	if seed%4 == 0 {
		boardCards, terms = 3, 3+r.IntN(5)
	}
	var board []poker.Card
	for _, card := range r.Perm(52)[:boardCards] {
		board = append(board, poker.Card(card))
	}
	c := pokertest.Case{Spot: &poker.Spot{Board: board, Pot: 100}, Stack: int64(100 * math.Pow(12, r.Float64()))}
	for c.Spot.Validate() != nil {
		for player := range c.Spot.Ranges {
			c.Spot.Ranges[player] = must(poker.ParseRange(seededRange(r, terms, seed/4%2 == 0)))
		}
	}
	bets, raises := []string{"33%", "50%", "75%", "100%,a", "33%,75%"}, []string{"none", "a", "3x"}
	for {
		c.Betting = must(poker.NewBetting(bets[r.IntN(len(bets))], raises[r.IntN(len(raises))]))
		if must(c.Tree()).Size().Nodes <= 60_000 {
			return c, 0.1 * math.Pow(10, -r.Float64())
		}
		c.Stack = max(c.Stack*3/4, 50)
	}
}

func seededRange(r *rand.Rand, terms int, namesSuits bool) string {
	var list []string
	for range terms {
		two := r.Perm(52)[:2]
		high, low := poker.Card(slices.Max(two)).String(), poker.Card(slices.Min(two)).String()
		term := high + low
		if !namesSuits {
			term = high[:1] + low[:1]
		}
		list = append(list, fmt.Sprintf("%s:%g", term, []float64{1, 1, 1, 0.5, 0.2}[r.IntN(5)]))
	}
	return strings.Join(list, ",")
}

// BenchmarkIterations compares the iterations of the default solve on 200 seeded spots with those of a solve in
// single precision, and with those of DCFR. It reports the geometric mean of each ratio, and the worst.
func BenchmarkIterations(b *testing.B) {
	const spots = 200
	for b.Loop() {
		ratios := map[string][]float64{}
		for seed := range uint64(spots) {
			c, target := seededSpot(seed)
			count := func(method poker.Method, v poker.Variant) float64 {
				settings := poker.Settings{Method: method, Target: target}
				r := must(must(c.Tree()).SolveVariant(b.Context(), settings, v))
				if !r.Converged {
					b.Fatalf("seed %d: the gap is %v after %d iterations", seed, r.Gap(), r.Iterations)
				}
				return float64(r.Iterations)
			}
			own := count(poker.WeightedDCFR, poker.Variant{})
			ratios["single"] = append(ratios["single"], own/count(poker.WeightedDCFR, poker.Variant{SkipsHalf: true}))
			ratios["dcfr"] = append(ratios["dcfr"], own/count(poker.DCFR, poker.Variant{}))
		}
		for name, list := range ratios {
			b.ReportMetric(stat.GeometricMean(list, nil), "mean/"+name)
			b.ReportMetric(slices.Max(list), "worst/"+name)
		}
	}
}
