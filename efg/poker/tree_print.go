package poker

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/text/textio"
)

// Print writes the betting, an action to a line, indented by depth. The betting
// below a deal is the same for every card, and is written once.
func (t *Tree) Print(w io.Writer) error {
	out := bufio.NewWriter(w)
	pot, stack := textio.Amount(t.pot(&t.nodes[0])), textio.Amount(t.amount(t.built))
	fmt.Fprintf(out, "r  board %v, pot %s, stack %s (chips)\n", t.family.spot.Board, pot, stack)
	isLocked := map[int32]bool{}
	for key := range t.locks {
		isLocked[key.node] = true
	}
	t.print(out, 0, 1, isLocked)
	return out.Flush()
}

func (t *Tree) print(out *bufio.Writer, at int32, depth int, isLocked map[int32]bool) {
	n, indent := &t.nodes[at], strings.Repeat("  ", depth)
	switch t.next(at) {
	case Deal:
		fmt.Fprintf(out, "%s??  any %s card\n", indent, [...]string{1: "river", 2: "turn"}[n.toCome])
		t.print(out, at+1, depth+1, isLocked)
	case Decide:
		for _, e := range t.edgesOf(n) {
			a, child := t.action(e), &t.nodes[e.child]
			fmt.Fprintf(out, "%s%s  %s %s", indent, a.Name, PlayerName(int(n.player)), describe(n, a, e.note))
			if a.Next == Showdown {
				out.WriteString("; showdown")
			}
			if a.Next == Showdown || a.Next == Deal {
				fmt.Fprintf(out, ", pot %s", textio.Amount(t.pot(child)))
			}
			if t.isRaked() && (a.Next == Showdown || a.Next == Fold) {
				fmt.Fprintf(out, ", rake %.6g", t.rake(child))
			}
			if isLocked[at] {
				out.WriteString(" [locked]")
			}
			out.WriteByte('\n')
			t.print(out, e.child, depth+1, isLocked)
		}
		for _, w := range t.removed[at] {
			a := t.action(edge{wager: w})
			fmt.Fprintf(out, "%s(%s  %s %s: removed)\n", indent, a.Name, PlayerName(int(n.player)), describe(n, a, w.note))
		}
	}
}

func describe(n *node, a Action, note string) string {
	switch {
	case a.Total == 0 && n.isDonk && n.actions == 1:
		return "checks (no donk bet)"
	case a.Total == 0:
		return map[string]string{"x": "checks", "f": "folds", "c": "calls"}[a.Name]
	}
	verb, size := "bets", a.Size
	if n.put[OOP] != n.put[IP] {
		verb = "raises to"
	} else if n.isDonk {
		verb = "donks"
	}
	if size == allInLabel {
		size = "all-in"
	}
	if note != "" {
		size += ": " + note
	}
	return fmt.Sprintf("%s %s (%s)", verb, textio.Amount(a.Total), size)
}

// Lines names each sequence of the player's treeplex by the line that ends with
// its action, as in "r:x:b250:c:Qs:x". The empty sequence is "r".
func (t *Tree) Lines(player int) []string {
	return t.appendLines(append(make([]string, 0, t.sequences[player]), "r"), player, 0, 0, "r")
}

func (t *Tree) appendLines(lines []string, player int, at int32, dealt cards.Set, line string) []string {
	switch n := &t.nodes[at]; t.next(at) {
	case Deal:
		for _, card := range t.family.cardsBesides(dealt) {
			lines = t.appendLines(lines, player, at+1, dealt.With(card), line+":"+card.String())
		}
	case Decide:
		below := mapped(t.edgesOf(n), func(e edge) string { return line + ":" + t.action(e).Name })
		if int(n.player) == player {
			lines = append(lines, below...)
		}
		for a, e := range t.edgesOf(n) {
			lines = t.appendLines(lines, player, e.child, dealt, below[a])
		}
	}
	return lines
}

// BettingLines returns the line of every action of both players, depth first. It names no
// card, but writes "*" for each deal, as in "r:x:b250:c:*:x".
func (t *Tree) BettingLines() []string { return t.appendBetting(nil, 0, "r") }

func (t *Tree) appendBetting(lines []string, at int32, line string) []string {
	switch t.next(at) {
	case Deal:
		return t.appendBetting(lines, at+1, line+":"+anyCard)
	case Decide:
		for _, e := range t.edgesOf(&t.nodes[at]) {
			below := line + ":" + t.action(e).Name
			lines = t.appendBetting(append(lines, below), e.child, below)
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

// FirstActions returns what OOP can do as the endgame starts.
func (t *Tree) FirstActions() []Action { return mapped(t.edgesOf(&t.nodes[0]), t.action) }

func (t *Tree) action(e edge) Action {
	a := Action{Name: e.label, Size: e.label, Total: t.amount(e.total), Next: t.next(e.child)}
	if e.total > 0 {
		a.Name = "b" + textio.Amount(a.Total)
	}
	return a
}

// Warnings says where the tree may not be what was meant. It names the size that rounding
// to whole chips changed most, if by over a twentieth, and what Betting.SkipMissing passed over.
func (t *Tree) Warnings() (warnings []string) {
	for _, err := range t.skipped {
		warnings = append(warnings, "passing over "+err.Error())
	}
	const fewChips = 10 // more cannot be rounded by a twentieth
	worst, warning := 0.05, ""
	for i := range t.nodes {
		r := t.round(&t.nodes[i])
		facing := r.facing()
		for _, e := range t.edgesOf(&t.nodes[i]) {
			if e.total == 0 || e.total-facing > fewChips || facing > 0 && e.total == r.least() {
				continue
			}
			s, _ := parseCappedSize(e.label) // a label is a size
			got, unit := t.family.betting.Chip.Amount(e.total-facing), "c"
			if s.unit == '%' {
				got, unit = 100*float64(e.total-facing)/float64(r.pot+2*facing), "%"
				s.number.numerator *= 100
			}
			if change := math.Abs(got/s.number.float() - 1); string(s.unit) == unit && change > worst {
				worst = change
				warning = fmt.Sprintf("rounding to whole chips made the size %s one of %.3g%s", e.label, got, unit)
			}
		}
	}
	if warning != "" {
		warnings = append(warnings, warning)
	}
	return warnings
}
