package regret

import (
	"math"
	"slices"

	"github.com/metanash/metanash/internal/kernel/bundle"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// How a warm start is held to. The numbers come from a search over card games and rivers.
const (
	leastIterations, mostIterations = 10, 1000 // that a start stands for
	// A start stands for iterationsAtOnePercent iterations when its gap is 1% of the payoffs at
	// stake. The number goes as the gap to the power iterationsPower.
	iterationsAtOnePercent = 15
	iterationsPower        = -0.55
	// startShare is the start's weight in the average, over that of the iterates that it stands for.
	startShare = 0.25
	// leastReach times uniform play is added to the opponent's reach, so that a line which
	// the opponent seldom takes still keeps its strategy.
	leastReach = 0.1
)

// seed sets the regrets of a warm start. They are proportional to the start's
// action probabilities, so that regret matching plays the start. They are as large
// as the payoffs below each decision, so that it does not leave at once.
func (s *solver[T]) seed() {
	if s.Bundles == nil {
		s.standFor(s.hold(s.regrets, s.average))
		return
	}
	var regrets, start [2][]T
	for player, layout := range s.Bundles.Layouts {
		regrets[player], start[player] = make([]T, s.Shapes[player].Len()), make([]T, s.Shapes[player].Len())
		bundle.Unpack(layout, start[player], s.average[player])
	}
	s.standFor(s.hold(regrets, start))
	for player, layout := range s.Bundles.Layouts {
		bundle.Pack(layout, s.regrets[player], regrets[player])
	}
}

// standFor counts the start as the iterations that would have come as close.
func (s *solver[T]) standFor(atStake float64) {
	s.iterations = max(s.iterations, leastIterations)
	if s.StartGap > 0 && s.heldGaps == 0 && s.weight == 0 {
		worth := iterationsAtOnePercent * math.Pow(100*s.StartGap/atStake, iterationsPower)
		s.iterations = max(s.iterations, min(worth, mostIterations))
		s.weight = startShare * math.Pow(s.iterations, s.power+1) / (s.power + 1)
	}
}

// hold sets regrets in the treeplexes' own order, and returns the payoffs at stake in the whole game.
func (s *solver[T]) hold(all, start [2][]T) (atStake float64) {
	for player := range all {
		magnitudes := s.stakes(player, start[1-player])
		atStake = max(atStake, magnitudes[0])
		if most := s.heldGaps * s.StartGap; most > 0 && most < magnitudes[0] {
			vec.Combine(magnitudes, most/magnitudes[0], magnitudes, 0, magnitudes)
		}
		s.Blocks(player, func(t *vec.Tree[T], block int) {
			regrets, x := vec.Block(t.Shape, all[player], block), vec.Block(t.Shape, start[player], block)
			for j := range t.Points() {
				point := t.Point(j)
				for lane, reach := range x[int(point.Parent)*t.Width:][:t.Width] {
					for a := int(point.First); a < int(point.End) && reach > 0; a++ {
						regrets[a*t.Width+lane] = T(magnitudes[a]) * x[a*t.Width+lane] / reach
					}
				}
			}
		})
	}
	return atStake
}

// stakes returns, for each of the player's sequences, a bound on the payoffs at and below its decision.
func (s *solver[T]) stakes(player int, opposing []T) []float64 {
	shape, reach := s.Shapes[player], make([]float64, s.Shapes[1-player].Rows)
	s.MeanRows(1-player, reach, opposing)
	vec.Combine(reach, 1, reach, leastReach, uniformRows(s.Shapes[1-player]))
	magnitudes := make([]float64, shape.Rows)
	s.Game.Payoff.MulBound(player, magnitudes, reach)
	for j := shape.Points() - 1; j >= 0; j-- {
		point := shape.Point(j)
		most := slices.Max(magnitudes[point.First:point.End])
		magnitudes[point.Parent] += most
		vec.Fill(magnitudes[point.First:point.End], most)
	}
	return magnitudes
}

func uniformRows(shape *vec.Shape) []float64 {
	reach := make([]float64, shape.Rows)
	reach[0] = 1
	for j := range shape.Points() {
		point := shape.Point(j)
		vec.Fill(reach[point.First:point.End], reach[point.Parent]/float64(point.End-point.First))
	}
	return reach
}
