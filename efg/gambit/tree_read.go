package gambit

import (
	"fmt"
	"io"

	"github.com/metanash/metanash/efg/internal/gambittext"
	"github.com/metanash/metanash/efg/internal/seqform"
)

// ReadEFG reads a game in extensive form. Errors start with name and the line.
func ReadEFG(r io.Reader, name string) (*Tree, error) {
	p, err := newParser(r, name, "EFG", "EFG, which starts a game in extensive form")
	if err != nil {
		return nil, err
	}
	return p.tree()
}

// A treeParser reads the nodes of a Tree.
type treeParser struct {
	*parser
	t        *Tree
	sets     []numbering // of each player, and of chance
	outcomes numbering
}

// tree reads what follows the word EFG.
func (p *parser) tree() (*Tree, error) {
	t := &Tree{name: p.name}
	t.title, t.players, t.playersLine = p.prologue("2")
	t.comment = p.comment()
	(&treeParser{parser: p, t: t, sets: make([]numbering, len(t.players)+1)}).nodes()
	if p.Kind != gambittext.End {
		p.Unexpected("the end of the file, as every action already leads to a node")
	}
	if p.Err != nil {
		return nil, p.Err
	}
	t.text = p.kept.String()
	return t, nil
}

func (p *treeParser) nodes() {
	type parent struct{ line, missing int32 }
	above := []parent{{missing: 1}} // the file's header counts as the root's parent
	for promised := 1; len(above) > 0 && p.Err == nil; {
		top := &above[len(above)-1]
		if p.Kind == gambittext.End && top.line > 0 {
			p.Failf(p.Line, "the file ends, but the node on line %d still lacks %d of its children", top.line, top.missing)
		}
		top.missing--
		n := p.node()
		p.t.nodes = seqform.Append(p.t.nodes, n)
		if n.set != none {
			children := p.t.sets[n.set].actions()
			above = append(above, parent{n.line, children})
			if promised += int(children); promised > seqform.MaxNodes {
				p.Failf(int(n.line), "the tree has more nodes than the limit of %d", seqform.MaxNodes)
			} else if len(above) > seqform.MaxDepth+1 {
				p.Failf(int(n.line), "the tree is deeper than the limit of %d", seqform.MaxDepth)
			}
		}
		for len(above) > 0 && above[len(above)-1].missing == 0 {
			above = above[:len(above)-1]
		}
	}
}

func (p *treeParser) node() node {
	const name = "the node's name in quotes"
	n := node{set: none, line: int32(p.Line)}
	switch {
	case p.Keyword("t"):
		n.label = p.label(name)
	case p.Keyword("p"):
		n.label = p.label(name)
		if player := p.Count("a player's number"); player >= 1 && player <= len(p.t.players) {
			n.set = p.infoSet(player)
		} else {
			p.Failf(int(n.line), "there is no player %d: they are numbered from 1 to %d", player, len(p.t.players))
		}
	case p.Keyword("c"):
		n.label = p.label(name)
		n.set = p.infoSet(chance)
	default:
		p.Unexpected("a node, which starts with p, c or t")
	}
	n.outcome = p.outcome()
	return n
}

// infoSet reads a set's number and any description, and returns its index.
func (p *treeParser) infoSet(player int) int32 {
	s := infoSet{player: int32(player)}
	s.line = int32(p.Line)
	s.number = int32(p.Count("an information set's number"))
	index := p.sets[player].find(s.number)
	named := p.Kind == gambittext.String
	if !named && p.Kind != gambittext.Open {
		if index == none {
			p.Failf(int(s.line), "%s is used before its actions are listed", s.title())
		}
		return index
	}
	if named {
		s.label = p.label("the information set's name")
	}
	s.items = p.actions(player)
	switch {
	case p.Err != nil:
		return none
	case index == none:
		if player == chance {
			if _, err := checkOdds(p.t.itemsOf(&s.description), p.kept.String()); err != nil {
				p.Failf(int(s.line), "%w", err)
			}
		}
		p.t.sets = seqform.Append(p.t.sets, s)
		return p.sets[player].add(s.number, len(p.t.sets)-1)
	}
	first := &p.t.sets[index].description
	if !named {
		s.label = first.label
	}
	if difference := p.compare(first, &s.description, s.isNumber); difference != "" {
		p.Failf(int(s.line), "%s has %s on line %d", s.title(), difference, first.line)
	}
	return index
}

