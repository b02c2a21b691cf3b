package poker

import (
	"cmp"
	"errors"
	"math/bits"
	"slices"
	"strings"
)

// Thresholds are rules that change the sizes which a player is offered. They apply in the
// order of the fields, and a zero Percent turns its rule off.
type Thresholds struct {
	// AddAllIn also offers all-in where that is a bet of at most this share of the pot, or a
	// raise by at most this share of the pot after calling.
	AddAllIn Percent `json:"add_allin,omitzero"`
	// ForceAllIn makes a size all-in if it would leave at most this share of the pot that a
	// call would make.
	ForceAllIn Percent `json:"force_allin,omitzero"`
	// AllInAt makes a size all-in if it takes the player's chips in this endgame past this
	// share of the stack.
	AllInAt Percent `json:"allin_at,omitzero"`
	// Merge drops sizes that are close. From the largest, X of the pot, it goes down, and
	// drops Y if (1 + X) / (1 + Y) is under 1 + Merge.
	Merge Percent `json:"merge,omitzero"`
}

// A Percent is an exact share, such as 33.3%. The zero value is 0%.
type Percent struct {
	spelling string
	share    decimal
}

// ParsePercent reads a number that is not negative, with or without its "%".
func ParsePercent(text string) (Percent, error) {
	number := strings.TrimSpace(strings.TrimSuffix(strings.TrimSpace(text), "%"))
	rest := strings.Trim(number, "0")
	if isZero := rest != number && (rest == "" || rest == "."); isZero {
		return Percent{}, nil
	}
	share, spelling, err := parseDecimal(number)
	if err != nil {
		return Percent{}, errors.New("want a percentage such as 15% or 12.5%")
	}
	share.denominator *= 100
	return Percent{spelling, share}, nil
}

// String returns the form that ParsePercent reads back.
func (p Percent) String() string { return cmp.Or(p.spelling, "0") + "%" }

// MarshalText returns String.
func (p Percent) MarshalText() ([]byte, error) { return []byte(p.String()), nil }

// UnmarshalText is ParsePercent.
func (p *Percent) UnmarshalText(text []byte) (err error) {
	*p, err = ParsePercent(string(text))
	return err
}

// Fraction returns 0.05 for 5%.
func (p Percent) Fraction() float64 { return p.share.float() }

func (p Percent) isOff() bool { return p == Percent{} }

// compare returns the sign of chips less the share of whole, exactly.
func (p Percent) compare(chips, whole int64) int {
	leftHigh, leftLow := bits.Mul64(uint64(chips), p.share.denominator)
	rightHigh, rightLow := bits.Mul64(uint64(whole), p.share.numerator)
	return slices.Compare([]uint64{leftHigh, leftLow}, []uint64{rightHigh, rightLow})
}

// makesAllIn returns the note of the rule that makes a wager all-in, or "" if none does.
func (b *Betting) makesAllIn(w wager, r round) string {
	switch t := &b.Thresholds; {
	case b.Dialect.covers(t.ForceAllIn, r.behind-w.total, r.pot+2*w.total):
		return w.label + " would leave at most " + t.ForceAllIn.String() + " of the pot"
	case !t.AllInAt.isOff() && t.AllInAt.compare(r.earlier()+w.total, r.stack) > 0:
		return w.label + " would pass " + t.AllInAt.String() + " of the stack"
	}
	return ""
}

// merge drops from wagers, which are ascending, those that are close to a larger one.
func (b *Betting) merge(wagers []wager, r round) []wager {
	threshold := b.Thresholds.Merge
	for i := len(wagers) - 2; i >= 0 && !threshold.isOff(); i-- {
		smaller, larger := wagers[i], &wagers[i+1]
		sign := threshold.compare(larger.total-smaller.total, r.pot+r.facing()+smaller.total)
		if sign < 0 || sign == 0 && b.Dialect == PostflopSolver {
			larger.addNote("merged with " + smaller.label)
			wagers = slices.Delete(wagers, i, i+1)
		}
	}
	return wagers
}
