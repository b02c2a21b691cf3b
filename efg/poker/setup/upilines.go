package setup

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
)

// A upiNode is a point in the betting of a script. UPI names each action by the player's total after
// it, over all streets. A decision has its check, or its call and fold, unless those are removed.
type upiNode struct {
	totals      [2]int64
	earlier     int64 // each player's total as the street began
	stack       int64
	player      int
	streetsLeft int
	isOver      bool

	below   map[int64]*upiNode // the actions that a line has named, by their totals
	removed map[int64]bool     // of check, call and fold
}

func (n *upiNode) own() int64    { return n.totals[n.player] }
func (n *upiNode) facing() int64 { return n.totals[1-n.player] }

// child returns the node after an action, and puts the action into the tree.
func (n *upiNode) child(total int64) (*upiNode, error) {
	switch {
	case n.isOver:
		return nil, errors.New("the hand is over")
	case total > n.stack:
		return nil, errors.New("it is more than the stack")
	case total < n.facing() && total != n.own():
		return nil, errors.New("it is short of a call, and no fold")
	case n.below[total] != nil:
		return n.below[total], nil
	}
	next := &upiNode{totals: n.totals, earlier: n.earlier, stack: n.stack, streetsLeft: n.streetsLeft}
	next.totals[n.player] = total
	isFold := total < n.facing()
	endsStreet := total == n.facing() && (total > n.earlier || n.player == poker.IP)
	if endsStreet {
		next.earlier = total
		next.streetsLeft--
	} else {
		next.player = 1 - n.player
	}
	next.isOver = isFold || endsStreet && (n.streetsLeft == 0 || total == n.stack)
	if n.below == nil {
		n.below = map[int64]*upiNode{}
	}
	n.below[total] = next
	return next, nil
}

// apply runs an edit from the root. posted is the part of each total that is in the starting pot.
func (n *upiNode) apply(edit upiEdit, posted int64) error {
	if most := len(streetNames) * (poker.MaxWagers + 2); len(edit.totals) > most {
		return fmt.Errorf("a line has at most %d actions", most)
	}
	for i, given := range edit.totals {
		total := given - posted
		isInTree := !n.removed[total] && (total <= n.facing() || n.below[total] != nil)
		if edit.command == "remove_line" && !isInTree {
			return nil // there is nothing to remove
		}
		next, err := n.child(total)
		if err != nil {
			return fmt.Errorf("number %d, %d: %w", i+1, given, err)
		}
		delete(n.removed, total)
		switch {
		case edit.command == "force_line":
			n.keepOnly(total)
		case edit.command == "remove_line" && i == len(edit.totals)-1:
			n.remove(total)
		}
		n = next
	}
	return nil
}

func (n *upiNode) remove(total int64) {
	delete(n.below, total)
	if total > n.facing() {
		return
	}
	if n.removed == nil {
		n.removed = map[int64]bool{}
	}
	n.removed[total] = true
}

func (n *upiNode) keepOnly(total int64) {
	for _, other := range append(slices.Collect(maps.Keys(n.below)), n.own(), n.facing()) {
		if other != total {
			n.remove(other)
		}
	}
}

// step returns our name for an action.
func (n *upiNode) step(total int64) string {
	switch {
	case total < n.facing():
		return "f"
	case total == n.own():
		return "x"
	case total == n.facing():
		return "c"
	case total == n.stack:
		return "a"
	}
	return "b" + strconv.FormatInt(total-n.earlier, 10)
}

// describe states the tree below the node, which the line leads to, as edits of a betting without sizes.
func (n *upiNode) describe(line string, b *poker.Betting) {
	for _, total := range slices.Sorted(maps.Keys(n.removed)) {
		b.Removed = append(b.Removed, line+":"+n.step(total))
	}
	for _, total := range slices.Sorted(maps.Keys(n.below)) {
		below := line + ":" + n.step(total)
		if total > n.facing() {
			b.Added = append(b.Added, below)
		}
		n.below[total].describe(below, b)
	}
}

// upiTotals spells a line of Tree.BettingLines, in a game of whole chips, as UPI does.
func upiTotals(line string) string {
	var totals [2]int64
	var words []string
	earlier, player := int64(0), poker.OOP
	for _, step := range strings.Split(line, ":")[1:] {
		switch step[0] {
		case '*':
			earlier, player = totals[0], poker.OOP
			continue
		case 'c':
			totals[player] = totals[1-player]
		case 'b':
			amount, _ := strconv.ParseInt(step[1:], 10, 64) // the tree wrote it
			totals[player] = earlier + amount
		}
		words = append(words, strconv.FormatInt(totals[player], 10))
		player = 1 - player
	}
	return strings.Join(words, " ")
}
