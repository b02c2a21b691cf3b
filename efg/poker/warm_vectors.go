package poker

import (
	"math/bits"
	"reflect"
	"slices"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/efg/poker/internal/runout"
	"github.com/metanash/metanash/internal/cards"
)

// An origin is the efg.Origin of a tree's game.
type origin struct {
	*Tree
	treeplexes [2]*efg.Treeplex
}

// Translator implements efg.Origin.
func (o *origin) Translator(game *efg.Game) (efg.Translator, error) {
	from, ok := game.Origin.(*origin)
	if !ok || o.family == from.family {
		return nil, nil
	}
	a, b := o.family, from.family
	if a.hasCardsOf(b) && slices.Equal(a.lanes.group, b.lanes.group) {
		if reflect.DeepEqual(a.betting.streets(), b.betting.streets()) {
			return nil, nil
		}
		haveSameShape := func(x, y node) bool { return x.event == y.event && x.actions == y.actions }
		if slices.EqualFunc(o.nodes, from.nodes, haveSameShape) {
			return func(_ int, strategy []float64) []float64 { return strategy }, nil
		}
	}
	bridge, err := a.bridgeTo(b)
	if err != nil {
		return nil, err
	}
	matches := o.matches(from.Tree)
	return func(player int, strategy []float64) []float64 {
		t := translation{to: o, from: from, bridge: bridge, matches: matches, player: player, strategy: strategy}
		t.weights = make([]float64, o.treeplexes[player].Len())
		t.layouts[0] = newLayout(o.treeplexes[player], a.lanes.laneRefs[player])
		t.layouts[1] = newLayout(from.treeplexes[player], b.lanes.laneRefs[player])
		t.walk(o.root())
		moved, _ := o.treeplexes[player].Realize(t.weights) // the length is right, and finite weights stay finite
		return moved
	}, nil
}

// A translation gives each action of a player the weight of those that it takes the place of.
type translation struct {
	to, from          *origin
	bridge            *runout.Bridge
	matches           []runout.Match
	player            int
	layouts           [2]layout // of to and from
	strategy, weights []float64
}

func (t *translation) walk(at location) {
	switch n := &t.to.nodes[at.node]; t.to.next(at.node) {
	case Deal:
		for _, card := range t.to.family.cardsBesides(at.board.Cards) {
			t.walk(t.to.deal(at, card))
		}
	case Decide:
		if int(n.player) == t.player {
			t.decide(at, n)
		}
		for _, e := range t.to.edgesOf(n) {
			t.walk(at.then(e))
		}
	}
}

func (t *translation) decide(at location, n *node) {
	match, own, theirs := &t.matches[at.node], t.layouts[0], t.layouts[1]
	var old location
	if match.Found {
		var dealt [maxDeals]cards.Card
		for i, card := range at.cards() {
			dealt[i] = t.bridge.Cards[card]
		}
		old = t.from.locate(match.Node, dealt[:])
	}
	passive := max(slices.IndexFunc(t.to.edgesOf(n), func(e edge) bool { return e.label == "c" }), 0)
	for _, h := range at.board.Held[t.player] {
		if !t.to.family.lanes.laneRefs[t.player][h].isLeader() {
			continue
		}
		weights := t.weights[own.index(int(h), t.to.first(at)):]
		if !match.Found { // as in a solve by board
			weights[passive*own.step] = 1
			continue
		}
		like, heir := t.bridge.Hands[t.player][h].Hand, 0
		from := t.strategy[theirs.index(like, t.from.firstFor(old, like)):]
		for a := range int(t.from.nodes[match.Node].actions) {
			for heir < len(match.Inherited) && match.Inherited[heir] <= a {
				heir++
			}
			weights[heir*own.step] += max(from[a*theirs.step], 0)
		}
	}
}

// firstFor returns the first sequence of a decision in the lane that stands for a hand.
func (t *Tree) firstFor(at location, hand int) int {
	n, lanes := &t.nodes[at.node], t.family.lanes
	if len(lanes.group) == 1 || at.deals == 0 {
		return t.first(at)
	}
	member := bits.TrailingZeros32(lanes.laneRefs[n.player][hand].maps)
	return int(n.first + lanes.sources[member][slices.Index(t.family.deck, at.dealt[0])]*at.stride[n.player])
}
