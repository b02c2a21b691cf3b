package poker

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/text/textio"
)

// The limits on added and removed lines.
const (
	maxEdits   = 10_000
	maxActions = 60 // at one decision, which the kernels bound
)

// An editor gives the actions of each decision of a tree that is being built, with the
// lines of a Betting added and removed.
type editor struct {
	*Betting
	edits []edit
	err   error
}

// An edit is one added or removed line.
type edit struct {
	line    string
	steps   []actionName
	isAdded bool

	isFound bool
	// failure says why it was not found, at the furthest step that it got to.
	failure  error
	furthest int
}

// A cursor says that an edit has been followed up to one of its steps.
type cursor struct{ edit, step int }

func newEditor(b *Betting) (*editor, error) {
	if len(b.Added)+len(b.Removed) > maxEdits {
		return nil, fmt.Errorf("at most %d lines can be added or removed", maxEdits)
	}
	e := &editor{Betting: b}
	for i, line := range slices.Concat(b.Added, b.Removed) {
		ed := edit{line: line, isAdded: i < len(b.Added), failure: errors.New("the hand is over before its end")}
		if err := ed.parse(); err != nil {
			return nil, ed.blame(err)
		}
		e.edits = append(e.edits, ed)
	}
	return e, nil
}

func (ed *edit) parse() error {
	endsWithAction := false
	steps, isPio := splitLine(ed.line)
	for _, text := range steps {
		text = strings.TrimSpace(text)
		if endsWithAction = text != anyCard && text != highestCard; !endsWithAction {
			continue
		}
		if _, isCard := cards.Parse(text); isCard {
			return fmt.Errorf("the betting is the same under every card, so write %s for %s", anyCard, text)
		}
		name, ok := parseAction(text)
		if !ok {
			return fmt.Errorf("%.20q is no action: write x, f, c, a, b250 or b75%%", text)
		}
		name.isPio = isPio
		ed.steps = append(ed.steps, name)
	}
	switch {
	case !endsWithAction:
		return errors.New("it must end with an action")
	case ed.isAdded && ed.steps[len(ed.steps)-1].isAnyBet():
		return errors.New("its last bet needs a size")
	}
	return nil
}

func (ed *edit) blame(err error) error {
	if ed.isAdded {
		return fmt.Errorf("the added line %.80q: %w", ed.line, err)
	}
	return fmt.Errorf("the removed line %.80q: %w", ed.line, err)
}

func (ed *edit) fail(step int, err error) {
	if step >= ed.furthest {
		ed.furthest = step
		ed.failure = err
	}
}

// start returns the cursors of the root.
func (e *editor) start() (cursors []cursor) {
	for i := range e.edits {
		cursors = append(cursors, cursor{edit: i})
	}
	return cursors
}

// missing returns an error for each line that the tree turned out to lack.
func (e *editor) missing() (errs []error) {
	for i := range e.edits {
		if ed := &e.edits[i]; !ed.isFound {
			errs = append(errs, ed.blame(ed.failure))
		}
	}
	return errs
}

func (e *editor) view(actions []wager, r round) decisionView {
	return decisionView{Betting: e.Betting, round: r, actions: actions, scale: e.Chip.Amount}
}

// decision returns, in room, the actions of a decision. It also returns those that were removed.
func (e *editor) decision(room []wager, r round) (actions, removed []wager) {
	actions = e.actions(room, r)
	if r.cursors == nil {
		return actions, nil
	}
	d := e.view(slices.Clone(actions), r)
	for _, c := range r.cursors {
		if ed := &e.edits[c.edit]; ed.isAdded && c.step == len(ed.steps)-1 {
			if err := d.add(ed.steps[c.step]); err != nil {
				ed.fail(c.step, err)
			} else {
				ed.isFound = true
			}
		}
	}
	isRemoved := make([]bool, len(d.actions))
	for _, c := range r.cursors {
		ed := &e.edits[c.edit]
		first, end := d.named(ed.steps[c.step])
		if isLast := c.step == len(ed.steps)-1; first == end && !(isLast && ed.isAdded) {
			ed.fail(c.step, d.lacks(ed.steps[c.step]))
		} else if isLast && !ed.isAdded {
			ed.isFound = true
			copy(isRemoved[first:end], slices.Repeat([]bool{true}, end-first))
		}
	}
	for _, c := range r.cursors { // a line below one that is removed has nothing left to remove
		ed := &e.edits[c.edit]
		first, end := d.named(ed.steps[c.step])
		ed.isFound = ed.isFound || !ed.isAdded && slices.Contains(isRemoved[first:end], true)
	}
	actions = room[:0]
	for a, w := range d.actions {
		if isRemoved[a] {
			removed = append(removed, w)
		} else {
			actions = append(actions, w)
		}
	}
	if len(actions) == 0 {
		e.err = e.edits[r.cursors[len(r.cursors)-1].edit].blame(errors.New("it leaves a player no action at all"))
	} else if len(actions) > maxActions {
		e.err = fmt.Errorf("the added lines give a decision over %d actions", maxActions)
	}
	return actions, removed
}

// add puts in the action of a name, unless it is there.
func (d *decisionView) add(name actionName) error {
	facing := d.facing()
	var w wager
	switch {
	case name.label != "" && name.label != allInLabel:
		if first, end := d.named(name); first == end {
			return d.lacks(name)
		}
		return nil
	case facing == d.behind:
		return errors.New("nobody can raise an all-in")
	case name.label == allInLabel:
		w = d.allIn("")
	case name.size != nil && name.size.unit == 'x' && facing == 0:
		return fmt.Errorf("%s multiplies the opponent's bet, so it can size only a raise", name.size.label)
	case name.size != nil:
		w = d.legal(d.total(name.size, d.round), d.Dialect.leastSized(d.round), name.size.label)
	default:
		total, err := d.Chip.Count(name.amount)
		if err != nil {
			return err
		}
		if name.isPio {
			total -= d.earlier()
		}
		least := d.Dialect.leastAdded(d.round)
		show := func(chips int64) string { return textio.Amount(d.scale(chips)) }
		w = d.legal(total, least, show(total-facing)+"c")
		if w.total > total || w.total < total && !d.SkipMissing {
			return fmt.Errorf("a bet there is from %s to %s", show(min(least, d.behind)), show(d.behind))
		}
	}
	w.note = "added"
	d.actions = insertWager(d.actions, w)
	return nil
}

// take returns what follows one of a decision's actions. Deal stands for any end of the street.
func (e *editor) take(r round, actions []wager, a int) (event Event, next round) {
	switch w := actions[a]; {
	case w.label == "f":
		return Fold, r
	case w.total == 0 && r.canClose():
		event, next = Deal, r.closed()
	default:
		event, next = Decide, r.after(w.total)
	}
	next.cursors = nil
	if r.cursors == nil {
		return event, next
	}
	d := e.view(slices.Clone(actions), r)
	for _, c := range r.cursors {
		steps := e.edits[c.edit].steps
		if first, end := d.named(steps[c.step]); first <= a && a < end && c.step+1 < len(steps) {
			next.cursors = append(next.cursors, cursor{c.edit, c.step + 1})
		}
	}
	return event, next
}
