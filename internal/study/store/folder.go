package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/metanash/metanash/internal/system/atomicfile"
)

// A Folder holds the tasks of one sweep, a file for each.
type Folder struct {
	Dir string
	// Manifest has the tasks of the sweep that opened the folder, which may hold more.
	*Manifest
	whole      *Manifest // with all of the folder's tasks, once a sweep has been added
	lockPlaces []int     // of those tasks among all of the folder's; nil if it holds no others
	models     modelCache
	writer     Writer
	// The lock file is opened only once: see package filelock.
	lock *os.File
	// LockErr is why the folder's file system has no locks, or nil if it has them.
	LockErr error
	// IsRebuilt reports that the manifest was lost, and that the tasks' own files stand for it.
	IsRebuilt bool
}

// OpenFolder opens a sweep's folder for reading.
func OpenFolder(dir string) (*Folder, error) {
	m, err := readManifest(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return rebuildFolder(dir)
	}
	if err != nil {
		return nil, err
	}
	return &Folder{Dir: dir, Manifest: m}, nil
}

// Inspect returns the folder for reading as Create would find it, and changes
// nothing. The folder need not exist.
func Inspect(ctx context.Context, dir string, sweep *Sweep) (*Folder, error) {
	f := &Folder{Dir: dir, Manifest: sweep.Manifest}
	if _, err := f.join(ctx, sweep); err != nil {
		return nil, err
	}
	return f, nil
}

