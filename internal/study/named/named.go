// Package named keeps ranges and trees under names. Each is a plain file in the folder "ranges" or "trees".
package named

import (
	"encoding/json"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/textio"
)

// A Kind is a sort of thing that is kept by name.
type Kind struct {
	Folder string
	// Suffixes are the endings of its files, which a name leaves out. A new file gets the first.
	Suffixes []string
}

// The kinds.
var (
	Ranges = Kind{Folder: "ranges", Suffixes: []string{".txt", ".rng", ".csv", ".tsv", ""}}
	Trees  = Kind{Folder: "trees", Suffixes: []string{".json"}}
)

// The bounds of a listing.
const (
	maxDepth   = 8
	maxVisited = 50_000
	maxListed  = 5000
)

// List returns the names of the plain files under a folder. It follows no link, and passes over what it cannot read.
func (k Kind) List(dir string) []string {
	names, visited := []string{}, 0
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		visited++
		isHidden := name != "." && strings.HasPrefix(path.Base(name), ".")
		switch {
		case visited > maxVisited || len(names) == maxListed:
			return fs.SkipAll
		case err != nil:
		case entry.IsDir() && (isHidden || strings.Count(name, "/") >= maxDepth):
			return fs.SkipDir
		case entry.Type().IsRegular() && !isHidden && slices.Contains(k.Suffixes, path.Ext(name)):
			names = append(names, strings.TrimSuffix(name, path.Ext(name)))
		}
		return nil
	})
	slices.Sort(names)
	return slices.Compact(names)
}

// Find returns the file of a name, relative to a folder, or "" if it has none.
func (k Kind) Find(dir, name string) string {
	for _, suffix := range k.Suffixes {
		if file := filepath.FromSlash(name) + suffix; filepath.IsLocal(file) && atomicfile.IsRegular(filepath.Join(dir, file)) {
			return file
		}
	}
	return ""
}

// A tree is what a tree's file holds: the parts of a betting that suit any spot.
type tree struct {
	Flop       poker.Street     `json:"flop"`
	Turn       poker.Street     `json:"turn"`
	River      poker.Street     `json:"river"`
	Thresholds poker.Thresholds `json:"thresholds,omitzero"`
}

// WriteTree writes the sizes and the thresholds of a betting that starts on a board of some cards. A street
// that is not played gets the sizes of the first that is.
func WriteTree(w io.Writer, b poker.Betting, cards int) error {
	const flopCards = 3
	streets := []poker.Street{b.Flop, b.Turn, b.River}
	first := min(max(cards-flopCards, 0), len(streets)-1)
	for i := range first {
		streets[i] = streets[first]
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(tree{Flop: streets[0], Turn: streets[1], River: streets[2], Thresholds: b.Thresholds})
}

// ReadTree undoes WriteTree. Errors start with name.
func ReadTree(r io.Reader, name string) (poker.Betting, error) {
	const mostBytes = 1 << 16
	text, err := textio.ReadAll(r, mostBytes)
	if err != nil {
		return poker.Betting{}, textio.Named(name, err)
	}
	var t tree
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&t); err != nil {
		return poker.Betting{}, fmt.Errorf("%s is not a tree as export --format sizes writes it: %w", name, err)
	}
	b := poker.Betting{Flop: t.Flop, Turn: t.Turn, River: t.River, Thresholds: t.Thresholds}
	if err := b.Validate(); err != nil {
		return poker.Betting{}, textio.Named(name, err)
	}
	return b, nil
}
