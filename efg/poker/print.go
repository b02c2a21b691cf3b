package poker

import (
	"bufio"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// Print writes the betting, an action to a line, indented by depth. The betting
// below a deal is the same for every card, and is written once.
func (t *Tree) Print(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "r  board %v, pot %d, stack %d (chips)\n", t.family.spot.Board, t.family.spot.Pot, t.stack)
	t.print(out, 0, 1, t.family.toCome())
	return out.Flush()
}

func (t *Tree) print(out *bufio.Writer, at int32, depth, toCome int) {
	n, indent := &t.nodes[at], strings.Repeat("  ", depth)
	switch t.next(at) {
	case Deal:
		fmt.Fprintf(out, "%s??  any %s card\n", indent, [...]string{1: "river", 2: "turn"}[toCome])
		t.print(out, at+1, depth+1, toCome-1)
	case Decide:
		for _, e := range t.edgesOf(n) {
			a, child := t.action(e), &t.nodes[e.child]
			fmt.Fprintf(out, "%s%s  %s %s", indent, a.Name, PlayerName(int(n.player)), describe(n, a))
			if a.Next == Showdown {
				out.WriteString("; showdown")
			}
			if a.Next == Showdown || a.Next == Deal {
				fmt.Fprintf(out, ", pot %s", formatChips(2*t.invested(child, OOP)))
			}
			out.WriteByte('\n')
			t.print(out, e.child, depth+1, toCome)
		}
	}
}

func describe(n *node, a Action) string {
	if a.Total == 0 {
		return map[string]string{"x": "checks", "f": "folds", "c": "calls"}[a.Name]
	}
	verb, size := "bets", a.Size
	if n.put[OOP] != n.put[IP] {
		verb = "raises to"
	}
	if size == allInLabel {
		size = "all-in"
	}
	return fmt.Sprintf("%s %s (%s)", verb, formatChips(a.Total), size)
}

// Lines names each sequence of the player's treeplex by the line that ends with
// its action, as in "r:x:b250:c:Qs:x". The empty sequence is "r".
func (t *Tree) Lines(player int) []string {
	return t.appendLines(append(make([]string, 0, t.sequences[player]), "r"), player, 0, 0, "r")
}

func (t *Tree) appendLines(lines []string, player int, at int32, dealt cardSet, line string) []string {
	switch n := &t.nodes[at]; t.next(at) {
	case Deal:
		for _, card := range t.family.cardsBesides(dealt) {
			lines = t.appendLines(lines, player, at+1, dealt|card.set(), line+":"+card.String())
		}
	case Decide:
		below := make([]string, n.actions)
		for a, e := range t.edgesOf(n) {
			below[a] = line + ":" + t.action(e).Name
		}
		if int(n.player) == player {
			lines = append(lines, below...)
		}
		for a, e := range t.edgesOf(n) {
			lines = t.appendLines(lines, player, e.child, dealt, below[a])
		}
	}
	return lines
}

// An Action is one choice at a Node.
type Action struct {
	Name  string  // "x", "f", "c", or "b" and Total
	Size  string  // what a bet or raise was asked for as: "50%", "2.5x", "a" if all-in; otherwise Name
	Total float64 // after a bet or raise, the player's total on this street; otherwise 0
	Next  Event
}

func (t *Tree) action(e edge) Action {
	a := Action{Name: e.label, Size: e.label, Total: t.chips(e.total), Next: t.next(e.child)}
	if e.total > 0 {
		a.Name = "b" + formatChips(a.Total)
	}
	return a
}

func formatChips(chips float64) string { return strconv.FormatFloat(chips, 'f', -1, 64) }
