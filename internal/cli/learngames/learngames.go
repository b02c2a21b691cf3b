// Package learngames makes the families that "metanash learn" has built in: seeded
// lists of games that drift from one to the next.
package learngames

import (
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"
)

// MaxNumbers is how many numbers all the games of a list may hold together.
const MaxNumbers = 1 << 25

// Spec chooses one list of games from a family.
type Spec struct {
	Tasks int
	// Drift runs from 0, where all games are the same, to 1, where they are
	// independent. Each game alone has the same distribution at any drift.
	Drift   float64
	Seed    uint64
	Size    int // actions, targets or dimensions
	Players int // or attacker types; unused by some families
}

// CheckNumbers refuses a list of games that holds more than MaxNumbers.
func CheckNumbers(count float64) error {
	if count > MaxNumbers {
		return fmt.Errorf("the games hold %.4g numbers; the limit is %d", count, MaxNumbers)
	}
	return nil
}

// A walk is a random walk of the games' parameters. The nth that one task draws
// has drifted from the nth that the task before it drew.
type walk struct {
	random *rand.Rand
	drift  float64
	state  []float64 // standard normal, each a stationary autoregression
	drawn  int
}

// between returns the next parameter, which is uniform from low to high.
func (w *walk) between(low, high float64) float64 {
	noise := w.random.NormFloat64()
	if w.drawn == len(w.state) {
		w.state = append(w.state, noise)
	} else {
		w.state[w.drawn] = math.Sqrt(1-w.drift*w.drift)*w.state[w.drawn] + w.drift*noise
	}
	w.drawn++
	return low + (high-low)*distuv.UnitNormal.CDF(w.state[w.drawn-1])
}

func (w *walk) vector(length int, low, high float64) []float64 {
	v := make([]float64, length)
	for i := range v {
		v[i] = w.between(low, high)
	}
	return v
}

// generate builds the games, given about how many numbers each holds.
func generate[Game any](spec Spec, numbers float64, build func(*walk) (Game, error)) ([]Game, error) {
	if err := CheckNumbers(numbers * float64(spec.Tasks)); err != nil {
		return nil, err
	}
	w := &walk{random: rand.New(rand.NewPCG(spec.Seed, 0)), drift: spec.Drift}
	games := make([]Game, spec.Tasks)
	for t := range games {
		var err error
		w.drawn = 0
		if games[t], err = build(w); err != nil {
			return nil, err
		}
	}
	return games, nil
}
