package gambit

import (
	"errors"
	"iter"
	"math"

	"github.com/metanash/metanash/efg/internal/approx"
	"github.com/metanash/metanash/efg/internal/gambittext"
	"github.com/metanash/metanash/efg/labeled"
)

// A precision is how a program seems to have printed a file's payoffs. The zero value takes each
// payoff by itself.
type precision struct {
	digits  int     // significant ones
	residue float64 // what float64 arithmetic on the largest payoff may have left over
}

// precisionOf looks for the usual formats: 6 or 10 significant digits, or all that a float64 has.
func precisionOf(payoffs iter.Seq[string]) (p precision) {
	for text := range payoffs {
		l := literal(text)
		p.residue = max(p.residue, 8*approx.Unit*math.Abs(l.Value))
		if l.Places > l.Zeros {
			p.digits = max(p.digits, l.Digits)
		}
	}
	if p.digits != 6 && p.digits != 10 && p.digits < 15 {
		return precision{}
	}
	return p
}

func (p precision) rounding(l gambittext.Literal) float64 {
	if p.digits == 0 || l.Digits > p.digits {
		return 0
	}
	return p.residue + 0.5*math.Pow10(l.Digits-l.Places-p.digits)*min(float64(l.Digits), 1)
}

// leniently converts a game as it is written, or failing that as one whose payoffs were rounded.
func leniently(convert func(precision) (*labeled.Game, error), payoffs iter.Seq[string]) (*labeled.Game, error) {
	game, err := convert(precision{})
	if !errors.Is(err, errGeneralSum) {
		return game, err
	}
	if printed := precisionOf(payoffs); printed != (precision{}) {
		return convert(printed)
	}
	return nil, err
}
