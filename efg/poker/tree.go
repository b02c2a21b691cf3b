package poker

import (
	"errors"
	"fmt"
)

// The limits on a tree. Past them Family.Tree fails before it has used 200 MB.
const (
	MaxNodes  = 1_000_000 // decisions, deals and ends, counted under every card
	MaxWagers = 200       // bets and raises in a row on one street
)

// ErrTooLarge is wrapped by the error for a tree past MaxNodes or MaxWagers.
var ErrTooLarge = errors.New("the betting tree is too large")

// An Event is what happens next at some point of a hand.
type Event uint8

// The events. An all-in that is called before the river leads to Showdown.
const (
	Decide   Event = iota // a player acts
	Deal                  // a card comes, and a new street begins
	Fold                  // the hand ends with a fold
	Showdown              // the hand ends with a showdown
)

// A Tree is the betting of a family at one stack. It is small whatever the
// ranges, immutable, and safe for concurrent use.
type Tree struct {
	family *Family
	stack  int64
	built  int64 // the stack in whose chips the nodes count

	// The betting below a deal is the same for every card, so it is stored once,
	// numbered for the deck's first card.
	nodes     []node // depth-first
	edges     []edge
	ends      []end
	sequences [2]int32 // in a lane, with the empty one
	decisions [2]int32
	dealt     [2]count // the part that lies below one card
	visited   [2]int   // nodes where a player acts: before a deal, and below one card
}

type count struct{ decisions, sequences int32 }

type node struct {
	event   Event
	player  uint8 // who acts, or who folded
	actions int32 // Decide: edges[edge:edge+actions]. Deal: the next node follows
	edge    int32
	first   int32    // Decide: the sequence of the first action
	stride  [2]int32 // Deal: the sequences below each card
	put     [2]int64 // each player's bets since the endgame began
}

type edge struct {
	wager // of total 0 for a check, a fold or a call
	child int32
}

// An end is a node where the hand ends, with each player's last sequence.
type end struct {
	node      int32
	dealt     bool // it lies below a deal
	sequences [2]int32
	stride    [2]int32 // how far each sequence moves for each card of the deck
}

// Tree builds the betting for the chips that each player has behind.
func (f *Family) Tree(stack int64) (*Tree, error) {
	if err := checkStack(stack); err != nil {
		return nil, err
	}
	const usual = 128 // nodes
	t := &Tree{
		family: f, stack: stack, built: stack, sequences: [2]int32{1, 1},
		nodes: make([]node, 0, usual), edges: make([]edge, 0, usual), ends: make([]end, 0, usual),
	}
	if f.betting.SizedAt > 0 {
		t.built = f.betting.SizedAt
	}
	b := builder{Tree: t, copies: 1}
	b.decide(round{toCome: f.toCome(), pot: f.spot.Pot, behind: t.built}, [2]int32{})
	if b.err != nil {
		return nil, b.err
	}
	return t, nil
}

// Stack returns the chips that each player has behind as the endgame starts.
func (t *Tree) Stack() int64 { return t.stack }

// chips converts an amount of the built tree to chips at the real stack.
func (t *Tree) chips(amount int64) float64 {
	if t.built == t.stack {
		return float64(amount)
	}
	if amount == t.built {
		return float64(t.stack)
	}
	return float64(amount) * float64(t.stack) / float64(t.built)
}

// invested is all that a player has put in at n, half of the first pot included.
func (t *Tree) invested(n *node, player int) float64 {
	return float64(t.family.spot.Pot)/2 + t.chips(n.put[player])
}

// stake is what the player wins at a fold, or wins with the better hand at a showdown.
func (t *Tree) stake(n *node, player int) float64 {
	if n.event == Fold && int(n.player) == player {
		return -t.invested(n, player)
	}
	return t.invested(n, 1-player)
}

func (t *Tree) edgesOf(n *node) []edge { return t.edges[n.edge : n.edge+n.actions] }

