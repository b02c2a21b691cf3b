package poker

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A location is a node under given cards.
type location struct {
	node  int32
	deals int
	dealt [maxDeals]Card
	board *showdown
	// shift is how far the cards have moved each player's sequences.
	shift [2]int32
	// stride is that of the last deal.
	stride [2]int32
}

func (t *Tree) root() location { return location{board: t.family.start} }

func (p location) then(e edge) location {
	p.node = e.child
	return p
}

func (p *location) cards() []Card { return p.dealt[:p.deals] }

// deal goes from a Deal node to what follows a card that the board lacks.
func (t *Tree) deal(at location, card Card) location {
	number := slices.Index(t.family.deck, card)
	if at.deals > 0 && at.dealt[0] < card {
		number--
	}
	at.stride = t.nodes[at.node].stride
	for p, stride := range at.stride {
		at.shift[p] += int32(number) * stride
	}
	at.dealt[at.deals], at.board = card, t.family.after(at.board, card)
	at.node, at.deals = at.node+1, at.deals+1
	return at
}

// first returns the sequence of the first action at a location.
func (t *Tree) first(at location) int {
	n := &t.nodes[at.node]
	return int(n.first + at.shift[n.player])
}

// stepToward returns the action at a decision that leads to a later node.
func (t *Tree) stepToward(at location, node int32) int {
	edges := t.edgesOf(&t.nodes[at.node])
	a := len(edges) - 1
	for edges[a].child > node { // the nodes are in depth-first order
		a--
	}
	return a
}

// follow returns where a line such as "r:x:b250:c:Qs" leads.
func (t *Tree) follow(line string) (location, error) {
	at := t.root()
	steps := strings.Split(line, ":")
	if !strings.EqualFold(steps[0], "r") {
		return at, errors.New(`a line starts with "r"`)
	}
	for _, step := range steps[1:] {
		switch n := &t.nodes[at.node]; t.next(at.node) {
		case Decide:
			a, err := t.findAction(n, step)
			if err != nil {
				return at, err
			}
			at = at.then(t.edgesOf(n)[a])
		case Deal:
			card, rest, ok := cutCard(plainSuits(step))
			if !ok || rest != "" || at.board.cards&card.set() != 0 {
				return at, fmt.Errorf("%.20q is not a card that can be dealt", step)
			}
			at = t.deal(at, card)
		default:
			return at, fmt.Errorf("the hand is over before %.20q", step)
		}
	}
	return at, nil
}

// find follows a line to a decision.
func (t *Tree) find(line string) (location, error) {
	at, err := t.follow(line)
	if err == nil && t.next(at.node) != Decide {
		err = errors.New("nobody acts there")
	}
	return at, err
}

func (t *Tree) findAction(n *node, name string) (int, error) {
	name = strings.ToLower(name)
	total := math.NaN()
	if number, ok := strings.CutPrefix(name, "b"); ok {
		total, _ = strconv.ParseFloat(number, 64) // 0, which matches no bet, if it is no number
	}
	edges := t.edgesOf(n)
	for a, e := range edges {
		// Scaled bets are not whole, and may come back with fewer digits.
		slack := min(1e-6*t.chips(e.total), 0.4*t.chips(1))
		if e.total == 0 && name == e.label || e.total > 0 && math.Abs(total-t.chips(e.total)) <= slack {
			return a, nil
		}
	}
	names := make([]string, len(edges))
	for a, e := range edges {
		names[a] = t.action(e).Name
	}
	return 0, fmt.Errorf("there is no action %.20q, only %s; check the stack and the sizes", name, strings.Join(names, " "))
}
