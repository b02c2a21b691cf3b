package icm

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// equityOf values one of some stacks, with the next as its opponent.
func equityOf(player int, stacks, prizes []float64) float64 {
	turned := slices.Concat(stacks[player:], stacks[:player])
	return NewField(prizes, turned[2:], floats.Sum(stacks)).Equity(turned[0], turned[1])
}

// The examples are those of Wikipedia's article on the model, of PokerKit and of gpratte/icm-calculator.
func TestPublishedExamples(t *testing.T) {
	usual := []float64{50, 30, 20}
	for _, c := range []struct{ stacks, prizes, want []float64 }{
		{[]float64{50, 30, 20}, []float64{70, 30}, []float64{45.178571, 32.25, 22.571429}},
		{[]float64{25, 87, 88}, usual, []float64{25.694532, 37.089286, 37.216182}},
		{[]float64{21, 89, 90}, usual, []float64{24.850983, 37.512976, 37.636041}},
		{[]float64{198, 1, 1}, usual, []float64{49.799497, 25.100251, 25.100251}},
		{[]float64{5000, 3000, 2000}, usual, []float64{1075.0 / 28, 131.0 / 4, 202.0 / 7}},
		{[]float64{1500, 1200}, []float64{100, 76}, []float64{89.333333, 86.666667}},
		{[]float64{1500, 1200, 975, 350, 275}, []float64{100, 76}, []float64{57.080858, 48.816760, 41.281129, 16.084690, 12.736563}},
		{[]float64{150000, 98750, 45500, 13250}, []float64{425, 280, 130, 75}, []float64{323.201811, 278.116993, 195.788783, 112.892414}},
	} {
		for player, want := range c.want {
			if got := equityOf(player, c.stacks, c.prizes); math.Abs(got-want) > 6e-7 {
				t.Errorf("stack %d of %v: got %.7f, want %.7f", player, c.stacks, got, want)
			}
		}
	}
}

func harmonicPrizes(places int) (prizes []float64) {
	for place := range places {
		prizes = append(prizes, 1000/float64(place+1))
	}
	return prizes
}

// tenStacks returns the stacks 1,000 to 10,000, each some times over.
func tenStacks(copies int) []float64 {
	return slices.Repeat(floats.Span(make([]float64, 10), 1000, 10_000), copies)
}

// Every prize is paid to someone, and equal stacks share alike.
func TestLargeFieldsShareOutThePrizes(t *testing.T) {
	satellite := slices.Repeat([]float64{1}, 400)
	for _, c := range []struct {
		copies int
		prizes []float64
	}{{20, harmonicPrizes(30)}, {300, harmonicPrizes(450)}, {300, satellite}, {41, satellite}} {
		stacks, sum := tenStacks(c.copies), 0.0
		for player := range 10 {
			sum += float64(c.copies) * equityOf(player, stacks, c.prizes)
		}
		if want := floats.Sum(c.prizes); math.Abs(sum-want) > 1e-10*want {
			t.Errorf("%d players share %v of %v", len(stacks), sum, want)
		}
	}
	// This one is from the same integral in steps of 0.1, with no chance left out.
	if got := equityOf(9, tenStacks(20), harmonicPrizes(30)); math.Abs(got-35.63630476) > 1e-8 {
		t.Errorf("the largest of 200 stacks is worth %v", got)
	}
}

func BenchmarkField(b *testing.B) {
	for _, players := range []int{1000, 5000} {
		stacks := floats.Span(make([]float64, players), 1000, 100_000)
		b.Run(fmt.Sprint(players, " different stacks"), func(b *testing.B) {
			for b.Loop() {
				equityOf(0, stacks, harmonicPrizes(players*15/100))
			}
		})
	}
}
