package poker

import (
	"cmp"
	"errors"
	"sync"

	"github.com/metanash/metanash/efg/poker/internal/runout"
)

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
	// firstPot is the spot's pot, or that of the larger tree which this is a part of.
	firstPot int64
	prizes   *prizeTable // likewise; nil unless there is a tournament

	// The betting below a deal is the same for every card, so it is stored once,
	// numbered for the deck's first card.
	nodes     []node // depth-first
	edges     []edge
	ends      []end
	sequences [2]int32 // in a lane, with the empty one
	decisions [2]int32
	// streets counts each player's part of one board, by the cards dealt before it.
	streets [maxDeals + 1][2]count

	removed map[int32][]wager // by node, the actions that removed lines took out
	locks   lockTable
	skipped []error // the lines and locks that Betting.SkipMissing passed over

	plan func() *runout.Plan
}

// maxDeals is the most cards that can come.
const maxDeals = riverCards - flopCards

type count struct{ decisions, sequences int32 }

type node struct {
	event   Event
	player  uint8 // who acts, or who folded
	toCome  uint8 // cards still to be dealt
	wagers  uint8 // bets and raises on this street
	isDonk  bool  // Decide: the bets are the street's Donks
	actions int32 // Decide: edges[edge:edge+actions]. Deal: the next node follows
	edge    int32
	first   int32    // Decide: the sequence of the first action
	stride  [2]int32 // Deal: the sequences below each card
	earlier int64    // each player's bets on earlier streets
	put     [2]int64 // each player's bets since the endgame began
}

type edge struct {
	wager // of total 0 for a check, a fold or a call
	child int32
}

func (e edge) isPassive() bool { return e.label == "x" || e.label == "c" }

// An end is a node where the hand ends, with each player's last sequence.
type end struct {
	node      int32
	deals     int32 // above it
	sequences [2]int32
	// strides says how far each sequence moves for each card of each deal.
	strides [maxDeals][2]int32
}

// Tree builds the betting for the chips that each player has behind.
func (f *Family) Tree(stack int64) (*Tree, error) {
	if err := cmp.Or(checkStack(stack), f.checkTournament(stack)); err != nil {
		return nil, err
	}
	built := cmp.Or(f.betting.SizedAt, stack)
	t := &Tree{family: f, stack: stack, built: built, firstPot: f.spot.Pot, prizes: f.prizes(), sequences: [2]int32{1, 1}}
	t.removed, t.locks = map[int32][]wager{}, lockTable{}
	e, err := newEditor(&f.betting)
	if err != nil {
		return nil, err
	}
	start := round{toCome: f.toCome(), pot: f.spot.Pot, behind: built, stack: built, cursors: e.start()}
	c := nodeCounter{editor: e, family: f}
	c.decide(start, 1)
	if c.err != nil {
		return nil, c.err
	}
	if t.skipped = e.missing(); t.skipped != nil && !f.betting.SkipMissing {
		return nil, t.skipped[0]
	} else if !c.hasShowdown {
		return nil, errors.New("the removed lines leave no way to a showdown")
	}
	t.nodes = make([]node, 0, c.stored)
	t.edges = make([]edge, 0, c.stored)
	t.ends = make([]end, 0, c.ends)
	(&builder{Tree: t, editor: e}).decide(start, [2]int32{})
	t.plan = sync.OnceValue(t.newPlan)
	if err := t.placeLocks(); err != nil {
		return nil, err
	}
	return t, nil
}

// Stack returns the chips that each player has behind as the endgame starts.
func (t *Tree) Stack() int64 { return t.stack }

// amount returns what chips of the built tree are worth at the real stack.
func (t *Tree) amount(chips int64) float64 { return t.family.betting.Chip.times(t.scaled(chips)) }

func (t *Tree) scaled(chips int64) float64 {
	if t.built == t.stack {
		return float64(chips)
	}
	if chips == t.built {
		return float64(t.stack)
	}
	return float64(chips) * float64(t.stack) / float64(t.built)
}

