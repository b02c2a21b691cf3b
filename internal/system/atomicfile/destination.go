package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"sync"
	"syscall"
)

// Stdout is the path that stands for standard output.
const Stdout = "-"

// A destination is what a path leads to.
type destination struct {
	path string      // with no link left to follow, unless it is a stream
	info fs.FileInfo // nil if nothing is there yet
	// own is standard output or standard error, if it is one of those.
	own *os.File
	// isDescriptor reports that it is a file which the process was given open.
	isDescriptor bool
}

func (d destination) isStream() bool {
	return d.own != nil || d.isDescriptor || d.info != nil && !d.info.Mode().IsRegular()
}

// IsStream reports whether a path leads to something that cannot be replaced by a new
// file: a device, a pipe, or a file that the process was given open.
func IsStream(path string) bool {
	to, err := resolve(path)
	return err == nil && to.isStream()
}

// IsStdout reports whether a path leads to standard output.
func IsStdout(path string) bool {
	to, err := resolve(path)
	return err == nil && to.own == os.Stdout
}

var descriptorFolder = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(/dev/fd|/proc/\d+(/task/\d+)?/fd)$`)
})

func resolve(path string) (to destination, err error) {
	const mostLinks = 40 // as in Linux
	if path == Stdout {
		return destination{own: os.Stdout}, nil
	}
	if to.info, err = os.Stat(path); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return to, err
	}
	to.path = path
	to.own = ownStream(to.info)
	if to.isStream() {
		return to, nil
	}
	for range mostLinks {
		// Split, unlike Dir, leaves a ".." after a link for the system to follow.
		folder, name := filepath.Split(to.path)
		if folder, err = filepath.EvalSymlinks(folder + "."); err != nil {
			return to, nil // the write will fail, and say why
		}
		to.path = filepath.Join(folder, name)
		to.isDescriptor = filepath.Base(folder) == "fd" && descriptorFolder().MatchString(folder)
		link, err := os.Readlink(to.path)
		if err != nil || to.isDescriptor {
			return to, nil
		}
		to.path = link
		if !filepath.IsAbs(link) {
			to.path = folder + string(filepath.Separator) + link
		}
	}
	return to, &fs.PathError{Op: "write", Path: path, Err: syscall.ELOOP}
}

func ownStream(info fs.FileInfo) *os.File {
	if null, err := os.Stat(os.DevNull); info == nil || err == nil && os.SameFile(info, null) {
		return nil
	}
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if own, err := stream.Stat(); err == nil && os.SameFile(info, own) {
			return stream
		}
	}
	return nil
}
