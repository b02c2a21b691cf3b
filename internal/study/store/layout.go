package store

import (
	"fmt"
	"slices"

	"github.com/metanash/metanash/internal/kernel/vec"
)

// lanes is the lanes section of one player.
type lanes struct {
	// Block is the number of lanes that are interleaved in the stored vector.
	Block int      `json:"block"`
	Names []string `json:"names"`
}

const maxBlock = 64

// A layout says what each entry of a stored vector stands for.
type layout struct {
	lanes
	sequences []string
}

func (l layout) places() vec.Layout {
	return vec.BlockedLayout(len(l.sequences), len(l.Names), l.Block)
}

// fits reports why l cannot be a reordering of other, judging by size alone.
func (l layout) fits(other layout) error {
	if l.Block < 1 || l.Block > maxBlock || len(l.Names) != len(other.Names) || len(l.sequences) != len(other.sequences) {
		return fmt.Errorf("its strategy has %d lanes of %d sequences in blocks of %d, but its game has %d of %d",
			len(l.Names), len(l.sequences), l.Block, len(other.Names), len(other.sequences))
	}
	return nil
}

// reorder returns v, which is laid out as from, laid out as to. The layouts must fit.
func reorder(v []float64, from, to layout) ([]float64, error) {
	if from.Block == to.Block && slices.Equal(from.Names, to.Names) && slices.Equal(from.sequences, to.sequences) {
		return v, nil
	}
	laneOf, err := match(from.Names, to.Names, "lane")
	if err != nil {
		return nil, err
	}
	sequenceOf, err := match(from.sequences, to.sequences, "sequence")
	if err != nil {
		return nil, err
	}
	old, wanted := from.places(), to.places()
	out := make([]float64, wanted.Len())
	for lane := range wanted.PaddedLanes() {
		source := laneOf[min(lane, len(laneOf)-1)] // padding repeats the last lane, so that it is a strategy too
		for sequence, stored := range sequenceOf {
			out[wanted.Index(sequence, lane)] = v[old.Index(stored, source)]
		}
	}
	return out, nil
}

// match returns the place in stored of each wanted name.
func match(stored, wanted []string, kind string) ([]int, error) {
	place := make(map[string]int, len(stored))
	for i, name := range stored {
		place[name] = i
	}
	places := make([]int, len(wanted))
	for i, name := range wanted {
		var ok bool
		if places[i], ok = place[name]; !ok {
			return nil, fmt.Errorf("its strategy lacks the %s %q of its game", kind, name)
		}
	}
	return places, nil
}
