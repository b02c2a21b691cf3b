package report

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/kernel/pool"
	"github.com/metanash/metanash/internal/study/analysis"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/study"
)

// A catalogue is the solutions of one page, and what they have in common.
type catalogue struct {
	items   []*study.Solution
	columns map[sizeList]analysis.Columns
	axis    axis

	// These come from the first solution, once it has been read.
	spot  *spot // nil for general games
	title string
}

func newCatalogue(items []*study.Solution) (*catalogue, error) {
	first := items[0]
	c := &catalogue{items: items, axis: axis{"stack", "stack (chips)"}, columns: map[sizeList]analysis.Columns{}}
	for _, item := range items {
		if (item.Pot == 0) != (first.Pot == 0) || item.Pot != first.Pot && item.IsPlain() {
			return nil, fmt.Errorf("%s and %s are not of one sweep", fileOf(first), fileOf(item))
		}
		c.noteSizes(item)
	}
	names := first.Names()
	haveOneValue := func(a, b *study.Solution) bool { return maps.Equal(a.Vary, b.Vary) }
	switch {
	case first.IsPlain() && first.Pot == 0:
		c.axis = axis{"game", "game"}
	case first.IsPlain():
	case len(names) == 1 && first.Board == "" && len(slices.CompactFunc(slices.Clone(items), haveOneValue)) == len(items):
		c.axis = axis{"value", names[0]}
	default:
		c.axis = axis{"task", "game, as listed"}
	}
	return c, nil
}

// fileOf returns the base name of a solution's file, if it has one.
func fileOf(s *study.Solution) string {
	_, name := filepath.Split(s.Path)
	return name
}

func (c *catalogue) position(i int) float64 {
	item, number := c.items[i], i+1
	switch c.axis.Noun {
	case "stack":
		return item.Stack
	case "value":
		return item.Vary[c.axis.Title]
	case "game": // only the file's name tells the number when earlier games are missing
		_, _ = fmt.Sscanf(fileOf(item), "game-%d.mns", &number) // any other name leaves it as it is
	}
	return float64(number)
}

// A source is a loaded solution. Its decisions are those of its opening part.
type source interface {
	// decisions returns how often each decision comes up, and how it is played.
	decisions() []decision
	// opening returns the opening part, with only the decisions that are marked.
	opening(ctx context.Context, keep []bool) ([]byte, error)
	// later emits the other parts, each with its line and the chance of that line. The
	// data is nil for a part that is left out.
	later(ctx context.Context, emit func(line string, chance float64, data []byte) (hasRoom bool, err error)) error
}

// A loaded solution must be released.
type loaded struct {
	source
	entry   entry
	cards   int // on its board
	release func()
}

func (c *catalogue) load(ctx context.Context, i int) (*loaded, error) {
	item := c.items[i]
	play, err := item.Play(ctx)
	if err != nil {
		return nil, err
	}
	l := &loaded{entry: c.newEntry(i, play.Game), release: play.Close}
	if play.Poker != nil {
		l.cards = len(play.Setup.Spot.Board)
		l.source, err = c.newEndgame(ctx, item, play)
	} else {
		l.source, err = newTable(play.General, play.Profile)
	}
	if err != nil {
		play.Close()
		return nil, fmt.Errorf("%s: %w", fileOf(item), err)
	}
	l.entry.Mixes = likeliestMixes(l.decisions(), maxMixes/len(c.items))
	if i == 0 && c.title == "" {
		c.describe(play.Game)
	}
	return l, nil
}

func (c *catalogue) describe(game *study.Game) {
	c.title = filepath.Base(game.Name)
	if game.Setup != nil {
		c.spot = newSpot(game)
	} else if len(c.items) == 1 {
		c.title = cmp.Or(game.General.Title, c.title)
	}
}

// each calls work for every solution, one to a thread, and stops at the first error.
func (c *catalogue) each(ctx context.Context, threads int, progress func(done int), work func(ctx context.Context, i int) error) error {
	ctx, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	team := pool.New(min(pool.Threads(threads), len(c.items)))
	defer team.Close()

	var mu sync.Mutex
	done := 0
	team.Run(len(c.items), func(i, _ int) {
		if ctx.Err() != nil {
			return
		}
		if err := work(ctx, i); err != nil {
			fail(err)
			return
		}
		mu.Lock()
		defer mu.Unlock()
		done++
		if progress != nil {
			progress(done)
		}
	})
	return context.Cause(ctx)
}

// A sizeList names one list of a poker.Betting. The same size may be fixed in one and varied in another.
type sizeList struct {
	cards, player int
	isRaises      bool
}

func (c *catalogue) noteSizes(item *study.Solution) {
	note := func(list sizeList, sizes poker.Sizes) {
		columns := c.columns[list]
		columns.Note(item.Variant, strings.Split(sizes.String(), ","))
		c.columns[list] = columns
	}
	for i, street := range []poker.Street{item.Betting.Flop, item.Betting.Turn, item.Betting.River} {
		for player := range 2 {
			note(sizeList{model.FlopCards + i, player, false}, street.Bets[player])
			note(sizeList{model.FlopCards + i, player, true}, street.Raises[player])
		}
		if street.Donks != nil {
			note(sizeList{model.FlopCards + i, poker.OOP, false}, *street.Donks)
		}
	}
}
