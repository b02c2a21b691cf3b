package poker

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/metanash/metanash/internal/cards"
)

// A Node is a point where a player acts. It and its slices, those from its
// methods too, are valid only until the visit returns; its strings last.
type Node struct {
	Line     string // "r", then each action and card so far: "r:x:b250:c:Qs"
	Player   int    // OOP or IP
	Board    Board
	Invested [2]float64 // each player's chips in the pot, with half of the first pot
	Actions  []Action   // check, or fold and call; then the bets, smallest first

	// Hands lists the player's hands that the board leaves, in the order of
	// Family.Hands, or those of them that are selected. It indexes every list of numbers.
	Hands []Hand
	// Probabilities[action][hand] sums to 1 over the actions.
	Probabilities [][]float64
	// Reach is the hand's weight in the range, as given, times the probabilities
	// of the player's own actions so far.
	Reach []float64

	// Locked says whether each hand's play is fixed by a lock. It is nil if none is.
	Locked []bool

	// Resolved reports that the solution was saved without this street, or is a draft of an earlier one.
	// The street has been solved again from the ranges that arrive, or with Selection.Drafted read from
	// the draft. The solution's bracket does not cover it.
	Resolved bool

	walker     *walker
	at         location
	listed     []int16 // for each of Hands, its place in the table
	played     [2][]float64
	compatible []float64 // the opponent's reach that each hand of the table can meet
}

// Pot returns all the chips put in so far, a bet not yet called included.
func (n *Node) Pot() float64 {
	if n.walker == nil {
		return n.Invested[OOP] + n.Invested[IP]
	}
	return n.walker.tree.pot(&n.walker.tree.nodes[n.at.node])
}

// Frequency returns the chance that play comes to this node with the player
// holding each hand. It counts both ranges, both strategies and the cards.
func (n *Node) Frequency() []float64 {
	f := n.walker.family
	scale := 1 / f.compatibleChance
	for deals := range n.at.deals {
		scale *= f.cardChance(deals)
	}
	compatible, list := n.compatibleReach(), n.walker.take(len(n.Hands))
	for i, h := range n.listed {
		list[i] = scale * compatible[h] * f.weights[n.Player][h] * n.played[n.Player][h]
	}
	return list
}

// Chance returns how often play comes to this node once its cards are dealt.
func (n *Node) Chance() float64 {
	w := n.walker
	weights, compatible := w.family.weights[n.Player], n.compatibleReach()
	atStart := w.take(len(weights))
	n.at.board.CompatibleReach(atStart, n.Player, w.family.weights[1-n.Player])
	var here, all float64
	for h, weight := range weights {
		here += weight * n.played[n.Player][h] * compatible[h]
		all += weight * atStart[h]
	}
	return here / max(all, math.SmallestNonzeroFloat64)
}

// RareChance is the Chance under which a node is too rare for its play and its EVs to mean
// anything. Losing the whole pot there would add no more than the usual target to the
// exploitability, so a solve has no cause to get it right.
const RareChance = 0.001

// IsRare reports a Chance under RareChance. With a tremble all play is learned, so only
// a node that locks keep everyone from is rare.
func (n *Node) IsRare() bool {
	if n.walker.family.betting.Tremble > 0 {
		return n.Chance() == 0
	}
	return n.Chance() < RareChance
}

// Equity returns each hand's share of the pot at a showdown against the range with
// which the opponent arrives. It is NaN for a hand that blocks all of that range.
func (n *Node) Equity() []float64 {
	w := n.walker
	hands, reach := len(w.family.hands[n.Player]), n.opposingReach()
	net := w.take(hands)
	w.runOut(net, n.Player, n.at.board, n.at.deals, reach)
	list := n.meanOverOpponent(net)
	for i, x := range list {
		list[i] = min(max((1+x)/2, 0), 1)
	}
	return list
}

