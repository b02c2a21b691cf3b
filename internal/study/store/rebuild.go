package store

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/study/record"
)

// This file stands in for a manifest that is lost. Each task's file holds its game and
// its settings, which is all that decides what it proves.

// adoptTasks checks that the tasks in a folder without a manifest are of its sweep.
func (f *Folder) adoptTasks() error {
	keys, err := listTasks(f.Dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return err
	}
	places := f.places()
	var adopted []int
	var hasOthers, hasSettings bool
	for _, key := range keys {
		task, isListed := places[key.String()]
		if !isListed {
			hasOthers = true
			continue
		}
		s, err := f.Task(task)
		if errors.Is(err, ErrDamaged) && f.hasHeader(task) {
			continue // it is solved again
		}
		if err != nil {
			return f.foreignTask(task)
		}
		hasSettings = hasSettings || s.Solver.Equal(f.Solver) || s.IsLoose
		adopted = append(adopted, task)
		f.IsRebuilt = true
	}
	// Some tasks may have been taken further by a solve with other settings, but not all.
	if f.IsRebuilt && !hasSettings {
		return f.foreignTask(adopted[0])
	}
	// A manifest that left some out would hide them from every command.
	if f.IsRebuilt && hasOthers {
		return fmt.Errorf("%s has no %s, and holds tasks that this sweep lacks: repeat the first command, or use another folder", f.Dir, manifestName)
	}
	return nil
}

func (f *Folder) foreignTask(task int) error {
	return fmt.Errorf("%s has no %s, and its %s is of another game or other settings: use another folder",
		f.Dir, manifestName, f.fileName(task))
}

// hasHeader tells a torn solution from a file that never was one.
func (f *Folder) hasHeader(task int) bool {
	_, err := OpenFile(f.path(task))
	return !errors.Is(err, errNotSolution)
}

// listTasks returns the keys of a folder's task files. Those of a grid are read from the files.
func listTasks(dir string) (keys []record.TaskKey, err error) {
	files, err := os.ReadDir(dir)
	for _, file := range files {
		var key record.TaskKey
		kind, digits, _ := strings.Cut(strings.TrimSuffix(file.Name(), ".mns"), "-")
		switch n, _ := strconv.ParseFloat(digits, 64); {
		case kind == "stack" && n <= math.MaxInt64:
			key.Stack = n
		case kind == "game" && n <= MaxTasks:
			key.Game = int(n)
		case file.Type().IsRegular() && strings.HasSuffix(file.Name(), ".mns"):
			if s, err := OpenFile(filepath.Join(dir, file.Name())); err == nil {
				key = s.Key()
			}
		}
		if key.String() != "" && fileNameOf(key) == file.Name() {
			keys = append(keys, key)
		}
	}
	return keys, err
}

// rebuildFolder opens a folder for reading, as the sweep of the tasks that it holds.
func rebuildFolder(dir string) (*Folder, error) {
	keys, _ := listTasks(dir) // what cannot be listed has no tasks
	m, games := &Manifest{isGuessed: true}, 0
	for _, key := range keys {
		switch {
		case !key.IsPlain():
			m.Grid = append(m.Grid, key)
		case key.Stack > 0:
			m.Stacks = append(m.Stacks, key.Stack)
		default:
			games = max(games, key.Game)
		}
	}
	switch kinds := min(len(m.Grid), 1) + min(len(m.Stacks), 1) + min(games, 1); {
	case kinds > 1:
		return nil, fmt.Errorf("%s has no %s, and holds the tasks of more than one sweep", dir, manifestName)
	case kinds == 0:
		return nil, fmt.Errorf("%s is not the folder of a sweep: it has no %s, and no tasks", dir, manifestName)
	}
	slices.Sort(m.Stacks)
	m.Games = make([]string, max(games, len(m.Grid), 1))
	f := &Folder{Dir: dir, Manifest: m, IsRebuilt: true}
	var first *Solution
	for task := range f.Tasks() {
		s, err := f.Task(task)
		if err != nil {
			continue // Set says what is wrong with it
		}
		if first == nil || s.Solver.isFinerThan(f.Solver) {
			f.Solver = s.Solver
		}
		first = cmp.Or(first, s)
		if len(m.Stacks) > 0 && !s.isSpotOf(first) {
			return nil, f.foreignTask(task)
		}
	}
	return f, f.adoptTasks()
}

// isSpotOf reports that two files can be of one sweep over stacks, in which only the locked play may differ.
func (s *Solution) isSpotOf(other *Solution) bool {
	own, ownErr := s.source()
	others, err := other.source()
	isSameSource := ownErr == nil && err == nil && bytes.Equal(model.BeforeLocks(own), model.BeforeLocks(others))
	return isSameSource && sameBetting(s.Betting, other.Betting)
}

// LostManifest returns the warning for a folder that IsRebuilt.
func LostManifest(dir string) string {
	return dir + " has lost its manifest, so tasks may be missing unnoticed; the sweep's own command writes it again"
}
