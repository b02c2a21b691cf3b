package poker

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/metanash/metanash/internal/text/textio"
)

// A Chip is the amount that one chip is worth, such as 0.01 big blinds. Pots and stacks are
// given in whole chips, and sizes are rounded to them. Everything else is an amount:
// payoffs, targets, the names of bets, sizes such as 2.5c, and the cap on rake.
// The zero value is 1.
type Chip struct {
	spelling string
	worth    decimal
}

// ParseChip reads a positive number of at most six digits.
func ParseChip(text string) (Chip, error) {
	worth, spelling, err := parseDecimal(strings.TrimSpace(text))
	if err != nil || worth.numerator > 1e6 || worth.denominator > 1e6 {
		return Chip{}, errors.New("want a positive number of at most six digits, such as 0.01 or 25")
	}
	if spelling == "1" {
		return Chip{}, nil
	}
	return Chip{spelling, worth}, nil
}

// String returns the form that ParseChip reads back.
func (c Chip) String() string { return cmp.Or(c.spelling, "1") }

// MarshalText returns String.
func (c Chip) MarshalText() ([]byte, error) { return []byte(c.String()), nil }

// UnmarshalText is ParseChip.
func (c *Chip) UnmarshalText(text []byte) (err error) {
	*c, err = ParseChip(string(text))
	return err
}

// Amount returns what a number of chips is worth.
func (c Chip) Amount(chips int64) float64 { return c.times(float64(chips)) }

// Count returns the chips that make up an amount, which must be a whole number of them.
func (c Chip) Count(amount float64) (int64, error) {
	chips := math.Round(c.into(amount))
	if !(math.Abs(chips) <= 1<<53) || math.Abs(c.times(chips)-amount) > 1e-15*math.Abs(amount) {
		return 0, fmt.Errorf("%s is not a whole number of chips of %v", textio.Amount(amount), c)
	}
	return int64(chips), nil
}

// times divides last, so that the result prints as the decimal that it stands for.
func (c Chip) times(chips float64) float64 {
	return chips * float64(max(c.worth.numerator, 1)) / float64(max(c.worth.denominator, 1))
}

// into returns an amount in chips, unrounded.
func (c Chip) into(amount float64) float64 {
	return amount * float64(max(c.worth.denominator, 1)) / float64(max(c.worth.numerator, 1))
}
