package job

import (
	"cmp"
	"errors"
	"math"
	"strings"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/text/words"
)

// A target is an exploitability: a percentage of Model.PercentBase, or an amount.
type target struct {
	percent, amount float64
	// followsPlay lets the payoffs in play take the place of Model.PercentBase.
	followsPlay bool
}

func parseTarget(text string) (target, error) {
	number, isPercent := strings.CutSuffix(strings.TrimSpace(text), "%")
	x, ok := words.NonNegative(number)
	switch {
	case !ok:
		return target{}, errors.New("want a percentage such as 0.1%, a finite amount in payoff units, or 0")
	case isPercent:
		return target{percent: x}, nil
	}
	return target{amount: x}, nil
}

// defaultTarget is that of the game's file, if it has one.
func defaultTarget(m *model.Model) target {
	if m.Kind() == model.Poker {
		return target{percent: cmp.Or(m.Asked.Target, 0.1)}
	}
	return target{percent: 0.0001, followsPlay: true}
}

// of returns the target for a game, before anything is known of its play.
func (t target) of(m *model.Model) float64 {
	if t.followsPlay {
		return max(t.percent*m.PercentBase()/100, m.LeastTarget())
	} else if t.percent > 0 {
		return min(t.percent*m.PercentBase()/100, math.MaxFloat64)
	}
	return t.amount
}

// after returns the target for a game once a solve has reached its last one. It is tighter
// only if the payoffs in play span a small part of the range, so ordinary games keep theirs.
func (t target) after(game *model.Game, solved Outcome) float64 {
	const smallPart = 0.01
	if t.followsPlay {
		if scale := game.ScaleInPlay(solved.Strategy.Vectors); scale < smallPart*game.Model.PercentBase() {
			return min(max(t.percent*scale/100, game.Model.LeastTarget()), solved.Target)
		}
	}
	return solved.Target
}

// The payoffs in play can be as close as the noise in a file, and a millionth of that can
// take very long. So after tighteningPatience iterations a job settles for fallbackFactor times
// the tighter target, which is 1% of those payoffs.
const fallbackFactor = 1e4

func tighteningPatience(done int) int { return done + max(200_000, 10*done) }
