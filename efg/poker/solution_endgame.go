package poker

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/internal/text/textio"
)

// An Endgame is all that a Tree is built from.
type Endgame struct {
	Spot    Spot
	Betting Betting
	Stack   int64
	Locks   []Lock
}

// From returns the game that begins where a line ends with a dealt card, such as "r:x:b33:c:7d". Its ranges are
// those that arrive there. Its betting and its locks are those of this game from there on, with their lines
// counted from the new start. Its value is therefore OOP's EV at that line.
func (s *Solution) From(line string) (*Endgame, error) {
	t := s.tree
	ranges, _, err := s.Ranges(line)
	if err != nil {
		return nil, err
	}
	start, _ := t.followCards(line) // Ranges has followed it
	n := &t.nodes[start.node]
	switch {
	case start.deals == 0 || t.nodes[start.node-1].event != Deal:
		return nil, fmt.Errorf("%.80q must end with a dealt card, as in r:x:x:7d", line)
	case n.event != Decide:
		return nil, fmt.Errorf("nobody acts after %.80q", line)
	}
	for player, weights := range ranges {
		if weights == (Range{}) {
			return nil, fmt.Errorf("%s gets to %.80q with no hand", PlayerName(player), line)
		}
	}
	spent := min(int64(math.Round(t.scaled(n.earlier))), t.stack-1)
	e := &Endgame{
		Spot:    Spot{Board: t.boardAt(start), Pot: t.firstPot + 2*spent, Ranges: ranges},
		Betting: t.bettingFrom(start), Stack: t.stack - spent, Locks: t.locksFrom(start),
	}
	if tournament := e.Betting.Tournament; tournament != nil {
		e.Betting.Tournament = tournament.after(e.Betting.Chip.Amount(spent), e.Betting.Chip.Amount(e.Stack))
	}
	// A lock may name only hands that do not arrive, and a line a size that is then changed.
	e.Betting.SkipMissing = len(e.Locks)+len(e.Betting.Added)+len(e.Betting.Removed) > 0
	if err := e.Spot.Validate(); err != nil {
		return nil, fmt.Errorf("from %.80q: %w", line, err)
	}
	return e, nil
}

// bettingFrom returns the betting of the part of the tree that begins a later street.
func (t *Tree) bettingFrom(start location) Betting {
	b, n := t.family.betting, &t.nodes[start.node]
	if street := b.streets()[n.toCome]; n.isDonk {
		street.Bets[OOP] = *street.Donks
	}
	if b.SizedAt > 0 {
		b.SizedAt -= n.earlier
	}
	if share := b.Thresholds.AllInAt.Fraction(); share > 0 {
		const least = 1e-6 // zero would turn the rule off
		left := (share*float64(t.built) - float64(n.earlier)) / float64(t.built-n.earlier)
		b.Thresholds.AllInAt, _ = ParsePercent(strconv.FormatFloat(max(100*left, least), 'f', 6, 64)) // it is a number
	}
	b.Added = t.editsFrom(start, b.Added)
	b.Removed = t.editsFrom(start, b.Removed)
	return b
}

// editsFrom returns what is left, after a location, of the added or removed lines that go through it.
func (t *Tree) editsFrom(start location, lines []string) (rests []string) {
	for _, line := range lines {
		ed := edit{line: line}
		if ed.parse() != nil {
			continue // the tree could not have been built
		}
		steps := t.stepsAfter(start, ed.steps)
		if len(steps) == 0 {
			continue
		}
		texts := []string{"r"}
		if steps[0].isPio {
			texts = append(texts, "0")
		}
		for _, step := range steps {
			if step.isPio && step.amount > 0 { // it counts the earlier streets too
				chips, _ := t.family.betting.Chip.Count(step.amount) // an amount that is not whole names no bet
				step.text = "b" + textio.Amount(t.family.betting.Chip.Amount(chips-t.nodes[start.node].earlier))
			}
			texts = append(texts, step.text)
		}
		rests = append(rests, strings.Join(texts, ":"))
	}
	return rests
}

// stepsAfter returns the steps that are left at a location, or nil if they do not lead through it.
func (t *Tree) stepsAfter(start location, steps []actionName) []actionName {
	for at := t.root(); at.node != start.node; at = t.advance(at, start.node, start.cards()) {
		n := &t.nodes[at.node]
		if n.event == Deal {
			continue
		}
		if len(steps) == 0 {
			return nil
		}
		d := t.viewOf(n)
		d.scale = d.Chip.Amount
		first, end := d.named(steps[0])
		if taken := t.stepToward(at, start.node); taken < first || taken >= end {
			return nil
		}
		steps = steps[1:]
	}
	return steps
}

// locksFrom returns the locks at and after a location, with their lines counted from there.
func (t *Tree) locksFrom(start location) (locks []Lock) {
	prefix := strings.Split(t.lineBySizes(pattern{location: start}), ":")
	var named []Lock // those that name one of the cards dealt, and so count before the others
	for _, lock := range t.family.locks {
		at, err := lineReader{Tree: t, unscaled: true}.find(lock.Line)
		if err != nil {
			continue // it was passed over
		}
		steps := strings.Split(t.lineBySizes(at), ":")
		leadsThrough := len(steps) >= len(prefix) && slices.EqualFunc(prefix, steps[:len(prefix)],
			func(own, step string) bool { return step == own || step == anyCard })
		if !leadsThrough {
			continue
		}
		lock.Line = strings.Join(append([]string{"r"}, steps[len(prefix):]...), ":")
		if slices.Contains(at.isAny[:start.deals], false) {
			named = append(named, lock)
		} else {
			locks = append(locks, lock)
		}
	}
	return append(locks, named...)
}