// EV returns, as [action][hand], the chips that the player expects to win over
// the whole endgame by taking the action and then following the solution. Like
// the game's value it counts Invested as spent, so a fold is worth
// FoldEV. In a tournament it is the equity in prizes. It is NaN where Equity is.
func (n *Node) EV() [][]float64 {
	w := n.walker
	hands := len(w.family.hands[n.Player])
	values := w.actionValues(n.at, n.opposingReach())
	ev := make([][]float64, len(n.Actions))
	for a := range ev {
		ev[a] = n.meanOverOpponent(values[a*hands:][:hands])
	}
	return ev
}

// OpposingEV is EV for the other player, once an action has been taken. It follows the order
// of Family.Hands, and is NaN for a hand that cannot be held then.
func (n *Node) OpposingEV(action int) []float64 {
	w, other := n.walker, 1-n.Player
	own := w.product(w.family.weights[n.Player], n.played[n.Player])
	probabilities := w.take(len(n.Actions) * len(own))
	w.read(probabilities, n.at)
	reach := w.product(own, probabilities[action*len(own):])
	ev, compatible := w.take(len(w.family.hands[other])), w.take(len(w.family.hands[other]))
	w.evaluate(ev, other, n.at.then(w.tree.edgesOf(&w.tree.nodes[n.at.node])[action]), reach)
	n.at.board.CompatibleReach(compatible, other, reach)
	for h, sum := range ev {
		ev[h] = mean(sum, compatible[h])
	}
	return ev
}

func (n *Node) opposingReach() []float64 {
	other := 1 - n.Player
	return n.walker.product(n.walker.family.weights[other], n.played[other])
}

func (n *Node) compatibleReach() []float64 {
	if n.compatible == nil {
		n.compatible = n.walker.take(len(n.walker.family.hands[n.Player]))
		n.at.board.CompatibleReach(n.compatible, n.Player, n.opposingReach())
	}
	return n.compatible
}

// meanOverOpponent turns sums over the opponent's reach into means, for each of Hands.
func (n *Node) meanOverOpponent(sums []float64) []float64 {
	compatible, list := n.compatibleReach(), n.walker.take(len(n.Hands))
	for i, h := range n.listed {
		list[i] = mean(sums[h], compatible[h])
	}
	return list
}

// mean is NaN if there is no weight.
func mean(sum, weight float64) float64 {
	if weight > 0 {
		return sum / weight
	}
	return math.NaN()
}

// SkipBelow, returned by a visit, leaves out all that follows the node.
var SkipBelow = errors.New("skip what follows this node") //lint:ignore ST1012 a signal, like fs.SkipDir

// Walk visits every node depth-first, each before what follows it, with actions
// and cards in order, and stops at the first error. It works out a node's
// Frequency, Equity and EV only if asked.
//
// It visits the streets that the solution was saved without, and those after the flop of a draft,
// only if Select names them, or a line on them.
func (s *Solution) Walk(visit func(*Node) error) error {
	t := s.tree
	w := &walker{Solution: s, family: t.family, visit: visit, line: []byte("r")}
	w.board = slices.Clone(t.family.spot.Board)
	return w.walk(t.root(), t.unplayed())
}

type walker struct {
	*Solution
	scratch
	family *Family
	visit  func(*Node) error
	board  Board
	line   []byte
	node   Node
	values []nodeValues // by node, once an EV is asked for
	// filtered is the selection's Filter on filteredBoard.
	filtered      *Range
	filteredBoard cards.Set
	// err is the first failure to read the strategy. What is computed after it is void.
	err error
}

func (w *walker) read(dst []float64, at location) {
	if w.err == nil && w.ctx != nil {
		w.err = w.ctx.Err()
	}
	if w.err == nil {
		w.err = w.probabilities(dst, at)
	}
}

// isBeforeStart reports that a location lies on the way to the selected line.
func (w *walker) isBeforeStart(at location) bool { return at.node < w.selected.start.node }

