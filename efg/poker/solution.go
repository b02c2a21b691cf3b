package poker

import (
	"errors"
	"fmt"
)

// A Solution is a pair of strategies in terms of cards and bets. It is safe for
// concurrent use.
type Solution struct {
	tree *Tree
	play
	selected selection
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
	// where to begin instead, and may also end just before a card.
	Line string
	// Cards keeps the decisions whose board has so many: 3, 4 or 5.
	Cards int
	// Hands, if not nil, keeps the hands that have a positive weight in it.
	Hands *Range
}

type selection struct {
	Selection
	start location // of Line
}

// Select returns the same solution, of which Walk, WriteCSV and WriteJSON see only
// a part. It replaces any earlier selection.
func (s *Solution) Select(part Selection) (_ *Solution, err error) {
	t := s.tree
	selected := selection{part, t.root()}
	if part.Line != "" {
		locate := t.find
		if part.Cards != 0 {
			locate = t.follow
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
	return &Solution{t, s.play, selected}, nil
}
