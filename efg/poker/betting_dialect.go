package poker

import (
	"cmp"
	"fmt"
	"math"
)

// A Dialect names the program by whose arithmetic sizes become chips. The zero value is
// metanash's own. docs/solverfiles.md has the differences.
type Dialect string

// The programs whose files package setup reads.
const (
	// Pio rounds a player's total to even, takes 3x as three times the amount to call, keeps
	// the steps of a geometric size on a re-raise, and offers a300% only below 300%.
	Pio Dialect = "piosolver"
	// TexasSolver rounds to whole amounts in floating point, and keeps a raise that is short
	// of the minimum.
	TexasSolver Dialect = "texassolver"
	// PostflopSolver rounds in floating point, and merges sizes at exactly the threshold too.
	PostflopSolver Dialect = "postflop-solver"
)

func (d Dialect) validate() error {
	switch d {
	case "", Pio, TexasSolver, PostflopSolver:
		return nil
	}
	return fmt.Errorf("the sizes follow the rules of %.30q, which this version does not know", string(d))
}

// total is the street total that a size asks for, before any limit.
func (b *Betting) total(s *size, r round) int64 {
	switch s.unit {
	case '%':
		return b.raisedByShare(s.number, r)
	case 'x':
		return b.multiple(s.number, r)
	case 'c':
		return r.facing() + wholeChips(b.Chip.into(s.number.float()))
	case 'e':
		return b.geometric(s, r)
	}
	return r.behind
}

func wholeChips(chips float64) int64 { return int64(min(math.Round(chips), MaxStack)) }

// raisedByShare returns the total after calling, and adding a share of the pot that this makes.
func (b *Betting) raisedByShare(share decimal, r round) int64 {
	facing, pot := r.facing(), r.potAfterCall()
	// Two programs read the percentage as a float before they divide it, so 35% of 90 is under 31.5.
	percent := decimal{share.numerator, share.denominator / 100}.float()
	switch b.Dialect {
	case Pio:
		return facing + share.timesToEven(pot, r.earlier()+facing)
	case TexasSolver:
		amount := math.Round(float64(float32(percent)) / 100 * float64(float32(b.Chip.Amount(pot))))
		return facing + wholeChips(b.Chip.into(amount))
	case PostflopSolver:
		return facing + wholeChips(percent/100*float64(pot))
	}
	return facing + share.times(pot)
}

// multiple returns the total of a raise such as 2.5x.
func (b *Betting) multiple(factor decimal, r round) int64 {
	facing, own := r.facing(), r.totals[r.player]
	switch b.Dialect {
	case Pio:
		return own + factor.timesToEven(facing-own, r.earlier()+own)
	case PostflopSolver:
		return wholeChips(factor.float() * float64(facing))
	}
	return factor.times(facing)
}

func (b *Betting) geometric(s *size, r round) int64 {
	steps := cmp.Or(s.streets, r.toCome+1)
	if b.Dialect != Pio {
		steps -= max(r.wagers-1, 0) // each raise so far has used up one of the steps to all-in
	}
	total := r.behind
	if steps > 1 {
		facing, pot := r.facing(), float64(r.potAfterCall())
		growth := math.Pow(1+2*float64(r.behind-facing)/pot, 1/float64(steps))
		total = facing + int64(math.Round(pot*(growth-1)/2))
	}
	if s.number != (decimal{}) {
		total = min(total, b.raisedByShare(s.number, r))
	}
	return total
}

// allInIsWithin reports whether all-in is small enough for a size such as a300%.
func (b *Betting) allInIsWithin(limit decimal, r round) bool {
	more, pot := r.behind-r.facing(), r.potAfterCall()
	if b.Dialect == Pio {
		return Percent{share: limit}.compare(more, pot) < 0
	}
	return more <= limit.times(pot)
}

// covers reports that chips are at most a threshold's share of a pot, once that is rounded.
func (d Dialect) covers(threshold Percent, chips, pot int64) bool {
	switch {
	case threshold.isOff():
		return false
	case d == PostflopSolver:
		return chips <= wholeChips(threshold.Fraction()*float64(pot))
	}
	return chips <= threshold.share.times(pot)
}

// leastSized returns the least total that a size comes to.
func (d Dialect) leastSized(r round) int64 {
	if d == TexasSolver {
		return r.facing() + 1
	}
	return r.least()
}

// leastAdded returns the least total that an added line may give as an amount.
func (d Dialect) leastAdded(r round) int64 {
	if d == Pio {
		return r.facing() + 1
	}
	return d.leastSized(r)
}
