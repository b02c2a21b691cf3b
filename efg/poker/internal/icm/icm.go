// Package icm values stacks by the Independent Chip Model, in which each place goes to one of the players
// who are left, with a chance in proportion to the stack.
//
// That is the order of random times, each exponential with a stack as its rate. So a stack s is worth
//
//	∫ s·exp(-s·t) · E[the prize of the place after those who come before t] dt.
//
// The integrand is smooth and dies away at both ends in log t, where the trapezoid rule converges faster
// than any power of its step. One method therefore serves two players and thousands.
package icm

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Field is the prizes of a tournament, and the players who sit a hand out.
type Field struct {
	last     float64 // the prize of the last place left
	from     float64 // the log of the first time
	step     float64 // between the logs of the times
	expected []prospect
}

// A prospect is what a player who comes at some time wins, above the last prize: before the opponent, and after.
type prospect struct{ before, after float64 }

// A group is some players with one stack.
type group struct {
	stack float64
	count int
}

const (
	// negligible is a chance that rounding would lose.
	negligible = 1e-17
	// Before this time, multiplied by all the chips, the chance that two have come adds only rounding.
	early = 1e-5
	// The times that matter to a stack, multiplied by it.
	earliest, latest = 1e-15, 40
)

// NewField takes the prizes from first place down, the stacks of the others, and all the chips in play.
func NewField(prizes, others []float64, chips float64) *Field {
	places := len(others) + 2
	prizes = slices.Clone(prizes[:min(len(prizes), places)])
	f := &Field{from: math.Log(earliest / chips)}
	if len(prizes) == places {
		f.last = prizes[places-1]
		floats.AddConst(-f.last, prizes)
	}
	// The k-th to come does so within about 1/√k in log t.
	f.step = min(0.2, 0.6/math.Sqrt(float64(len(prizes))))
	groups, counter := groupsOf(others), counter{limit: len(prizes)}
	rate := floats.Sum(others)
	for isSettled := false; !isSettled; {
		t := f.time(len(f.expected))
		come := distribution{chances: []float64{1 - rate*t, rate * t}}
		if chips*t > early {
			come = counter.countAt(groups, t)
		}
		var p prospect
		for i, chance := range come.chances {
			p.before += chance * prizeOf(prizes, come.least+i)
			p.after += chance * prizeOf(prizes, come.least+i+1)
		}
		f.expected = append(f.expected, p)
		isSettled = len(come.chances) == 0 || come.least == len(others)
	}
	return f
}

func (f *Field) time(i int) float64 { return math.Exp(f.from + float64(i)*f.step) }

func prizeOf(prizes []float64, place int) float64 {
	if place < len(prizes) {
		return prizes[place]
	}
	return 0
}

func groupsOf(stacks []float64) (groups []group) {
	for _, stack := range slices.Sorted(slices.Values(stacks)) {
		if len(groups) == 0 || groups[len(groups)-1].stack != stack {
			groups = append(groups, group{stack: stack})
		}
		groups[len(groups)-1].count++
	}
	return groups
}

// Equity returns the prizes that a player expects with a stack, when the opponent has another. A
// player with no chips takes the last place.
func (f *Field) Equity(stack, opposing float64) float64 {
	sum := 0.0
	for i := 0; stack > 0; i++ {
		t := f.time(i)
		if stack*t > latest {
			break
		}
		p := f.expected[min(i, len(f.expected)-1)]
		prize := p.after + math.Exp(-opposing*t)*(p.before-p.after)
		sum += stack * t * math.Exp(-stack*t) * prize
	}
	return f.last + f.step*sum
}
