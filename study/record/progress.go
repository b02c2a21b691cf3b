package record

import (
	"fmt"
	"time"
)

// Progress says how far a solve has come.
type Progress struct {
	Iterations int
	// Exploitability is an estimate, and is not proved. A Target of 0 is none.
	Exploitability, Target float64
	// Pot is 0 in a general game.
	Pot float64
	// Left estimates the time to the end of the solve. It is negative until there is an estimate.
	Left time.Duration
	// IsUnlocked marks the second solve of a game with locks, which finds what they cost.
	IsUnlocked bool
	// IsDraft marks a draft, whose exploitability is that in its own smaller game.
	IsDraft bool
	// LockedFlop is "oop" and then "ip" in the two solves that evaluate a draft, and otherwise "".
	LockedFlop string
}

// String returns such as "iteration 20: exploitability 0.25%, target 0.1%, 12s left".
func (p Progress) String() string {
	text := fmt.Sprintf("iteration %d: exploitability %s", p.Iterations, p.amount(p.Exploitability))
	if p.IsUnlocked {
		text = "without the locks, " + text
	}
	if p.IsDraft {
		text = "draft, " + text
	}
	if p.LockedFlop != "" {
		text = "with " + p.LockedFlop + "'s flop locked, " + text
	}
	if p.Target > 0 {
		text += ", target " + p.amount(p.Target)
	}
	if p.Left >= 0 {
		text += fmt.Sprintf(", %v left", p.Left)
	}
	return text
}

func (p Progress) amount(x float64) string {
	if p.Pot > 0 {
		return fmt.Sprintf("%.3g%%", 100*x/p.Pot)
	}
	return fmt.Sprintf("%.3g", x)
}
