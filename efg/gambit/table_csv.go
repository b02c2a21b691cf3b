package gambit

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/internal/gambittext"
	"github.com/metanash/metanash/efg/internal/seqform"
	"github.com/metanash/metanash/internal/text/textio"
)

// maxCSVBytes bounds a table of payoffs, once decompressed.
const maxCSVBytes = 32 << 20

// ReadCSV reads a zero-sum game from a table of the first player's payoffs, who chooses the row. The first
// row and the first column may hold labels. Cells are set apart by commas, semicolons, tabs, bars or spaces.
// Errors start with name and the line.
func ReadCSV(r io.Reader, name string) (*Table, error) {
	text, err := textio.ReadAll(r, maxCSVBytes)
	if err != nil {
		return nil, textio.Named(name, err)
	}
	g, err := splitGrid(text)
	if err != nil {
		return nil, textio.Named(name, err)
	}
	t, err := g.table()
	if err != nil {
		return nil, textio.Named(name, err)
	}
	t.name = name
	return t, nil
}

// RecognizeCSV reports whether plain text that starts with head looks like a table for ReadCSV: it has a row
// with two numbers, and no key such as -pot. Ask it after the tests for formats that name themselves.
func RecognizeCSV(head []byte) bool {
	g, _ := splitGrid(string(head)) // the head may end inside quotes
	hasNumbers := false
	for _, row := range g.rows {
		if key := row.cells[0]; len(key) > 1 && key[0] == '-' && key[1] >= 'a' && key[1] <= 'z' && key != "-inf" {
			return false
		}
		hasNumbers = hasNumbers || len(slices.DeleteFunc(slices.Clone(row.cells), g.isNoNumber)) >= 2
	}
	return hasNumbers
}

// A grid is the rows of a file that are not blank, each without its trailing blank cells.
type grid struct {
	rows      []gridRow
	separator rune
}

type gridRow struct {
	cells []string
	line  int
}

// separatorOf goes by the last full row, which unlike a title or a heading is mostly numbers.
func separatorOf(text string) rune {
	last := ""
	for line := range strings.Lines(text) {
		if strings.ContainsAny(line, "0123456789") && !isComment(line) && (last == "" || len(line) > len(last)/2) {
			last = line
		}
	}
	var outsideQuotes strings.Builder
	for i, part := range strings.Split(strings.TrimSpace(last), `"`) {
		if i%2 == 0 {
			outsideQuotes.WriteString(part)
		}
	}
	for _, separator := range "\t;|," {
		if strings.ContainsRune(outsideQuotes.String(), separator) {
			return separator
		}
	}
	return ' '
}

func splitGrid(text string) (grid, error) {
	g := grid{separator: separatorOf(text)}
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma = g.separator
	reader.FieldsPerRecord = -1
	reader.TrimLeadingSpace = g.separator != '\t'
	reader.LazyQuotes = true
	for {
		cells, err := reader.Read()
		if bad, ok := errors.AsType[*csv.ParseError](err); ok {
			return g, textio.AtLine(bad.StartLine, bad.Err)
		} else if err != nil {
			return g, nil // the end, as the text is in memory
		}
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		for len(cells) > 0 && cells[len(cells)-1] == "" {
			cells = cells[:len(cells)-1]
		}
		if len(cells) > 0 && !isComment(cells[0]) {
			line, _ := reader.FieldPos(0)
			g.rows = append(g.rows, gridRow{cells: cells, line: line})
		}
	}
}

func isComment(cell string) bool {
	return strings.HasPrefix(cell, "# ") || cell == "#" || strings.HasPrefix(strings.ToLower(cell), "sep=")
}

// payoff returns a cell's number as a Gambit file spells it.
func (g grid) payoff(cell string) (string, error) {
	number := strings.TrimPrefix(strings.ReplaceAll(cell, "−", "-"), "+")
	if whole, decimals, hasComma := strings.Cut(number, ","); hasComma {
		number = whole + "." + decimals
		if textio.MayMeanThousands(strings.TrimPrefix(number, "-")) {
			return "", fmt.Errorf("the comma in %.30q may mark thousands: write a decimal point, or no comma", cell)
		}
		if g.separator == ',' {
			return "", fmt.Errorf("%.30q is not one number: give the first payoff alone, with a decimal point", cell)
		}
	}
	if g.separator == ';' && textio.MayMeanThousands(strings.TrimPrefix(number, "-")) {
		return "", fmt.Errorf("the point in %.30q may mark thousands: add a zero, or leave it out", cell)
	}
	if cell == "" {
		return "", errors.New("the payoff is missing")
	}
	if _, err := gambittext.Parse(number); err != nil {
		return "", fmt.Errorf("expected a payoff, but %w", err)
	}
	return number, nil
}

func (g grid) isNoNumber(cell string) bool {
	_, err := gambittext.Parse(strings.NewReplacer("−", "-", ",", ".", "+", "").Replace(cell))
	return err != nil
}

