package poker

import (
	"errors"
	"io"
	"slices"

	"github.com/metanash/metanash/internal/cards"
	"github.com/metanash/metanash/internal/text/textio"
)

// ReadLocks reads a strategy CSV, as ReadCSV does, and returns the locks that fix the lines
// and hands that it has rows for. In a line "*" stands for every card. The rows are checked
// against this tree, and the locks serve any that has the same sizes.
func (t *Tree) ReadLocks(r io.Reader, name string) ([]Lock, error) {
	reader := lockReader{places: map[pattern]int{}}
	reader.last = strategyRow{lineReader: lineReader{Tree: t, unscaled: true}, takesAnyCard: true}
	if err := textio.ReadTable(r, rowBytes*MaxLockEntries, strategyColumns, reader.row); err != nil {
		return nil, textio.Named(name, err)
	}
	if len(reader.decisions) == 0 {
		return nil, textio.Named(name, errors.New("it has no rows, so it locks nothing"))
	}
	locks := make([]Lock, len(reader.decisions))
	for i, d := range reader.decisions {
		locks[i] = d.lock()
		if err := locks[i].validate(); err != nil {
			return nil, textio.Named(name, locks[i].blame(err))
		}
	}
	return locks, nil
}

type lockReader struct {
	last      strategyRow
	decisions []listedDecision
	places    map[pattern]int
	entries   int
}

// A listedDecision gathers the rows of one line.
type listedDecision struct {
	line          string
	hands         []cards.Hand
	actions       []string    // empty for one that has no row
	probabilities [][]float64 // by action and hand, or unlisted
}

func (l *lockReader) row(cells []string) error {
	r := &l.last
	if err := r.read(cells); err != nil {
		return err
	}
	place, isKnown := l.places[r.at]
	if !isKnown {
		n := r.node()
		d := listedDecision{line: r.lineBySizes(r.at), hands: r.family.hands[n.player]}
		d.actions = make([]string, n.actions)
		if l.entries += int(n.actions) * len(d.hands); l.entries > MaxLockEntries {
			return errTooManyLocks
		}
		for range n.actions {
			d.probabilities = append(d.probabilities, slices.Repeat([]float64{unlisted}, len(d.hands)))
		}
		place = len(l.decisions)
		l.places[r.at] = place
		l.decisions = append(l.decisions, d)
	}
	d := &l.decisions[place]
	d.actions[r.action] = r.edgesOf(r.node())[r.action].label
	return r.set(func(hand int16) *float64 { return &d.probabilities[r.action][hand] })
}

func (d *listedDecision) lock() Lock {
	lock := Lock{Line: d.line}
	var listed []int
	for h, hand := range d.hands {
		if slices.ContainsFunc(d.probabilities, func(list []float64) bool { return list[h] != unlisted }) {
			lock.Hands = append(lock.Hands, exportHand(hand))
			listed = append(listed, h)
		}
	}
	for a, list := range d.probabilities {
		if d.actions[a] == "" {
			continue
		}
		lock.Actions = append(lock.Actions, d.actions[a])
		lock.Probabilities = append(lock.Probabilities, mapped(listed, func(h int) float64 { return max(list[h], 0) }))
	}
	return lock
}
