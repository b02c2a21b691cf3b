// Package payoff computes with the mixed extension of a normal-form game.
package payoff

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/meta/internal/online"
	"github.com/metanash/metanash/meta/normal"
)

// Table is a game with its payoffs brought into [-1, 1], so that rates and
// tolerances hold at any scale. It is not safe for concurrent use.
type Table struct {
	Space   online.Simplices
	Strides []int       // how far a player's next action moves the profile number; then the number of profiles
	Payoffs [][]float64 // [player][profile]
	// A player's own payoff is Centres[player] + Units[player] × the table's.
	Centres, Units []float64

	// The joint distributions of the players before k, and of those from k on.
	before, from [][]float64
}

// Scaling is a choice of units.
type Scaling int

const (
	// EachPlayer stretches every player's payoffs to the whole of [-1, 1].
	EachPlayer Scaling = iota
	// Common keeps one unit, for sums across players.
	Common
)

// Shape validates a game and returns its sizes.
func Shape(g normal.Game) ([]int, error) { return g.Actions, g.Validate() }

// NewTable returns the table of a valid game.
func NewTable(g normal.Game, scaling Scaling) *Table {
	players := len(g.Actions)
	profiles := len(g.Payoffs) / players
	t := &Table{Space: g.Actions, Strides: []int{1}}
	for k, actions := range g.Actions {
		own := make([]float64, profiles)
		for p := range own {
			own[p] = g.Payoffs[p*players+k]
		}
		low, high := floats.Min(own), floats.Max(own)
		t.Payoffs = append(t.Payoffs, own)
		t.Strides = append(t.Strides, t.Strides[k]*actions)
		t.Centres = append(t.Centres, (low+high)/2)
		t.Units = append(t.Units, (high-low)/2)
	}
	widest := slices.Max(t.Units)
	for k, own := range t.Payoffs {
		if scaling == Common {
			t.Units[k] = widest
		}
		for p := range own {
			own[p] = (own[p] - t.Centres[k]) / max(t.Units[k], math.SmallestNonzeroFloat64)
		}
	}
	for _, stride := range t.Strides {
		t.before = append(t.before, make([]float64, stride))
		t.from = append(t.from, make([]float64, profiles/stride))
	}
	t.before[0][0], t.from[players][0] = 1, 1
	return t
}

// Profiles returns the number of action profiles.
func (t *Table) Profiles() int { return t.Strides[len(t.Space)] }

// Utilities sets u to what each action earns against the others' part of x.
// Both are points of Space.
func (t *Table) Utilities(u, x []float64) {
	for k, strategy := range t.Space.Parts(x) {
		outer(t.before[k+1], t.before[k], strategy)
	}
	for k, end := len(t.Space)-1, len(x); k > 0; k-- {
		outer(t.from[k], x[end-t.Space[k]:end], t.from[k+1])
		end -= t.Space[k]
	}
	clear(u)
	for k, utility := range t.Space.Parts(u) {
		payoffs, stride := t.Payoffs[k], t.Strides[k]
		for _, weight := range t.from[k+1] {
			if stride == 1 {
				floats.AddScaled(utility, weight, payoffs[:len(utility)])
			} else {
				for a := range utility {
					utility[a] += weight * floats.Dot(t.before[k], payoffs[a*stride:][:stride])
				}
			}
			payoffs = payoffs[t.Strides[k+1]:]
		}
	}
}

// Joint returns the distribution over profiles at the last call of Utilities.
// The next call overwrites it.
func (t *Table) Joint() []float64 { return t.before[len(t.Space)] }

func outer(dst, fast, slow []float64) {
	for i, weight := range slow {
		floats.ScaleTo(dst[i*len(fast):][:len(fast)], weight, fast)
	}
}