// isLabel reports a text that is neither a number nor a failed attempt at one.
func (g grid) isLabel(cell string) bool {
	_, cellErr := textio.PlainCells(cell)
	placeholders := []string{"", "-", "?", "na", "n/a", "nan", "null", "inf", "-inf"}
	isPlaceholder := slices.Contains(placeholders, strings.ToLower(cell))
	hasOnlyDigits := strings.Trim(cell, "0123456789.,+-−%$ ") == ""
	return cellErr == nil && !isPlaceholder && !hasOnlyDigits && g.isNoNumber(cell)
}

func isSummary(label string) bool {
	return slices.Contains([]string{"total", "totals", "grand total", "sum", "mean", "average"}, strings.ToLower(label))
}

// withoutMargins drops any title, and the blank columns on the left.
func (g grid) withoutMargins() []gridRow {
	rows := g.rows
	isFilled := func(cell string) bool { return cell != "" }
	for len(rows) > 1 {
		filled := rows[0].cells[slices.IndexFunc(rows[0].cells, isFilled):]
		if len(filled) > 1 || !g.isLabel(filled[0]) {
			break
		}
		rows = rows[1:]
	}
	margin := len(rows[0].cells)
	for _, row := range rows {
		margin = min(margin, slices.IndexFunc(row.cells, isFilled))
	}
	for i := range rows {
		rows[i].cells = rows[i].cells[margin:]
	}
	return rows
}

// cutLabels returns the labels of the rows and the columns, where there are any, and the rows of payoffs.
func (g grid) cutLabels() (labels [2][]string, rows []gridRow) {
	rows = g.withoutMargins()
	all := func(cells []string, test func(string) bool) bool {
		return !slices.ContainsFunc(cells, func(cell string) bool { return !test(cell) })
	}
	heading := rows[0].cells
	// Below a corner that is blank, or such as "A\B", labels may be numbers.
	hasCorner := heading[0] == "" || strings.Contains(heading[0], `\`)
	if len(rows) > 1 && (hasCorner || all(heading, g.isLabel)) {
		labels[1] = heading
		rows = rows[1:]
	}
	firsts := make([]string, len(rows))
	for i, row := range rows {
		firsts[i] = row.cells[0]
	}
	width := len(rows[0].cells)
	lacksCorner := labels[1] != nil && len(heading) == width-1
	if labels[1] != nil && hasCorner || lacksCorner || all(firsts, g.isLabel) {
		labels[0] = firsts
		for i := range rows {
			rows[i].cells = rows[i].cells[1:]
		}
		if labels[1] != nil && (hasCorner || !lacksCorner) {
			labels[1] = heading[1:]
		}
	}
	return labels, rows
}

func (g grid) table() (*Table, error) {
	if len(g.rows) == 0 {
		return nil, errors.New("the table is empty")
	}
	labels, rows := g.cutLabels()
	counts := [2]int{len(rows), cmp.Or(len(labels[1]), len(rows[0].cells))}
	for _, row := range rows {
		if len(row.cells) != counts[1] {
			return nil, textio.AtLine(row.line, fmt.Errorf("the row has %d payoffs, and the first row has %d columns",
				len(row.cells), counts[1]))
		}
	}
	if min(counts[0], counts[1]) < 2 || max(counts[0], counts[1]) > maxStrategies {
		return nil, fmt.Errorf("the table has %d by %d payoffs, and each player needs from 2 to %d strategies",
			counts[0], counts[1], maxStrategies)
	}
	for _, names := range labels {
		if last := len(names) - 1; last > 0 && isSummary(names[last]) {
			return nil, fmt.Errorf("%q looks like a sum, and no strategy: delete it, or rename it", names[last])
		}
	}
	t := &Table{Players: []string{"Row", "Column"}}
	for player, names := range labels {
		if names == nil {
			names = seqform.Numerals(counts[player])
		}
		t.Strategies = append(t.Strategies, names)
	}
	return t, g.fill(t, rows)
}

// fill gives the table both players' payoffs, spelled as in the file so that they keep their exact values.
func (g grid) fill(t *Table, rows []gridRow) error {
	var text strings.Builder
	for column := range t.Strategies[1] {
		for _, row := range rows {
			number, err := g.payoff(row.cells[column])
			if err != nil {
				return textio.AtLine(row.line, fmt.Errorf("column %d of the payoffs: %w", column+1, err))
			}
			negated, isNegative := strings.CutPrefix(number, "-")
			if !isNegative {
				negated = "-" + number
			}
			for _, spelling := range [...]string{number, negated} {
				start := text.Len()
				text.WriteString(spelling)
				t.written = append(t.written, span{start: uint32(start), end: uint32(text.Len())})
				t.Payoffs = append(t.Payoffs, literal(spelling).Value)
			}
			t.lines = append(t.lines, int32(row.line))
		}
	}
	t.text = text.String()
	return nil
}
