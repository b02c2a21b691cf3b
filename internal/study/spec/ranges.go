package spec

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/named"
	"github.com/metanash/metanash/internal/study/template"
	"github.com/metanash/metanash/internal/text/textio"
)

// Hands takes the text of a flag as a range if it is one, and otherwise as the name of a file or of a saved range.
// A leading @ says that it is a file.
func (r Request) Hands(flag, text string) (*poker.HandFilter, error) {
	reader := poker.RangeReader{Warn: func(message string) { r.Warn("--" + flag + ": " + message) }}
	if r.NoFiles {
		return reader.ParseFilter(text)
	}
	name, isMarked := strings.CutPrefix(text, "@")
	path, leaf := cutLeaf(name)
	_, statErr := os.Stat(path)
	if _, err := poker.ParseHandFilter(text); statErr != nil && (err != nil || isMarked) {
		if found := named.Ranges.Find(named.Ranges.Folder, path); found != "" {
			path, statErr = filepath.Join(named.Ranges.Folder, found), nil
		}
	}
	// A file wins over the terms that are also likely names: any, random, Ax, and one with a leaf.
	isFile := isMarked || statErr == nil && strings.ContainsAny(strings.ToLower(name), "xmy#")
	if !isFile {
		// A file also wins over a kind of hand, such as "set".
		if filter, err := poker.ParseHandFilter(text); err == nil && !(filter.HasKinds() && statErr == nil) {
			return reader.ParseFilter(text)
		} else if err != nil && statErr != nil {
			return nil, fmt.Errorf("%w (and there is no file of that name)", err)
		}
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	reader.Leaf = leaf
	if r.Values == nil {
		return reader.ReadFilter(file, path)
	}
	const mostBytes = 1 << 20 // the range reader's own limit
	if text, err = textio.ReadAll(file, mostBytes); err != nil {
		return nil, textio.Named(path, err)
	}
	return reader.ReadFilter(strings.NewReader(template.Fill(text, r.Values)), path)
}

// cutLeaf splits "ranges.ini#Opens/BU" into a file and the name of a range in it, unless
// the whole is a file's name.
func cutLeaf(name string) (path, leaf string) {
	if _, err := os.Stat(name); err != nil {
		for i, r := range name {
			if r != '#' {
				continue
			}
			if _, err := os.Stat(name[:i]); err == nil {
				return name[:i], name[i+1:]
			}
		}
	}
	return name, ""
}
