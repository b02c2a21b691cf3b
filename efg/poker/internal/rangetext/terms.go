package rangetext

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/text/textio"
)

// mostNamedHands bounds the hands that all terms name together, and so their memory.
const mostNamedHands = 1 << 22

var errTooManyHands = fmt.Errorf("the terms name over %d hands in all", mostNamedHands)

// A termParser reads the typed form of a range.
type termParser struct {
	Reader
	terms []term
	named int
	at    int // the line

	group       string // the open "[50]" or "50%(", if any
	groupWeight float64

	// Weights without a unit are percentages if any is over 1.
	bare       []int // the terms that have such a weight
	overOne    error // blames the first weight over 1, for a range that also has one up to 1
	hasUpToOne bool

	hasNotedClimbing bool
}

func (rr Reader) typedTerms(lines []textLine) ([]term, error) {
	p := termParser{Reader: rr}
	for _, line := range lines {
		if err := p.line(line); err != nil {
			return nil, textio.AtLine(line.number, err)
		}
	}
	if p.group != "" {
		return nil, textio.AtLine(p.at, fmt.Errorf("%.20s is never closed", p.group))
	}
	return p.terms, p.settleWeights()
}

func (p *termParser) settleWeights() error {
	if p.overOne != nil && p.hasUpToOne {
		return p.overOne
	}
	for i := 0; i < len(p.bare) && p.overOne != nil; i++ {
		p.terms[p.bare[i]].weight /= 100
	}
	return nil
}

func (p *termParser) line(line textLine) error {
	p.at = line.number
	for rest := tidyRange(withoutComment(line.text)); ; {
		if rest = strings.TrimLeft(rest, " ,;"); rest == "" {
			return nil
		}
		end, read := strings.IndexAny(rest, " ,;[()"), p.term
		switch {
		case rest[0] == '[':
			end, read = strings.IndexByte(rest, ']')+1, p.bracket
		case rest[0] == ')', end >= 0 && rest[end] == '(':
			end, read = end+1, p.parenthesis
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
	decimals, ok := strings.CutPrefix(rest, ",")
	after := strings.TrimLeft(decimals, "0123456789")
	return ok && after != decimals && (after == "" || strings.IndexByte(" ,;[", after[0]) >= 0)
}

// tidyRange leaves single spaces, and only between terms.
func tidyRange(line string) string {
	line = strings.Join(strings.Fields(cards.PlainSuits(line)), " ")
	for _, dash := range []string{"–", "—", "−"} {
		line = strings.ReplaceAll(line, dash, "-")
	}
	for _, spaced := range []string{" :", ": ", " -", "- ", " +", " %", " @", "@ ", "! ", " (", " &", "& "} {
		line = strings.ReplaceAll(line, spaced, strings.TrimSpace(spaced))
	}
	return line
}

func withoutComment(line string) string {
	line, _, _ = strings.Cut(line, "#")
	return line
}

func (p *termParser) bracket(token string) error {
	inside, ok := strings.CutSuffix(strings.ReplaceAll(token[1:], " ", ""), "]")
	inside, closing := strings.CutPrefix(inside, "/")
	percent, err := ParseWeight(strings.TrimSuffix(inside, "%"))
	switch {
	case !ok || err != nil || percent > 100:
		return errors.New("brackets hold a percentage, as in [50]JTs,KJo[/50]")
	case closing && (!strings.HasPrefix(p.group, "[") || percent/100 != p.groupWeight):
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

func (p *termParser) parenthesis(token string) error {
	if token == ")" {
		if !strings.HasSuffix(p.group, "(") {
			return errors.New("no such group is open")
		}
		p.group = ""
		return nil
	}
	weight, err := ParseFraction(strings.TrimSuffix(token, "("))
	switch {
	case err != nil || weight > 1:
		return errors.New("a weight stands before parentheses, as in 40%(AA,KK) or 0.4(AA,KK)")
	case p.group != "":
		return fmt.Errorf("%.20s is still open", p.group)
	}
	p.group, p.groupWeight = token, weight
	return nil
}

func (p *termParser) term(token string) (err error) {
	span, isExcluded := strings.CutPrefix(token, "!")
	t := term{text: token, weight: 1, isExcluded: isExcluded}
	span, number, isWeighted := strings.Cut(span, ":")
	if !isWeighted {
		if span, number, isWeighted = strings.Cut(span, "@"); isWeighted {
			number = strings.TrimSuffix(number, "%") + "%"
		}
	}
	if t.hands, t.kinds, err = parseConditions(span); err != nil {
		return err
	}
	if p.named += len(t.hands); p.named > mostNamedHands {
		return errTooManyHands
	}
	switch {
	case isWeighted && isExcluded:
		return errors.New("hands that are left out take no weight")
	case isExcluded:
		t.weight = 0
	case isWeighted && p.group != "":
		return fmt.Errorf("it has a weight of its own inside %.20s", p.group)
	case isWeighted:
		if t.weight, err = p.weight(token, number); err != nil {
			return err
		}
	case p.group != "":
		t.weight = p.groupWeight
	}
	p.noteClimbing(span)
	p.terms = append(p.terms, t)
	return nil
}

func (p *termParser) weight(token, number string) (float64, error) {
	weight, err := ParseFraction(number)
	isBare := !strings.HasSuffix(number, "%")
	switch {
	case err != nil:
		return 0, err
	case weight > 100 || weight > 1 && !isBare:
		return 0, errors.New("a weight is at most 1, or 100%")
	case isBare && weight > 1 && p.overOne == nil:
		const advice = "write a half as 0.5 or 50%"
		err := fmt.Errorf("%.30q: a weight is at most 1, unless all are percentages: %s", token, advice)
		p.overOne = textio.AtLine(p.at, err)
	case isBare && weight > 0 && weight <= 1:
		p.hasUpToOne = true
	}
	if isBare {
		p.bare = append(p.bare, len(p.terms))
	}
	return weight, nil
}

func (p *termParser) noteClimbing(span string) {
	start, climbs := strings.CutSuffix(span, "+")
	if c, err := parseClass(start); climbs && err == nil && c.climbsAsConnector() && !p.hasNotedClimbing {
		p.hasNotedClimbing = true
		p.warn(span + " climbs with both cards, up to AK; other tools read it as " + start + " alone")
	}
}

// ParseFraction reads "0.5" or "50%".
func ParseFraction(text string) (float64, error) {
	number, percent := strings.CutSuffix(text, "%")
	x, err := ParseWeight(strings.TrimSpace(number))
	if percent {
		x /= 100
	}
	return x, err
}

// ParseWeight reads a finite number that is not negative.
func ParseWeight(text string) (float64, error) {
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