// invested is all that a player has put in at n, half of the first pot included.
func (t *Tree) invested(n *node, player int) float64 {
	return t.family.betting.Chip.times(float64(t.firstPot)/2 + t.scaled(n.put[player]))
}

// pot is the sum of what the players have invested, without the rounding of that sum.
func (t *Tree) pot(n *node) float64 {
	half := float64(t.firstPot) / 2
	return t.family.betting.Chip.times((half + t.scaled(n.put[OOP])) + (half + t.scaled(n.put[IP])))
}

// round returns the state of the betting at a node.
func (t *Tree) round(n *node) round {
	return round{
		toCome: int(n.toCome), pot: t.firstPot + 2*n.earlier, behind: t.built - n.earlier, stack: t.built,
		totals: [2]int64{n.put[OOP] - n.earlier, n.put[IP] - n.earlier}, wagers: int(n.wagers), player: int(n.player),
	}
}

func (t *Tree) edgesOf(n *node) []edge { return t.edges[n.edge : n.edge+n.actions] }

// next returns the event at a node, skipping a deal after which nobody acts.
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
	*editor
	deals int // above the current node
}

func (b *builder) add(event Event, r round) int32 {
	earlier := b.built - r.behind
	b.nodes = append(b.nodes, node{
		event: event, player: uint8(r.player), toCome: uint8(r.toCome), wagers: uint8(r.wagers),
		earlier: earlier, put: [2]int64{earlier + r.totals[0], earlier + r.totals[1]},
	})
	return int32(len(b.nodes) - 1)
}

func (b *builder) decide(r round, last [2]int32) int32 {
	at, p, from := b.add(Decide, r), r.player, int32(len(b.edges))
	var room [8]wager
	offered, removed := b.decision(room[:0], r)
	for _, w := range offered {
		b.edges = append(b.edges, edge{wager: w})
	}
	if removed != nil {
		b.removed[at] = removed
	}
	first, actions := b.sequences[p], int32(len(b.edges))-from
	n := &b.nodes[at]
	n.edge, n.actions, n.first = from, actions, first
	n.isDonk = b.family.betting.isDonk(r)
	b.sequences[p] += actions
	b.decisions[p]++
	b.streets[b.deals][p].decisions++
	b.streets[b.deals][p].sequences += actions
	for a := range actions {
		last[p] = first + a
		child := b.act(r, offered, int(a), last)
		b.edges[from+a].child = child
	}
	return at
}

func (b *builder) act(r round, actions []wager, a int, last [2]int32) int32 {
	switch event, next := b.take(r, actions, a); event {
	case Fold:
		return b.end(Fold, next, last)
	case Deal:
		return b.endStreet(next, last)
	default:
		return b.decide(next, last)
	}
}

func (b *builder) end(event Event, r round, last [2]int32) int32 {
	at := b.add(event, r)
	b.ends = append(b.ends, end{node: at, deals: int32(b.deals), sequences: last})
	return at
}

// endStreet builds the next street for one card, then leaves room for the rest.
func (b *builder) endStreet(r round, last [2]int32) int32 {
	if r.toCome == 0 {
		return b.end(Showdown, r, last)
	}
	at := b.add(Deal, r)
	cards := len(b.family.deck) - b.deals
	sequences, decisions, ends := b.sequences, b.decisions, len(b.ends)
	b.deals++
	r.toCome--
	if r.behind == 0 {
		b.endStreet(r, last)
	} else {
		b.decide(r, last)
	}
	b.deals--
	for p := range last {
		below := count{b.decisions[p] - decisions[p], b.sequences[p] - sequences[p]}
		b.nodes[at].stride[p] = below.sequences
		for i := ends; i < len(b.ends); i++ {
			if e := &b.ends[i]; e.sequences[p] >= sequences[p] {
				e.strides[b.deals][p] = below.sequences
			}
		}
		b.decisions[p] += below.decisions * int32(cards-1)
		b.sequences[p] += below.sequences * int32(cards-1)
	}
	return at
}
