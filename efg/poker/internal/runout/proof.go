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
// without rake do they bracket a value of the game.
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
func (store rowStore[S]) prove(ctx context.Context, p *Plan, team *pool.Team) (b Proof, later [2][][]float64, err error) {
	t := newTraversal[float64](p, Plain, nil, store, team)
	defer t.free()
	t.abandon = func() bool { return ctx.Err() != nil }
	b.Lower, b.Upper = -t.pass(responding, 1, 0)-p.allowance(), t.pass(responding, 0, 0)+p.allowance()
	for _, player := range [...]int{1, 0} {
		b.SecondValue, b.Value = b.Value, t.pass(following, player, 0)
		if !p.isRiver(0) {
			later[player] = t.laterValues()
		}
	}
	if p.isRaked {
		b.Lower += b.Value + b.SecondValue
	}
	if b.Value = max(b.Lower, min(b.Value, b.Upper)); !p.isRaked {
		b.SecondValue = -b.Value
	}
	return b, later, ctx.Err()
}

// laterValues returns, in chips, what the last pass brought back to the first board.
func (t *traversal[T, S]) laterValues() [][]float64 {
	tables, lanes, columns := t.workers[0].scratch[0].values, t.deck.root().lanes[t.player], street.Columns[T]()
	values, scale := make([][]float64, len(t.streets[1].lines)), t.scale()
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
	if p.isRaked {
		magnitude *= 2 // a gain is the difference of two payoffs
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
