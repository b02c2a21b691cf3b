package poker

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/metanash/metanash/internal/text/textio"
)

// maxFileBytes bounds a range or an endgame file once decompressed.
const maxFileBytes = 1 << 20

// A Range holds a weight for each of the 1,326 hands, at Hand.Index. That is the
// order of the Libratus files: the pairs of cards i < j, with j varying fastest.
type Range [handCount]float64

// ParseRange reads terms set apart by commas or white space:
//
//	AA AK AKs AKo AsKh       a pair, all of AK, suited, offsuit, one hand
//	66+ ATs+ T9s+            pairs up to AA; ATs to AKs; T9s, JTs ... AKs
//	QQ-88 A6s-A9s 98o-65o    spans, in either direction
//	AK:0.5 AK:50%            a weight from 0 to 1
//	[50]JTs,KJo[/50]         a percentage for several terms
//
// The first term that names a hand gives its weight.
func ParseRange(text string) (Range, error) {
	var p rangeParser
	lines := strings.Split(strings.TrimSpace(text), "\n")
	skipped := strings.Count(text[:len(text)-len(strings.TrimLeftFunc(text, unicode.IsSpace))], "\n")
	for i, line := range lines {
		err := p.line(line)
		if err == nil && i == len(lines)-1 && p.group != "" {
			err = fmt.Errorf("%.20s is never closed", p.group)
		}
		if err != nil && skipped+len(lines) > 1 {
			err = textio.AtLine(skipped+i+1, err)
		}
		if err != nil {
			return Range{}, err
		}
	}
	if p.weights == (Range{}) {
		return Range{}, errors.New("the range is empty")
	}
	return p.weights, nil
}

// ReadRange is ParseRange for a file of at most 1 MiB, in any common encoding,
// plain or compressed. Errors start with name and, if there are several, the line.
func ReadRange(r io.Reader, name string) (Range, error) {
	text, err := textio.ReadAll(r, maxFileBytes)
	if err != nil {
		return Range{}, textio.Named(name, err)
	}
	weights, err := ParseRange(text)
	return weights, textio.Named(name, err)
}

// String lists the hands one by one. ParseRange reads it back exactly if no
// weight is above 1.
func (r Range) String() string {
	var terms []string
	for h := range allHands {
		if w := r[h.Index()]; w == 1 {
			terms = append(terms, h.String())
		} else if w != 0 {
			terms = append(terms, h.String()+":"+strconv.FormatFloat(w, 'g', -1, 64))
		}
	}
	return strings.Join(terms, ",")
}

type rangeParser struct {
	weights     Range
	named       [handCount]bool
	group       string // the open "[50]", if any
	groupWeight float64
}

func (p *rangeParser) line(line string) error {
	for rest := tidyRange(line); ; {
		if rest = strings.TrimLeft(rest, " ,;"); rest == "" {
			return nil
		}
		end, read := strings.IndexAny(rest, " ,;["), p.term
		if rest[0] == '[' {
			end, read = strings.IndexByte(rest, ']')+1, p.bracket
		}
		if end <= 0 {
			end = len(rest)
		}
		token := rest[:end]
		rest = rest[end:]
		err := read(token)
		if err == nil && strings.HasSuffix(token, ":0") && startsWithDecimals(rest) {
			err = errors.New("write a weight with a decimal point, or put a space after the comma if a new term follows")
		}
		if err != nil {
			return fmt.Errorf("%.30q: %w", token, err)
		}
	}
}

// startsWithDecimals spots the ",75" of "AA:0,75", which is also a term.
func startsWithDecimals(rest string) bool {
	digits, ok := strings.CutPrefix(rest, ",")
	after := strings.TrimLeft(digits, "0123456789")
	return ok && after != digits && (after == "" || strings.IndexByte(" ,;[", after[0]) >= 0)
}

// tidyRange leaves single spaces, and only between terms.
func tidyRange(line string) string {
	line = strings.Join(strings.Fields(plainSuits(line)), " ")
	for _, dash := range []string{"–", "—", "−"} {
		line = strings.ReplaceAll(line, dash, "-")
	}
	for _, spaced := range []string{" :", ": ", " -", "- ", " +", " %"} {
		line = strings.ReplaceAll(line, spaced, strings.TrimSpace(spaced))
	}
	return line
}

func (p *rangeParser) bracket(token string) error {
	inside, ok := strings.CutSuffix(strings.ReplaceAll(token[1:], " ", ""), "]")
	inside, closing := strings.CutPrefix(inside, "/")
	percent, err := parseWeight(strings.TrimSuffix(inside, "%"))
	switch {
	case !ok || err != nil || percent > 100:
		return errors.New("brackets hold a percentage, as in [50]JTs,KJo[/50]")
	case closing && (p.group == "" || percent/100 != p.groupWeight):
		return errors.New("no such group is open")
	case closing:
		p.group = ""
	case p.group != "":
		return fmt.Errorf("%.20s is still open", p.group)
	default:
		p.group, p.groupWeight = token, percent/100
	}
	return nil
}

func (p *rangeParser) term(token string) error {
	span, number, weighted := strings.Cut(token, ":")
	hands, err := parseHands(span)
	if err != nil {
		return err
	}
	weight := 1.0
	switch {
	case weighted && p.group != "":
		return fmt.Errorf("it has a weight of its own inside %.20s", p.group)
	case weighted:
		if weight, err = parseFraction(number); err != nil {
			return err
		}
		if weight > 1 {
			return errors.New("a weight is at most 1: write a half as 0.5 or 50%")
		}
	case p.group != "":
		weight = p.groupWeight
	}
	for _, h := range hands {
		if i := h.Index(); !p.named[i] {
			p.weights[i], p.named[i] = weight, true
		}
	}
	return nil
}

// parseFraction reads "0.5" or "50%".
func parseFraction(text string) (float64, error) {
	number, percent := strings.CutSuffix(text, "%")
	x, err := parseWeight(strings.TrimSpace(number))
	if percent {
		x /= 100
	}
	return x, err
}

// parseWeight reads a finite number that is not negative.
func parseWeight(text string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	switch {
	case math.IsNaN(x) || math.IsInf(x, 0):
		return 0, fmt.Errorf("%.30q is not finite", text)
	case err != nil:
		return 0, fmt.Errorf("%.30q is not a number", text)
	case x < 0:
		return 0, fmt.Errorf("%.30q is negative", text)
	case x == 0 && strings.IndexAny(strings.TrimLeft(text, "+-0."), "123456789") == 0:
		return 0, fmt.Errorf("%.30q is too small for a float64", text)
	}
	return x, nil
}
