package gambit

import (
	"errors"
	"io"

	"github.com/metanash/metanash/efg/internal/gambittext"
)

// A Tree is a game in extensive form, with any number of players: the content
// of a .efg file.
type Tree struct {
	title, comment string
	players        []string

	name        string
	playersLine int32
	text        string
	nodes       []node // in prefix order
	sets        []infoSet
	outcomes    []outcome
	items       []span // the sets' actions and probabilities, and the outcomes' payoffs
}

// none is the set of a leaf, and the null outcome.
const none = -1

// chance is the number of the player who moves at chance nodes.
const chance = 0

type node struct {
	label              span
	set, outcome, line int32
}

// A description is what a file says about an information set or an outcome
// when it first uses its number.
type description struct {
	number, line int32
	label        span
	items        span // of Tree.items
}

// An outcome's items are its payoffs.
type outcome = description

// An infoSet's items are its actions; chance's are each followed by a probability.
type infoSet struct {
	description
	player int32 // counted from 1, or chance
}

func (s *infoSet) actions() int32 {
	n := int32(s.items.end - s.items.start)
	if s.player == chance {
		return n / 2
	}
	return n
}

func (t *Tree) itemsOf(d *description) []span { return t.items[d.items.start:d.items.end] }

// Write writes the tree as a .efg file. Every node describes its information
// set and outcome in full, which all readers of the format accept.
func (t *Tree) Write(w io.Writer) error {
	if len(t.nodes) == 0 {
		return errors.New("gambit: the tree was not read from a file")
	}
	out := gambittext.NewWriter(w)
	out.Word("EFG 2 R")
	out.Quoted(t.title)
	out.List(t.players)
	out.EndLine()
	out.Quoted(t.comment)
	out.EndLine()
	for _, n := range t.nodes {
		t.writeMove(out, n)
		t.writeOutcome(out, n)
		out.EndLine()
	}
	return out.Flush()
}

func (t *Tree) writeMove(out *gambittext.Writer, n node) {
	if n.set == none {
		out.Word("t")
		out.Quoted(n.label.of(t.text))
		return
	}
	s := &t.sets[n.set]
	if s.player == chance {
		out.Word("c")
		out.Quoted(n.label.of(t.text))
	} else {
		out.Word("p")
		out.Quoted(n.label.of(t.text))
		out.Count(int(s.player))
	}
	t.writeDescription(out, &s.description, s.isNumber)
}

func (t *Tree) writeOutcome(out *gambittext.Writer, n node) {
	if n.outcome == none {
		out.Count(0)
		return
	}
	t.writeDescription(out, &t.outcomes[n.outcome], allNumbers)
}

func (t *Tree) writeDescription(out *gambittext.Writer, d *description, isNumber func(item int) bool) {
	out.Count(int(d.number))
	out.Quoted(d.label.of(t.text))
	out.Word("{")
	for i, item := range t.itemsOf(d) {
		if isNumber(i) {
			out.Word(item.of(t.text))
		} else {
			out.Quoted(item.of(t.text))
		}
	}
	out.Word("}")
}

func (s *infoSet) isNumber(item int) bool { return s.player == chance && item%2 == 1 }

func allNumbers(int) bool { return true }
