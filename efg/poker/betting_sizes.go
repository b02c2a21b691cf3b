package poker

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"

	"github.com/metanash/metanash/internal/text/textio"
)

// MaxSizes is the most sizes in one list.
const MaxSizes = 32

// Sizes is a list of bet or raise sizes. The zero value is the empty list.
type Sizes struct{ list []size }

// A size is one entry of a list, by its unit.
type size struct {
	label   string  // the one spelling of it: "50%" for "50.0 %"
	unit    byte    // '%', 'x', 'c', 'e' or 'a'
	number  decimal // for 'e' and 'a', the most as a share of the pot, or zero
	streets int     // for 'e': the bets in which to get all-in; 0 for the streets left
	// mostRaises, if positive, is the last raise of a street that may have this size.
	mostRaises int
}

const allInLabel = "a"

// ParseSizes reads sizes set apart by commas or spaces:
//
//	50%     of the pot; for a raise, of the pot after calling, on top of the call
//	2.5x    times the opponent's bet (raises only)
//	100c    chips; for a raise, on top of the call
//	e       the share of the pot that, bet on each street left, ends all-in
//	3e      the same over three bets; 3e200% is that, but at most 200% of the pot
//	a       all-in; a300% is all-in only where that is at most 300% of the pot
//	50      50%, and 2e75 is 2e75%
//	20c3r   20c, for the first three raises of a street only; any size may end so
//
// An empty text, or "none", is the empty list.
func ParseSizes(text string) (Sizes, error) {
	text = strings.ReplaceAll(strings.Join(strings.Fields(strings.ToLower(text)), " "), " %", "%")
	if text == "none" {
		return Sizes{}, nil
	}
	if ambiguous := decimalComma().FindStringSubmatch(text); ambiguous != nil {
		const advice = "write a decimal point, or a unit after each number"
		return Sizes{}, fmt.Errorf("%.30q could be one size or two: %s", ambiguous[1], advice)
	}
	var sizes Sizes
	for word := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
		s, err := parseCappedSize(word)
		if err != nil {
			return Sizes{}, fmt.Errorf("the size %.30q: %w", word, err)
		}
		if sizes.list = append(sizes.list, s); len(sizes.list) > MaxSizes {
			return Sizes{}, fmt.Errorf("a list holds at most %d sizes", MaxSizes)
		}
	}
	return sizes, nil
}

// String returns the list in a form that ParseSizes reads back.
func (s Sizes) String() string {
	if len(s.list) == 0 {
		return "none"
	}
	return strings.Join(mapped(s.list, func(entry size) string { return entry.label }), ",")
}

// MarshalText returns String.
func (s Sizes) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText is ParseSizes.
func (s *Sizes) UnmarshalText(text []byte) (err error) {
	*s, err = ParseSizes(string(text))
	return err
}

