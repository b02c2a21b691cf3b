package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/metanash/metanash/internal/system/filelock"
)

// Each byte of the lock file is a lock of its own: the first guards what belongs to the
// whole folder, and each task has one after it.
const (
	lockName      = "lock"
	folderByte    = 0
	firstTaskByte = 1
)

// lockBytes is filelock.Try, unless a test stands in for a file system.
var lockBytes = filelock.Try

// tryLock succeeds without a lock where the file system has none.
func (f *Folder) tryLock(first, count int) (bool, error) {
	if f.LockErr != nil {
		return true, nil
	}
	locked, err := lockBytes(f.lock, first, count)
	if filelock.IsUnsupported(err) {
		f.LockErr = err
		return true, nil
	}
	if err != nil {
		return false, fmt.Errorf("cannot lock %s: %w", f.lock.Name(), err)
	}
	return locked, nil
}

// Exclusively does work while no other process does any through this method, as when
// several shards start together.
func (f *Folder) Exclusively(ctx context.Context, work func() error) error {
	for {
		locked, err := f.tryLock(folderByte, 1)
		switch {
		case err != nil:
			return err
		case f.LockErr != nil:
			return work()
		case locked:
			return errors.Join(work(), filelock.Unlock(f.lock, folderByte, 1))
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(10 * time.Millisecond):
		}
	}
}

// Claim makes this process the only writer of tasks first to end-1, until it
// closes the folder or dies.
func (f *Folder) Claim(first, end int) error {
	place := func(task int) int {
		if f.lockPlaces == nil {
			return task
		}
		return f.lockPlaces[task]
	}
	for from, to := first, first; from < end; from = to {
		for to++; to < end && place(to) == place(to-1)+1; to++ {
		}
		if locked, err := f.tryLock(firstTaskByte+place(from), to-from); err != nil {
			return err
		} else if !locked {
			return fmt.Errorf("another process is writing some of %s to %s in %s",
				f.TaskName(from), f.TaskName(to-1), f.Dir)
		}
	}
	return nil
}

// CheckIdle fails if another process has claimed any task.
func (f *Folder) CheckIdle() error {
	locked, err := f.tryLock(firstTaskByte, MaxTasks)
	if err != nil || f.LockErr != nil {
		return err
	} else if !locked {
		return fmt.Errorf("another process is writing to %s", f.Dir)
	}
	return filelock.Unlock(f.lock, firstTaskByte, MaxTasks)
}

// Close gives up the claimed tasks.
func (f *Folder) Close() error { return filelock.Close(f.lock) }
