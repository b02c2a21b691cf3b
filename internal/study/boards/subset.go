package boards

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cards"
)

// Subset returns n of the flops, each weighted so that, times its Chance, it stands for all those that
// are most like it.
//
// A flop is described by its ranks, its texture, and how well the two ranges hit it. The
// subset is a weighted k-medoids clustering of those descriptions: it is built greedily, and
// then improved by Lloyd's iterations. The weights are then calibrated. The same ranges always
// give the same subset.
func Subset(n int, ranges *[2]poker.Range) []Entry {
	flops := Flops()
	if n >= len(flops) {
		return flops
	}
	c := clustering{flops: flops, points: describe(flops, ranges)}
	c.distances = make([][]float32, len(flops))
	for i, a := range c.points {
		for _, b := range c.points {
			d := floats.Distance(a, b, 2)
			c.distances[i] = append(c.distances[i], float32(d*d))
		}
	}
	c.build(n)
	const mostRounds = 50
	for round := 0; round < mostRounds && c.recenter(); round++ {
	}
	slices.Sort(c.centers)
	// From here on a flop weighs as often as it comes with these ranges.
	var dealt float64
	for i, e := range flops {
		dealt += e.Weight
		flops[i].Weight *= Chance(e.Board, ranges)
	}
	subset := make([]Entry, n)
	for i, members := range c.members() {
		subset[i].Board = flops[c.centers[i]].Board
		for _, flop := range members {
			subset[i].Weight += flops[flop].Weight
		}
	}
	c.calibrate(subset, ranges)
	takeOutChances(subset, ranges, dealt)
	return subset
}

// takeOutChances divides each weight by the board's chance, and rescales the weights to sum to total.
func takeOutChances(subset []Entry, ranges *[2]poker.Range, total float64) {
	var sum float64
	for i, e := range subset {
		subset[i].Weight /= cmp.Or(Chance(e.Board, ranges), 1) // a sweep leaves out a board that never comes
		sum += subset[i].Weight
	}
	for i := range subset {
		subset[i].Weight *= total / sum
	}
}

// describe returns a point for each flop. Each coordinate has a variance of 1 before it is
// multiplied by its importance.
func describe(flops []Entry, ranges *[2]poker.Range) [][]float64 {
	importance := []float64{1, 0.7, 0.5, 1, 1, 0.7, 0.5, 2, 1}
	points, weights := make([][]float64, len(flops)), make([]float64, len(flops))
	for i, e := range flops {
		s := shapeOf(e.Board)
		ahead, strong := advantage(e.Board, ranges)
		points[i] = []float64{
			float64(e.Board[0].Rank()), float64(e.Board[1].Rank()), float64(e.Board[2].Rank()),
			float64(s.ranks[0]), float64(s.suit), float64(s.straights), float64(s.draws), ahead, strong,
		}
		weights[i] = e.Weight
	}
	for k, factor := range importance {
		column := make([]float64, len(points))
		for i, p := range points {
			column[i] = p[k]
		}
		_, deviation := stat.MeanStdDev(column, weights)
		for _, p := range points {
			p[k] *= factor / max(deviation, 1e-9)
		}
	}
	return points
}

// advantage returns how often oop has the better hand on the board as it is, and its share of
// the best tenth of all hands. It takes no notice of the cards that the two hands share.
func advantage(board poker.Board, ranges *[2]poker.Range) (ahead, strong float64) {
	type holding struct {
		strength int32
		weights  [2]float64
	}
	var hands []holding
	var totals [2]float64
	withHand := slices.Grow(slices.Clone(board), 2)
	for a := range poker.Card(cards.DeckSize) {
		for b := range a {
			at := poker.Hand{a, b}.Index()
			h := holding{weights: [2]float64{ranges[0][at], ranges[1][at]}}
			if h.weights != [2]float64{} && !slices.Contains(board, a) && !slices.Contains(board, b) {
				h.strength = poker.Strength(append(withHand, a, b)...)
				hands = append(hands, h)
				floats.Add(totals[:], h.weights[:])
			}
		}
	}
	if totals[0] == 0 || totals[1] == 0 {
		return 0.5, 0.5
	}
	slices.SortStableFunc(hands, func(a, b holding) int { return cmp.Compare(b.strength, a.strength) })
	const best = 0.2 // of the two ranges together, which sum to 2
	var above [2]float64
	for _, h := range hands {
		own, other := h.weights[0]/totals[0], h.weights[1]/totals[1]
		ahead += own * (1 - above[1] - other/2)
		strong += own * min(max((best-above[0]-above[1])/(own+other), 0), 1) / best
		above[0], above[1] = above[0]+own, above[1]+other
	}
	return ahead, strong
}

type clustering struct {
	flops     []Entry
	points    [][]float64
	distances [][]float32 // squared
	centers   []int
}

// build adds, n times, the center that brings the flops nearest to one.
func (c *clustering) build(n int) {
	nearest := slices.Repeat([]float32{math.MaxFloat32}, len(c.flops))
	for range n {
		best, least := 0, math.Inf(1)
		for candidate, distances := range c.distances {
			cost := 0.0
			for flop, d := range distances {
				if d > nearest[flop] {
					d = nearest[flop]
				}
				cost += c.flops[flop].Weight * float64(d)
			}
			if cost < least && !slices.Contains(c.centers, candidate) {
				best, least = candidate, cost
			}
		}
		c.centers = append(c.centers, best)
		for flop, d := range c.distances[best] {
			nearest[flop] = min(nearest[flop], d)
		}
	}
}

// members returns the flops that are nearest to each center, which is always among its own.
func (c *clustering) members() [][]int {
	members := make([][]int, len(c.centers))
	for flop, distances := range c.distances {
		own := slices.Index(c.centers, flop)
		if own < 0 {
			nearest := slices.MinFunc(c.centers, func(a, b int) int { return cmp.Compare(distances[a], distances[b]) })
			own = slices.Index(c.centers, nearest)
		}
		members[own] = append(members[own], flop)
	}
	return members
}

// recenter moves each center to the member that is nearest to the others, and reports whether any moved.
func (c *clustering) recenter() (hasMoved bool) {
	for i, members := range c.members() {
		cost := func(center int) (sum float64) {
			for _, flop := range members {
				sum += c.flops[flop].Weight * float64(c.distances[center][flop])
			}
			return sum
		}
		least := cost(c.centers[i])
		for _, candidate := range members {
			if own := cost(candidate); own < least {
				c.centers[i], least = candidate, own
				hasMoved = true
			}
		}
	}
	return hasMoved
}
