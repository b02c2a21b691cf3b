package store

import (
	"context"
	"errors"
	"io/fs"
	"os"

	"github.com/metanash/metanash/internal/system/atomicfile"
)

// A Checkpoint is the file beside a solution's own in which a solve keeps its work so far.
// It is a saved solution that has every street and no bracket.
type Checkpoint struct {
	Path   string
	writer *Writer
	// placed gives the outcome of the last Put, which waits for the disk while the solve goes on.
	placed chan error
}

const (
	checkpointSuffix = ".checkpoint"
	partSuffix       = ".part"
	// nextSuffix marks a checkpoint that is whole, but could not yet take the place of the one before.
	// Windows replaces no file that is open, as the one that a solve carries on from is.
	nextSuffix = ".next"
)

// Open returns the newest checkpoint. The error wraps fs.ErrNotExist if there is none.
func (c *Checkpoint) Open() (*Solution, error) {
	if err := os.Rename(c.Path+nextSuffix, c.Path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return OpenVerified(c.Path + nextSuffix)
	}
	return OpenVerified(c.Path)
}

// Put replaces the checkpoint. Its error may be that of the Put before.
func (c *Checkpoint) Put(ctx context.Context, a Answer) error {
	earlier := c.Wait()
	// With a fixed temporary name, a killed run leaves nothing that the next does not reuse.
	partial, err := os.Create(c.Path + partSuffix)
	if err != nil {
		return err
	}
	a.Solver.Keep = ""
	a.isCheckpoint = true
	if err := c.writer.Write(ctx, partial, a); err != nil {
		return place(partial, err, c.rename)
	}
	c.placed = make(chan error, 1)
	go func(placed chan<- error) { placed <- place(partial, partial.Sync(), c.rename) }(c.placed)
	return earlier
}

// rename makes a whole file the newest checkpoint.
func (c *Checkpoint) rename(partial string) error {
	if err := os.Rename(partial, c.Path+nextSuffix); err != nil {
		return err
	}
	_ = os.Rename(c.Path+nextSuffix, c.Path) // Open finds it under either name
	return nil
}

// Wait returns once the last Put is on disk, or has failed.
func (c *Checkpoint) Wait() (err error) {
	if c.placed != nil {
		err, c.placed = <-c.placed, nil
	}
	return err
}

func (c *Checkpoint) exists() bool {
	_ = c.Wait() // only what it leaves matters
	return atomicfile.IsRegular(c.Path) || atomicfile.IsRegular(c.Path+nextSuffix) || atomicfile.IsRegular(c.Path+partSuffix)
}

// Remove deletes the checkpoint, if there is one.
func (c *Checkpoint) Remove() error {
	_ = c.Wait() // it is not wanted any more
	for _, path := range []string{c.Path + partSuffix, c.Path, c.Path + nextSuffix} {
		if err := os.Remove(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	return nil
}

// place closes a file and gives it its final name, or removes it if writing it failed.
func place(partial *os.File, writeErr error, rename func(partial string) error) error {
	err := errors.Join(writeErr, partial.Close())
	if err == nil {
		err = rename(partial.Name())
	}
	if err != nil {
		_ = os.Remove(partial.Name()) // the first error is the one that matters
	}
	return err
}
