// Package rangetext turns the text of a range into a weight for each hand, and back.
// poker.ParseRange describes the forms that it reads.
package rangetext

import (
	"errors"
	"fmt"
	"slices"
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

// Parse reads a range in any of its forms. It refuses one that names kinds of hand.
func (rr Reader) Parse(text string) (Weights, error) {
	terms, err := rr.ParseTerms(text)
	if err != nil {
		return Weights{}, err
	}
	if terms.HasKinds() {
		return Weights{}, fmt.Errorf("%.30q names a kind of hand, which needs a board", terms.firstKind)
	}
	return terms.weights, nil
}

// Terms is a range that has been read. If it names kinds of hand, its weights depend on the board.
type Terms struct {
	firstKind string  // the first term that names a kind, or ""
	list      []term  // only if there is one
	weights   Weights // only if there is none
}

// mostKindedHands bounds the hands that the terms of a range with kinds name, since each board goes over them all.
const mostKindedHands = 64 * cards.HandCount

// ParseTerms is Parse for a range that may name kinds of hand.
func (rr Reader) ParseTerms(text string) (Terms, error) {
	terms, err := rr.terms(splitLines(text))
	if err != nil {
		return Terms{}, err
	}
	first := slices.IndexFunc(terms, func(t term) bool { return t.kinds != nil })
	if first < 0 {
		weights := rr.combine(terms, 0)
		if weights == (Weights{}) {
			return Terms{}, errors.New("the range is empty")
		}
		return Terms{weights: weights}, nil
	}
	named := 0
	for _, t := range terms {
		named += len(t.hands)
	}
	if named > mostKindedHands {
		return Terms{}, fmt.Errorf("it names kinds of hand, and then its terms may cover only %d hands in all", mostKindedHands)
	}
	return Terms{firstKind: terms[first].text, list: terms}, nil
}

// HasKinds reports whether the weights depend on the board.
func (t *Terms) HasKinds() bool { return t.list != nil }

// On returns the weights on a board.
func (t *Terms) On(board cards.Set) Weights {
	if !t.HasKinds() {
		return t.weights
	}
	return Reader{}.combine(t.list, board)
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
	kinds      []kind  // that a hand must be of, on the board
	weight     float64 // 0 if isExcluded
	isExcluded bool
}

// mostWarnings bounds the warnings about terms without effect.
const mostWarnings = 5

// combine gives each hand the weight of the first term that names it.
func (rr Reader) combine(terms []term, board cards.Set) (weights Weights) {
	var namedBy [cards.HandCount]*term
	warnings := 0
	for i := range terms {
		t, hasEffect := &terms[i], false
		var overruling *term
		for _, h := range t.hands {
			switch first := namedBy[h.Index()]; {
			case !t.holds(board, h):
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
