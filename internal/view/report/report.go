// Package report turns saved solutions into one HTML page that works offline. It also
// makes the page of the app, which shares its script, and a Library for that to draw on.
//
// The page holds an index, with the figures of every solution, and compressed
// parts that its script unpacks only when they are looked at. Each solution has
// an opening part: its first street, or its information sets. A flop or a turn
// also has a part for each line that leads to a card.
//
// A part of the last street holds probabilities alone. The script works out
// reach, equity and EV from them, which spares the page most of its size.
//
// Solutions are encoded one to a thread into a temporary file. The parts that
// fit are then copied to the page, so memory does not grow with their number.
package report

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/study"
)

// DefaultMaxSize is a size of page that a browser opens without a long wait.
const DefaultMaxSize = 48 << 20

// Options says how a page is made.
type Options struct {
	// Title heads the page, unless all the solutions are of one named game.
	Title string
	// MaxSize is the bytes that the page should stay within; 0 is DefaultMaxSize.
	// The index and some of one solution are written whatever it says.
	MaxSize int64
	// Threads is how many solutions are encoded at once; 0 is one for each core.
	Threads int
	// Progress, if not nil, is told how many solutions are encoded, one call at a time.
	Progress func(done int)
}

// Write writes the page for a set of solutions. It returns the notes that the
// page carries on what it lacks.
func Write(ctx context.Context, w io.Writer, set *study.Folder, options Options) ([]Note, error) {
	if len(set.Solutions) == 0 {
		return nil, fmt.Errorf("no task is finished; missing: %s", abridge(set.Missing))
	}
	if options.MaxSize == 0 {
		options.MaxSize = DefaultMaxSize
	}
	parts, err := newTempStore()
	if err != nil {
		return nil, err
	}
	defer parts.close()

	c, err := newCatalogue(set.Solutions)
	if err != nil {
		return nil, err
	}
	j := &job{catalogue: c, set: set, options: options, tempStore: parts, solutions: make([]encoded, len(set.Solutions))}
	if err := c.each(ctx, options.Threads, options.Progress, j.encode); err != nil {
		return nil, err
	}
	if c.spot == nil && len(c.items) > 1 {
		c.title = options.Title
	}
	return j.writePage(ctx, w)
}

// A job is the making of one page.
type job struct {
	*catalogue
	set       *study.Folder
	options   Options
	tempStore *tempStore
	solutions []encoded
}

// An encoded solution is its entry in the index, and the parts that wait in a
// temporary file.
type encoded struct {
	entry           entry
	opening         part
	laterParts      []part
	shown, existing int // decisions of the opening part
}

func (j *job) encode(ctx context.Context, i int) error {
	saved, e := j.set.Solutions[i], &j.solutions[i]
	src, err := j.load(ctx, i)
	if err != nil {
		return err
	}
	defer src.release()
	e.entry = src.entry
	if err := j.encodeOpening(ctx, src, e); err != nil {
		return err
	}
	// No one solution can have more than the page. A flop gets only its share, since
	// it has far more parts than would fit.
	room := j.options.MaxSize
	if src.cards == model.FlopCards {
		room /= int64(len(j.solutions))
	}
	err = src.later(ctx, func(line string, chance float64, data []byte) (_ bool, err error) {
		added := part{isLeftOut: true}
		if data != nil {
			added, err = j.tempStore.add(data)
			room -= added.pageSize()
		}
		added.line, added.chance = line, chance
		e.laterParts = append(e.laterParts, added)
		return room > 0, err
	})
	if errors.Is(err, store.ErrDamaged) {
		return fmt.Errorf("%s: %w", saved.Path, err)
	}
	return err
}

// encodeOpening drops the rarest decisions until the part leaves room on the
// page, and is not too much for a browser to unpack.
func (j *job) encodeOpening(ctx context.Context, src source, e *encoded) error {
	decisions := src.decisions()
	e.existing, e.shown = len(decisions), min(len(decisions), maxDecisions)
	for {
		data, err := src.opening(ctx, likeliest(decisions, e.shown))
		if err != nil {
			return err
		}
		if e.opening, err = j.tempStore.add(data); err != nil {
			return err
		}
		excess := max(float64(e.opening.pageSize())/(0.6*float64(j.options.MaxSize)), float64(len(data))/maxUnpacked)
		if excess <= 1 || e.shown <= 1 {
			return nil
		}
		e.shown = max(int(0.9*float64(e.shown)/excess), 1)
	}
}

// abridge lists the first few names, and counts the rest.
func abridge(names []string) string {
	const few = 8
	if len(names) <= few {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(names[:few], ", "), len(names)-few)
}
