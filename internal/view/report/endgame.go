package report

import (
	"context"
	"encoding/json"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/analysis"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

// An endgame is the source for a poker solution.
type endgame struct {
	variant record.Variant
	*catalogue
	game     *study.Game
	solution *poker.Solution
	board    poker.Board
	order    handOrder
	first    []decision // of the first street, depth-first
}

func (c *catalogue) newEndgame(ctx context.Context, item *study.Solution, play *study.Play) (*endgame, error) {
	spot := &play.Setup.Spot
	e := &endgame{
		variant: item.Variant, catalogue: c, game: play.Game, solution: play.Poker,
		board: spot.Board, order: newHandOrder(handsOf(spot)),
	}
	return e, e.collectDecisions(ctx)
}

// sizesOf names a node's actions so that they mean the same in every task.
func (e *endgame) sizesOf(n *poker.Node) []string {
	sizes := make([]string, len(n.Actions))
	for a, action := range n.Actions {
		sizes[a] = action.Size
	}
	columns := e.columns[sizeList{len(n.Board), n.Player, n.Invested[0] != n.Invested[1]}]
	return columns.Names(e.variant, sizes)
}

func (e *endgame) newStreet() *street { return &street{order: &e.order, sizesOf: e.sizesOf} }

func (e *endgame) decisions() []decision { return e.first }

func (e *endgame) firstStreet() poker.Selection {
	return poker.Selection{Line: "r", Cards: len(e.board)}
}

// walkStreet visits the decisions of one street from a line on.
func (e *endgame) walkStreet(ctx context.Context, street poker.Selection, visit func(*poker.Node)) error {
	part, err := e.solution.WithContext(ctx).Select(street)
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
	return e.walkStreet(ctx, e.firstStreet(), func(n *poker.Node) {
		d := ahead[n.Line]
		delete(ahead, n.Line)
		frequency := n.Frequency()
		total := floats.Sum(frequency)
		d.mix.Actions = e.sizesOf(n)
		if len(e.items) > 1 {
			d.mix.Figures = figuresOf(n)
		}
		for a, action := range n.Actions {
			share := 0.0
			if total > 0 {
				share = min(floats.Dot(frequency, n.Probabilities[a])/total, 1)
			}
			d.mix.Frequencies = append(d.mix.Frequencies, rounded(share))
			if action.Next == poker.Decide {
				ahead[n.Line+":"+action.Name] = decision{key: d.key + ":" + d.mix.Actions[a], chance: d.chance * share}
			}
		}
		e.first = append(e.first, d)
	})
}

func (e *endgame) opening(ctx context.Context, keep []bool) ([]byte, error) {
	// The page can work out an EV only if it has all that follows in the same part.
	storeEV := len(e.board) < fullBoard || slices.Contains(keep, false)
	s, visited := e.newStreet(), 0
	err := e.walkStreet(ctx, e.firstStreet(), func(n *poker.Node) {
		if visited++; !keep[visited-1] {
			return
		}
		described := s.addNode(n, n.Line)
		s.addStrategy(n)
		if storeEV {
			e.appendValues(described, n)
		}
	})
	if err != nil {
		return nil, err
	}
	data, err := s.bytes()
	if err != nil || e.variant.IsPlain() {
		return data, err
	}
	own, err := json.Marshal(newSpot(e.game))
	return slices.Concat(own, []byte("\n"), data), err
}

func figuresOf(n *poker.Node) *figures {
	d := analysis.Of(n, analysis.Means)
	return &figures{n.Player, rounded(d.Chance), rounded(d.PotWorth), rounded(-d.FoldEV), rounded(d.EV), rounded(d.Equity)}
}

// appendValues adds the EVs of a decision under one more card.
func (e *endgame) appendValues(to *node, n *poker.Node) {
	if to.EV == nil {
		to.EV, to.OpposingEV = slices.Repeat([][]rounded{{}}, len(n.Actions)), slices.Repeat([][]rounded{{}}, len(n.Actions))
	}
	// Without the rivers those of a flop's turn stay unknown, as solving all of them again would take long.
	if len(n.Board) > len(e.board) && e.solution.LastStreet() < fullBoard && e.solution.Draft() == 0 {
		return
	}
	inOrder := func(player int, hands []poker.Hand, ev []float64) []rounded {
		list := slices.Repeat([]rounded{rounded(math.NaN())}, e.order.hands[player])
		for i, h := range hands {
			list[e.order.of(player, h)] = rounded(ev[i])
		}
		return list
	}
	for a, ev := range n.EV() {
		to.EV[a] = append(to.EV[a], inOrder(n.Player, n.Hands, ev)...)
		if next := n.Actions[a].Next; next == poker.Deal || next == poker.Showdown {
			to.OpposingEV[a] = append(to.OpposingEV[a], inOrder(1-n.Player, e.game.Hands(1-n.Player), n.OpposingEV(a))...)
		}
	}
}
