package runout

import (
	"math"
	"slices"
)

// A checkSchedule decides when a phase estimates the gap, which costs most of an
// iteration, and tells from the gaps when the phase can get no closer.
type checkSchedule struct {
	goal      float64 // the gap at which to stop; not positive if there is none
	headStart float64 // the iterations that a warm start stands for
	checks    []check
}

// A check is the gap after done iterations of a phase.
type check struct {
	done int
	gap  float64
}

// firstCheck is the number of iterations before the first check.
const firstCheck = 10

// next returns the number of iterations after which to check again. The gap falls
// about as a power of the iterations, so it aims a little short of where that
// meets the goal.
func (s *checkSchedule) next() int {
	last := s.checks[len(s.checks)-1]
	rounds := s.headStart + float64(last.done)
	if s.goal <= 0 || rounds == 0 {
		return last.done + max(firstCheck, last.done/2)
	}
	left := func(exponent float64) float64 { return rounds * (math.Pow(last.gap/s.goal, 1/exponent) - 1) }
	// Far from the goal the iterations may double. Near it, a sudden fall should not go unseen for long.
	longest := min(max(left(fastest)/2, float64(last.done)/4), rounds)
	if last.done == 0 { // a start often improves much faster at first
		longest = 0
	}
	step := max(0.9*left(s.exponent())+1, 2, float64(last.done)/40)
	return last.done + int(min(step, max(longest, firstCheck)))
}

// The gap falls as the iterations to the power of minus an exponent, which is usually within these bounds.
const slowest, fastest = 1, 2.5

// exponent returns how fast the gap has lately been falling, within the usual bounds.
func (s *checkSchedule) exponent() float64 {
	last := s.checks[len(s.checks)-1]
	// The slope is taken from the latest check in the first three quarters of the phase.
	next := slices.IndexFunc(s.checks, func(c check) bool { return c.done > last.done*3/4 })
	if earlier := s.checks[max(next-1, 0)]; next > 0 && earlier.done > 0 && earlier.gap > last.gap {
		growth := (s.headStart + float64(last.done)) / (s.headStart + float64(earlier.done))
		return min(max(math.Log(earlier.gap/last.gap)/math.Log(growth), slowest), fastest)
	}
	return (slowest + fastest) / 2
}

// hasStalled reports that the phase has run for at least patience iterations, and that
// no gap in the second half of its iterations was well under the best of the first half.
// Doubling the iterations normally takes off more than half.
func (s *checkSchedule) hasStalled(patience int) bool {
	const progress = 0.7
	last, best := s.checks[len(s.checks)-1], [2]float64{math.Inf(1), math.Inf(1)}
	for _, c := range s.checks {
		half := min(2*c.done/(last.done+1), 1)
		best[half] = min(best[half], c.gap)
	}
	return float64(last.done) >= float64(patience)+2*s.headStart && !(best[1] < progress*best[0])
}
