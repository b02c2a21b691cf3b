package poker

import (
	"fmt"
	"math"
)

// Rake is what the house takes from the final pot, of which a bet that is not called is
// no part. The winner pays it, and a tie shares it. The zero value is none.
type Rake struct {
	Share Percent `json:"share"`
	Cap   float64 `json:"cap,omitzero"` // the most that it takes, or 0 for no cap
}

// Of returns the rake on a pot.
func (r Rake) Of(pot float64) float64 {
	if r.Cap > 0 {
		return min(r.Share.Fraction()*pot, r.Cap)
	}
	return r.Share.Fraction() * pot
}

func (r Rake) validate() error {
	if r.Share.Fraction() > 1 || !(r.Cap >= 0) || math.IsInf(r.Cap, 0) {
		return fmt.Errorf("the rake must be at most 100%%, and its cap finite and not negative, not %v and %v",
			r.Share, r.Cap)
	}
	return nil
}

// rake returns what is taken if the hand ends at a node, or with a fold there.
func (t *Tree) rake(n *node) float64 {
	return t.family.betting.Rake.Of(2 * min(t.invested(n, OOP), t.invested(n, IP)))
}

func (t *Tree) isRaked() bool { return !t.family.betting.Rake.Share.isOff() }
