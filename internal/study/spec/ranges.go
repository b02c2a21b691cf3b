package spec

import (
	"fmt"
	"os"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/template"
	"github.com/metanash/metanash/internal/text/textio"
)

// Range takes the text of a flag as a range if it is one, and otherwise as a file's name.
// A leading @ says that it is a file.
func (r Request) Range(flag, text string) (poker.Range, error) {
	reader := poker.RangeReader{Warn: func(message string) { r.Warn("--" + flag + ": " + message) }}
	if r.NoFiles {
		return reader.Parse(text)
	}
	name, isMarked := strings.CutPrefix(text, "@")
	path, leaf := cutLeaf(name)
	_, statErr := os.Stat(path)
	// A file wins over the terms that are also likely names: any, random, Ax, and one with a leaf.
	isFile := isMarked || statErr == nil && strings.ContainsAny(strings.ToLower(name), "xmy#")
	if !isFile {
		if _, err := poker.ParseRange(text); err == nil {
			return reader.Parse(text)
		} else if statErr != nil {
			return poker.Range{}, fmt.Errorf("%w (and there is no file of that name)", err)
		}
	}
	file, err := os.Open(path)
	if err != nil {
		return poker.Range{}, err
	}
	defer file.Close()
	reader.Leaf = leaf
	if r.Values == nil {
		return reader.Read(file, path)
	}
	const mostBytes = 1 << 20 // the range reader's own limit
	if text, err = textio.ReadAll(file, mostBytes); err != nil {
		return poker.Range{}, textio.Named(path, err)
	}
	return reader.Read(strings.NewReader(template.Fill(text, r.Values)), path)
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
