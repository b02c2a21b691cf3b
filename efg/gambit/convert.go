package gambit

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/metanash/metanash/efg/internal/approx"
	"github.com/metanash/metanash/efg/internal/seqform"
	"github.com/metanash/metanash/efg/labeled"
	"github.com/metanash/metanash/internal/text/textio"
)

// Game returns the tree in sequence form. It fails unless the game has two
// players, a constant sum and perfect recall.
func (t *Tree) Game() (*labeled.Game, error) {
	if len(t.players) != 2 {
		return nil, t.notTwoPlayers()
	}
	return leniently(t.convert, func(yield func(string) bool) {
		for i := range t.outcomes {
			if payoffs := t.itemsOf(&t.outcomes[i]); !yield(payoffs[0].of(t.text)) || !yield(payoffs[1].of(t.text)) {
				return
			}
		}
	})
}

func (t *Tree) convert(printed precision) (*labeled.Game, error) {
	payouts := make([]payout, len(t.outcomes))
	for i := range payouts {
		payoffs := t.itemsOf(&t.outcomes[i])
		var err error
		if payouts[i], err = newPayout(payoffs[0].of(t.text), payoffs[1].of(t.text), printed); err != nil {
			return nil, located(t.name, t.outcomes[i].line, err)
		}
	}
	check, err := t.checkSums(payouts)
	if err != nil {
		return nil, err
	}
	c := converter{Tree: t, b: seqform.NewBuilder([2]string(t.players), t.leaves())}
	for _, n := range t.nodes {
		if n.outcome != none {
			c.b.Pay(payouts[n.outcome].first)
		}
		if err := c.add(n); err != nil {
			return nil, located(t.name, n.line, err)
		}
	}
	sum, blur := check.constant(printed)
	return c.b.Finish(t.title, sum, blur)
}

func (t *Tree) notTwoPlayers() error {
	err := playerCount(len(t.players))
	for _, s := range t.sets {
		if s.player > 2 {
			return located(t.name, s.line, fmt.Errorf("%w: player %q moves here", err, t.players[s.player-1]))
		}
	}
	return located(t.name, t.playersLine, err)
}

// checkSums adds up the payoffs at every leaf.
func (t *Tree) checkSums(payouts []payout) (check sumCheck, err error) {
	type parent struct {
		total   approx.Sum
		missing int32
	}
	above := []parent{{missing: 1}}
	for _, n := range t.nodes {
		top := &above[len(above)-1]
		total := top.total
		if top.missing--; top.missing == 0 {
			above = above[:len(above)-1]
		}
		if n.outcome != none {
			total = total.Plus(payouts[n.outcome].total)
		}
		if n.set != none {
			above = append(above, parent{total, t.sets[n.set].actions()})
			continue
		}
		if err := check.add(total, n.line); err != nil {
			return check, located(t.name, n.line, err)
		}
	}
	return check, nil
}

// A converter hands a tree's nodes to a Builder.
type converter struct {
	*Tree
	b    *seqform.Builder
	odds []approx.Number // of all chance sets so far

	// For each set met so far, its index in the Builder or the start of its
	// odds. A Tree lists its sets in the order in which they are met.
	places []int32
}

func (c *converter) add(n node) error {
	if n.set == none {
		return c.b.Leaf()
	}
	s := &c.sets[n.set]
	if int(n.set) == len(c.places) {
		c.places = append(c.places, c.declare(s))
	}
	place := c.places[n.set]
	if s.player == chance {
		c.b.Chance(c.odds[place : place+s.actions()])
		return nil
	}
	if err := c.b.Move(int(s.player)-1, place); err != nil {
		return fmt.Errorf("%w (on line %d and here)", err, s.line)
	}
	return nil
}

func (c *converter) declare(s *infoSet) int32 {
	items := c.itemsOf(&s.description)
	if s.player == chance {
		start := len(c.odds)
		slack, _ := checkOdds(items, c.text) // which they passed as they were read
		for i := 1; i < len(items); i += 2 {
			odds := literal(items[i].of(c.text)).Number
			c.odds = append(c.odds, approx.Number{Value: odds.Value, Err: odds.Err + slack/2*odds.Value})
		}
		seqform.Normalize(c.odds[start:])
		return int32(start)
	}
	actions := make([]string, len(items))
	for i, item := range items {
		actions[i] = item.of(c.text)
	}
	return c.b.Declare(int(s.player)-1, int(s.number), labeled.InfoSet{Label: s.label.of(c.text), Actions: actions})
}

// Game returns the table in sequence form, in which each player has one
// information set, labelled "strategy". It fails unless the game has two players
// and a constant sum.
func (t *Table) Game() (*labeled.Game, error) {
	if err := t.validate(); err != nil {
		return nil, err
	}
	if len(t.Players) != 2 {
		return nil, located(t.name, t.playersLine, playerCount(len(t.Players)))
	}
	return leniently(t.convert, func(yield func(string) bool) {
		for i := 0; i < len(t.Payoffs) && yield(t.spelling(i)); i++ {
		}
	})
}

func (t *Table) convert(printed precision) (*labeled.Game, error) {
	rows, columns := t.Strategies[0], t.Strategies[1]
	b := seqform.NewBuilder([2]string(t.Players), len(rows)*len(columns))
	first := b.Declare(0, 1, labeled.InfoSet{Label: "strategy", Actions: rows})
	second := b.Declare(1, 1, labeled.InfoSet{Label: "strategy", Actions: columns})
	// The second player is put at the root, so that leaves come in the table's order.
	if err := b.Move(1, second); err != nil {
		return nil, err
	}
	var check sumCheck
	for profile := range len(rows) * len(columns) {
		row, column := profile%len(rows), profile/len(rows)
		if row == 0 {
			if err := b.Move(0, first); err != nil {
				return nil, err
			}
		}
		var line int32
		if profile < len(t.lines) {
			line = t.lines[profile]
		}
		p, err := newPayout(t.spelling(2*profile), t.spelling(2*profile+1), printed)
		b.Pay(p.first)
		if err := cmp.Or(err, check.add(p.total, line), b.Leaf()); err != nil {
			return nil, located(t.name, line, fmt.Errorf("at %q against %q: %w", rows[row], columns[column], err))
		}
	}
	sum, blur := check.constant(printed)
	return b.Finish(t.Title, sum, blur)
}

func playerCount(n int) error {
	if n == 1 {
		return errors.New("the game has 1 player, not 2")
	}
	return fmt.Errorf("the game has %d players, not 2", n)
}

// located puts the file and the line, where they are known, in front of err.
func located(name string, line int32, err error) error {
	return textio.Named(cmp.Or(name, "gambit"), textio.AtLine(int(line), err))
}
