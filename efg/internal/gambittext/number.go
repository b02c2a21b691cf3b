package gambittext

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/internal/approx"
)

// A Literal is a number as it was written.
type Literal struct {
	approx.Number
	Places int // of a decimal: its last written digit is worth 10^-Places
	Digits int // of a decimal: how many it has, from the first that is not zero
	Zeros  int // of a decimal: how many of those are trailing zeros
}

// exactDigits is how many digits a whole number can have and be sure to fit a float64.
const exactDigits = 15

// Parse reads a whole number, a decimal with an optional exponent, or a fraction.
func Parse(text string) (Literal, error) {
	l, ok := parseUnsigned(unsigned(text))
	if !ok {
		return l, fmt.Errorf("%.40q is not a number such as 2, -1/3, .8 or 1e-3", text)
	}
	if math.IsInf(l.Value, 0) {
		return l, fmt.Errorf("%.40q is too large for float64", text)
	}
	if text[0] == '-' {
		l.Value = 0 - l.Value // never -0
	}
	return l, nil
}

func parseUnsigned(text string) (l Literal, ok bool) {
	whole, rest := cutDigits(text)
	if below, isFraction := strings.CutPrefix(rest, "/"); isFraction {
		l.Number, ok = fraction(whole, below)
		return l, ok
	}
	var decimals string
	if strings.HasPrefix(rest, ".") {
		decimals, rest = cutDigits(rest[1:])
	}
	l.Places = len(decimals)
	if rest != "" {
		exponent, err := strconv.Atoi(rest[1:])
		if rest[0]|0x20 != 'e' || err != nil || exponent < -999 || exponent > 999 {
			return l, false
		}
		l.Places -= exponent
	}
	mantissa := 0.0
	for _, part := range [2]string{whole, decimals} {
		for i := range len(part) {
			if mantissa = 10*mantissa + float64(part[i]-'0'); mantissa == 0 {
				continue
			}
			l.Digits++
			l.Zeros++
			if part[i] != '0' {
				l.Zeros = 0
			}
		}
	}
	switch {
	case l.Digits > exactDigits || l.Places < 0 || l.Places > exactDigits:
		value, _ := strconv.ParseFloat(text, 64) // overflow shows as infinity
		l.Number = approx.Rounded(value)
	case l.Places == 0:
		l.Number = approx.Exact(mantissa)
	default:
		l.Number = approx.Exact(mantissa).Div(approx.Exact(math.Pow10(l.Places)))
	}
	return l, whole != "" || decimals != ""
}

func fraction(above, below string) (approx.Number, bool) {
	if _, rest := cutDigits(below); rest != "" || above == "" || strings.Trim(below, "0") == "" {
		return approx.Number{}, false
	}
	if max(len(above), len(below)) > exactDigits {
		return FromRat(Rat(above + "/" + below)), true
	}
	a, _ := strconv.ParseUint(above, 10, 64)
	b, _ := strconv.ParseUint(below, 10, 64)
	return approx.Exact(float64(a)).Div(approx.Exact(float64(b))), true
}

// Rat returns the exact value of a text that Parse accepts.
func Rat(text string) *big.Rat {
	// Rat.SetString would take the leading zero of 010/3 for octal.
	above, below, isFraction := strings.Cut(text, "/")
	r, _ := new(big.Rat).SetString(above)
	if isFraction {
		divisor, _ := new(big.Rat).SetString(below)
		r.Quo(r, divisor)
	}
	return r
}

// FromRat rounds r to a float64.
func FromRat(r *big.Rat) approx.Number {
	value, exact := r.Float64()
	if exact {
		return approx.Exact(value)
	}
	return approx.Rounded(value)
}

// Format returns the shortest decimal that Parse reads back as x.
func Format(x float64) string { return strconv.FormatFloat(x+0, 'f', -1, 64) }

func unsigned(text string) string {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[1:]
	}
	return text
}

func cutDigits(text string) (digits, rest string) {
	n := 0
	for n < len(text) && text[n]-'0' <= 9 {
		n++
	}
	return text[:n], text[n:]
}
