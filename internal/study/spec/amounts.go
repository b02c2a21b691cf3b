package spec

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/text/textio"
)

// ParseAmount reads a pot or a stack.
func ParseAmount(text string) (float64, error) {
	text = strings.TrimSpace(text)
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case err != nil || strings.Trim(text, "+.0123456789") != "" || !(x > 0) || x > poker.MaxStack:
		return 0, fmt.Errorf("want a number above 0 and up to %d, such as 100 or 97.5", int64(poker.MaxStack))
	case textio.MayMeanThousands(text):
		return 0, errors.New("the point may or may not mark thousands: leave out the point, or the last zero")
	}
	return x, nil
}

// ParseStacks reads stacks and FROM:TO:STEP spans, set apart by commas.
func ParseStacks(text string) ([]float64, error) {
	return parseSpans(text, "stacks", ParseAmount)
}

func parseSpans(text, noun string, parse func(string) (float64, error)) (numbers []float64, err error) {
	for term := range strings.SplitSeq(strings.TrimSuffix(strings.TrimSpace(text), ","), ",") {
		s, err := parseSpan(term, parse)
		if err != nil {
			return nil, err
		}
		steps := math.Floor((s.to - s.from) / s.step)
		if total := float64(len(numbers)) + steps + 1; !(total <= store.MaxTasks) {
			return nil, fmt.Errorf("that is at least %.0f %s, and the limit is %d", total, noun, store.MaxTasks)
		}
		for i := range int(steps) + 1 {
			numbers = append(numbers, (s.from+float64(i)*s.step)/s.scale)
		}
	}
	return numbers, nil
}

// A span is FROM:TO:STEP times a power of ten that makes them whole, so that 0.1:0.3:0.1 ends at 0.3.
type span struct{ from, to, step, scale float64 }

func parseSpan(term string, parse func(string) (float64, error)) (s span, err error) {
	parts := strings.Split(term, ":")
	if len(parts) == 1 {
		parts = []string{term, term, "1"}
	}
	if len(parts) != 3 {
		return s, errors.New("want FROM:TO:STEP, such as 100:20000:100, or a list such as 500,1000,2500")
	}
	var numbers [3]float64
	places := 0
	for i, part := range parts {
		if numbers[i], err = parse(part); err != nil {
			return s, fmt.Errorf("%.24q: %w", part, err)
		}
		_, decimals, _ := strings.Cut(textio.Amount(numbers[i]), ".")
		places = max(places, len(decimals))
	}
	scale := math.Pow10(places)
	whole := func(part int) float64 { return math.Round(numbers[part] * scale) }
	s = span{from: whole(0), to: whole(1), step: whole(2), scale: scale}
	switch {
	case s.from > s.to:
		return s, fmt.Errorf("%s runs downward: FROM must not be above TO", term)
	case !(s.step > 0):
		return s, fmt.Errorf("%s needs a STEP above 0", term)
	}
	return s, nil
}
