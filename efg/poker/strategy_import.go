package poker

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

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
// A hand may be a class such as AKs, and an action a word such as check or bet 50.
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
	im := importer{tree: t, last: strategyRow{lineReader: t.lines()}}
	limit := int64(maxFileBytes)
	for p, player := range players {
		im.layouts[p] = newLayout(player.Tree, t.family.lanes.laneRefs[p])
		im.weights[p] = slices.Repeat([]float64{unlisted}, player.Tree.Len())
		limit += rowBytes * int64(player.Tree.Len())
	}
	if err := textio.ReadTable(r, limit, strategyColumns, im.row); err != nil {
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

// ReadSolution is ReadCSV for any tree, with rake, locks or trembles too. It refuses a
// strategy that does not keep to those.
func (t *Tree) ReadSolution(r io.Reader, name string) (*Solution, error) {
	t = t.unmerged()
	strategy, err := t.ReadCSV(r, name)
	if err != nil {
		return nil, err
	}
	game, err := t.game(Kron)
	if err != nil {
		return nil, err
	}
	solution, err := t.Solution(game, strategy)
	if err != nil {
		return nil, err
	}
	if err := solution.Walk(t.checkConstraints); err != nil {
		return nil, textio.Named(name, err)
	}
	return solution, nil
}

func (t *Tree) checkConstraints(n *Node) error {
	const rounding = 1e-6
	hands := len(t.family.hands[n.Player])
	locked := t.locks.at(n.at, len(n.Actions)*hands)
	for a, action := range n.Actions {
		for i, h := range n.listed {
			p, lock := n.Probabilities[a][i], locked[a*hands+int(h)]
			const found = "%s with %v at %s has the probability %.6g"
			switch {
			case n.Reach[i] == 0:
			case lock != free && math.Abs(p-lock) > rounding:
				return fmt.Errorf(found+", and is locked to %.6g", action.Name, n.Hands[i], n.Line, p, lock)
			case lock == free && p < t.family.betting.Tremble-rounding:
				return fmt.Errorf(found+", which is under the tremble", action.Name, n.Hands[i], n.Line, p)
			}
		}
	}
	return nil
}

type importer struct {
	tree    *Tree
	layouts [2]layout
	weights efg.Profile
	last    strategyRow
}

func (im *importer) row(cells []string) error {
	r := &im.last
	if err := r.read(cells); err != nil {
		return err
	}
	return r.set(func(hand int16) *float64 {
		return im.entry(int(r.node().player), im.tree.first(r.at.location)+r.action, hand)
	})
}

func (im *importer) entry(player, sequence int, hand int16) *float64 {
	return &im.weights[player][im.layouts[player].index(int(hand), sequence)]
}

// check makes sure that each hand has a distribution at every decision that its
// own actions reach, and zeroes its weights at the others. last is each player's
// latest sequence.
func (im *importer) check(at location, line string, last [2]int) error {
	t := im.tree
	switch n := &t.nodes[at.node]; t.next(at.node) {
	case Deal:
		for _, card := range t.family.cardsBesides(at.board.Cards) {
			if err := im.check(t.deal(at, card), line+":"+card.String(), last); err != nil {
				return err
			}
		}
	case Decide:
		p, first := int(n.player), t.first(at)
		for _, h := range at.board.Held[p] {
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
			sum += *entry
			listed = true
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