// walk takes, for each player and hand, the product of its probabilities so far.
func (w *walker) walk(at location, played [2][]float64) error {
	switch w.tree.next(at.node) {
	case Decide:
		return w.decide(at, played)
	case Deal:
		if !w.isBeforeStart(at) && len(w.board) >= cmp.Or(w.selected.Cards, w.LastStreet()) {
			return nil
		}
		for _, card := range w.family.cardsBesides(at.board.Cards) {
			start := &w.selected.start
			if w.isBeforeStart(at) && !start.isAny[at.deals] && card != start.dealt[at.deals] {
				continue
			}
			w.board = append(w.board, Card(card))
			if err := w.descend(card.String(), w.tree.deal(at, card), played); err != nil {
				return err
			}
			w.board = w.board[:len(w.board)-1]
		}
	}
	return nil
}

func (w *walker) descend(step string, at location, played [2][]float64) error {
	length := len(w.line)
	w.line = append(append(w.line, ':'), step...)
	err := w.walk(at, played)
	w.line = w.line[:length]
	return err
}

func (w *walker) decide(at location, played [2][]float64) error {
	defer w.release(w.mark())
	n := &w.tree.nodes[at.node]
	own := played[n.player]
	probabilities := w.take(int(n.actions) * len(own))
	w.read(probabilities, at)
	if w.err != nil {
		return w.err
	}

	mark := w.mark()
	if !w.isBeforeStart(at) && cmp.Or(w.selected.Cards, len(w.board)) == len(w.board) {
		switch err := w.visit(w.describe(at, played, probabilities)); {
		case w.err != nil:
			return w.err
		case err == SkipBelow, err == nil && w.selected.Line != "" && w.selected.Cards == 0:
			return nil
		case err != nil:
			return err
		}
	}
	for a, e := range w.tree.edgesOf(n) {
		if w.isBeforeStart(at) && a != w.tree.stepToward(at, w.selected.start.node) {
			continue
		}
		w.release(mark)
		if next := w.tree.next(e.child); next == Decide || next == Deal {
			played[n.player] = w.product(own, probabilities[a*len(own):])
			if err := w.descend(w.tree.action(e).Name, at.then(e), played); err != nil {
				return err
			}
		}
	}
	return nil
}

// filterOn returns nil if the selection has no Filter.
func (w *walker) filterOn(board cards.Set) *Range {
	if w.selected.Filter != nil && board != w.filteredBoard {
		w.filtered = new(Range(w.selected.Filter.terms.On(board)))
		w.filteredBoard = board
	}
	return w.filtered
}

func (w *walker) describe(at location, played [2][]float64, probabilities []float64) *Node {
	t := w.tree
	n := &t.nodes[at.node]
	p := int(n.player)
	hands, held := w.family.hands[p], at.board.Held[p]
	for _, wanted := range [...]*Range{w.selected.Hands, w.filterOn(at.board.Cards)} {
		if wanted != nil {
			held = slices.DeleteFunc(slices.Clone(held), func(h int16) bool { return !(wanted[hands[h].Index()] > 0) })
		}
	}
	out := &w.node
	*out = Node{
		Line: string(w.line), Player: p, Board: w.board, Invested: [2]float64{t.invested(n, OOP), t.invested(n, IP)},
		Actions: out.Actions[:0], Hands: out.Hands[:0], Probabilities: out.Probabilities[:0], Reach: w.take(len(held)),
		Resolved: len(w.board) > w.LastStreet(), walker: w, at: at, listed: held, played: played,
	}
	for i, h := range held {
		out.Hands = append(out.Hands, exportHand(hands[h]))
		out.Reach[i] = w.family.spot.Ranges[p][hands[h].Index()] * played[p][h]
	}
	if t.locks.apply(nil, at.node, at.cards()) {
		locked := t.locks.at(at, len(probabilities))
		for _, h := range held {
			out.Locked = append(out.Locked, locked[h] != free)
		}
	}
	for a, e := range t.edgesOf(n) {
		list := w.take(len(held))
		for i, h := range held {
			list[i] = probabilities[a*len(hands)+int(h)]
		}
		out.Actions = append(out.Actions, t.action(e))
		out.Probabilities = append(out.Probabilities, list)
	}
	return out
}
