package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/boards"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study/record"
)

// hasAllBoards reports that the family's boards stand for all that can come.
func (f Family) hasAllBoards() bool {
	return strings.EqualFold(f.Boards, "all") || strings.HasPrefix(strings.ToLower(f.Boards), "subset:")
}

// listBoards returns the boards of the family, and a spot that has the ranges. values are those of any task.
func (l *lister) listBoards(ctx context.Context, values map[string]float64) ([]boards.Entry, *poker.Spot, error) {
	parsed, err := l.requestFor(record.Variant{Vary: values}).Parse()
	if err != nil {
		return nil, nil, err
	}
	base := parsed.Choice().Board
	count, isSubset := strings.CutPrefix(strings.ToLower(l.Boards), "subset:")
	path, isMarked := strings.CutPrefix(l.Boards, "@")
	isAll := strings.EqualFold(l.Boards, "all")
	var entries []boards.Entry
	switch {
	case isAll && len(base) == model.RiverCards, isSubset && base != nil:
		return nil, nil, usage.Errorf("--boards %s cannot go with --board %v", l.Boards, base)
	case isAll && base != nil:
		entries = boards.Next(base)
	case isAll || isSubset:
		entries = boards.Flops()
	case !l.request.NoFiles && (isMarked || atomicfile.IsRegular(path)):
		entries, err = readBoards(path, base)
	default:
		if entries, err = boards.Parse(l.Boards, base); err != nil {
			err = usage.Errorf("%w (and there is no file of that name)", err)
		}
	}
	if err != nil {
		return nil, nil, fmt.Errorf("--boards: %w", err)
	}
	// The ranges are the same on all boards, but some boards may leave a player no hand.
	var m *model.Model
	for _, e := range entries {
		_, m, err = l.open(ctx, l.requestFor(record.Variant{Vary: values, Board: e.Board.String()}))
		if !errors.Is(err, poker.ErrNoHands) {
			break
		}
	}
	if err != nil {
		return nil, nil, err
	}
	if base == nil && (isAll || isSubset) && !treatsSuitsAlike(m.Spot) {
		l.request.Warn("the ranges treat the suits differently, so the 1,755 flops do not stand for all 22,100; a file can list those")
	}
	if isSubset {
		n, err := words.Between(1, len(entries))(count)
		if err != nil {
			return nil, nil, usage.Errorf("--boards subset:N: %w", err)
		}
		entries = boards.Subset(n, &m.Spot.Ranges)
	}
	return entries, m.Spot, nil
}

func treatsSuitsAlike(spot *poker.Spot) bool {
	// The flop 2s3h4d has an image under every swap of two suits.
	names := spot.Canonical([]poker.Board{{0, 5, 10}, {1, 4, 10}, {0, 6, 9}, {0, 5, 11}})
	return len(slices.Compact(names)) == 1
}

func readBoards(path string, base poker.Board) ([]boards.Entry, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return boards.Read(file, path, base)
}
