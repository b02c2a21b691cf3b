//go:build unix

package filelock

import (
	"errors"
	"io"
	"os"

	"golang.org/x/sys/unix"
)

// Try locks count bytes of f, and reports false if another holds any of them. Record locks,
// unlike flock, cover ranges and are honoured across NFS clients.
func Try(f *os.File, first, count int) (bool, error) {
	err := set(f, unix.F_WRLCK, first, count)
	if errors.Is(err, unix.EAGAIN) || errors.Is(err, unix.EACCES) {
		return false, nil
	}
	return err == nil, err
}

// Unlock undoes a Try.
func Unlock(f *os.File, first, count int) error {
	return set(f, unix.F_UNLCK, first, count)
}

// Close gives up all locks on f, and closes it.
func Close(f *os.File) error {
	// Closing alone would leave the locks to a child process that has yet to call exec.
	_ = Unlock(f, 0, 0)
	return f.Close()
}

func set(f *os.File, kind int16, first, count int) error {
	lock := unix.Flock_t{Type: kind, Whence: io.SeekStart, Start: int64(first), Len: int64(count)}
	err := unix.FcntlFlock(f.Fd(), setCommand, &lock)
	if errors.Is(err, unix.EINVAL) { // the system has only the locks of a process
		return unix.FcntlFlock(f.Fd(), unix.F_SETLK, &lock)
	}
	return err
}

// IsUnsupported knows the answers of Lustre's noflock, and of NFS without its lock daemon.
func IsUnsupported(err error) bool {
	return errors.Is(err, errors.ErrUnsupported) || errors.Is(err, unix.ENOLCK)
}
