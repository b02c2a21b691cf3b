// Package setup reads the spots of other poker solvers: PioSOLVER's tree configs, scripts and
// saved trees, TexasSolver's scripts, and the JSON of postflop-solver and its apps. It also writes
// PioSOLVER's configs.
//
// A setting that cannot be honoured is an error that names it. docs/solverfiles.md lists
// the settings, and says which of their meanings are inferred.
package setup

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
)

// A Setup is a poker game as a file describes it. What the file leaves out is zero, so
// its Spot may need completing.
type Setup struct {
	Spot    poker.Spot
	Betting poker.Betting
	Stack   int64 // in chips, as the pot is
	// Target is the exploitability that the file asks for, in percent of the pot, and
	// Iterations its cap on them.
	Target     float64
	Iterations int
	// Warnings names what was read, but may not have the effect that was meant.
	Warnings []string
}

// maxFileBytes bounds a file once decompressed.
const maxFileBytes = 4 << 20

var (
	pioLine   = lazyRegexp(`(?m)^\s*#(TreeBuilding|Type|Range[01]|Board|Pot)#`)
	upiLine   = lazyRegexp(`(?im)^\s*(set_range\s+(oop|ip)|set_eff_stack|add_line|set_pot([ \t]+\d+){3})\s`)
	texasLine = lazyRegexp(`(?m)^\s*set_(pot|effective_stack|board|range_oop|range_ip|bet_sizes)\s`)
)

// lazyRegexp spares the start of a program that reads no such file.
func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

func readerOf(head []byte) func(text string) (*Setup, error) {
	switch {
	case bytes.HasPrefix(bytes.TrimSpace(head), []byte("{")):
		return readPostflop
	case pioLine().Match(head):
		return readPio
	case upiLine().Match(head):
		return readUPI
	case texasLine().Match(head):
		return readTexas
	}
	return nil
}

// Recognize reports whether the start of a text is that of a file which Read takes. It also
// knows a .cfr file, by its first four bytes as they are on disk.
func Recognize(head []byte) bool { return isSavedTree(head) || readerOf(head) != nil }

// Read tells the kind of file by its content. It may be in any common encoding, plain or
// compressed, and of at most 4 MiB; a .cfr file is plain, and of any size. Errors start with name
// and, where there is one, the line.
func Read(r io.Reader, name string) (*Setup, error) {
	raw, read := bufio.NewReader(r), readText
	if head, _ := raw.Peek(len(savedTreeMark)); isSavedTree(head) { // an error comes again
		read = readSavedTree
	}
	s, err := read(raw)
	if err == nil {
		err = s.Betting.Validate()
	}
	if err != nil {
		return nil, textio.Named(name, err)
	}
	return s, nil
}

func readText(r io.Reader) (*Setup, error) {
	text, err := textio.ReadAll(r, maxFileBytes)
	if err != nil {
		return nil, err
	}
	read := readerOf([]byte(text))
	if read == nil {
		return nil, errors.New("it is no PioSOLVER config or script, TexasSolver script or postflop-solver JSON")
	}
	return read(text)
}

var streetNames = [...]string{"flop", "turn", "river"}

func streetsOf(b *poker.Betting) [len(streetNames)]*poker.Street {
	return [...]*poker.Street{&b.Flop, &b.Turn, &b.River}
}

// firstStreet returns the place in streetNames of the street on which the spot starts.
func (s *Setup) firstStreet() int { return max(len(s.Spot.Board)-3, 0) }

func (s *Setup) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

func (s *Setup) readRange(player int, text string) (err error) {
	warn := func(message string) { s.warn("the %s range: %s", poker.PlayerName(player), message) }
	s.Spot.Ranges[player], err = poker.RangeReader{Warn: warn}.Parse(text)
	return err
}

func parseNumber(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(x >= 0) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%.30q is not a number from 0 up", text)
	}
	return x, nil
}

// setAmounts takes chips of 0.01 unless the pot and the stack are whole.
func (s *Setup) setAmounts(pot, stack float64) (err error) {
	if pot != math.Trunc(pot) || stack != math.Trunc(stack) {
		s.Betting.Chip, _ = poker.ParseChip("0.01") // it is valid
	}
	if s.Spot.Pot, err = s.Betting.Chip.Count(pot); err != nil {
		return fmt.Errorf("the pot: %w", err)
	}
	if s.Stack, err = s.Betting.Chip.Count(stack); err != nil {
		return fmt.Errorf("the stack: %w", err)
	}
	return nil
}

// percentOf returns a fraction, such as 0.05, as the percentage that it was typed for.
func percentOf(fraction float64) (poker.Percent, error) {
	percent, _ := strconv.ParseFloat(strconv.FormatFloat(100*fraction, 'g', 14, 64), 64)
	return poker.ParsePercent(textio.Amount(percent))
}

// setRake takes a cap that, unlike that of poker.Rake, allows no rake if it is 0.
func (s *Setup) setRake(fraction, limit float64) error {
	share, err := percentOf(fraction)
	switch {
	case err != nil || fraction > 1:
		return fmt.Errorf("%v is not a fraction from 0 to 1", fraction)
	case fraction > 0 && limit == 0:
		s.warn("the rake is capped at 0, so there is none")
	case fraction > 0:
		s.Betting.Rake = poker.Rake{Share: share, Cap: limit}
	}
	return nil
}

// parseSizes reads another program's list, in which a comma is never a decimal one.
func parseSizes(text string) (poker.Sizes, error) {
	return poker.ParseSizes(strings.ReplaceAll(text, ",", " "))
}

// bettingLines builds the setup's tree, and lists it.
func (s *Setup) bettingLines() ([]string, error) {
	family, err := poker.NewFamily(&s.Spot, s.Betting)
	if err != nil {
		return nil, err
	}
	tree, err := family.Tree(s.Stack)
	if err != nil {
		return nil, err
	}
	return tree.BettingLines(), nil
}

func sizeNames(sizes poker.Sizes) []string {
	if text := sizes.String(); text != "none" {
		return strings.Split(text, ",")
	}
	return nil
}
