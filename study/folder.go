package study

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/analysis"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/study/template"
	"github.com/metanash/metanash/study/record"
)

// A Folder is the solutions that a sweep has saved.
type Folder struct {
	Path string
	// Solutions are in order of board, values and stack, or as a sweep's games were listed.
	Solutions []*Solution
	// Missing names the tasks that are absent or damaged.
	Missing []string
}

// OpenFolder checks every task in the folder of a sweep, and reads its result. It takes a single file
// as a folder of one. warn may be nil.
func OpenFolder(path string, warn func(message string)) (*Folder, error) {
	set, err := store.Open(path)
	if err != nil {
		return nil, err
	}
	if set.IsRebuilt && warn != nil {
		warn(store.LostManifest(path))
	}
	f := &Folder{Path: path, Missing: set.Missing}
	for _, saved := range set.Solutions {
		solution, _ := savedSolution(saved, nil)
		f.Solutions = append(f.Solutions, solution)
	}
	return f, nil
}

// Aggregate works out the decision at a line in every task, and their means. A bet in the line goes
// by its size, in which a variable may stand: "check bet{x}%". The default is the first decision.
// progress, if not nil, is told how many tasks are done.
func (f *Folder) Aggregate(ctx context.Context, line string, progress func(done int)) (*record.Aggregate, error) {
	return f.AggregateAt(ctx, Query{Line: line}, progress)
}

// AggregateAt is Aggregate for the line and the hands of a query. A task then counts by how often those hands
// are there, and one in which the player holds none of them is Lacking.
func (f *Folder) AggregateAt(ctx context.Context, q Query, progress func(done int)) (*record.Aggregate, error) {
	line := cmp.Or(q.Line, "r")
	var rows []record.Row
	var lacking []string
	whyNone := fmt.Errorf("%s holds no finished task yet", f.Path)
	for i, s := range f.Solutions {
		selection := poker.Selection{Line: template.Fill(line, s.Vary), Hands: q.Hands, Filter: q.Filter}
		d, err := s.decisionAt(ctx, selection)
		if missing, ok := errors.AsType[missingLine](err); ok {
			lacking = append(lacking, s.Key().String())
			whyNone = missing.error
		} else if err != nil {
			return nil, err
		} else {
			rows = append(rows, record.Row{TaskKey: s.Key(), Decision: d})
		}
		if progress != nil {
			progress(i + 1)
		}
	}
	if rows == nil {
		return nil, whyNone
	}
	aggregate := analysis.NewAggregate(line, rows)
	aggregate.Lacking = lacking
	return aggregate, nil
}

// A missingLine is the error of a task whose tree lacks a line that others may have.
type missingLine struct{ error }

func (s *Solution) decisionAt(ctx context.Context, selection poker.Selection) (d record.Decision, _ error) {
	play, err := s.Play(ctx)
	if err != nil {
		return d, err
	}
	defer play.Close()
	if play.Poker == nil {
		return d, fmt.Errorf("%s solves a general game, which has no lines; merge lists its results", s.source())
	}
	part, err := play.Poker.Select(selection)
	if err != nil {
		return d, missingLine{err}
	}
	if strings.Contains(selection.Line, "*") {
		return d, errors.New("a table needs the cards themselves, and not *")
	}
	err = part.WithContext(ctx).Walk(func(n *poker.Node) error {
		if len(n.Hands) == 0 && (selection.Hands != nil || selection.Filter != nil) {
			return missingLine{error: fmt.Errorf("--hand: %s holds none of those hands at %s", poker.PlayerName(n.Player), n.Line)}
		}
		d = decisionOf(part, n, analysis.Means)
		return nil
	})
	return d, play.blame(err)
}