// Create makes a folder for the sweep, or opens one that holds the same sweep, perhaps
// with other tasks or a looser target.
// The caller must close it.
func Create(ctx context.Context, dir string, sweep *Sweep) (*Folder, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	lock, err := os.OpenFile(filepath.Join(dir, lockName), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	f := &Folder{Dir: dir, Manifest: sweep.Manifest, lock: lock}
	if err := f.Exclusively(ctx, func() error { return f.settleManifest(ctx, sweep) }); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

// settleManifest writes the manifest if the folder has none, and otherwise adds the sweep to it.
func (f *Folder) settleManifest(ctx context.Context, sweep *Sweep) error {
	found, err := f.join(ctx, sweep)
	switch whole := f.whole; {
	case err != nil:
		return err
	case found == nil:
	case whole.Tasks() != found.Tasks() || !whole.Solver.Equal(found.Solver):
		if err := f.CheckIdle(); err != nil { // its locks would come to stand for other tasks
			return err
		}
	case reflect.DeepEqual(whole.Grid, found.Grid) && slices.Equal(whole.Goals, found.Goals):
		return nil
	}
	return writeManifest(f.Dir, f.whole)
}

// join works out the whole manifest of the folder with a sweep added. It returns the one that is there, or nil.
func (f *Folder) join(ctx context.Context, sweep *Sweep) (*Manifest, error) {
	found, err := readManifest(f.Dir)
	if errors.Is(err, fs.ErrNotExist) {
		f.whole = f.Manifest
		return nil, f.adoptTasks()
	} else if err != nil {
		return nil, err
	}
	f.spellBoardsAs(found)
	goals, err := sweep.goalsFor(ctx, &Folder{Dir: f.Dir, Manifest: found})
	if err != nil {
		return nil, err
	}
	keys := found.differences(f.Manifest)
	if goals == nil && found.isShapedLike(f.Manifest) && !sameBetting(found.Betting, f.Betting) {
		keys = slices.Insert(keys, 0, "betting")
	} else if goals == nil {
		keys = slices.Insert(keys, 0, "games")
	}
	if keys != nil {
		const refusal = "%s holds a sweep with different settings (%s; see its %s): only more tasks and a finer " +
			"target can be added to it, so repeat the first command, or use another folder"
		return nil, fmt.Errorf(refusal, f.Dir, strings.Join(keys, ", "), manifestName)
	}
	f.whole = found.extendedBy(sweep, goals)
	if f.whole.Tasks() > MaxTasks {
		return nil, fmt.Errorf("%s would hold %d tasks, and the limit is %d", f.Dir, f.whole.Tasks(), MaxTasks)
	}
	places := f.whole.places()
	for task := range f.Tasks() {
		f.lockPlaces = append(f.lockPlaces, places[f.TaskName(task)])
	}
	return found, nil
}

func (f *Folder) path(task int) string { return filepath.Join(f.Dir, f.fileName(task)) }

// Task returns a task's solution once every checksum in it has passed, and it is known to be of the
// task's game. The error wraps fs.ErrNotExist if there is none, and ErrDamaged if it is torn.
func (f *Folder) Task(task int) (*Solution, error) {
	s, err := openVerified(f.path(task), &f.models)
	if err != nil {
		return nil, err
	}
	isOwn, err := f.holds(task, s)
	switch {
	case err != nil:
		return nil, err
	case !isOwn:
		return nil, fmt.Errorf("%s is of another game than the sweep has for %v: move it out of the folder",
			s.Path, f.Key(task))
	case s.IsCheckpoint:
		return nil, fmt.Errorf("%s is a checkpoint, which proves nothing: move it out of the folder", s.Path)
	}
	hasRivers := s.Solver.Rivers() >= f.Solver.Rivers()
	if target := f.targetOf(task, s); !hasRivers || !s.wasHeldTo(target, f.Solver.MaxIterations) {
		s.IsLoose = true
		s.Target = target
		s.Converged = hasRivers && target > 0 && s.Reached() <= target
	}
	return s, s.weigh(f.Key(task).Variant)
}

// targetOf returns the exploitability that the folder asks of a task, whose file is s.
func (f *Folder) targetOf(task int, s *Solution) float64 {
	switch goal := f.goal(task); {
	case goal != Goal{}:
		return goal.Target
	case f.Solver.isFinerThan(s.Solver):
		return s.Target * cmp.Or(f.Solver.Target, f.Solver.TargetPercent) / cmp.Or(s.Solver.Target, s.Solver.TargetPercent)
	}
	return s.Target
}

// wasHeldTo reports that solving for that target and that cap on the iterations would get no further than s has.
func (s *Solution) wasHeldTo(target float64, maxIterations int) bool {
	if s.IsInterrupted || (s.Target == 0) != (target == 0) || s.Target > target {
		return false
	}
	hasReached := s.Converged && target > 0
	return hasReached || s.Solver.MaxIterations == maxIterations
}

// IsAbsent reports that an error of Task means only that the task must be solved.
func IsAbsent(err error) bool { return errors.Is(err, fs.ErrNotExist) || errors.Is(err, ErrDamaged) }

// IsDone reports whether a task's solution needs no more work.
func (s *Solution) IsDone() bool { return !s.IsLoose || s.Converged }

// A Set is the solutions that a file or a folder holds.
type Set struct {
	Solutions []*Solution // by board, value and stack, or in the order of a sweep's games
	Missing   []string    // the names of the tasks that are absent or damaged
	// IsRebuilt is that of the folder, whose missing tasks are then not all known.
	IsRebuilt bool
}

// Open reads the summaries in a saved solution or a sweep's folder.
func Open(path string) (*Set, error) {
	if !atomicfile.IsFolder(path) {
		s, err := OpenFile(path)
		if err != nil {
			return nil, err
		}
		return &Set{Solutions: []*Solution{s}}, nil
	}
	f, err := OpenFolder(path)
	if err != nil {
		return nil, err
	}
	return f.Set()
}

// Set checks every task, and reads its summary.
func (f *Folder) Set() (*Set, error) {
	set := &Set{IsRebuilt: f.IsRebuilt}
	for _, task := range f.sortedTasks() {
		switch s, err := f.Task(task); {
		case err == nil:
			set.Solutions = append(set.Solutions, s)
		case errors.Is(err, fs.ErrNotExist):
			set.Missing = append(set.Missing, f.TaskName(task))
		case errors.Is(err, ErrDamaged):
			set.Missing = append(set.Missing, f.TaskName(task)+" (damaged)")
		default:
			return nil, err
		}
	}
	return set, nil
}
