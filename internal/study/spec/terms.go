package spec

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/text/words"
)

// terms are the settings for the terms of play that are no sizes.
type terms struct {
	added, removed []string
	rake           poker.Percent
	rakeCap        float64
	tremble        float64
	chip           poker.Chip
}

func (t *terms) set(flag, text string) (err error) {
	var ok bool
	switch flag {
	case "remove-line":
		t.removed = append(t.removed, text)
		return poker.Betting{Removed: []string{text}}.Validate()
	case "add-line":
		t.added = append(t.added, text)
		return poker.Betting{Added: []string{text}}.Validate()
	case "rake":
		if t.rake, err = poker.ParsePercent(text); err == nil && t.rake.Fraction() > 1 {
			return errors.New("want at most 100%")
		}
	case "rake-cap":
		if t.rakeCap, ok = words.NonNegative(text); !ok {
			return errors.New("want a finite amount from 0 up")
		}
	case "tremble":
		if t.tremble, ok = words.Share(text); !ok || t.tremble < 0 || t.tremble >= 0.5 {
			return errors.New("want a probability from 0 to under 0.5, such as 0.001")
		}
	case "chip":
		t.chip, err = poker.ParseChip(text)
	}
	return err
}

func (s *Spec) setTerms(b *poker.Betting) {
	b.Added = withLines(b.Added, s.terms.added)
	b.Removed = withLines(b.Removed, s.terms.removed)
	if s.has("tremble") {
		b.Tremble = s.terms.tremble
	}
	if s.has("rake") {
		b.Rake.Share = s.terms.rake
	}
	if share := s.terms.rake.Fraction(); 0 < share && share < 0.01 && !strings.Contains(s.texts["rake"], "%") {
		s.warnf("--rake %s is taken as %v; a twentieth of the pot is 5%%", s.texts["rake"], s.terms.rake)
	}
	b.Rake.Cap = cmp.Or(s.terms.rakeCap, b.Rake.Cap)
	isFree := b.Rake.Share.Fraction() == 0
	if isFree && s.has("rake-cap") && !s.has("rake") {
		s.Warn("--rake-cap has no effect without --rake")
	}
	if isFree || s.has("rake-cap") && s.terms.rakeCap == 0 {
		b.Rake = poker.Rake{}
	}
}

// withLines adds the lines that a game does not have yet, as it does if the same command has saved it.
func withLines(own, lines []string) []string {
	isOwn := func(line string) bool { return slices.Contains(own, line) }
	return slices.Concat(own, slices.DeleteFunc(slices.Clone(lines), isOwn))
}
