package app

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
)

const suffix = ".mns"

// A folder is the only place that the server reads and writes. It follows no symbolic link in it.
type folder struct {
	given string // as the user named it
	root  string // absolute
}

func openFolder(dir string) (folder, error) {
	root, err := filepath.Abs(dir)
	if err != nil {
		return folder{}, err
	}
	if info, err := os.Stat(root); err != nil {
		return folder{}, err
	} else if !info.IsDir() {
		return folder{}, fmt.Errorf("%s is not a folder", dir)
	}
	return folder{dir, root + string(filepath.Separator)}, nil
}

// The bounds of a listing.
const (
	maxDepth   = 3
	maxVisited = 20_000
	maxListed  = 1000
)

// list returns the saved solutions, and the folders of sweeps, which end with "/".
func (f folder) list() []string {
	names, visited := []string{}, 0
	// What cannot be read is not listed.
	_ = fs.WalkDir(os.DirFS(f.root), ".", func(name string, entry fs.DirEntry, err error) error {
		switch visited++; {
		case visited > maxVisited || len(names) == maxListed:
			return fs.SkipAll
		case err != nil:
		case entry.Type().IsRegular() && strings.HasSuffix(name, suffix):
			names = append(names, name)
		case entry.IsDir() && name != "." && (entry.Name()[0] == '.' || strings.Count(name, "/") >= maxDepth):
			return fs.SkipDir
		case entry.IsDir() && f.isSweep(name):
			names = append(names, name+"/")
			if name != "." {
				return fs.SkipDir
			}
		}
		return nil
	})
	return names
}

func (f folder) isSweep(name string) bool {
	_, manifestErr := os.Lstat(filepath.Join(f.root, name, "manifest.json"))
	_, lockErr := os.Lstat(filepath.Join(f.root, name, "lock"))
	return manifestErr == nil && lockErr == nil
}

var errOutside = errors.New("the app reads and writes only plain files under its own folder")

// resolve returns the path of a file or a sweep under the folder, and its name as list gives it.
func (f folder) resolve(name string) (full, shown string, err error) {
	shown = path.Clean(filepath.ToSlash(name))
	if !filepath.IsLocal(filepath.FromSlash(shown)) {
		return "", "", errOutside
	}
	full = f.root
	var info fs.FileInfo
	for step := range strings.SplitSeq(shown, "/") {
		full = filepath.Join(full, step)
		if step == "." {
			full = f.root // whose final separator gets past a link that the user named
		}
		if info, err = os.Lstat(full); errors.Is(err, fs.ErrNotExist) {
			return "", "", fmt.Errorf("there is no %.80s", shown)
		} else if err != nil || !info.IsDir() && !info.Mode().IsRegular() {
			return "", "", cmp.Or(err, errOutside)
		}
	}
	if !info.IsDir() {
		return full, shown, nil
	}
	entries, err := os.ReadDir(full)
	if slices.ContainsFunc(entries, func(e fs.DirEntry) bool {
		return !e.Type().IsRegular() && (strings.HasSuffix(e.Name(), suffix) || e.Name() == "manifest.json")
	}) {
		err = errOutside
	}
	return full, shown + "/", err
}

// newFile returns the path for a file of the folder itself that does not exist yet.
func (f folder) newFile(name string) (string, error) {
	if !filepath.IsLocal(name) || strings.ContainsAny(name, `/\`) || strings.HasPrefix(name, ".") || strings.ContainsFunc(name, unicode.IsControl) {
		return "", errOutside
	}
	full := filepath.Join(f.root, name)
	if _, err := os.Lstat(full); !errors.Is(err, fs.ErrNotExist) {
		return "", cmp.Or(err, fmt.Errorf("%s is already there: choose another name", name))
	}
	return full, nil
}

func (f folder) freeName(stem string) string {
	for n := 1; ; n++ {
		name := fmt.Sprint(stem, "-", n, suffix)
		if _, err := os.Lstat(filepath.Join(f.root, name)); err != nil {
			return name
		}
	}
}

// forCommand returns a name as a command would take it, in the folder where the server was started.
func (f folder) forCommand(name string) string {
	joined := filepath.ToSlash(filepath.Join(f.given, name))
	if strings.HasSuffix(name, "/") {
		return joined + "/"
	}
	return joined
}
