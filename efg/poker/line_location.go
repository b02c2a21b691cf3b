package poker

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/metanash/metanash/internal/cards"
)

// A location is a node under given cards.
type location struct {
	node  int32
	deals int
	dealt [maxDeals]cards.Card
	board *cards.Showdown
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

func (p *location) cards() []cards.Card { return p.dealt[:p.deals] }

// deal goes from a Deal node to what follows a card that the board lacks.
func (t *Tree) deal(at location, card cards.Card) location {
	number := slices.Index(t.family.deck, card)
	if at.deals > 0 && at.dealt[0] < card {
		number--
	}
	at.stride = t.nodes[at.node].stride
	for p, stride := range at.stride {
		at.shift[p] += int32(number) * stride
	}
	at.dealt[at.deals] = card
	at.board = t.family.on(at.board.Cards.With(card))
	at.node++
	at.deals++
	return at
}

// first returns the sequence of the first action at a location.
func (t *Tree) first(at location) int {
	n := &t.nodes[at.node]
	return int(n.first + at.shift[n.player])
}

// advance takes one step from a location toward a later node, under the given cards.
func (t *Tree) advance(at location, node int32, dealt []cards.Card) location {
	n := &t.nodes[at.node]
	if n.event == Deal {
		return t.deal(at, dealt[at.deals])
	}
	return at.then(t.edgesOf(n)[t.stepToward(at, node)])
}

// locate returns the location of a node under the given cards.
func (t *Tree) locate(node int32, dealt []cards.Card) location {
	at := t.root()
	for at.node != node {
		at = t.advance(at, node, dealt)
	}
	return at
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

// A pattern is where a line leads that may have anyCard in it. Its location has some
// card that the line does not name in that place.
type pattern struct {
	location
	isAny [maxDeals]bool
}

// namedCards returns the dealt cards that the line names.
func (p *pattern) namedCards() (named cards.Set) {
	for i, card := range p.cards() {
		if !p.isAny[i] {
			named = named.With(card)
		}
	}
	return named
}

// A lineReader follows lines through a tree.
type lineReader struct {
	*Tree
	// unscaled lets a bet go by its amount at Betting.SizedAt too.
	unscaled bool
	// strayed, if not nil, lets a bet that the tree lacks go to the nearest that it has. It is then set to true.
	strayed *bool
}

// follow returns where a line such as "r:x:b250:c:Qs" leads.
func (t lineReader) follow(line string) (pattern, error) {
	at := pattern{location: t.root()}
	steps, isPio := splitLine(line)
	if strings.TrimSpace(line) == "" {
		return at, errors.New(`a line starts with "r"`)
	}
	for _, step := range steps {
		switch n := &t.nodes[at.node]; t.next(at.node) {
		case Decide:
			a, err := t.findStep(n, step, isPio)
			if err != nil {
				return at, err
			}
			at.location = at.then(t.edgesOf(n)[a])
		case Deal:
			card, ok := cards.Parse(step)
			if strings.TrimSpace(step) == highestCard {
				card, ok = highestBesides(at.board.Cards), true
			}
			if at.isAny[at.deals] = strings.TrimSpace(step) == anyCard; at.isAny[at.deals] {
				card = t.spareCard(at.board.Cards, steps)
			} else if !ok || at.board.Cards.Has(card) {
				const hint = "after the board %v comes any other card, or %s for all"
				return at, fmt.Errorf("%.20q is not a card that can be dealt: "+hint,
					step, t.boardAt(at.location), anyCard)
			}
			at.location = t.deal(at.location, card)
		default:
			return at, fmt.Errorf("the hand is over before %.20q", step)
		}
	}
	return at, nil
}

// BoardAt returns the board at the end of a line that names its cards.
func (t *Tree) BoardAt(line string) (Board, error) {
	end, err := t.followCards(line)
	if err != nil {
		return nil, err
	}
	return t.boardAt(end), nil
}

// followCards returns where a line leads that has no anyCard in it.
func (t *Tree) followCards(line string) (location, error) {
	end, err := t.lines().follow(line)
	if err == nil && end.isAny != [maxDeals]bool{} {
		err = errors.New("a range needs the cards themselves")
	}
	if err != nil {
		return location{}, fmt.Errorf("%.80q is not a line of this tree: %w", line, err)
	}
	return end.location, nil
}

func (t *Tree) boardAt(at location) Board {
	return mapped(slices.Concat(t.family.board, at.cards()), exportCard)
}

// highestBesides returns the first of As Ah Ad Ac Ks and so on that has not been dealt.
func highestBesides(dealt cards.Set) cards.Card {
	for i := 0; ; i++ {
		if card := cards.New(cards.Ranks-1-i/cards.Suits, i%cards.Suits); !dealt.Has(card) {
			return card
		}
	}
}

// spareCard returns a card of the deck that is neither dealt nor the last that the steps name.
func (t *Tree) spareCard(dealt cards.Set, steps []string) cards.Card {
	var named cards.Set
	for _, step := range steps {
		if card, ok := cards.Parse(step); ok {
			named = cards.SetOf(card)
		}
	}
	isSpare := func(c cards.Card) bool { return !dealt.Has(c) && !named.Has(c) }
	return t.family.deck[slices.IndexFunc(t.family.deck, isSpare)]
}

// find follows a line to a decision.
func (t lineReader) find(line string) (pattern, error) {
	at, err := t.follow(line)
	if err == nil && t.next(at.node) != Decide {
		err = errors.New("nobody acts there")
	}
	return at, err
}

func (t lineReader) findAction(n *node, text string) (int, error) { return t.findStep(n, text, false) }

// findStep is findAction for a step of a line, which may be in PioSOLVER's spelling.
func (t lineReader) findStep(n *node, text string, isPio bool) (int, error) {
	d := t.viewOf(n)
	name, ok := parseAction(text)
	name.isPio = isPio
	if first, end := d.named(name); ok && end == first+1 {
		return first, nil
	}
	built := d
	built.scale = d.Chip.Amount
	if first, end := built.named(name); t.unscaled && ok && end == first+1 {
		return first, nil
	}
	if w, isNear := d.nearest(name); ok && isNear && t.strayed != nil {
		*t.strayed = true
		return slices.Index(d.actions, w), nil
	}
	return 0, d.lacks(name)
}

func (t *Tree) viewOf(n *node) decisionView {
	actions := mapped(t.edgesOf(n), func(e edge) wager { return e.wager })
	return decisionView{Betting: &t.family.betting, round: t.round(n), actions: actions, scale: t.amount}
}

// lines returns the reader that takes bets by their real amounts only.
func (t *Tree) lines() lineReader { return lineReader{Tree: t} }

// Nearest returns a line with its bets named by their sizes, as in "r:x:50%:c:Qs". A bet that the tree lacks is
// replaced by the nearest that it has, and isExact is then false.
func (t *Tree) Nearest(line string) (nearest string, isExact bool, err error) {
	strayed := false
	end, err := lineReader{Tree: t, strayed: &strayed}.follow(line)
	if err != nil {
		return "", false, fmt.Errorf("%.80q is not a line of this tree: %w", line, err)
	}
	return t.lineBySizes(end), !strayed, nil
}

// lineBySizes returns a line such as "r:x:50%:c:Qs".
func (t *Tree) lineBySizes(end pattern) string {
	steps := []string{"r"}
	for at := t.root(); at.node != end.node; at = t.advance(at, end.node, end.cards()) {
		switch n := &t.nodes[at.node]; {
		case n.event == Decide:
			steps = append(steps, t.edgesOf(n)[t.stepToward(at, end.node)].label)
		case end.isAny[at.deals]:
			steps = append(steps, anyCard)
		default:
			steps = append(steps, end.dealt[at.deals].String())
		}
	}
	return strings.Join(steps, ":")
}
