package potential

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/meta/internal/payoff"
	"github.com/metanash/metanash/meta/normal"
)

// ErrNoPotential is wrapped by the error for a game without an exact potential.
var ErrNoPotential = errors.New("the game has no exact potential")

// Find returns the game's exact potential at each action profile: a function
// that changes by just what a player gains from changing its own action. Of the
// potentials, which differ by constants, it is the one of mean zero.
//
// Payoffs may disagree with it by 1e-9 of their range, plus their own rounding.
func Find(g normal.Game) ([]float64, error) {
	if err := g.Validate(); err != nil {
		return nil, err
	}
	table := payoff.NewTable(g, payoff.Common)
	potential, err := find(g, table)
	floats.Scale(table.Units[0], potential)
	return potential, err
}

// find returns the potential in the table's units.
func find(g normal.Game, t *payoff.Table) ([]float64, error) {
	// Add up the gains on the way from profile 0, as the players move in turn.
	potential := make([]float64, t.Profiles())
	for k, payoffs := range t.Payoffs {
		for p := t.Strides[k]; p < t.Strides[k+1]; p++ {
			from := p % t.Strides[k]
			potential[p] = potential[from] + payoffs[p] - payoffs[from]
		}
	}
	unit := t.Units[0]
	slack := unit*2e-9 + floats.Norm(g.Payoffs, math.Inf(1))*float64(len(g.Actions))*0x1p-50
	for k, payoffs := range t.Payoffs {
		for p := range potential {
			from := p - p/t.Strides[k]%t.Space[k]*t.Strides[k]
			gain, rise := unit*(payoffs[p]-payoffs[from]), unit*(potential[p]-potential[from])
			if math.Abs(gain-rise) > slack {
				return nil, fmt.Errorf("%w: player %d gains %.10g by moving from profile %v to %v, but the gains along another path of single moves between them add up to %.10g",
					ErrNoPotential, k+1, gain, countedFromOne(g.Profile(from)), countedFromOne(g.Profile(p)), rise)
			}
		}
	}
	floats.AddConst(-floats.Sum(potential)/float64(len(potential)), potential)
	return potential, nil
}

func countedFromOne(profile []int) []int {
	for k := range profile {
		profile[k]++
	}
	return profile
}
