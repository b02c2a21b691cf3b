package spec

import (
	"strconv"
	"strings"
	"unicode"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/textio"
)

// The largest numbers without a unit that are likelier a fraction of the pot, or a multiple of a
// bet, than a percentage.
const (
	mostLikelyFraction = 3
	mostLikelyMultiple = 6
)

// warnOfUnits asks about sizes that lack a unit, and are tiny as the percentages that they are taken for.
func (s *Spec) warnOfUnits() {
	for _, e := range s.betting.edits {
		if e.flag == "max-raises" {
			continue
		}
		var taken, meant []string
		for word := range strings.FieldsFuncSeq(strings.ReplaceAll(e.text, " %", "%"), isSeparator) {
			if likelier := likelierSize(e.flag, word); likelier != "" {
				taken = append(taken, word+"%")
				meant = append(meant, likelier)
			}
		}
		if taken != nil {
			s.warnf("--%s: a number alone is a percentage of the pot, so this is %s; did you mean %s?",
				e.flag, strings.Join(taken, ","), strings.Join(meant, ","))
		}
	}
}

func isSeparator(r rune) bool { return r == ',' || unicode.IsSpace(r) }

// likelierSize returns what a size may have been meant as, or "" if it looks right.
func likelierSize(flag, word string) string {
	number, err := strconv.ParseFloat(word, 64)
	switch {
	case err != nil || strings.ContainsAny(word, "eE"):
		return ""
	case flag == "raises" && 2 <= number && number <= mostLikelyMultiple:
		return word + "x"
	case number <= mostLikelyFraction:
		return strconv.FormatFloat(100*number, 'g', 12, 64) + "%"
	}
	return ""
}

// roundingAdvice ends the warning that rounding has changed a size.
func roundingAdvice(b poker.Betting) string {
	if b.Dialect == poker.TexasSolver {
		return ", as it does in TexasSolver; a larger pot and stack mend that"
	}
	finer, err := poker.ParseChip(textio.Amount(b.Chip.Amount(1) / 100))
	if err != nil {
		return ""
	}
	return "; a smaller --chip, such as " + finer.String() + ", mends that"
}
