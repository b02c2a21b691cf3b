package study

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
)

// A neighbour is a solution by board that other tasks of a sweep start from.
type neighbour struct {
	play    *poker.Solution
	release func() // nil if it has no file
}

func (n neighbour) close() {
	if n.release != nil {
		n.release()
	}
}

func storedNeighbour(ctx context.Context, saved *store.Solution) (neighbour, error) {
	solution, _ := savedSolution(saved, nil)
	play, err := solution.Play(ctx)
	if err != nil {
		return neighbour{}, err
	}
	return neighbour{play: play.Poker, release: play.Close}, nil
}

// spill moves a solution to a temporary file.
func spill(game *model.Game, solution *poker.Solution, threads int) (neighbour, error) {
	const failure = "a sweep keeps large solutions in temporary files: %w"
	file, err := os.CreateTemp("", "metanash-neighbour-")
	if err != nil {
		return neighbour{}, fmt.Errorf(failure, err)
	}
	// Where an open file can be removed, not even a killed process leaves it behind.
	_ = os.Remove(file.Name())
	n := neighbour{release: func() {
		_ = file.Close() // nothing in it is wanted any more
		_ = os.Remove(file.Name())
	}}
	if n.play, err = saveAndOpen(file, game.Poker, solution, threads); err != nil {
		n.close()
		return neighbour{}, fmt.Errorf(failure, err)
	}
	return n, nil
}

func saveAndOpen(file *os.File, tree *poker.Tree, solution *poker.Solution, threads int) (*poker.Solution, error) {
	out := bufio.NewWriterSize(file, 256<<10)
	if err := cmp.Or(solution.Save(out, model.RiverCards, threads), out.Flush()); err != nil {
		return nil, err
	}
	size, err := file.Seek(0, io.SeekCurrent)
	if err != nil {
		return nil, err
	}
	return tree.OpenSolution(file, size)
}
