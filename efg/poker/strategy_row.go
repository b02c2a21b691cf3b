package poker

import (
	"errors"
	"fmt"
	"strings"

	"github.com/metanash/metanash/efg/poker/internal/rangetext"
	"github.com/metanash/metanash/internal/cards"
)

var strategyColumns = []string{"line", "player", "hand", "action", "probability"}

// A strategyRow is one row of a strategy CSV, checked against a tree. Reading the next
// overwrites it.
type strategyRow struct {
	lineReader
	takesAnyCard bool

	line        string
	at          pattern
	hands       []int16 // those of the row's class that the player can hold
	action      int
	probability float64
}

func (r *strategyRow) node() *node { return &r.nodes[r.at.node] }

func (r *strategyRow) read(cells []string) (err error) {
	line, player, hands, action, number := cells[0], cells[1], cells[2], cells[3], cells[4]
	if line != r.line || line == "" { // rows mostly come grouped
		if r.at, err = r.find(line); err == nil && !r.takesAnyCard && r.at.isAny != [maxDeals]bool{} {
			err = errors.New("a strategy needs the cards themselves")
		}
		if err != nil {
			return fmt.Errorf("%.80q is not a decision of this tree: %w", line, err)
		}
		r.line = line
	}
	p := int(r.node().player)
	if !strings.EqualFold(player, PlayerName(p)) {
		return fmt.Errorf("%s acts at %s, not %.20q", PlayerName(p), line, player)
	}
	if err := r.readHands(p, hands); err != nil {
		return err
	}
	if r.action, err = r.findAction(r.node(), action); err != nil {
		return fmt.Errorf("at %s: %w", line, err)
	}
	// A probability has no thousands, so a comma can only be a decimal one.
	r.probability, err = rangetext.ParseFraction(strings.Replace(number, ",", ".", 1))
	if err != nil || r.probability > 1+sumTolerance {
		return fmt.Errorf("the probability %.30q is not a number from 0 to 1", number)
	}
	return nil
}

// readHands takes a hand, or a class such as AKs.
func (r *strategyRow) readHands(player int, name string) error {
	hand, err := ParseHand(name)
	named := []cards.Hand{hand.inner()}
	if err != nil {
		var classErr error
		if named, classErr = rangetext.ClassHands(strings.TrimSpace(name)); classErr != nil {
			return fmt.Errorf("hand: %w", err)
		}
	}
	dealt := r.at.namedCards()
	r.hands = r.hands[:0]
	for _, hand := range named {
		if h := r.family.indexOf[player][hand.Index()]; h >= 0 && !dealt.Blocks(hand) {
			r.hands = append(r.hands, h)
		}
	}
	if len(r.hands) == 0 {
		return fmt.Errorf("%s cannot hold %.20s at %s: it is not in the range, or has a card of the board",
			PlayerName(player), name, r.line)
	}
	return nil
}

// set writes the row's probability for each of its hands, none of which may have one yet.
func (r *strategyRow) set(entry func(hand int16) *float64) error {
	for _, h := range r.hands {
		if *entry(h) != unlisted {
			action, hand := r.Tree.action(r.edgesOf(r.node())[r.action]), r.family.hands[r.node().player][h]
			return fmt.Errorf("%s with %v at %s is given twice", action.Name, hand, r.line)
		}
		*entry(h) = r.probability
	}
	return nil
}
