package gambit

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"

	"github.com/metanash/metanash/efg/internal/approx"
	"github.com/metanash/metanash/efg/internal/gambittext"
	"github.com/metanash/metanash/efg/internal/seqform"
)

// Programs that write thirds as decimals round them. A decimal with at least this
// many places is allowed to be such a rounding; a shorter one is taken as exact.
const (
	roundedOddsPlaces   = 5
	roundedPayoffPlaces = 6 // trailing zeros do not count
)

// rounding bounds the distance from a rounded decimal to the number that was
// meant, which may have been through a few float64 operations first.
func rounding(l gambittext.Literal) float64 {
	return 0.499*math.Pow10(-l.Places) + 8*approx.Unit*math.Abs(l.Value)
}

// checkOdds checks the probabilities among a chance set's items. If they add up to 1 only as
// numbers that have been through float32, it returns by how much they miss.
func checkOdds(items []span, text string) (slack float64, err error) {
	var sum approx.Number
	wereSingle := true
	for i := 1; i < len(items); i += 2 {
		l := literal(items[i].of(text))
		if l.Value < 0 {
			return 0, fmt.Errorf("the probability %s is negative", items[i].of(text))
		}
		wereSingle = wereSingle && math.Abs(float64(float32(l.Value))-l.Value) <= rounding(l)
		if l.Places >= roundedOddsPlaces {
			l.Err += rounding(l)
		}
		sum = sum.Add(l.Number)
	}
	const most, singleEpsilon = 0.01, 0x1p-23 // the first however many roundings add up
	switch miss := math.Abs(sum.Value - 1); {
	case miss <= min(2*sum.Err, most):
		return 0, nil
	case wereSingle && miss <= 2*singleEpsilon:
		return miss, nil
	}
	return 0, fmt.Errorf("the probabilities add up to %.15g, not 1; fractions such as 1/3 are exact", sum.Value)
}

// A payout is what the two players get from an outcome.
type payout struct {
	first approx.Number // the first player's payoff
	total approx.Sum    // of both; its bound also covers the file's own rounding
}

func newPayout(first, second string, printed precision) (payout, error) {
	a, b := literal(first), literal(second)
	p := payout{first: a.Number}
	if err := cmp.Or(seqform.CheckPayoff(a.Value), seqform.CheckPayoff(b.Value)); err != nil {
		return p, err
	}
	allowed := max(payoffRounding(a), printed.rounding(a)) + max(payoffRounding(b), printed.rounding(b))
	isLong := max(len(first), len(second)) > 15
	mayHideDifference := a.Err+b.Err > 1e-14 || a.Err+b.Err > 0 && isLong // as between 10¹⁹+1 and 10¹⁹
	switch {
	case allowed == 0 && (opposite(first, second) || opposite(second, first)):
	case allowed == 0 && mayHideDifference:
		exact := new(big.Rat).Add(gambittext.Rat(first), gambittext.Rat(second))
		high, _ := exact.Float64()
		low := gambittext.FromRat(exact.Sub(exact, new(big.Rat).SetFloat64(high)))
		p.total = p.total.Add(approx.Exact(high)).Add(low)
	default:
		p.total = p.total.Add(a.Number).Add(b.Number).Add(approx.Number{Err: allowed})
	}
	return p, nil
}

func opposite(a, b string) bool { return a[0] == '-' && a[1:] == b }

// payoffRounding is how far a payoff may lie from the number that was meant. It is
// zero for small payoffs of few digits, such as 0.000002, whose last place is too
// large a part of them to be taken for rounding.
func payoffRounding(l gambittext.Literal) float64 {
	const digits = 5
	if l.Places-l.Zeros < roundedPayoffPlaces || l.Digits-l.Zeros < digits {
		return 0
	}
	return rounding(l)
}

// A sumCheck finds out whether the totals at all leaves can be one constant.
type sumCheck struct {
	low, high   witness // the leaves that bound the constant most tightly
	best        witness // the one whose total is known best
	started     bool
	least, most float64 // of the totals
}

type witness struct {
	total approx.Sum
	line  int32
}

// add takes the total at one more leaf.
func (c *sumCheck) add(total approx.Sum, line int32) error {
	const margin = 1 + 0x1p-20 // for the rounding of the bounds themselves
	w := witness{total, line}
	if !c.started {
		*c = sumCheck{low: w, high: w, best: w, started: true, least: total.Value(), most: total.Value()}
	}
	if total == c.low.total && total == c.high.total {
		return nil
	}
	c.least, c.most = min(c.least, total.Value()), max(c.most, total.Value())
	overLow, overHigh := total.Minus(c.low.total), total.Minus(c.high.total)
	switch {
	case -overLow.Value > margin*overLow.Err:
		return generalSum(w, c.low)
	case overHigh.Value > margin*overHigh.Err:
		return generalSum(w, c.high)
	}
	if overLow.Value > total.Err()-c.low.total.Err() {
		c.low = w
	}
	if -overHigh.Value > total.Err()-c.high.total.Err() {
		c.high = w
	}
	if total.Err() < c.best.total.Err() {
		c.best = w
	}
	return nil
}

// constant returns the total, once every leaf has been added. If the payoffs were printed with
// few digits, it also returns how far any leaf is from that.
func (c *sumCheck) constant(printed precision) (sum, blur float64) {
	if printed == (precision{}) {
		return c.best.total.Value(), 0
	}
	return (c.least + c.most) / 2, (c.most - c.least) / 2
}

var errGeneralSum = errors.New("the game is general-sum, not constant-sum")

func generalSum(here, earlier witness) error {
	where := "earlier"
	if earlier.line > 0 {
		where = fmt.Sprintf("on line %d", earlier.line)
	}
	a, b := fmt.Sprintf("%.12g", here.total.Value()), fmt.Sprintf("%.12g", earlier.total.Value())
	if a == b {
		return fmt.Errorf("%w: the sum of the payoffs here differs by %.3g from that %s",
			errGeneralSum, here.total.Minus(earlier.total).Value, where)
	}
	return fmt.Errorf("%w: the payoffs add up to %s here, but to %s %s", errGeneralSum, a, b, where)
}
