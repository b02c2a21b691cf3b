// Package rangetext turns the text of a range into a weight for each hand, and back.
// poker.ParseRange describes the forms that it reads.
package rangetext

import (
	"errors"
	"fmt"
	"strings"

	"github.com/metanash/metanash/internal/cards"
)

// Weights holds a weight for each hand, at its Index.
type Weights = [cards.HandCount]float64

// A Reader has the settings of a poker.RangeReader.
type Reader struct {
	Leaf string
	Warn func(message string)
}

// Parse reads a range in any of its forms.
func (rr Reader) Parse(text string) (Weights, error) {
	terms, err := rr.terms(splitLines(text))
	if err != nil {
		return Weights{}, err
	}
	weights := rr.combine(terms)
	if weights == (Weights{}) {
		return Weights{}, errors.New("the range is empty")
	}
	return weights, nil
}

func (rr Reader) warn(message string) {
	if rr.Warn != nil {
		rr.Warn(message)
	}
}

// A textLine is a line that is not blank. Its number is 0 if it is the whole text.
type textLine struct {
	text   string
	number int
}

func splitLines(text string) (lines []textLine) {
	number := 0
	for line := range strings.Lines(text) {
		number++
		if line = strings.TrimSpace(line); line != "" {
			lines = append(lines, textLine{line, number})
		}
	}
	if len(lines) == 1 && lines[0].number == 1 {
		lines[0].number = 0
	}
	return lines
}

// A term gives one weight to some hands, or takes them out.
type term struct {
	text       string
	hands      []cards.Hand
	weight     float64 // 0 if isExcluded
	isExcluded bool
}

// mostWarnings bounds the warnings about terms without effect.
const mostWarnings = 5

// combine gives each hand the weight of the first term that names it.
func (rr Reader) combine(terms []term) (weights Weights) {
	var namedBy [cards.HandCount]*term
	warnings := 0
	for i := range terms {
		t, hasEffect := &terms[i], false
		var overruling *term
		for _, h := range t.hands {
			switch first := namedBy[h.Index()]; {
			case t.isExcluded || first == nil:
				namedBy[h.Index()] = t
				weights[h.Index()] = t.weight
				hasEffect = true
			case first.weight != t.weight && !first.isExcluded && overruling == nil:
				overruling = first
			}
		}
		if !hasEffect && overruling != nil && warnings < mostWarnings {
			warnings++
			const why = "has no effect, because the first term that names a hand counts"
			rr.warn(fmt.Sprintf("%s %s: write it first, as in %s,%s", t.text, why, t.text, overruling.text))
		}
	}
	return weights
}
