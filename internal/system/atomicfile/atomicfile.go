// Package atomicfile writes files that appear whole or not at all.
package atomicfile

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Check fails if Write could not put a file at path, so that no work need be
// done for a result that would be lost.
func Check(path string) error {
	info, err := os.Stat(path)
	switch {
	case err == nil && info.IsDir():
		return fmt.Errorf("%s is a folder, not a file", path)
	case err == nil && !info.Mode().IsRegular():
		return nil // a device or a pipe is written in place
	case err == nil || errors.Is(err, fs.ErrNotExist):
		target := path
		if resolved, err := filepath.EvalSymlinks(path); err == nil {
			target = resolved
		}
		var probe *os.File
		if probe, err = os.CreateTemp(filepath.Dir(target), ".*.tmp"); err == nil {
			return errors.Join(probe.Close(), os.Remove(probe.Name()))
		}
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}

// Write gives fill a buffered writer, and puts what it wrote at path once it is
// on disk. After any failure path is as it was. A symbolic link is followed; a
// device or a pipe is written in place.
func Write(path string, fill func(io.Writer) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && !old.Mode().IsRegular() {
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return underUserPath(path, path, err)
		}
		return underUserPath(path, path, fillAndClose(f, fill, noSync))
	}
	target := path
	if exists {
		if target, err = filepath.EvalSymlinks(path); err != nil {
			return err
		}
	}
	temp := filepath.Join(filepath.Dir(target), fmt.Sprintf(".%016x.tmp", rand.Uint64()))
	// Unlike os.CreateTemp, this leaves the permissions to the umask.
	f, err := os.OpenFile(temp, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return underUserPath(path, temp, err)
	}
	if exists {
		_ = f.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err = fillAndClose(f, fill, (*os.File).Sync); err == nil {
		err = os.Rename(temp, target)
	}
	if err != nil {
		_ = os.Remove(temp) // the first error is the one that matters
	}
	return underUserPath(path, temp, err)
}

// noSync is for a device or a pipe, which may refuse Sync.
func noSync(*os.File) error { return nil }

func fillAndClose(f *os.File, fill func(io.Writer) error, sync func(*os.File) error) error {
	w := bufio.NewWriterSize(f, 64<<10)
	err := fill(w)
	if err == nil {
		err = w.Flush()
	}
	if err == nil {
		err = sync(f)
	}
	if closeErr := f.Close(); err == nil {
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
