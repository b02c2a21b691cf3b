package rangetext

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/text/textio"
)

// terms tells a range's form by its content, and reads it.
func (rr Reader) terms(lines []textLine) ([]term, error) {
	switch {
	case isEquilab(lines):
		return rr.equilabTerms(lines)
	case rr.Leaf != "":
		return nil, fmt.Errorf("it has no range named %.40q: only a Power-Equilab .ini file names its ranges",
			rr.Leaf)
	case isMonker(lines):
		return monkerTerms(lines)
	}
	lines, err := plainCells(lines)
	if err != nil {
		return nil, err
	}
	hasHeading := len(lines) > 1 && tableHeading.MatchString(lines[0].text)
	if hasHeading {
		lines = lines[1:]
	}
	if numbers := numbersOf(lines); len(numbers) == cards.HandCount {
		return pioTerms(numbers)
	} else if len(numbers) > classCount {
		return nil, fmt.Errorf("it has %d numbers, and PioSOLVER's list of weights has %d",
			len(numbers), cards.HandCount)
	}
	t := asTable(lines)
	if t.rows == nil {
		return rr.typedTerms(lines)
	}
	// A second column such as 75 is also a class of hands.
	if _, err := (Reader{}).typedTerms(lines); err == nil && !t.hasTabs && !hasHeading {
		rr.warn("each line's second term is read as hands; " +
			"if they are weights, write AA:75, or set them apart by tabs")
		return rr.typedTerms(lines)
	}
	if t.blank != nil {
		const problem = "%.30q has no weight, and other rows of the table have one: give it 0, or its weight"
		return nil, textio.AtLine(t.blank.number, fmt.Errorf(problem, cells(t.blank.text)[0]))
	}
	return rr.typedTerms(t.rows)
}

var tableHeading = regexp.MustCompile(`(?i)^\W*(hand|combo|class|range)s?\W+(weight|freq|prob|percent|%)\w*\W*$`)

// plainCells takes the quotes off a spreadsheet's cells.
func plainCells(lines []textLine) (plain []textLine, err error) {
	for _, line := range lines {
		if line.text, err = textio.PlainCells(line.text); err != nil {
			return nil, textio.AtLine(line.number, err)
		}
		plain = append(plain, line)
	}
	return plain, nil
}

const classCount = cards.Ranks * cards.Ranks

func isNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil || errors.Is(err, strconv.ErrRange)
}

func cells(line string) []string {
	return strings.FieldsFunc(withoutComment(line), func(r rune) bool { return strings.ContainsRune(" \t,;", r) })
}

// A table has hands in one column, and their weights in the next.
type table struct {
	rows    []textLine // as typed terms; nil if the text is no table
	blank   *textLine  // the first row without a weight
	hasTabs bool
}

func asTable(lines []textLine) table {
	t := table{hasTabs: true}
	for _, line := range lines {
		switch row := cells(line.text); {
		case len(row) == 0:
		case len(row) > 2 || strings.ContainsAny(row[0], ":@[("):
			return table{}
		case len(row) == 1:
			t.blank = cmp.Or(t.blank, &line)
		case !isNumber(strings.TrimSuffix(row[1], "%")):
			return table{}
		default:
			t.rows = append(t.rows, textLine{row[0] + ":" + row[1], line.number})
			t.hasTabs = t.hasTabs && strings.Contains(line.text, "\t")
		}
	}
	if len(t.rows) < 2 && !t.hasTabs {
		return table{}
	}
	return t
}

// numbersOf returns the words of a text that holds only numbers, each with its line.
func numbersOf(lines []textLine) (numbers []textLine) {
	for _, line := range lines {
		for _, word := range cells(line.text) {
			if !isNumber(word) {
				return nil
			}
			numbers = append(numbers, textLine{word, line.number})
		}
	}
	return numbers
}

func parseShare(text string) (float64, error) {
	weight, err := ParseWeight(text)
	if err == nil && weight > 1 {
		err = fmt.Errorf("the weight %.30s is over 1", text)
	}
	return weight, err
}

// pioTerms reads PioSOLVER's weights. It numbers the cards 2c 2d 2h 2s 3c ... As, and
// lists the pairs i > j with j varying fastest.
func pioTerms(numbers []textLine) (terms []term, err error) {
	card := func(i int) cards.Card { return cards.New(i/cards.Suits, cards.Suits-1-i%cards.Suits) }
	for i := range cards.DeckSize {
		for j := range i {
			number, hand := numbers[len(terms)], cards.NewHand(card(i), card(j))
			weight, err := parseShare(number.text)
			if err != nil {
				return nil, textio.AtLine(number.number, fmt.Errorf("number %d, for %v: %w", len(terms)+1, hand, err))
			}
			terms = append(terms, term{text: hand.String(), hands: []cards.Hand{hand}, weight: weight})
		}
	}
	return terms, nil
}

// isMonker knows MonkerSolver's form: a class on one line, and "weight;ev" on the next.
func isMonker(lines []textLine) bool {
	if len(lines) < 2 {
		return false
	}
	weight, ev, hasEV := strings.Cut(lines[1].text, ";")
	_, err := parseClass(lines[0].text)
	_, weightErr := parseClass(weight) // "AA\n22;33" is three terms
	return err == nil && hasEV && isNumber(weight) && isNumber(ev) && weightErr != nil
}

func monkerTerms(lines []textLine) (terms []term, err error) {
	for pair := range slices.Chunk(lines, 2) {
		hands, err := ClassHands(pair[0].text)
		if err == nil && len(pair) == 1 {
			err = errors.New("its weight is missing")
		}
		if err != nil {
			return nil, textio.AtLine(pair[0].number, fmt.Errorf("%.30q: %w", pair[0].text, err))
		}
		number, _, _ := strings.Cut(pair[1].text, ";")
		weight, err := parseShare(strings.TrimSpace(number))
		if err != nil {
			return nil, textio.AtLine(pair[1].number, err)
		}
		terms = append(terms, term{text: pair[0].text + ":" + number, hands: hands, weight: weight})
	}
	return terms, nil
}
