package runout

import (
	"context"
	"errors"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/kernel/street"
	"github.com/metanash/metanash/internal/kernel/vec"
)

// ErrPartial is the error for work that needs the streets which a strategy lacks.
var ErrPartial = errors.New("the strategy was saved without its later streets, so its bracket cannot be proved again")

// A Proof is what a strategy proves. Upper - Value is the most that the first player
// gains by a best response, and Value - Lower the most that the second does. Only
// in a zero-sum game do they bracket a value of the game.
type Proof struct {
	efg.Bracket
	SecondValue float64 // the second player's payoff
}

// Prove returns the proof of the strategy exactly as it is stored, from best
// responses in float64.
func (s *Strategy) Prove(ctx context.Context, threads int) (Proof, error) {
	if s.Streets < len(s.streets) {
		return Proof{}, ErrPartial
	}
	team := pool.New(threads)
	defer team.Close()
	if err := s.loadAll(ctx, team); err != nil {
		return Proof{}, err
	}
	proof, _, err := s.totals.prove(ctx, s.Plan, team)
	return proof, err
}

// prove also returns the values of Strategy.later.
func (store rowStore[S]) prove(ctx context.Context, p *Plan, team *pool.Team) (Proof, laterValues, error) {
	t := newTraversal[float64](p, Plain, nil, store, team)
	defer t.free()
	t.abandon = func() bool { return ctx.Err() != nil }
	var proof Proof
	var later laterValues
	proof.Lower = -t.pass(responding, 1, 0) - p.allowance()
	proof.Upper = t.pass(responding, 0, 0) + p.allowance()
	proof.SecondValue = t.pass(following, 1, 0)
	later[1] = t.laterValues()
	proof.Value = t.pass(following, 0, 0)
	later[0] = t.laterValues()
	if p.constraints.IsGeneralSum {
		proof.Lower += proof.Value + proof.SecondValue
	}
	proof.Value = max(proof.Lower, min(proof.Value, proof.Upper))
	if !p.constraints.IsGeneralSum {
		proof.SecondValue = -proof.Value
	}
	return proof, later, ctx.Err()
}

// laterValues returns, unscaled, what the last pass brought back to the first board. A river has none.
func (t *traversal[T, S]) laterValues() [][]float64 {
	if t.plan.isRiver(0) {
		return nil
	}
	tables, lanes, columns := t.workers[0].scratch[0].values, t.plan.deck.root().lanes[t.player], street.Columns[T]()
	values, scale := make([][]float64, len(t.plan.streets[1].lines)), t.plan.scale()
	for line := range values {
		values[line] = make([]float64, lanes)
		for lane := range lanes {
			values[line][lane] = float64(tables.group(line, lanes)[(1+lane)*columns+line%columns]) / scale
		}
	}
	return values
}

// allowance bounds the rounding error of a best response's payoff in float64. A
// sum of n terms errs by less than n·ε times the sum of their magnitudes.
//
// The opponent's reach at the ends of the hand sums to 1 against any pure strategy.
// So the pots won come to at most twice the deepest investment, and the payments to
// at most once. A showdown's running sums hold that three times over, in total and
// for two cards, and the chances of the cards sum to under 1.2 before blocking.
//
// The longest chain of operations runs twice through the opposing hands, then over
// the cards of two streets, up the betting, and over the player's own hands.
func (p *Plan) allowance() float64 {
	magnitude := 3 * 3 * 1.2 * p.deepest
	if p.deck.CompatibleChance >= pairwiseChance {
		magnitude /= p.deck.CompatibleChance // by pairs, only hands that can meet are summed
	}
	if p.constraints.IsGeneralSum {
		magnitude *= 2 // a gain is the difference of two payoffs
	}
	if p.hasUnevenTies {
		magnitude *= 2 // a skew is at most 1
	}
	if p.Draft() > 0 {
		magnitude *= 2 * mostWeight // a hand's scale is less than that weight, and the correction is the smaller part
	}
	terms := 3*max(len(p.deck.Hands[0]), len(p.deck.Hands[1])) + 2*cards.DeckSize*cards.Suits + 8*p.chainLen(0)
	return float64(terms) * vec.Epsilon[float64]() * magnitude
}

// chainLen returns the most actions that the decisions on one path have together.
func (p *Plan) chainLen(at int32) (most int) {
	n := &p.nodes[at]
	for _, child := range n.Next {
		most = max(most, p.chainLen(child))
	}
	return most + n.actions()
}
