package report

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"sync"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/study"
)

// A Library makes the index and the parts of a page as the app asks for them. It is safe for concurrent use.
type Library struct {
	*catalogue
	// Index is JSON.
	Index []byte

	mu      sync.Mutex
	current *loaded // the last that was asked for
	number  int
}

// NewLibrary reads every solution once. The caller must close it.
func NewLibrary(ctx context.Context, items []*study.Solution, progress func(done int)) (*Library, error) {
	c, err := newCatalogue(items)
	if err != nil {
		return nil, err
	}
	l, entries := &Library{catalogue: c}, make([]entry, len(items))
	err = c.each(ctx, 0, progress, func(ctx context.Context, i int) error {
		solution, err := c.load(ctx, i)
		if err != nil {
			return err
		}
		entries[i] = solution.entry
		if i == 0 {
			l.current = solution
		} else {
			solution.release()
		}
		return nil
	})
	if err == nil {
		l.Index, err = json.Marshal(index{c.spot, c.axis, entries})
	}
	if err != nil {
		l.Close()
		return nil, err
	}
	return l, nil
}

// Close lets go of any file.
func (l *Library) Close() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.release()
}

func (l *Library) release() {
	if l.current != nil {
		l.current.release()
		l.current = nil
	}
}

// ErrNoPart is the error for a solution or a line that is not there.
var ErrNoPart = errors.New("there is no such part")

// Part returns the street after a line that leads to a card, or for "" the opening part. In a draft the turn
// under every card is rough, and a line that ends with a turn card gives that one turn, solved in full.
func (l *Library) Part(ctx context.Context, solution int, line string) (data []byte, err error) {
	if solution < 0 || solution >= len(l.items) {
		return nil, ErrNoPart
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.current == nil || l.number != solution {
		l.release()
		if l.current, err = l.load(ctx, solution); err != nil {
			return nil, err
		}
		l.number = solution
	}
	if line == "" {
		return l.current.opening(ctx, likeliest(l.current.decisions(), maxDecisions))
	}
	e, ok := l.current.source.(*endgame)
	if !ok || strings.Contains(line, "*") {
		return nil, ErrNoPart
	}
	cards := len(e.board)
	for step := range strings.SplitSeq(line, ":") {
		if dealt, err := poker.ParseBoard(step); err == nil {
			cards += len(dealt)
		}
	}
	if _, err := e.solution.Select(poker.Selection{Line: line + ":*"}); err == nil {
		data, _, err = e.streetAfter(ctx, deal{line: line, cards: cards + 1}, nil)
		return data, err
	}
	before, card := line[:max(strings.LastIndex(line, ":"), 0)], line[strings.LastIndex(line, ":")+1:]
	if _, err := e.solution.Select(poker.Selection{Line: before + ":*"}); err != nil || e.solution.Draft() == 0 {
		return nil, ErrNoPart
	}
	if _, err := e.solution.Select(poker.Selection{Line: line}); err != nil {
		return nil, ErrNoPart
	}
	data, _, err = e.streetAfter(ctx, deal{line: before, cards: cards, only: card}, nil)
	return data, err
}
