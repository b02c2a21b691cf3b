package gambit

import (
	"fmt"
	"math"
	"math/big"

	"github.com/metanash/metanash/internal/approx"
	"github.com/metanash/metanash/internal/gambittext"
)

// Programs that write thirds as decimals round them. A decimal with at least so
// many places is allowed to be such a rounding; a shorter one means what it says.
const (
	roundedOddsPlaces   = 5
	roundedPayoffPlaces = 6 // trailing zeros do not count
)

// rounding bounds the distance from a rounded decimal to the number that was
// meant, which may have been through a few float64 operations first.
func rounding(l gambittext.Literal) float64 {
	return 0.499*math.Pow10(-l.Places) + 8*approx.Unit*math.Abs(l.Value)
}

// checkOdds checks the probabilities among a chance set's items.
func checkOdds(items []span, text string) error {
	var sum approx.Number
	for i := 1; i < len(items); i += 2 {
		l := literal(items[i].of(text))
		if l.Value < 0 {
			return fmt.Errorf("the probability %s is negative", items[i].of(text))
		}
		if l.Places >= roundedOddsPlaces {
			l.Err += rounding(l)
		}
		sum = sum.Add(l.Number)
	}
	const most = 0.01 // however many roundings add up
	if !(math.Abs(sum.Value-1) <= min(2*sum.Err, most)) {
		return fmt.Errorf("the probabilities add up to %.15g, not 1; fractions such as 1/3 are exact", sum.Value)
	}
	return nil
}

// A payout is what the two players get from an outcome.
type payout struct {
	first approx.Number // the first player's payoff
	total approx.Number // of both; its bound also covers the file's own rounding
}

func newPayout(first, second string) payout {
	a, b := literal(first), literal(second)
	total := a.Add(b.Number)
	allowed := payoffRounding(a) + payoffRounding(b)
	switch {
	case allowed > 0:
		total.Err += allowed
	case opposite(first, second) || opposite(second, first):
		total = approx.Exact(0)
	case total.Err > 0 && max(len(first), len(second)) > 15 || total.Err > 1e-12:
		// float64 may be hiding a difference, as between 10¹⁹+1 and 10¹⁹.
		total = gambittext.FromRat(new(big.Rat).Add(gambittext.Rat(first), gambittext.Rat(second)))
	}
	return payout{a.Number, total}
}

func opposite(a, b string) bool { return a[0] == '-' && a[1:] == b }

// payoffRounding is zero for small payoffs of few digits, such as 0.000002,
// whose last place is too large a part of them to be waved through.
func payoffRounding(l gambittext.Literal) float64 {
	const digits = 5
	if l.Places-l.Zeros < roundedPayoffPlaces || l.Digits-l.Zeros < digits {
		return 0
	}
	return rounding(l)
}

// A sumCheck finds out whether the totals at all leaves can be one constant.
type sumCheck struct {
	low, high witness // the leaves that bound the constant most tightly
	best      witness // the one whose total is known best
	started   bool
}

type witness struct {
	approx.Number
	line int32
}

// The bounds are widened for the rounding of these two operations themselves.
func (w witness) least() float64 { return w.Value - w.Err*(1+0x1p-20) }
func (w witness) most() float64  { return w.Value + w.Err*(1+0x1p-20) }

// add takes the total at one more leaf.
func (c *sumCheck) add(total approx.Number, line int32) error {
	w := witness{total, line}
	if !c.started {
		*c = sumCheck{w, w, w, true}
	}
	switch {
	case w.most() < c.low.least():
		return generalSum(w, c.low)
	case w.least() > c.high.most():
		return generalSum(w, c.high)
	}
	if w.least() > c.low.least() {
		c.low = w
	}
	if w.most() < c.high.most() {
		c.high = w
	}
	if w.Err < c.best.Err {
		c.best = w
	}
	return nil
}

func generalSum(here, earlier witness) error {
	where := "earlier"
	if earlier.line > 0 {
		where = fmt.Sprintf("on line %d", earlier.line)
	}
	a, b := fmt.Sprintf("%.12g", here.Value), fmt.Sprintf("%.12g", earlier.Value)
	if a == b {
		a, b = fmt.Sprint(here.Value), fmt.Sprint(earlier.Value)
	}
	return fmt.Errorf("the game is general-sum, not constant-sum: the payoffs add up to %s here, but to %s %s", a, b, where)
}
