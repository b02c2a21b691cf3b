package textio

import (
	"strings"

	"golang.org/x/text/unicode/norm"
)

// Cell returns text in a form that no spreadsheet runs as a formula: with an
// apostrophe in front where one is needed. Quoting is left to encoding/csv.
func Cell(text string) string {
	if looksLikeFormula(text) {
		return "'" + text
	}
	return text
}

// FromCell undoes Cell.
func FromCell(cell string) string {
	if text, ok := strings.CutPrefix(cell, "'"); ok && looksLikeFormula(text) {
		return text
	}
	return cell
}

// looksLikeFormula looks past apostrophes so that Cell can be undone.
func looksLikeFormula(text string) bool {
	text = strings.TrimLeft(text, "' ")
	return text != "" && strings.IndexByte("=+-@\t\r\n", text[0]) >= 0
}

// Canonical returns the form in which labels are compared. Outer spaces and the
// composition of accents cannot be seen, and a saved table need not keep them.
func Canonical(label string) string { return norm.NFC.String(strings.TrimSpace(label)) }