func (s *infoSet) title() string {
	if s.player == chance {
		return fmt.Sprintf("chance's information set %d", s.number)
	}
	return fmt.Sprintf("information set %d of player %d", s.number, s.player)
}

func (p *treeParser) actions(player int) span {
	start := len(p.t.items)
	p.Expect(gambittext.Open, "{ and a list of actions")
	for more := true; more; more = p.Kind == gambittext.String {
		p.item(p.label("an action's name in quotes"))
		if player == chance {
			text, _ := p.number("the action's probability")
			p.item(text)
		}
	}
	p.Expect(gambittext.Close, "an action's name in quotes, or }")
	return span{uint32(start), uint32(len(p.t.items))}
}

// outcome reads an outcome's number and any description, and returns its index.
func (p *treeParser) outcome() int32 {
	var o outcome
	o.line = int32(p.Line)
	o.number = int32(p.Count("an outcome's number, or 0 for none"))
	index := p.outcomes.find(o.number)
	named := p.Kind == gambittext.String
	if !named && p.Kind != gambittext.Open {
		if index == none && o.number != 0 {
			p.Failf(int(o.line), "outcome %d is used before its name and payoffs are given", o.number)
		}
		return index
	}
	if o.number == 0 {
		p.Failf(int(o.line), "outcome 0 means no outcome, and cannot have a name or payoffs")
	}
	if named {
		o.label = p.label("the outcome's name")
	}
	o.items = p.payoffs()
	switch {
	case p.Err != nil:
		return none
	case index == none:
		p.t.outcomes = seqform.Append(p.t.outcomes, o)
		return p.outcomes.add(o.number, len(p.t.outcomes)-1)
	}
	first := &p.t.outcomes[index]
	if !named {
		o.label = first.label
	}
	if difference := p.compare(first, &o, allNumbers); difference != "" {
		p.Failf(int(o.line), "outcome %d has %s on line %d", o.number, difference, first.line)
	}
	return index
}

func (p *treeParser) payoffs() span {
	start := len(p.t.items)
	p.Expect(gambittext.Open, "{ and the outcome's payoffs")
	for range p.t.players {
		text, _ := p.number("a payoff for each player")
		p.item(text)
	}
	p.closePayoffs(len(p.t.players))
	return span{uint32(start), uint32(len(p.t.items))}
}

// maxItems allows each node an action, a probability and two payoffs.
const maxItems = 4 * seqform.MaxNodes

func (p *treeParser) item(s span) {
	if len(p.t.items) == maxItems {
		p.Failf(p.Line, "the tree has more actions, probabilities and payoffs than the limit of %d", maxItems)
		return
	}
	p.t.items = seqform.Append(p.t.items, s)
}

// compare says how the description just read differs from the first one of its
// number, if it does, and drops its items.
func (p *treeParser) compare(first, again *description, isNumber func(item int) bool) string {
	text := p.kept.String()
	old, items := p.t.itemsOf(first), p.t.itemsOf(again)
	p.t.items = p.t.items[:again.items.start]
	if a, b := again.label.of(text), first.label.of(text); a != b {
		return fmt.Sprintf("the name %q here, but %q", a, b)
	}
	if len(items) != len(old) {
		return "a different number of actions here than"
	}
	for i := range items {
		a, b := items[i].of(text), old[i].of(text)
		if a != b && !(isNumber(i) && gambittext.Rat(a).Cmp(gambittext.Rat(b)) == 0) {
			return fmt.Sprintf("%q here, but %q", a, b)
		}
	}
	return ""
}

// A numbering maps a file's numbers to indices. Most files count 1, 2, 3, ...,
// which needs no hashing.
type numbering struct {
	counted []int32
	others  map[int32]int32
}

func (n *numbering) find(number int32) int32 {
	if number >= 1 && int(number) <= len(n.counted) {
		return n.counted[number-1]
	}
	if index, ok := n.others[number]; ok {
		return index
	}
	return none
}

// add records the index of a new number, and returns it.
func (n *numbering) add(number int32, index int) int32 {
	switch {
	case int(number) == len(n.counted)+1:
		n.counted = append(n.counted, int32(index))
	case n.others == nil:
		n.others = map[int32]int32{number: int32(index)}
	default:
		n.others[number] = int32(index)
	}
	return int32(index)
}
