package store

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/damage"
)

// Each byte of the lock file is a lock of its own: the first guards the manifest,
// and each task has one after it.
const (
	lockName      = "lock"
	manifestByte  = 0
	firstTaskByte = 1
)

// A Folder holds the tasks of one sweep, a file for each.
type Folder struct {
	Dir string
	*Manifest
	models modelCache
	writer Writer
	// A process must open the lock file only once: on Unix, closing any
	// descriptor of it releases all of the process's locks.
	lock *os.File
}

// OpenFolder opens a sweep's folder for reading.
func OpenFolder(dir string) (*Folder, error) {
	m, err := readManifest(dir)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s is not the folder of a sweep: it has no %s", dir, manifestName)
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
	if err := f.compareManifest(); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	return f, nil
}

// Create makes a folder for the sweep, or opens one that holds the same sweep.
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
	if err := f.settleManifest(ctx); err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return f, nil
}

// settleManifest writes the manifest if the folder has none, and otherwise checks
// that it matches. It holds a lock, since several shards may start together.
func (f *Folder) settleManifest(ctx context.Context) error {
	for {
		locked, err := f.tryLock(manifestByte, 1)
		if err != nil {
			return err
		}
		if locked {
			break
		}
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(10 * time.Millisecond):
		}
	}
	err := f.compareManifest()
	if errors.Is(err, fs.ErrNotExist) {
		err = f.startSweep()
	}
	return errors.Join(err, unlock(f.lock, manifestByte, 1))
}

func (f *Folder) startSweep() error {
	files, err := os.ReadDir(f.Dir)
	if err != nil {
		return err
	}
	present := make(map[string]bool)
	for _, file := range files {
		present[file.Name()] = true
	}
	// Without a manifest nothing says which sweep such files belong to.
	for task := range f.Tasks() {
		if name := f.fileName(task); present[name] {
			return fmt.Errorf("%s holds %s but no %s: use another folder", f.Dir, name, manifestName)
		}
	}
	return writeManifest(f.Dir, f.Manifest)
}

func (f *Folder) compareManifest() error {
	found, err := readManifest(f.Dir)
	if err != nil {
		return err
	}
	if keys := found.differences(f.Manifest); len(keys) > 0 {
		return fmt.Errorf("%s holds a sweep with different settings (%s; see its %s): repeat the first command, or use another folder",
			f.Dir, strings.Join(keys, ", "), manifestName)
	}
	return nil
}

func (f *Folder) tryLock(first, count int) (bool, error) {
	locked, err := tryLock(f.lock, first, count)
	if err != nil {
		return false, fmt.Errorf("cannot lock %s, so its file system may not support locks: %w", f.lock.Name(), err)
	}
	return locked, nil
}

// Claim makes this process the only writer of tasks first to end-1, until it
// closes the folder or dies.
func (f *Folder) Claim(first, end int) error {
	if first == end {
		return nil // a lock of length 0 would cover every later task
	}
	locked, err := f.tryLock(firstTaskByte+first, end-first)
	if err == nil && !locked {
		return fmt.Errorf("another process is writing some of %s to %s in %s", f.TaskName(first), f.TaskName(end-1), f.Dir)
	}
	return err
}

// Close gives up the claimed tasks.
func (f *Folder) Close() error { return f.lock.Close() }

func (f *Folder) path(task int) string { return filepath.Join(f.Dir, f.fileName(task)) }

// Task returns a task's solution once every checksum in it has passed. The
// error wraps fs.ErrNotExist if there is none, and ErrDamaged if it is torn.
func (f *Folder) Task(task int) (*Solution, error) {
	s, err := openFile(f.path(task), &f.models, (*container).verify)
	switch {
	case errors.Is(err, errNotSolution): // a power cut can leave a file of zeros
		return nil, fmt.Errorf("%s: %w", f.path(task), damage.Errorf("it has no header"))
	case err == nil && len(f.Stacks) > 0 && s.Stack != f.Stacks[task]:
		return nil, fmt.Errorf("%s holds a solution for stack %d: move it out of the folder", s.Path, s.Stack)
	}
	return s, err
}

// Put stores a claimed task. It is safe for concurrent use.
//
// It does not wait for the disk: a file torn by a power cut fails its
// checksums, and is solved again. The claim makes a fixed temporary name safe,
// and with it a killed run leaves nothing that the next does not reuse.
func (f *Folder) Put(ctx context.Context, task int, game *model.Game, strategy model.Strategy, result Result) error {
	path := f.path(task)
	partial, err := os.Create(path + ".part")
	if err != nil {
		return err
	}
	err = errors.Join(f.writer.Write(ctx, partial, game, strategy, f.Solver, result), partial.Close())
	if err == nil {
		err = os.Rename(partial.Name(), path)
	}
	if err != nil {
		_ = os.Remove(partial.Name()) // the first error is the one that matters
	}
	return err
}

// A Set is the solutions that a file or a folder holds.
type Set struct {
	Solutions []*Solution // by ascending stack, or in the order of a sweep's games
	Missing   []string    // the names of the tasks that are absent or damaged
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
	set := new(Set)
	for task := range f.Tasks() {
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
