package runout

import (
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// A laneList is some lanes of a turn, each with a weight.
type laneList struct {
	street.LaneMap
	bothWidths
	len int
}

// newLaneList takes the weight of each place in the list.
func newLaneList(lanes []int, weight func(place int) float64) laneList {
	l := laneList{LaneMap: street.NewLaneMap(lanes), bothWidths: newBothWidths(street.Padded(len(lanes)))}
	l.len = len(lanes)
	for i := range lanes {
		l.double[i] = weight(i)
	}
	vec.Convert(l.single, l.double)
	return l
}

// weighLanes takes the weight of each lane.
func weighLanes(lanes []int, weight func(lane int) float64) laneList {
	return newLaneList(lanes, func(place int) float64 { return weight(lanes[place]) })
}

// everyLane lists the first n lanes, with the weight 1.
func everyLane(n int) laneList { return newLaneList(firstLanes(n), func(int) float64 { return 1 }) }

func firstLanes(n int) []int {
	lanes := make([]int, n)
	for i := range lanes {
		lanes[i] = i
	}
	return lanes
}

// addOverCompatible adds a payoff that is the product of the two hands' weights and twice the line's stake.
// Both lists must hold every lane of the turn.
func (w *worker[T, S]) addOverCompatible(
	values, reach lineTables[T], turn *Board, own, opposing *laneList, stakes []T,
) {
	matchup := &turn.ranking().matchups[w.player]
	for first := 0; first < len(stakes); first += street.Columns[T]() {
		from, payments := reach.group(first, opposing.len), w.tables.Payments(matchup)
		weights := inWidth[T](&opposing.bothWidths)
		w.tables.AddRows(payments, opposing.LaneMap, from, opposing.LaneMap, weights, stakes[first:])
		sum := w.tables.SumPayments
		if w.byPairs {
			sum = w.tables.SumPaymentsByPairs
		}
		sums, to := sum(matchup), values.group(first, own.len)
		w.tables.AddRows(to, own.LaneMap, sums, own.LaneMap, inWidth[T](&own.bothWidths), w.factors.ones)
	}
}
