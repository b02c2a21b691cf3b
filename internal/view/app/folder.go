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

var errOutside = errors.New("the app reads and writes only plain files under its own folder")

// resolve returns the path of a file or a sweep under the folder, and its name as study.List gives it.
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
	isHidden := strings.HasPrefix(name, ".")
	if !filepath.IsLocal(name) || strings.ContainsAny(name, `/\`) || isHidden || strings.ContainsFunc(name, unicode.IsControl) {
		return "", errOutside
	}
	full := filepath.Join(f.root, name)
	if _, err := os.Lstat(full); !errors.Is(err, fs.ErrNotExist) {
		return "", cmp.Or(err, fmt.Errorf("%s is already there: choose another name", name))
	}
	return full, nil
}

// newFileIn is newFile in a folder within this one, which it makes if need be.
func (f folder) newFileIn(within, name string) (string, error) {
	if err := os.Mkdir(filepath.Join(f.root, within), 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return "", err
	}
	dir, _, err := f.resolve(within)
	if err != nil {
		return "", err
	}
	return folder{root: dir}.newFile(name)
}

func (f folder) freeName(stem, ending string) string {
	for n := 1; ; n++ {
		name := fmt.Sprint(stem, "-", n, ending)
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
