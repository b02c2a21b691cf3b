// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/metanash/metanash/internal/system/filelock"
	"github.com/metanash/metanash/internal/text/textio"
)

// Check fails if Write could not put a file at path, so that no work need be
// done for a result that would be lost. It also clears what a killed Write left.
func Check(path string) error {
	to, err := resolve(path)
	switch {
	case err == nil && to.info != nil && to.info.IsDir():
		return fmt.Errorf("%s is a folder, not a file", path)
	case err == nil && to.isStream():
		return nil
	case err == nil:
		clearLeftovers(to.path)
		var probe *os.File
		if probe, err = os.CreateTemp(filepath.Dir(to.path), ".*.tmp"); err == nil {
			return errors.Join(probe.Close(), os.Remove(probe.Name()))
		}
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// Write gives fill a buffered writer, and puts what it wrote at path once it is
// on disk. After any failure path is as it was. A symbolic link is followed, even to a
// file that is not there yet. A stream (see IsStream) is written in place.
func Write(path string, fill func(io.Writer) error) error {
	to, err := resolve(path)
	switch {
	case err != nil:
		return err
	case to.own != nil:
		return fillBuffered(textio.ForTerminal(to.own), fill)
	case to.isStream():
		f, err := os.OpenFile(to.path, os.O_WRONLY|os.O_APPEND, 0)
		if err == nil {
			err = fillAndClose(f, fill, noSync)
		}
		return underUserPath(path, to.path, err)
	}
	clearLeftovers(to.path)
	temp := tempFor(to.path)
	unfinished.Store(temp, true)
	defer unfinished.Delete(temp)
	// Unlike os.CreateTemp, this leaves the permissions to the umask.
	f, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return underUserPath(path, temp, err)
	}
	_, _ = filelock.Try(f, 0, 1) // where there are no locks, nothing is cleared either
	if to.info != nil {
		_ = f.Chmod(to.info.Mode().Perm()) // some file systems have no permissions
	}
	if err = fillAndClose(f, fill, (*os.File).Sync); err == nil {
		err = os.Rename(temp, to.path)
	}
	if err != nil {
		_ = os.Remove(temp) // the first error is the one that matters
	}
	return underUserPath(path, temp, err)
}

// noSync is for a device or a pipe, which may refuse Sync.
func noSync(*os.File) error { return nil }

func fillBuffered(w io.Writer, fill func(io.Writer) error) error {
	buffered := bufio.NewWriterSize(w, 64<<10)
	if err := fill(buffered); err != nil {
		return err
	}
	return buffered.Flush()
}

func fillAndClose(f *os.File, fill func(io.Writer) error, sync func(*os.File) error) error {
	err := fillBuffered(textio.ForTerminal(f), fill)
	if err == nil {
		err = sync(f)
	}
	closeErr := f.Close()
	if err == nil {
		err = closeErr
	}
	return err
}

// underUserPath makes an error about the temporary file name the user's path.
func underUserPath(path, temp string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok && e.Path == temp {
		return &fs.PathError{Op: "write", Path: path, Err: e.Err}
	}
	return err
}
