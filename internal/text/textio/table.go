package textio

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

const (
	// headerBytes is how far into a file the header may lie, below a title.
	headerBytes = 32 << 10
	// maxRowBytes bounds the memory for one row, quoted line ends included.
	maxRowBytes = 1 << 20
)

// ReadTable streams a CSV file that a spreadsheet may have saved: through
// NewReader, split by commas, semicolons, tabs or bars, with a header in either
// case that may follow a title. It calls row for each row that is not blank, with
// the trimmed cells of the named columns, which the next call overwrites. Errors,
// those of row too, name the line.
func ReadTable(r io.Reader, limit int64, columns []string, row func(cells []string) error) error {
	text, err := NewReader(r, limit)
	if err != nil {
		return err
	}
	h, err := readHeader(text, columns)
	if err != nil {
		return err
	}
	source := &limited{r: text, limit: maxRowBytes}
	table := h.reader(source)
	cells := make([]string, len(columns))
	for line := h.line; ; source.read = 0 {
		record, err := table.Read()
		if bad, ok := errors.AsType[*csv.ParseError](err); ok {
			return AtLine(h.line+bad.StartLine, bad.Err)
		} else if err == io.EOF {
			return nil
		} else if err != nil {
			return fmt.Errorf("after line %d: %w", line, err)
		}
		line, _ = table.FieldPos(0)
		line += h.line
		if !slices.ContainsFunc(record, isFilled) {
			continue
		}
		if err = h.pick(cells, record); err == nil {
			err = row(cells)
		}
		if err != nil {
			return AtLine(line, err)
		}
	}
}

func isFilled(cell string) bool { return strings.TrimSpace(cell) != "" }

type header struct {
	line      int
	separator rune
	width     int
	places    []int // of the wanted columns
}

func (h header) reader(r io.Reader) *csv.Reader {
	table := csv.NewReader(r)
	table.Comma = h.separator
	table.FieldsPerRecord = -1
	table.ReuseRecord = true
	table.TrimLeadingSpace = h.separator != '\t'
	return table
}

func (h header) pick(cells, record []string) error {
	// Cells past the header's are likely the halves of numbers with decimal commas.
	if len(record) <= slices.Max(h.places) || len(record) > h.width && slices.ContainsFunc(record[h.width:], isFilled) {
		return fmt.Errorf("the row has %d cells, and the header %d", len(record), h.width)
	}
	for i, place := range h.places {
		cells[i] = strings.TrimSpace(record[place])
	}
	return nil
}

// readHeader consumes the text up to the first line that names all the columns.
func readHeader(text *bufio.Reader, columns []string) (header, error) {
	head, err := text.Peek(headerBytes)
	if err != nil && err != io.EOF {
		return header{}, err
	}
	var h header
	consumed := 0
	for line := range strings.Lines(string(head)) {
		h.line++
		consumed += len(line)
		for _, h.separator = range ",;\t|" {
			names, _ := h.reader(strings.NewReader(line)).Read() // a title need not be CSV
			if h.places, err = findColumns(names, columns); err != nil {
				return h, AtLine(h.line, err)
			}
			if h.places != nil {
				h.width = len(names)
				_, err = text.Discard(consumed)
				return h, err
			}
		}
	}
	return h, fmt.Errorf("found no header with the columns %s", strings.Join(columns, ", "))
}

// findColumns returns nil unless all the columns are among the names.
func findColumns(names, columns []string) (places []int, err error) {
	for i, name := range names {
		names[i] = strings.ToLower(strings.TrimSpace(name))
	}
	for _, column := range columns {
		place := slices.Index(names, column)
		if place < 0 {
			return nil, nil
		}
		if slices.Contains(names[place+1:], column) {
			err = fmt.Errorf("the header has two columns %q", column)
		}
		places = append(places, place)
	}
	return places, err
}
