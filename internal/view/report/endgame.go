package report

import (
	"context"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg"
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

func newEndgame(ctx context.Context, game *model.Game, profile efg.Profile) (*endgame, error) {
	solution, err := game.Poker.Solution(game.Game, profile)
	if err != nil {
		return nil, err
	}
	e := &endgame{solution: solution, board: game.Model.Spot.Board, order: newHandOrder(handsOf(game.Model.Spot))}
	return e, e.collectDecisions(ctx)
}

func (e *endgame) decisions() []decision { return e.first }

func (e *endgame) walkFirstStreet(ctx context.Context, visit func(*poker.Node)) error {
	return e.solution.Walk(func(n *poker.Node) error {
		if len(n.Board) > len(e.board) {
			return poker.SkipBelow
		}
		visit(n)
		return ctx.Err()
	})
}

// collectDecisions fills e.first. It keys each decision by the sizes that lead to
// it, as in "r:x:50%", which unlike chips mean the same at every stack.
func (e *endgame) collectDecisions(ctx context.Context) error {
	ahead := map[string]decision{"r": {key: "r", chance: 1}} // by line
	return e.walkFirstStreet(ctx, func(n *poker.Node) {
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
	err := e.walkFirstStreet(ctx, func(n *poker.Node) {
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

func (e *endgame) rivers(ctx context.Context, emit func(line string, chance float64, data []byte) error) error {
	if len(e.board) == fullBoard {
		return nil
	}
	var (
		s      = &street{order: &e.order}
		deal   string // the line that leads to s
		chance float64
	)
	flush := func() error {
		if deal == "" {
			return nil
		}
		data, err := s.bytes()
		if err != nil {
			return err
		}
		return emit(deal, chance, data)
	}
	firstCard := deckOf(e.board)[0]
	err := e.solution.Walk(func(n *poker.Node) error {
		if len(n.Board) == len(e.board) {
			return nil
		}
		card := n.Board[len(e.board)]
		before, after, _ := strings.Cut(n.Line, ":"+card.String())
		if before != deal {
			if err := flush(); err != nil {
				return err
			}
			s.reset()
			deal, chance = before, 0
		}
		if card == firstCard { // the betting is the same below every card
			s.addNode(n, "r"+after)
		}
		if after == "" {
			chance += floats.Sum(n.Frequency())
		}
		s.addStrategy(n)
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	return flush()
}
