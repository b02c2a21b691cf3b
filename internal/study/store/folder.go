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
	"strings"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/study/record"
)

// A Folder holds the tasks of one sweep, a file for each.
type Folder struct {
	Dir string
	// Manifest has the tasks of the sweep that opened the folder, which may hold more.
	*Manifest
	lockPlaces []int // of those tasks among all of the folder's; nil if it holds no others
	models     modelCache
	writer     Writer
	// A process must open the lock file only once: on Unix, closing any
	// descriptor of it releases all of the process's locks.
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
func Inspect(dir string, m *Manifest) (*Folder, error) {
	f := &Folder{Dir: dir, Manifest: m}
	_, err := f.compareManifest()
	if errors.Is(err, fs.ErrNotExist) {
		err = f.adoptTasks()
	}
	if err != nil {
		return nil, err
	}
	return f, nil
}

// Create makes a folder for the sweep, or opens one that holds the same sweep, perhaps
// with other tasks or a looser target.
// The caller must close it.
func Create(ctx context.Context, dir string, m *Manifest) (*Folder, error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return nil, err
	}
	lock, err := os.OpenFile(filepath.Join(dir, lockName), os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	f := &Folder{Dir: dir, Manifest: m, lock: lock}
	if err := f.Exclusively(ctx, f.settleManifest); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

// settleManifest writes the manifest if the folder has none, and otherwise adds the sweep to it.
func (f *Folder) settleManifest() error {
	found, err := f.compareManifest()
	if errors.Is(err, fs.ErrNotExist) {
		if err := f.adoptTasks(); err != nil {
			return err
		}
		return writeManifest(f.Dir, f.Manifest)
	} else if err != nil {
		return err
	}
	whole := found.extendedBy(f.Manifest)
	if whole.Tasks() > MaxTasks {
		return fmt.Errorf("%s would hold %d tasks, and the limit is %d", f.Dir, whole.Tasks(), MaxTasks)
	}
	places := whole.places()
	for task := range f.Tasks() {
		f.lockPlaces = append(f.lockPlaces, places[f.TaskName(task)])
	}
	if whole.Tasks() == found.Tasks() && whole.Solver.Equal(found.Solver) && reflect.DeepEqual(whole.Grid, found.Grid) {
		return nil
	}
	if err := f.CheckIdle(); err != nil { // its locks would come to stand for other tasks
		return err
	}
	return writeManifest(f.Dir, whole)
}

func (f *Folder) compareManifest() (*Manifest, error) {
	found, err := readManifest(f.Dir)
	if err != nil {
		return nil, err
	}
	keys, err := found.differences(f.Manifest)
	if err == nil && keys != nil {
		err = fmt.Errorf("%s holds a sweep with different settings (%s; see its %s): only more tasks and a finer target can be added to it, so repeat the first command, or use another folder",
			f.Dir, strings.Join(keys, ", "), manifestName)
	}
	return found, err
}

// Checkpoint returns the checkpoint of a claimed task.
func (f *Folder) Checkpoint(task int) *Checkpoint { return CheckpointFor(f.path(task), &f.writer) }

func (f *Folder) path(task int) string { return filepath.Join(f.Dir, f.fileName(task)) }

// Task returns a task's solution once every checksum in it has passed. The
// error wraps fs.ErrNotExist if there is none, and ErrDamaged if it is torn.
func (f *Folder) Task(task int) (*Solution, error) {
	s, err := openVerified(f.path(task), &f.models)
	if err != nil {
		return nil, err
	}
	key := f.Key(task)
	if key.Game == 0 && s.Key().String() != key.String() {
		return nil, fmt.Errorf("%s holds a solution for %v: move it out of the folder", s.Path, s.Key())
	}
	s.Weight = key.Weight
	if f.Solver.isFinerThan(s.Solver) {
		s.IsLoose = true
		s.Target *= cmp.Or(f.Solver.Target, f.Solver.TargetPercent) / cmp.Or(s.Solver.Target, s.Solver.TargetPercent)
		s.Converged = s.Exploitability <= s.Target
	}
	return s, nil
}

// IsAbsent reports that an error of Task means only that the task must be solved.
func IsAbsent(err error) bool { return errors.Is(err, fs.ErrNotExist) || errors.Is(err, ErrDamaged) }

// IsDone reports whether a task's solution needs no more work.
func (s *Solution) IsDone() bool { return !s.IsLoose || s.Converged }

// Put stores a claimed task. It is safe for concurrent use.
//
// It does not wait for the disk: a file torn by a power cut fails its
// checksums, and is solved again. The claim makes a fixed temporary name safe,
// and with it a killed run leaves nothing that the next does not reuse.
func (f *Folder) Put(ctx context.Context, task int, game *model.Game, strategy model.Strategy, result record.Result) error {
	path := f.path(task)
	partial, err := os.Create(path + partSuffix)
	if err != nil {
		return err
	}
	return place(partial, path, f.writer.Write(ctx, partial, game, strategy, f.Solver, result))
}

// A Set is the solutions that a file or a folder holds.
type Set struct {
	Solutions []*Solution // by board, value and stack, or in the order of a sweep's games
	Missing   []string    // the names of the tasks that are absent or damaged
	// IsRebuilt is that of the folder, whose missing tasks are then not all known.
	IsRebuilt bool
}

// Open reads the summaries in a saved solution or a sweep's folder.
func Open(path string) (*Set, error) {
	if info, err := os.Stat(path); err != nil || !info.IsDir() {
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
