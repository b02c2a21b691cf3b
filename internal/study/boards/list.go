// Package boards lists the boards of a sweep, tells their textures, and chooses a few flops
// that stand for all.
package boards

import (
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/text/textio"
)

// An Entry is a board, and how much it counts in a mean.
type Entry struct {
	Board  poker.Board
	Weight float64
}

const (
	maxFileBytes = 4 << 20
	// MaxEntries is more than the 22,100 flops.
	MaxEntries = 100_000
)

// Read is Parse for a file of at most 4 MiB. Errors start with name and the line.
func Read(r io.Reader, name string, base poker.Board) ([]Entry, error) {
	text, err := textio.ReadAll(r, maxFileBytes)
	if err != nil {
		return nil, textio.Named(name, err)
	}
	entries, err := Parse(text, base)
	return entries, textio.Named(name, err)
}

var heading = regexp.MustCompile(`(?i)^\W*(board|flop|card)s?\b`)

// Parse reads boards such as AsKd7h or AsKd7h:0.42, set apart by commas or lines. With a base,
// each is a card to add to it. "#" starts a comment, and a spreadsheet's heading is passed over.
// A column of weights must have one for every board.
func Parse(text string, base poker.Board) (entries []Entry, err error) {
	number, seen := 0, map[string]bool{}
	var unweighted error // blames the first board without a weight
	hasColumn := false   // of weights
	hasLines := strings.Contains(strings.TrimSpace(text), "\n")
	for line := range strings.Lines(text) {
		if hasLines { // an error in a list of one line needs no line number
			number++
		}
		if line, err = textio.PlainCells(line); err != nil {
			return nil, textio.AtLine(number, err)
		}
		line, _, _ = strings.Cut(line, "#")
		if hasLines && entries == nil && heading.MatchString(line) {
			continue
		}
		terms := splitTerms(line, base)
		for _, term := range terms {
			e, err := parseEntry(term, base)
			name := Name(e.Board.String())
			switch {
			case err != nil:
			case seen[name]:
				err = errors.New("that board is listed twice")
			case entries != nil && len(e.Board) != len(entries[0].Board):
				err = fmt.Errorf("it makes a board of %d cards, and the first has %d", len(e.Board), len(entries[0].Board))
			case len(entries) == MaxEntries:
				err = fmt.Errorf("a list holds at most %d boards", MaxEntries)
			}
			if err != nil {
				return nil, textio.AtLine(number, fmt.Errorf("%.30q: %w", term, err))
			}
			isWeighted := strings.Contains(term, ":")
			hasColumn = hasColumn || isWeighted && !strings.Contains(line, ":")
			if !isWeighted && len(terms) == 1 && unweighted == nil {
				unweighted = textio.AtLine(number, fmt.Errorf("%.30q has nothing in the column of weights", term))
			}
			entries = append(entries, e)
			seen[name] = true
		}
	}
	if hasColumn && hasLines && unweighted != nil {
		return nil, unweighted
	}
	if entries == nil {
		return nil, errors.New("it lists no board")
	}
	return entries, nil
}

// splitTerms keeps together the cards of a board that are set apart too, as in "As Kd 7h:2" or "As,Kd,7h".
func splitTerms(line string, base poker.Board) (terms []string) {
	isCard := func(word string) bool {
		cards, _, _ := strings.Cut(word, ":")
		board, err := poker.ParseBoard(cards)
		return base == nil && err == nil && len(board) == 1
	}
	line = strings.Join(strings.Fields(line), " ")
	line = strings.NewReplacer(" : ", ":", ": ", ":", " :", ":").Replace(line)
	parts := strings.FieldsFunc(line, func(r rune) bool { return r == ',' || r == ';' })
	if len(parts) > 1 && isCard(parts[0]) {
		parts = []string{strings.Join(parts, " ")}
	}
	for _, part := range parts {
		words := strings.Fields(part)
		for i, word := range words {
			switch _, err := strconv.ParseFloat(word, 64); {
			case err == nil && terms != nil && !strings.Contains(terms[len(terms)-1], ":"): // a column of weights
				terms[len(terms)-1] += ":" + word
			case i > 0 && isCard(word) && isCard(words[0]):
				terms[len(terms)-1] += " " + word
			default:
				terms = append(terms, word)
			}
		}
	}
	return terms
}

func parseEntry(term string, base poker.Board) (e Entry, err error) {
	cards, weight, hasWeight := strings.Cut(term, ":")
	e.Weight = 1
	if hasWeight {
		e.Weight, err = strconv.ParseFloat(weight, 64)
		if err != nil || !(e.Weight > 0) || math.IsInf(e.Weight*MaxEntries, 0) {
			return e, errors.New("a weight is a number above 0, with a decimal point if any")
		}
	}
	e.Board, err = poker.ParseBoard(base.String() + cards)
	if n := len(e.Board); err == nil && (n < 3 || n > 5 || n == len(base)) {
		err = fmt.Errorf("it makes a board of %d cards, not of three to five", len(e.Board))
	}
	return e, err
}

// Next returns the board with each card that it lacks, from the aces down.
func Next(base poker.Board) (entries []Entry) {
	for _, card := range descending() {
		if !slices.Contains(base, card) {
			entries = append(entries, Entry{append(slices.Clone(base), card), 1})
		}
	}
	return entries
}

func descending() (deck []poker.Card) {
	for i := range poker.Card(cards.DeckSize) {
		deck = append(deck, (cards.DeckSize-1-i)^3)
	}
	return deck
}

// Flops returns the 1,755 flops that no swap of suits makes equal. Each weighs as many of
// the 22,100 as it stands for.
func Flops() (entries []Entry) {
	var all []poker.Board
	cards := descending()
	for i, a := range cards {
		for j, b := range cards[i+1:] {
			for _, c := range cards[i+j+2:] {
				all = append(all, poker.Board{a, b, c})
			}
		}
	}
	places := map[string]int{}
	for _, name := range new(poker.Spot).Canonical(all) {
		if _, isKnown := places[name]; !isKnown {
			board, _ := poker.ParseBoard(name) // it was written by Board.String
			places[name] = len(entries)
			entries = append(entries, Entry{Board: board})
		}
		entries[places[name]].Weight++
	}
	return entries
}
