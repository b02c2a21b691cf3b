package filelock

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// Try locks count bytes of f, and reports false if another holds any of them.
func Try(f *os.File, first, count int) (bool, error) {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(f.Fd()), flags, 0, uint32(count), 0, &windows.Overlapped{Offset: uint32(first)})
	if errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return false, nil
	}
	return err == nil, err
}

// Unlock undoes a Try.
func Unlock(f *os.File, first, count int) error {
	return windows.UnlockFileEx(windows.Handle(f.Fd()), 0, uint32(count), 0, &windows.Overlapped{Offset: uint32(first)})
}

// Close gives up all locks on f, and closes it.
func Close(f *os.File) error { return f.Close() }

// IsUnsupported reports that the file system has no locks.
func IsUnsupported(err error) bool {
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, windows.ERROR_INVALID_FUNCTION)
}
