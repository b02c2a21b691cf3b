package poker

import (
	"io"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker/internal/rangetext"
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/text/textio"
)

// maxFileBytes bounds a range or an endgame file once decompressed.
const maxFileBytes = 1 << 20

const handCount = cards.HandCount

// A Range holds a weight for each of the 1,326 hands, at Hand.Index. That is the
// order of the Libratus files: the pairs of cards i < j, with j varying fastest.
type Range [handCount]float64

// ParseRange reads terms set apart by commas or white space:
//
//	AA AK AKs AKo AsKh       a pair, all of AK, suited, offsuit, one hand
//	AcT                      the ace of clubs with any ten
//	66+ ATs+ T9s+            pairs up to AA; ATs to AKs; T9s, JTs ... AKs
//	99- A5s- Ax AXs          down to 22; down to A2s; an ace with any lower card
//	QQ-88 A6s-A9s 98o-65o    spans, in either direction; AK-87s is AKs-87s
//	any 15% 5%-15%           all hands; the best by equity against a random hand
//	AK:0.5 AK:50% AK@50      a weight
//	[50]JTs,KJo[/50]         a weight for several terms; also 50%(JTs,KJo) and 0.5(JTs,KJo)
//	!AA                      without these hands, wherever it stands
//	# to the end of a line   a comment
//
// The first term that names a hand gives its weight. ParseRange also takes a table of
// hands and weights, PioSOLVER's 1,326 numbers, and the text of a MonkerSolver .rng file.
func ParseRange(text string) (Range, error) { return RangeReader{}.Parse(text) }

// ReadRange is ParseRange for a file of at most 1 MiB, in any common encoding,
// plain or compressed. Errors start with name and, if there are several, the line.
func ReadRange(r io.Reader, name string) (Range, error) { return RangeReader{}.Read(r, name) }

// A RangeReader is ParseRange and ReadRange with settings.
type RangeReader struct {
	// Leaf names one of the ranges in a Power-Equilab .ini file, by the end of its path:
	// "BU", or "Opens/BU".
	Leaf string
	// Warn, if not nil, is told of terms that are read but may not mean what was meant.
	Warn func(message string)
}

// Parse is ParseRange.
func (rr RangeReader) Parse(text string) (Range, error) { return rangetext.Reader(rr).Parse(text) }

// Read is ReadRange.
func (rr RangeReader) Read(r io.Reader, name string) (Range, error) {
	text, err := textio.ReadAll(r, maxFileBytes)
	if err != nil {
		return Range{}, textio.Named(name, err)
	}
	weights, err := rr.Parse(text)
	return weights, textio.Named(name, err)
}

// String lists the hands one by one. ParseRange reads it back exactly if no
// weight is above 1.
func (r Range) String() string {
	var terms []string
	for h := range cards.AllHands {
		if w := r[h.Index()]; w == 1 {
			terms = append(terms, h.String())
		} else if w != 0 {
			terms = append(terms, h.String()+":"+strconv.FormatFloat(w, 'g', -1, 64))
		}
	}
	return strings.Join(terms, ",")
}

// Brief returns the range as text that PioSOLVER and GTO+ read, and ParseRange too. It names a
// class such as AKs if all of it that the board leaves has one weight. Weights have six
// decimals, and are scaled to make the largest 1 if it is over that, or under 0.01.
func (r Range) Brief(board Board) string { return rangetext.Brief(r, board.set()) }
