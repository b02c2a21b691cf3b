package stackelberg

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/meta/internal/tasklist"
)

const (
	maxTargets = 64
	maxTypes   = 64
	// tie is how near two utilities in [-1, 1] must be to count as equal. An
	// extreme point lies on its ties only up to rounding.
	tie = 1e-9
)

// Payoffs holds what one side earns when each target is attacked.
type Payoffs struct {
	Covered, Uncovered []float64
}

// Game is a repeated security game, with up to 64 targets.
type Game struct {
	Defender  Payoffs
	Attackers []Payoffs // one for each type
	Attacks   []int     // the index in Attackers of each round's type
}

// Validate reports a game that is malformed or past the limits.
func (g Game) Validate() error {
	targets := len(g.Defender.Covered)
	if targets < 1 || targets > maxTargets {
		return fmt.Errorf("the game has %d targets; the limit is 1 to %d", targets, maxTargets)
	}
	if err := g.Defender.validate(targets); err != nil {
		return fmt.Errorf("the defender: %w", err)
	}
	if len(g.Attackers) < 1 || len(g.Attackers) > maxTypes {
		return fmt.Errorf("the game has %d attacker types; the limit is 1 to %d", len(g.Attackers), maxTypes)
	}
	for j, attacker := range g.Attackers {
		if err := attacker.validate(targets); err != nil {
			return fmt.Errorf("attacker %d: %w", j+1, err)
		}
	}
	if len(g.Attacks) == 0 {
		return errors.New("the game has no attacks")
	}
	for i, j := range g.Attacks {
		if j < 0 || j >= len(g.Attackers) {
			return fmt.Errorf("attack %d has the index %d, but there are %d attacker types", i+1, j, len(g.Attackers))
		}
	}
	return nil
}

func (p Payoffs) validate(targets int) error {
	if len(p.Covered) != targets || len(p.Uncovered) != targets {
		return fmt.Errorf("%d covered and %d uncovered payoffs for %d targets",
			len(p.Covered), len(p.Uncovered), targets)
	}
	return errors.Join(
		tasklist.CheckNumbers("the covered payoffs", p.Covered, 1e300),
		tasklist.CheckNumbers("the uncovered payoffs", p.Uncovered, 1e300))
}

func (p Payoffs) equal(q Payoffs) bool {
	return slices.Equal(p.Covered, q.Covered) && slices.Equal(p.Uncovered, q.Uncovered)
}

// scaled returns the payoffs brought into [-1, 1]: p = centre + unit × q.
func (p Payoffs) scaled() (q Payoffs, centre, unit float64) {
	all := slices.Concat(p.Covered, p.Uncovered)
	low, high := floats.Min(all), floats.Max(all)
	centre, unit = (low+high)/2, (high-low)/2
	for i, v := range all {
		all[i] = (v - centre) / max(unit, math.SmallestNonzeroFloat64)
	}
	return Payoffs{all[:len(p.Covered)], all[len(p.Covered):]}, centre, unit
}

// slope is what covering a target changes.
func (p Payoffs) slope(target int) float64 { return p.Covered[target] - p.Uncovered[target] }

func (p Payoffs) utility(target int, coverage []float64) float64 {
	return p.Uncovered[target] + coverage[target]*p.slope(target)
}

// best returns the utility of the best target.
func (p Payoffs) best(coverage []float64) float64 {
	best := math.Inf(-1)
	for target := range coverage {
		best = max(best, p.utility(target, coverage))
	}
	return best
}

// against returns the defender p's utility when the attacker best responds,
// breaking ties in the defender's favour.
func (p Payoffs) against(attacker Payoffs, coverage []float64) float64 {
	best, utility := attacker.best(coverage), math.Inf(-1)
	for target := range coverage {
		if attacker.utility(target, coverage) >= best-tie {
			utility = max(utility, p.utility(target, coverage))
		}
	}
	return utility
}
