package setup

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/text/textio"
)

// writeCommandsIfNeeded ends the config with a script that lists the tree, as PioViewer's own files do,
// if PioSOLVER's rules make another tree of its sizes.
func (c *pioWriter) writeCommandsIfNeeded() {
	want, err := c.linesInChips()
	if err != nil {
		return // a setup that is yet to be completed has no tree to differ from
	}
	if back, err := readPio(c.text.String()); err == nil {
		if got, err := back.bettingLines(); err == nil && slices.Equal(got, want) {
			return
		}
	}
	for player, name := range []string{"OOP", "IP"} {
		fmt.Fprintln(&c.text, "set_range", name, upiWeights(c.Spot.Ranges[player]))
	}
	fmt.Fprintf(&c.text, "set_board %v\nset_eff_stack %d\n", c.Spot.Board, c.Stack)
	fmt.Fprintf(&c.text, "set_pot 0 0 %d\nclear_lines\n", c.Spot.Pot)
	c.writeTree(want)
	fmt.Fprintln(&c.text, "build_tree")
	c.writeICMPoints()
	if rake := c.cappedRake(); rake.Share.Fraction() > 0 {
		fmt.Fprintln(&c.text, "set_rake", textio.Amount(rake.Share.Fraction()), c.inChips(rake.Cap))
	}
}

// linesInChips lists the tree with each amount as a number of chips.
func (c *pioWriter) linesInChips() ([]string, error) {
	lines, err := c.bettingLines()
	for i, line := range lines {
		steps := strings.Split(line, ":")
		for j, step := range steps {
			if amount, err := strconv.ParseFloat(strings.TrimPrefix(step, "b"), 64); err == nil {
				steps[j] = "b" + c.inChips(amount)
			}
		}
		lines[i] = strings.Join(steps, ":")
	}
	return lines, err
}

// writeTree adds each bet that no other follows, and removes each check, call and fold that the lines lack.
func (c *pioWriter) writeTree(lines []string) {
	const root = "r"
	has, hasBetBelow := map[string]bool{}, map[string]bool{}
	var decisions []string
	for _, line := range lines {
		decision, step := cutLastStep(line)
		if !has[decision+":"] {
			decisions = append(decisions, decision)
		}
		has[line] = true
		has[decision+":"] = true
		for above := decision; step[0] == 'b' && above != root; above, _ = cutLastStep(above) {
			hasBetBelow[above] = true
		}
	}
	for _, line := range lines {
		if _, step := cutLastStep(line); step[0] == 'b' && !hasBetBelow[line] {
			fmt.Fprintln(&c.text, "add_line", upiTotals(line))
		}
	}
	for _, decision := range decisions {
		passive := []string{":x"}
		if _, step := cutLastStep(decision); step[0] == 'b' {
			passive = []string{":f", ":c"}
		}
		for _, step := range passive {
			if !has[decision+step] {
				fmt.Fprintln(&c.text, "remove_line", upiTotals(decision+step))
			}
		}
	}
}

func cutLastStep(line string) (before, step string) {
	at := strings.LastIndexByte(line, ':')
	return line[:max(at, 0)], line[at+1:]
}

// upiWeights lists a range as the config spells it, in PioSOLVER's order of hands: 2d2c 2h2c 2h2d and so on.
func upiWeights(r poker.Range) string {
	r, _ = poker.ParseRange(r.Brief(nil)) // it has a tree, so it is not empty
	card := func(i int) cards.Card { return cards.New(i/cards.Suits, cards.Suits-1-i%cards.Suits) }
	var words []string
	for i := range cards.DeckSize {
		for j := range i {
			words = append(words, textio.Amount(r[cards.NewHand(card(i), card(j)).Index()]))
		}
	}
	return strings.Join(words, " ")
}
