package gambit

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/internal/text/textio"
)

// A liteBuilder puts the nodes of a liteGame into a Tree.
type liteBuilder struct {
	*Tree
	kept     strings.Builder
	setCount []int32 // of chance, and of each player
}

// tree follows the paths from the root. A child's is its parent's, "/C:" or "/P1:", and the action.
func (g *liteGame) tree(name string) (*Tree, error) {
	b := &liteBuilder{Tree: &Tree{name: name}, setCount: make([]int32, g.players+1)}
	for player := range g.players {
		b.players = append(b.players, "Player "+strconv.Itoa(player+1))
	}
	if g.nodes["/"] == nil {
		return nil, textio.AtLine(1, errors.New(`there is no root, whose path is "/"`))
	}
	for waiting := []string{"/"}; len(waiting) > 0; {
		path := waiting[len(waiting)-1]
		waiting = waiting[:len(waiting)-1]
		n := g.nodes[path]
		if err := b.add(n, g.sets[path]); err != nil {
			return nil, textio.AtLine(int(n.line), err)
		}
		delete(g.sets, path)
		mover := "/C:"
		if n.player != chance {
			mover = "/P" + strconv.Itoa(int(n.player)) + ":"
		}
		for _, action := range slices.Backward(n.names) {
			child := strings.TrimSuffix(path, "/") + mover + action
			if g.nodes[child] == nil || g.nodes[child].isReached {
				err := fmt.Errorf("there must be a node %.200q, with one action that leads to it", child)
				return nil, textio.AtLine(int(n.line), err)
			}
			waiting = append(waiting, child)
			g.nodes[child].isReached = true
		}
	}
	b.text = b.kept.String()
	return b.Tree, g.checkLeftovers()
}

// checkLeftovers reports the first line that has no place in the tree.
func (g *liteGame) checkLeftovers() (err error) {
	first := int32(math.MaxInt32)
	for path, n := range g.nodes {
		if !n.isReached && path != "/" && n.line < first {
			first, err = n.line, fmt.Errorf("no action leads to the node %.200q", path)
		}
	}
	for _, set := range g.sets {
		if set.line < first {
			first, err = set.line, errors.New("the information set lists a node that does not exist")
		}
	}
	if err != nil {
		return textio.AtLine(int(first), err)
	}
	return nil
}

func (b *liteBuilder) keep(text string) span {
	b.kept.WriteString(text)
	return span{uint32(b.kept.Len() - len(text)), uint32(b.kept.Len())}
}

// describe stores a node's names and numbers, in turn.
func (b *liteBuilder) describe(n *liteNode, number int32, label string) description {
	start := len(b.items)
	for i := range max(len(n.names), len(n.numbers)) {
		for _, list := range [][]string{n.names, n.numbers} {
			if list != nil {
				b.items = append(b.items, b.keep(list[i]))
			}
		}
	}
	items := span{uint32(start), uint32(len(b.items))}
	return description{number: number, line: n.line, label: b.keep(label), items: items}
}

// add appends a node to the tree. set is nil for a node that is alone in its information set.
func (b *liteBuilder) add(n *liteNode, set *liteSet) error {
	added := node{set: none, outcome: none, line: n.line}
	switch {
	case n.player == none && len(n.numbers) != len(b.players):
		return fmt.Errorf("a leaf needs one payoff for each of the %d players", len(b.players))
	case n.player == none:
		added.outcome = int32(len(b.outcomes))
		b.outcomes = append(b.outcomes, b.describe(n, added.outcome+1, ""))
	case set == nil || set.first == nil || n.player == chance:
		if set == nil {
			set = new(liteSet)
		}
		b.setCount[n.player]++
		added.set = int32(len(b.sets))
		set.first, set.index = n, added.set
		b.sets = append(b.sets, infoSet{b.describe(n, b.setCount[n.player], set.label), n.player})
		if n.player == chance {
			if _, err := checkOdds(b.itemsOf(&b.sets[added.set].description), b.kept.String()); err != nil {
				return err
			}
		}
	case set.first.player != n.player || !slices.Equal(set.first.names, n.names):
		return fmt.Errorf("the node is in one information set with that on line %d, but has another player or other actions", set.first.line)
	default:
		added.set = set.index
	}
	b.nodes = append(b.nodes, added)
	return nil
}
