// Package words reads and writes the short texts of flags and messages.
package words

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
)

// OneOf returns a parser that takes any of the choices, in either case.
func OneOf[T ~string](choices ...T) func(string) (T, error) {
	return func(text string) (T, error) {
		if choice := T(strings.ToLower(text)); slices.Contains(choices, choice) {
			return choice, nil
		}
		return "", fmt.Errorf("want one of %v", choices)
	}
}

// Between returns a parser of the whole numbers from low to high.
func Between[T int | int64](low, high T) func(string) (T, error) {
	return func(text string) (T, error) {
		n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64)
		if err != nil || n < int64(low) || n > int64(high) {
			return 0, fmt.Errorf("want a whole number from %d to %d", low, high)
		}
		return T(n), nil
	}
}

// NonEmpty is the parser that takes any text but "".
func NonEmpty(text string) (string, error) {
	if text == "" {
		return "", errors.New("it must not be empty")
	}
	return text, nil
}

// NonNegative reads a finite number from 0 up.
func NonNegative(text string) (x float64, ok bool) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	return x, err == nil && x >= 0 && !math.IsInf(x, 0)
}

// Count writes n with a noun, in the plural unless n is 1.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

// Share reads a finite number such as 0.1 or -10%.
func Share(text string) (x float64, ok bool) {
	number, isPercent := strings.CutSuffix(strings.TrimSpace(text), "%")
	x, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if isPercent {
		x /= 100
	}
	return x, err == nil && !math.IsInf(x, 0) && !math.IsNaN(x)
}

// A Scale is what the payoffs of a game count in.
type Scale struct {
	// Pot is what the pot is worth in payoffs, or 0 in a general game.
	Pot      float64
	InPrizes bool
}

// Exploitability writes one with its unit, and in poker as a share of the pot too.
func (s Scale) Exploitability(amount float64) string {
	text := fmt.Sprintf("%.4g %s", amount, s.Unit())
	if s.Pot > 0 {
		text += fmt.Sprintf(" (%.3g%% of the pot)", 100*amount/s.Pot)
	}
	return text
}

// Unit is the word that follows a payoff.
func (s Scale) Unit() string {
	switch {
	case s.InPrizes:
		return "in prizes"
	case s.Pot > 0:
		return "chips"
	}
	return "payoff units"
}

// Roughly writes a guess of a time in one unit, or "" for 0.
func Roughly(d time.Duration) string {
	switch {
	case d == 0:
		return ""
	case d < 100*time.Second:
		return fmt.Sprintf("%.0f s", max(d.Seconds(), 1))
	case d < 100*time.Minute:
		return fmt.Sprintf("%.0f minutes", d.Minutes())
	}
	return fmt.Sprintf("%.0f hours", d.Hours())
}