var decimalComma = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(?:^|[ ,])(\d+,\d+[%x])`) })

// parseCappedSize reads a size that may end as "20c3r" does.
func parseCappedSize(word string) (size, error) {
	rest, isCapped := strings.CutSuffix(word, "r")
	if !isCapped {
		return parseSize(word)
	}
	plain := strings.TrimRight(rest, digits)
	most, err := strconv.ParseUint(rest[len(plain):], 10, 8)
	if err != nil || most == 0 || plain == "" || strings.IndexByte("%xcea", plain[len(plain)-1]) < 0 {
		return size{}, errors.New("a cap on raises follows a unit, and is from 1 to 255, as in 20c3r")
	}
	s, err := parseSize(plain)
	s.label = fmt.Sprint(s.label, most, "r")
	s.mostRaises = int(most)
	return s, err
}

const digits = "0123456789"

var errNoUnit = errors.New("write 50% (of the pot), 2.5x (the opponent's bet), " +
	"100c (chips), e (geometric) or a (all-in)")

func parseSize(word string) (size, error) {
	if word == allInLabel || word == "ai" || word == "allin" || word == "all-in" {
		return size{label: allInLabel, unit: 'a'}, nil
	}
	if strings.IndexByte(digits, word[len(word)-1]) >= 0 {
		if strings.HasPrefix(word, "1e") { // far likelier a number with an exponent
			return size{}, errNoUnit
		}
		word += "%"
	}
	if most, ok := strings.CutPrefix(word, allInLabel); ok {
		return size{label: allInLabel, unit: 'a'}.atMost(most)
	}
	if streets, most, ok := strings.Cut(word, "e"); ok {
		return parseGeometric(streets, most)
	}
	unit := word[len(word)-1]
	if strings.IndexByte("%xc", unit) < 0 {
		return size{}, errNoUnit
	}
	number, spelling, err := parseDecimal(word[:len(word)-1])
	switch {
	case err != nil:
		return size{}, err
	case unit == 'c' && textio.MayMeanThousands(word[:len(word)-1]):
		return size{}, errors.New("the point may or may not mark thousands: leave out the point, or the last zero")
	case unit == '%':
		number.denominator *= 100
	}
	return size{label: spelling + string(unit), unit: unit, number: number}, nil
}

func parseGeometric(streets, most string) (size, error) {
	s := size{label: "e", unit: 'e'}
	if streets != "" {
		n, err := strconv.ParseUint(streets, 10, 8)
		if err != nil || n == 0 {
			return size{}, errNoUnit
		}
		s.streets = int(n)
		s.label = fmt.Sprint(n, "e")
	}
	if most == "" {
		return s, nil
	}
	return s.atMost(most)
}

// atMost returns the size with a limit, such as "200%".
func (s size) atMost(most string) (size, error) {
	if !strings.HasSuffix(most, "%") || strings.ContainsAny(most, "ae") {
		return size{}, errNoUnit
	}
	limit, err := parseSize(most)
	s.label += limit.label
	s.number = limit.number
	return s, err
}

// A decimal is exact where a float64 is not: 33.3% of 500 is 166.5, and must
// round up.
type decimal struct{ numerator, denominator uint64 }

// parseDecimal also returns the number without needless zeros.
func parseDecimal(text string) (d decimal, spelling string, err error) {
	whole, fraction, _ := strings.Cut(text, ".")
	whole, fraction = strings.TrimLeft(whole, "0"), strings.TrimRight(fraction, "0")
	d.numerator, err = strconv.ParseUint("0"+whole+fraction, 10, 64)
	switch {
	case errors.Is(err, strconv.ErrRange) || err == nil && len(fraction) > 16:
		return d, "", errors.New("it has too many digits")
	case err != nil || d.numerator == 0:
		return d, "", errors.New("it needs a positive number, as in 50%, 2.5x or 100c")
	}
	d.denominator = uint64(math.Pow10(len(fraction)))
	if whole == "" {
		whole = "0"
	}
	return d, strings.TrimSuffix(whole+"."+fraction, "."), nil
}

func (d decimal) float() float64 { return float64(d.numerator) / float64(max(d.denominator, 1)) }

// times returns d × chips with halves rounded up, or MaxStack if that is less.
func (d decimal) times(chips int64) int64 {
	whole, againstHalf := d.split(chips)
	if againstHalf >= 0 {
		whole++
	}
	return min(whole, MaxStack)
}

// timesToEven is times, but rounds a half so that the result and base add up to an even number.
func (d decimal) timesToEven(chips, base int64) int64 {
	whole, againstHalf := d.split(chips)
	if againstHalf > 0 || againstHalf == 0 && (base+whole)%2 != 0 {
		whole++
	}
	return min(whole, MaxStack)
}

// split returns the whole part of d × chips, up to MaxStack, and the sign of the rest less a half.
func (d decimal) split(chips int64) (whole int64, againstHalf int) {
	high, low := bits.Mul64(d.numerator, uint64(chips))
	if high >= d.denominator {
		return MaxStack, -1
	}
	product, remainder := bits.Div64(high, low, d.denominator)
	return int64(min(product, MaxStack)), cmp.Compare(2*remainder, d.denominator)
}
