package poker

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker/internal/rangetext"
	"github.com/metanash/metanash/internal/text/textio"
)

// ReadSpot reads and validates an endgame in the Libratus format: -round, -board,
// -pot and -reach, in any order. The file may be in any common encoding, plain,
// gzip or zstd, and at most 1 MiB once decompressed. Errors start with name and
// the line.
func ReadSpot(r io.Reader, name string) (*Spot, error) {
	spot, err := readSpot(r)
	return spot, textio.Named(name, err)
}

func readSpot(r io.Reader) (*Spot, error) {
	text, err := textio.ReadAll(r, maxFileBytes)
	if err != nil {
		return nil, err
	}
	if strings.TrimSpace(text) == "" {
		return nil, errors.New("the file is empty")
	}
	fields, err := splitFields(text)
	if err != nil {
		return nil, err
	}
	spot := new(Spot)
	for _, part := range []struct {
		key  string
		read func(*field) error
	}{{"-board", spot.readBoard}, {"-round", spot.readRound}, {"-pot", spot.readPot}, {"-reach", spot.readReach}} {
		f := fields[part.key]
		if f.line == 0 {
			return nil, fmt.Errorf("the endgame has no %s", part.key)
		}
		if err := part.read(f); err != nil {
			return nil, textio.AtLine(f.line, fmt.Errorf("%s: %w", part.key, err))
		}
	}
	if err := spot.Validate(); err != nil {
		return nil, textio.AtLine(fields["-reach"].line, fmt.Errorf("-reach: %w", err))
	}
	return spot, nil
}

// Write writes the spot in the Libratus format, from which ReadSpot returns
// exactly the same spot.
func (s *Spot) Write(w io.Writer) error {
	text := fmt.Appendf(nil, "-round %d\n-board %v\n-pot %d\n-reach", s.round(), s.Board, s.Pot)
	for p := range s.Ranges {
		for _, weight := range &s.Ranges[p] {
			text = strconv.AppendFloat(append(text, ' '), weight, 'g', -1, 64)
		}
	}
	_, err := w.Write(append(text, '\n'))
	return err
}

// round counts the betting rounds from 1, which is before the flop.
func (s *Spot) round() int { return len(s.Board) - 1 }

// A field is the words that follow a key.
type field struct {
	line  int // to blame for an error; 0 if the key is missing
	words []string
	lines []int // of each word
}

func (f *field) text() string { return strings.Join(f.words, " ") }

func splitFields(text string) (map[string]*field, error) {
	fields := map[string]*field{"-round": {}, "-board": {}, "-pot": {}, "-reach": {}}
	var current *field
	number := 0
	for line := range strings.Lines(text) {
		number++
		for word := range strings.FieldsSeq(line) {
			var named *field
			if word[0] == '-' {
				named = fields[strings.ToLower(word)]
			}
			switch {
			case named != nil && named.line != 0:
				return nil, textio.AtLine(number, fmt.Errorf("%s was already given on line %d", word, named.line))
			case named != nil:
				current = named
				named.line = number
			case current == nil || looksLikeKey(word):
				err := fmt.Errorf("found %.30q where an endgame has -round, -board, -pot or -reach", word)
				return nil, textio.AtLine(number, err)
			default:
				current.words = append(current.words, word)
				current.lines = append(current.lines, number)
			}
		}
	}
	return fields, nil
}

func looksLikeKey(word string) bool {
	if word[0] != '-' {
		return false
	}
	_, err := strconv.ParseFloat(word, 64)
	return errors.Is(err, strconv.ErrSyntax)
}

func (s *Spot) readBoard(f *field) (err error) {
	if s.Board, err = ParseBoard(f.text()); err != nil {
		return err
	}
	return checkBoard(s.Board)
}

func (s *Spot) readRound(f *field) error {
	if round, err := strconv.ParseFloat(f.text(), 64); err != nil || round != float64(s.round()) {
		return fmt.Errorf("%.20q disagrees with the board: %d cards are round %d", f.text(), len(s.Board), s.round())
	}
	return nil
}

func (s *Spot) readPot(f *field) error {
	pot, err := strconv.ParseFloat(f.text(), 64)
	if err != nil || pot != math.Trunc(pot) || math.Abs(pot) > 1<<53 {
		return fmt.Errorf("%.20q is not a whole number of chips from %d to %d", f.text(), MinPot, MaxPot)
	}
	if _, decimals, _ := strings.Cut(f.text(), "."); decimals == "000" {
		return fmt.Errorf("%.20q may or may not mean thousands: write it without the point", f.text())
	}
	s.Pot = int64(pot)
	return checkPot(s.Pot)
}

func (s *Spot) readReach(f *field) error {
	for i, word := range f.words[:min(len(f.words), 2*handCount)] {
		weight, err := rangetext.ParseWeight(word)
		if err != nil {
			f.line = f.lines[i]
			return fmt.Errorf("weight %d: %w", i+1, err)
		}
		s.Ranges[i/handCount][i%handCount] = weight
	}
	if len(f.words) != 2*handCount {
		return fmt.Errorf("found %d weights, want %d (%d for each player)", len(f.words), 2*handCount, handCount)
	}
	return nil
}
