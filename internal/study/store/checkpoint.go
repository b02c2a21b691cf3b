package store

import (
	"context"
	"errors"
	"io/fs"
	"os"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/study/record"
)

// A Checkpoint is the file beside a solution's own in which a solve keeps its work so far.
// It is a saved solution that has every street and no bracket.
type Checkpoint struct {
	Path   string
	writer *Writer
	// placed gives the outcome of the last Put, which waits for the disk while the solve goes on.
	placed chan error
}

// CheckpointFor returns the checkpoint of the solution that is to be saved at path. With the
// writer of that solution, the game is encoded only once.
func CheckpointFor(path string, writer *Writer) *Checkpoint {
	return &Checkpoint{Path: path + ".checkpoint", writer: writer}
}

// Put replaces the checkpoint. Its error may be that of the Put before.
func (c *Checkpoint) Put(ctx context.Context, game *model.Game, strategy model.Strategy, solver Solver, result record.Result) error {
	earlier := c.Wait()
	// With a fixed temporary name, a killed run leaves nothing that the next does not reuse.
	partial, err := os.Create(c.Path + partSuffix)
	if err != nil {
		return err
	}
	solver.Keep = ""
	if err := c.writer.write(ctx, partial, game, strategy, Summary{Result: result, Solver: solver, IsCheckpoint: true}); err != nil {
		return place(partial, c.Path, err)
	}
	c.placed = make(chan error, 1)
	go func(placed chan<- error) { placed <- place(partial, c.Path, partial.Sync()) }(c.placed)
	return earlier
}

// Wait returns once the last Put is on disk, or has failed.
func (c *Checkpoint) Wait() (err error) {
	if c.placed != nil {
		err, c.placed = <-c.placed, nil
	}
	return err
}

// Remove deletes the checkpoint, if there is one.
func (c *Checkpoint) Remove() error {
	_ = c.Wait() // it is not wanted any more
	for _, path := range []string{c.Path + partSuffix, c.Path} {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

const partSuffix = ".part"

// place closes a file and gives it its final name, or removes it if writing it failed.
func place(partial *os.File, path string, writeErr error) error {
	err := errors.Join(writeErr, partial.Close())
	if err == nil {
		err = os.Rename(partial.Name(), path)
	}
	if err != nil {
		_ = os.Remove(partial.Name()) // the first error is the one that matters
	}
	return err
}
