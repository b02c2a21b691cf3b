package poker

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A Solution is a pair of strategies in terms of cards and bets. It is safe for
// concurrent use.
type Solution struct {
	tree *Tree
	play
	selected selection
	ctx      context.Context // nil if nothing stops a walk
}

// A play is a way to hold both players' strategies.
type play interface {
	// probabilities sets dst[action*hands+hand] at a decision, for those of the
	// table's hands that the board leaves.
	probabilities(dst []float64, at location) error
}

// A Selection narrows what a walk visits. Its zero value is everything.
type Selection struct {
	// Line is the one decision to visit, such as "r:x:b33:c:7d". With Cards, it is
	// where to begin instead, and may also end just before a card. In it "*" stands for
	// every card. It may be typed as it is said: "check bet75% call 7d".
	Line string
	// Cards keeps the decisions whose board has this number of cards: 3, 4 or 5.
	Cards int
	// Hands, if not nil, keeps the hands that have a positive weight in it.
	Hands *Range
	// Filter, if not nil, does the same with its weights on the board of each decision.
	Filter *HandFilter
	// Drafted has a draft give its own play after the flop, where it would otherwise solve each turn in full.
	// That is rough, but a walk over all turn cards then needs no solve. The EVs of a turn are those of the
	// draft's sampled game. What the draft lacks is still solved: a river that it does not keep, or a
	// street that it was saved without. A solution that is no draft takes no notice.
	Drafted bool
}

type selection struct {
	Selection
	start pattern // of Line
}

// Select returns the same solution, of which Walk, WriteCSV and WriteJSON see only
// a part. It replaces any earlier selection.
func (s *Solution) Select(part Selection) (_ *Solution, err error) {
	t := s.tree
	selected := selection{part, pattern{location: t.root()}}
	if part.Line != "" {
		locate := t.lines().find
		if part.Cards != 0 {
			locate = t.lines().follow
		}
		if selected.start, err = locate(part.Line); err != nil {
			return nil, fmt.Errorf("%.80q is not a decision of this tree: %w", part.Line, err)
		}
	}
	switch cards := len(t.family.spot.Board) + selected.start.deals; {
	case part.Cards == 0:
	case part.Cards < flopCards || part.Cards > riverCards:
		return nil, fmt.Errorf("no street has a board of %d cards", part.Cards)
	case part.Cards < cards:
		return nil, fmt.Errorf("that street is over: the board already has %d cards", cards)
	case t.next(selected.start.node) != Decide && t.next(selected.start.node) != Deal:
		return nil, errors.New("the hand is over at the end of that line")
	}
	if part.Hands != nil {
		selected.Hands = new(*part.Hands)
	}
	narrowed := *s
	narrowed.selected = selected
	if b, ok := s.play.(*boardPlay); ok && b.isDrafted != part.Drafted {
		play := *b
		play.isDrafted = part.Drafted
		narrowed.play = &play
	}
	return &narrowed, nil
}

// WithContext returns the same solution and selection, whose walks fail with ctx's error once it ends. So does
// all else that must solve a street which the solution lacks. Nothing is kept of a solve that was stopped.
func (s *Solution) WithContext(ctx context.Context) *Solution {
	bound := *s
	bound.ctx = ctx
	if b, ok := s.play.(*boardPlay); ok {
		play := *b
		play.ctx = ctx
		bound.play = &play
	}
	return &bound
}

// Ranges returns each player's Node.Reach at the end of a line, which need not be a
// decision. It also returns who acts there, or else who acted last.
func (s *Solution) Ranges(line string) (ranges [2]Range, player int, err error) {
	t := s.tree
	end, err := t.followCards(line)
	if err != nil {
		return ranges, 0, err
	}
	played, player, err := t.playedTo(end, s.play)
	if err != nil {
		return ranges, 0, err
	}
	for p, hands := range t.family.hands {
		for _, h := range end.board.Held[p] {
			ranges[p][hands[h].Index()] = t.family.spot.Ranges[p][hands[h].Index()] * played[p][h]
		}
	}
	if n := &t.nodes[end.node]; n.event == Decide {
		player = int(n.player)
	}
	return ranges, player, nil
}

// playedTo returns, for each player and hand, the product of its probabilities on the way to
// a location, and who acted last.
func (t *Tree) playedTo(end location, strategy play) (played [2][]float64, last int, err error) {
	played = t.unplayed()
	for at := t.root(); at.node != end.node; at = t.advance(at, end.node, end.cards()) {
		n := &t.nodes[at.node]
		if n.event == Deal {
			continue
		}
		last = int(n.player)
		own := played[last]
		probabilities := make([]float64, int(n.actions)*len(own))
		if err := strategy.probabilities(probabilities, at); err != nil {
			return played, 0, err
		}
		floats.Mul(own, probabilities[t.stepToward(at, end.node)*len(own):][:len(own)])
	}
	return played, last, nil
}

// unplayed returns 1 for each player and hand: the product of no probabilities.
func (t *Tree) unplayed() [2][]float64 {
	one := []float64{1}
	return [2][]float64{slices.Repeat(one, len(t.family.hands[OOP])), slices.Repeat(one, len(t.family.hands[IP]))}
}
