package report

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/metanash/metanash/efg/poker"
)

// A deal is a line after which a card comes, and a new street is played.
type deal struct {
	line   string
	cards  int // on the board of that street
	chance float64
	only   string // the one card that is wanted, or "" for all
}

// dealsAfter appends the deals that follow a decision at once.
func dealsAfter(deals []deal, n *poker.Node) []deal {
	for a, action := range n.Actions {
		if action.Next == poker.Deal {
			chance := floats.Dot(n.Frequency(), n.Probabilities[a])
			deals = append(deals, deal{line: n.Line + ":" + action.Name, cards: len(n.Board) + 1, chance: chance})
		}
	}
	return deals
}

// later emits the street after each deal, the likeliest first. A flop has thousands,
// so once emit has no more room, and for streets that were not saved, the data is nil.
func (e *endgame) later(ctx context.Context, emit func(line string, chance float64, data []byte) (hasRoom bool, err error)) error {
	var waiting []deal
	if err := e.walkStreet(ctx, e.firstStreet(), func(n *poker.Node) { waiting = dealsAfter(waiting, n) }); err != nil {
		return err
	}
	for hasRoom := true; len(waiting) > 0; {
		slices.SortStableFunc(waiting, func(a, b deal) int { return cmp.Compare(b.chance, a.chance) })
		next := waiting[0]
		var data []byte
		var err error
		waiting = waiting[1:]
		if hasRoom && next.cards <= e.solution.LastStreet() {
			if data, waiting, err = e.streetAfter(ctx, next, waiting); err != nil {
				return err
			}
		}
		if hasRoom, err = emit(next.line, next.chance, data); err != nil {
			return err
		}
	}
	return nil
}

// streetAfter encodes the street after a deal, under its cards, and appends the
// deals that end it.
func (e *endgame) streetAfter(ctx context.Context, d deal, deals []deal) ([]byte, []deal, error) {
	s, firstCard, visited := e.newStreet(), "", 0
	part := poker.Selection{Line: d.line, Cards: d.cards, Drafted: d.cards < fullBoard}
	if d.only != "" {
		part = poker.Selection{Line: d.line + ":" + d.only, Cards: d.cards}
	}
	err := e.walkStreet(ctx, part, func(n *poker.Node) {
		card, rest, _ := strings.Cut(strings.TrimPrefix(n.Line, d.line+":"), ":")
		if firstCard = cmp.Or(firstCard, card); card == firstCard { // the betting is the same below every card
			s.addNode(n, strings.TrimSuffix("r:"+rest, ":"))
		}
		s.addStrategy(n)
		if slices.Contains(n.Locked, true) {
			s.nodes[visited%len(s.nodes)].Locked = true
		}
		if d.cards < fullBoard {
			deals = dealsAfter(deals, n)
			e.appendValues(&s.nodes[visited%len(s.nodes)], n)
		}
		visited++
	})
	if err != nil {
		return nil, nil, err
	}
	data, err := s.bytes()
	return data, deals, err
}
