package app

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/named"
	"github.com/metanash/metanash/internal/study/spec"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/study"
)

// savedNames lists what the form can be filled from.
type savedNames struct {
	Ranges []string `json:"ranges"`
	Trees  []string `json:"trees"`
}

// otherPrefix starts the name of a range in the folder of Options.Ranges.
const otherPrefix = "library/"

func (s *Server) savedNames() savedNames {
	names := savedNames{Ranges: s.folder.names(named.Ranges), Trees: slices.Concat(poker.BettingNames(), s.folder.names(named.Trees))}
	if s.ranges != nil {
		for _, name := range named.Ranges.List(s.ranges.root) {
			names.Ranges = append(names.Ranges, otherPrefix+name)
		}
	}
	return names
}

func (f folder) names(kind named.Kind) []string {
	dir, _, err := f.resolve(kind.Folder)
	if err != nil {
		return []string{}
	}
	return kind.List(dir)
}

// openNamed opens the file of a name under a folder within this one.
func (f folder) openNamed(kind named.Kind, within, name string) (*os.File, error) {
	found := kind.Find(filepath.Join(f.root, within), name)
	if found == "" {
		return nil, fmt.Errorf("nothing is saved as %.80q", name)
	}
	path, _, err := f.resolve(filepath.Join(within, found))
	if err != nil {
		return nil, err
	}
	return os.Open(path)
}

// savedRange returns a saved range as text for the form.
func (s *Server) savedRange(name string) (string, error) {
	file, err := s.folder.openNamed(named.Ranges, named.Ranges.Folder, name)
	if other, isOther := strings.CutPrefix(name, otherPrefix); err != nil && isOther && s.ranges != nil {
		file, err = s.ranges.openNamed(named.Ranges, ".", other)
	}
	if err != nil {
		return "", err
	}
	defer file.Close()
	const mostBytes = 1 << 20 // the range reader's own limit
	text, err := textio.ReadAll(file, mostBytes)
	if err != nil {
		return "", textio.Named(name, err)
	}
	filter, err := poker.ParseHandFilter(text)
	if err != nil {
		return "", textio.Named(name, err)
	}
	if text = strings.TrimSpace(text); filter.HasKinds() || !strings.Contains(text, "\n") && len(text) < mostTyped {
		return text, nil
	}
	return rangeText(filter.On(nil)), nil
}

// mostTyped is the length up to which a file's one line is taken to have been typed, and is shown as it is.
const mostTyped = 1000

// savedTree returns the fields of a built-in tree or a saved one: every size and every threshold.
func (s *Server) savedTree(name string) (Fields, error) {
	betting, err := poker.NamedBetting(name)
	if err != nil {
		file, err := s.folder.openNamed(named.Trees, named.Trees.Folder, name)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		if betting, err = named.ReadTree(file, name); err != nil {
			return nil, err
		}
	}
	fields := Fields{}
	for i, street := range []poker.Street{betting.Flop, betting.Turn, betting.River} {
		fields["donk "+streetNames[i]] = ""
		fields["max-raises "+streetNames[i]] = ""
		fields.setStreet(streetNames[i], street)
	}
	for flag, percent := range spec.Thresholds(&betting) {
		fields[flag] = ""
		if percent.Fraction() > 0 {
			fields[flag] = percent.String()
		}
	}
	return fields, nil
}

// A keeping asks for a range, or else the tree of a form, to be saved under a name.
type keeping struct {
	Name   string `json:"name"`
	Range  string `json:"range"`
	Fields Fields `json:"fields"`
}

func (s *Server) keep(r *http.Request, in keeping) (savedNames, error) {
	kind, name := named.Ranges, strings.TrimSpace(in.Name)
	write := func(w io.Writer) error {
		_, err := fmt.Fprintln(w, strings.TrimSpace(in.Range))
		return err
	}
	if in.Fields != nil {
		game, err := treeOf(r.Context(), in.Fields)
		if err != nil {
			return savedNames{}, err
		}
		kind = named.Trees
		write = game.WriteSizes
	} else if _, err := poker.ParseHandFilter(in.Range); err != nil {
		return savedNames{}, err
	}
	if name == "" || in.Fields != nil && slices.Contains(poker.BettingNames(), strings.ToLower(name)) {
		return savedNames{}, errors.New("type a name of your own to save it under")
	}
	if strings.ContainsAny(name, `/\`) {
		return savedNames{}, errors.New("a new name cannot have a slash in it")
	}
	path, err := s.folder.newFileIn(kind.Folder, name+kind.Suffixes[0])
	if err != nil {
		return savedNames{}, err
	}
	err = atomicfile.Write(path, write)
	return s.savedNames(), err
}

// treeOf returns a flop that has the sizes and the thresholds of a form, whatever its own cards and amounts.
func treeOf(ctx context.Context, fields Fields) (*study.Game, error) {
	sizes := Fields{}
	for name, text := range fields {
		if strings.Contains(name, " ") || spec.Thresholds(new(poker.Betting))[name] != nil {
			sizes[name] = text
		}
	}
	if err := sizes.check(); err != nil {
		return nil, err
	}
	flop := study.Spec{Game: model.StreetNames[model.FlopCards], Stack: "1", NoFiles: true}
	for _, setting := range sizes.settings() {
		if err := flop.Set(setting.Flag, setting.Text); err != nil {
			return nil, usage.Invalid(setting.Flag, setting.Text, err)
		}
	}
	return study.NewGame(ctx, flop, study.Options{})
}
