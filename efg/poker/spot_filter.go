package poker

import (
	"io"

	"github.com/metanash/metanash/efg/poker/internal/rangetext"
	"github.com/metanash/metanash/internal/text/textio"
)

// A HandFilter is a range that may name kinds of hand, and so has its weights only once there is a board.
// It is immutable.
type HandFilter struct{ terms rangetext.Terms }

// ParseHandFilter is ParseRange with these further terms:
//
//	top-pair set flush         a made hand
//	two-pair+ second-pair-     that or better; that or worse
//	flush-draw gutshot         a draw
//	AK&flush-draw              the hands that are both
//
// The made hands are no-pair, ace-high, weak-pair, second-pair, top-pair, overpair, two-pair, trips, set, straight,
// flush, full-house, quads and straight-flush. Besides, pair is any one pair, and three-of-a-kind is trips or a set.
// The draws are flush-draw, backdoor-flush-draw, open-ended, gutshot, straight-draw, combo-draw and no-draw.
func ParseHandFilter(text string) (*HandFilter, error) { return RangeReader{}.ParseFilter(text) }

// ParseFilter is ParseHandFilter.
func (rr RangeReader) ParseFilter(text string) (*HandFilter, error) {
	terms, err := rangetext.Reader(rr).ParseTerms(text)
	if err != nil {
		return nil, err
	}
	return &HandFilter{terms: terms}, nil
}

// ReadFilter is ParseFilter for a file, as in ReadRange.
func (rr RangeReader) ReadFilter(r io.Reader, name string) (*HandFilter, error) {
	text, err := textio.ReadAll(r, maxFileBytes)
	if err != nil {
		return nil, textio.Named(name, err)
	}
	filter, err := rr.ParseFilter(text)
	return filter, textio.Named(name, err)
}

// HasKinds reports whether the weights depend on the board.
func (f *HandFilter) HasKinds() bool { return f.terms.HasKinds() }

// On returns the weights on a board, which may all be zero. On under three cards no hand is of any kind.
func (f *HandFilter) On(board Board) Range { return f.terms.On(board.set()) }
