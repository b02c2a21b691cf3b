package report

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
)

// An endgame is the source for a poker solution.
type endgame struct {
	solution *poker.Solution
	board    poker.Board
	order    handOrder
	first    []decision // of the first street, depth-first
}

func newEndgame(ctx context.Context, game *model.Game, strategy model.Strategy) (*endgame, error) {
	solution, err := game.Solution(strategy)
	if err != nil {
		return nil, err
	}
	e := &endgame{solution: solution, board: game.Model.Spot.Board, order: newHandOrder(handsOf(game.Model.Spot))}
	return e, e.collectDecisions(ctx)
}

func (e *endgame) decisions() []decision { return e.first }

// walkStreet visits the decisions of one street from a line on.
func (e *endgame) walkStreet(ctx context.Context, line string, cards int, visit func(*poker.Node)) error {
	part, err := e.solution.Select(poker.Selection{Line: line, Cards: cards})
	if err != nil {
		return err
	}
	return part.Walk(func(n *poker.Node) error {
		visit(n)
		return ctx.Err()
	})
}

// collectDecisions fills e.first. It keys each decision by the sizes that lead to
// it, as in "r:x:50%", which unlike chips mean the same at every stack.
func (e *endgame) collectDecisions(ctx context.Context) error {
	ahead := map[string]decision{"r": {key: "r", chance: 1}} // by line
	return e.walkStreet(ctx, "r", len(e.board), func(n *poker.Node) {
		d := ahead[n.Line]
		delete(ahead, n.Line)
		frequency := n.Frequency()
		total := floats.Sum(frequency)
		for a, action := range n.Actions {
			share := 0.0
			if total > 0 {
				share = min(floats.Dot(frequency, n.Probabilities[a])/total, 1)
			}
			d.mix.Actions = append(d.mix.Actions, action.Size)
			d.mix.Frequencies = append(d.mix.Frequencies, rounded(share))
			if action.Next == poker.Decide {
				ahead[n.Line+":"+action.Name] = decision{key: d.key + ":" + action.Size, chance: d.chance * share}
			}
		}
		e.first = append(e.first, d)
	})
}

func (e *endgame) opening(ctx context.Context, keep []bool) ([]byte, error) {
	// The page can work out an EV only if it has all that follows in the same part.
	storeEV := len(e.board) < fullBoard || slices.Contains(keep, false)
	s, visited := &street{order: &e.order}, 0
	err := e.walkStreet(ctx, "r", len(e.board), func(n *poker.Node) {
		if visited++; !keep[visited-1] {
			return
		}
		described := s.addNode(n, n.Line)
		s.addStrategy(n)
		if storeEV {
			described.EV = e.values(n)
		}
	})
	if err != nil {
		return nil, err
	}
	return s.bytes()
}

func (e *endgame) values(n *poker.Node) (values [][]rounded) {
	for _, ev := range n.EV() {
		list := slices.Repeat([]rounded{rounded(math.NaN())}, e.order.hands[n.Player])
		for i, h := range n.Hands {
			list[e.order.of(n.Player, h)] = rounded(ev[i])
		}
		values = append(values, list)
	}
	return values
}
