package poker

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/text/textio"
)

const (
	// sumTolerance lets probabilities be rounded to two decimals.
	sumTolerance = 0.025
	// rowBytes is the room that a strategy file gets for each row that it can have.
	rowBytes = 1024
	// unlisted marks an entry for which no row has come.
	unlisted = -1
)

// ReadCSV reads strategies with the columns line, player, hand, action and
// probability, in any order and among any others, and with rows in any order.
// An action without a row has probability 0. A hand needs no rows where its own
// actions never take it. The tree must come from an Unmerged family. Errors
// start with name and the line.
func (t *Tree) ReadCSV(r io.Reader, name string) (efg.Profile, error) {
	strategy, err := t.readCSV(r)
	return strategy, textio.Named(name, err)
}

func (t *Tree) readCSV(r io.Reader) (strategy efg.Profile, err error) {
	if len(t.family.lanes.group) > 1 {
		return strategy, errors.New("a strategy file needs the tree of an Unmerged family")
	}
	players, err := t.players()
	if err != nil {
		return strategy, err
	}
	im := importer{tree: t}
	limit := int64(maxFileBytes)
	for p, player := range players {
		im.layouts[p] = newLayout(player.Tree, t.family.lanes.laneRefs[p])
		im.weights[p] = slices.Repeat([]float64{unlisted}, player.Tree.Len())
		limit += rowBytes * int64(player.Tree.Len())
	}
	if err := textio.ReadTable(r, limit, []string{"line", "player", "hand", "action", "probability"}, im.row); err != nil {
		return strategy, err
	}
	if err := im.check(t.root(), "r", [2]int{}); err != nil {
		return strategy, err
	}
	for p := 0; p < len(players) && err == nil; p++ {
		strategy[p], err = players[p].Tree.Realize(im.weights[p])
	}
	return strategy, err
}

type importer struct {
	tree    *Tree
	layouts [2]layout
	weights efg.Profile
	line    string // of the last row, since rows mostly come grouped
	at      location
}

func (im *importer) row(cells []string) (err error) {
	t := im.tree
	line, player, handName, actionName, number := cells[0], cells[1], cells[2], cells[3], cells[4]
	if line != im.line || line == "" {
		if im.at, err = t.find(line); err != nil {
			return fmt.Errorf("%.80q is not a decision of this tree: %w", line, err)
		}
		im.line = line
	}
	n := &t.nodes[im.at.node]
	p := int(n.player)
	if !strings.EqualFold(player, PlayerName(p)) {
		return fmt.Errorf("%s acts at %s, not %.20q", PlayerName(p), line, player)
	}
	hand, err := ParseHand(handName)
	if err != nil {
		return fmt.Errorf("hand: %w", err)
	}
	h := t.family.indexOf[p][hand.Index()]
	if h < 0 || im.at.board.cards&hand.set() != 0 {
		return fmt.Errorf("%s cannot hold %v at %s: it is not in the range, or has a card of the board", player, hand, line)
	}
	a, err := t.findAction(n, actionName)
	if err != nil {
		return fmt.Errorf("at %s: %w", line, err)
	}
	// A probability has no thousands, so a comma can only be a decimal one.
	probability, err := parseFraction(strings.Replace(number, ",", ".", 1))
	if err != nil || probability > 1+sumTolerance {
		return fmt.Errorf("the probability %.30q is not a number from 0 to 1", number)
	}
	entry := im.entry(p, t.first(im.at)+a, h)
	if *entry != unlisted {
		return fmt.Errorf("%s with %v at %s is given twice", actionName, hand, line)
	}
	*entry = probability
	return nil
}

func (im *importer) entry(player, sequence int, hand int16) *float64 {
	l := &im.layouts[player]
	return &im.weights[player][l.offsets[hand]+sequence*l.step]
}

// check makes sure that each hand has a distribution at every decision that its
// own actions reach, and zeroes its weights at the others. last is each player's
// latest sequence.
func (im *importer) check(at location, line string, last [2]int) error {
	t := im.tree
	switch n := &t.nodes[at.node]; t.next(at.node) {
	case Deal:
		for _, card := range t.family.cardsBesides(at.board.cards) {
			if err := im.check(t.deal(at, card), line+":"+card.String(), last); err != nil {
				return err
			}
		}
	case Decide:
		p, first := int(n.player), t.first(at)
		for _, h := range at.board.held[p] {
			if err := im.checkHand(p, last[p], first, int(n.actions), h); err != nil {
				return fmt.Errorf("%s with %v at %s: %w", PlayerName(p), t.family.hands[p][h], line, err)
			}
		}
		for a, e := range t.edgesOf(n) {
			last[p] = first + a
			if err := im.check(at.then(e), line+":"+t.action(e).Name, last); err != nil {
				return err
			}
		}
	}
	return nil
}

func (im *importer) checkHand(player, parent, first, actions int, hand int16) error {
	arrives := parent == 0 || *im.entry(player, parent, hand) > 0
	sum, listed := 0.0, false
	for a := range actions {
		entry := im.entry(player, first+a, hand)
		if *entry != unlisted {
			sum, listed = sum+*entry, true
		}
		if !arrives {
			*entry = 0 // so that nothing below arrives either
		}
	}
	switch {
	case arrives && !listed:
		return errors.New("the hand gets there, but has no rows")
	case (arrives || sum > 0) && math.Abs(sum-1) > sumTolerance:
		return fmt.Errorf("the probabilities sum to %.6g, not 1", sum)
	}
	return nil
}
