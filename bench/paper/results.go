package paper

import (
	"math"
	"slices"
	"strconv"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/meta"
)

// Results is the outcome of an experiment.
type Results struct {
	Sizes []Size
	// Curves has one for each rate, endgame, order and initializer, nested in
	// that order, whether or not its runs are finished.
	Curves []Curve
}

// A Size is a row of the table of game sizes.
type Size struct {
	Endgame
	poker.TreeSize
	Nonzeros int64 // of the full payoff matrix
}

// A Curve is the task-averaged gap of the runs that differ only in their seed.
type Curve struct {
	Eta     float64
	Endgame string
	Order   meta.Order
	Init    meta.Init
	// Seeds lists the seeds of the finished runs; an order with no seeds has 0.
	Seeds []int
	// Mean, Min and Max are over those runs, and nil if there are none. Entry t
	// is of the mean gap in tasks 0 to t, in chips.
	Mean, Min, Max []float64
	// Diverged counts the tasks of those runs in which the iterates did not
	// settle: the gap of their average all but stopped falling, and the last was
	// far from an equilibrium, and farther than that average.
	Diverged int

	runs [][]record
}

// A task has diverged if the second half of its iterations left stalledShare of
// the gap, and its last iterate has swingFactor times that gap and wildShare of
// the gap of uniform play. A rate that is too small stalls, but does not oscillate.
const (
	stalledShare = 0.9
	swingFactor  = 1.5
	wildShare    = 0.1
)

func (r record) diverged() bool {
	return r.Gap > stalledShare*r.Halfway && r.Last > swingFactor*r.Gap && r.Last > wildShare*r.Uniform
}

func (e *Experiment) collect(endgames []*endgame) *Results {
	results := &Results{}
	for _, g := range endgames {
		results.Sizes = append(results.Sizes, Size{Endgame: g.Endgame, TreeSize: g.tree.Size(), Nonzeros: g.tree.Nonzeros()})
	}
	for rate, eta := range e.Etas {
		for _, g := range endgames {
			for _, order := range e.Orders {
				for _, init := range e.Inits {
					curve := Curve{Eta: eta, Endgame: g.Name, Order: order, Init: init}
					for _, r := range g.series[rate].runs {
						if r.order == order && r.init == init {
							curve.add(r.seed, r.finished())
						}
					}
					results.Curves = append(results.Curves, curve)
				}
			}
		}
	}
	return results
}

func (c *Curve) add(seed int, tasks []record) {
	if tasks == nil {
		return
	}
	gaps := taskAveraged(tasks)
	if c.Mean == nil {
		c.Mean, c.Min, c.Max = slices.Clone(gaps), slices.Clone(gaps), slices.Clone(gaps)
	}
	c.Seeds = append(c.Seeds, seed)
	c.runs = append(c.runs, tasks)
	for t, gap := range gaps {
		c.Mean[t] += (gap - c.Mean[t]) / float64(len(c.runs))
		c.Min[t], c.Max[t] = math.Min(c.Min[t], gap), math.Max(c.Max[t], gap)
		if tasks[t].diverged() {
			c.Diverged++
		}
	}
}

func taskAveraged(tasks []record) []float64 {
	means, sum := make([]float64, len(tasks)), 0.0
	for t, task := range tasks {
		sum += task.Gap
		means[t] = sum / float64(t+1)
	}
	return means
}

func number(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }
