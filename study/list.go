package study

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/study/record"
)

// The bounds of a listing.
const (
	listDepth   = 3
	mostVisited = 20_000
	mostListed  = 1000
)

// List returns the saved solutions and sweeps under a folder, three levels deep, with the newest first. It
// follows no symbolic link, and stops at 1,000. A file that cannot be read is listed with its Problem.
func List(ctx context.Context, dir string) ([]record.Work, error) {
	if !atomicfile.IsFolder(dir) {
		return nil, fmt.Errorf("%s is not a folder", dir)
	}
	works, visited := []record.Work{}, 0
	err := fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		visited++
		switch {
		case visited > mostVisited || len(works) == mostListed:
			return fs.SkipAll
		case err != nil:
		case isSolutionFile(entry):
			works = append(works, describeWork(name, filepath.Join(dir, name)))
		case entry.IsDir() && name != "." && (entry.Name()[0] == '.' || strings.Count(name, "/") >= listDepth):
			return fs.SkipDir
		case entry.IsDir() && isSweepFolder(filepath.Join(dir, name)):
			works = append(works, describeSweep(name, filepath.Join(dir, name)))
			if name != "." {
				return fs.SkipDir
			}
		}
		return ctx.Err()
	})
	slices.SortStableFunc(works, func(a, b record.Work) int { return b.Saved.Compare(a.Saved) })
	return works, err
}

func isSolutionFile(entry fs.DirEntry) bool {
	return entry.Type().IsRegular() && path.Ext(entry.Name()) == ".mns"
}

func isSweepFolder(dir string) bool {
	_, manifestErr := os.Lstat(filepath.Join(dir, "manifest.json"))
	_, lockErr := os.Lstat(filepath.Join(dir, "lock"))
	return manifestErr == nil && lockErr == nil
}

func describeWork(name, file string) record.Work {
	work := record.Work{Path: name}
	if info, err := os.Stat(file); err == nil {
		work.Saved = info.ModTime()
	}
	solution, err := Open(file)
	if err != nil {
		work.Problem = err.Error()
		return work
	}
	work.Name, work.Draft = solution.Name, solution.Draft
	if solution.Pot == 0 { // a general game would take long to build
		return work
	}
	game, err := solution.Game()
	if err != nil {
		work.Problem = err.Error()
		return work
	}
	work.Board = game.Setup.Spot.Board.String()
	work.Pot = game.Pot
	work.Stack = game.Stack
	work.Hands = game.Tree.Size().Hands
	work.Terms = game.Terms
	return work
}

// describeSweep speaks of the first task, and leaves out what the last one does not share.
func describeSweep(name, dir string) record.Work {
	entries, _ := os.ReadDir(dir) // a folder that cannot be read has no tasks to list
	entries = slices.DeleteFunc(entries, func(entry fs.DirEntry) bool { return !isSolutionFile(entry) })
	if len(entries) == 0 {
		return record.Work{Path: name + "/", Problem: "it holds no finished solution yet"}
	}
	work := describeWork(name+"/", filepath.Join(dir, entries[0].Name()))
	last := describeWork(name+"/", filepath.Join(dir, entries[len(entries)-1].Name()))
	if last.Board != work.Board {
		work.Board = ""
		work.Hands = [2]int{}
	}
	if last.Stack != work.Stack {
		work.Stack = 0
	}
	work.Solutions = len(entries)
	if info, err := os.Stat(dir); err == nil {
		work.Saved = info.ModTime()
	}
	return work
}