// next is what a player sees happen at the node.
func (t *Tree) next(at int32) Event {
	if t.nodes[at].event == Deal && t.nodes[at+1].event != Decide {
		return t.next(at + 1)
	}
	return t.nodes[at].event
}

// A builder adds nodes to a tree. Its methods take each player's last sequence,
// and return the node that they added.
type builder struct {
	*Tree
	copies int // of the current node, over all cards
	total  int // nodes so far, with their copies
	err    error
}

func (b *builder) add(event Event, r round) int32 {
	if b.total += b.copies; b.total > MaxNodes {
		b.err = fmt.Errorf("%w: it has over %d nodes; offer fewer sizes, or cap the raises", ErrTooLarge, MaxNodes)
	}
	earlier := b.built - r.behind
	b.nodes = append(b.nodes, node{event: event, player: uint8(r.player), put: [2]int64{earlier + r.totals[0], earlier + r.totals[1]}})
	return int32(len(b.nodes) - 1)
}

func (b *builder) decide(r round, last [2]int32) int32 {
	if r.wagers > MaxWagers {
		b.err = fmt.Errorf("%w: it has over %d raises in a row; offer larger raises, or cap them", ErrTooLarge, MaxWagers)
	}
	if b.err != nil {
		return 0
	}
	at, p, from := b.add(Decide, r), r.player, int32(len(b.edges))
	if r.wagers == 0 {
		b.edges = append(b.edges, edge{wager: wager{label: "x"}})
	} else {
		b.edges = append(b.edges, edge{wager: wager{label: "f"}}, edge{wager: wager{label: "c"}})
	}
	var room [8]wager
	for _, w := range b.family.betting.wagers(room[:0], r) {
		b.edges = append(b.edges, edge{wager: w})
	}
	first, actions := b.sequences[p], int32(len(b.edges))-from
	n := &b.nodes[at]
	n.edge, n.actions, n.first = from, actions, first
	b.sequences[p] += actions
	b.decisions[p]++
	b.visited[min(b.copies-1, 1)]++
	for a := range actions {
		last[p] = first + a
		child := b.act(r, b.edges[from+a].wager, last)
		b.edges[from+a].child = child
	}
	return at
}

func (b *builder) act(r round, w wager, last [2]int32) int32 {
	switch {
	case w.total > 0:
		r.totals[r.player] = w.total
		r.wagers++
	case w.label == "f":
		return b.end(Fold, r, last)
	case w.label == "c" || r.player == IP:
		called := r.totals[1-r.player]
		return b.endStreet(round{toCome: r.toCome, pot: r.pot + 2*called, behind: r.behind - called}, last)
	}
	r.player = 1 - r.player
	return b.decide(r, last)
}

func (b *builder) end(event Event, r round, last [2]int32) int32 {
	at := b.add(event, r)
	b.ends = append(b.ends, end{node: at, dealt: b.copies > 1, sequences: last})
	return at
}

// endStreet builds the next street for one card, then leaves room for the rest.
func (b *builder) endStreet(r round, last [2]int32) int32 {
	if r.toCome == 0 {
		return b.end(Showdown, r, last)
	}
	at := b.add(Deal, r)
	cards := len(b.family.deck)
	sequences, decisions, ends := b.sequences, b.decisions, len(b.ends)
	b.copies *= cards
	if r.toCome--; r.behind == 0 {
		b.endStreet(r, last)
	} else {
		b.decide(r, last)
	}
	b.copies /= cards
	for p := range last {
		below := count{b.decisions[p] - decisions[p], b.sequences[p] - sequences[p]}
		b.nodes[at].stride[p] = below.sequences
		for i := ends; i < len(b.ends); i++ {
			if e := &b.ends[i]; e.sequences[p] >= sequences[p] {
				e.stride[p] = below.sequences
			}
		}
		b.decisions[p] += below.decisions * int32(cards-1)
		b.sequences[p] += below.sequences * int32(cards-1)
		b.dealt[p].decisions += below.decisions
		b.dealt[p].sequences += below.sequences
	}
	return at
}
