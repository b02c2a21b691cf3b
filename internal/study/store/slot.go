package store

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/system/filelock"
	"github.com/metanash/metanash/study/record"
)

// A Slot is the place of one game's solution, which has a single writer until the slot is closed.
// Every solution is written through Put, which is where a better one is kept from being replaced.
type Slot struct {
	Path string
	// Checkpoint is nil if the path is a stream.
	Checkpoint *Checkpoint
	// Force lets Put replace a better solution.
	Force bool

	writer  *Writer
	variant record.Variant // of the task, in a folder
	replace func(path string, fill func(io.Writer) error) error
	locks   []func()
}

func newSlot(path string, writer *Writer) *Slot {
	checkpoint := &Checkpoint{Path: path + checkpointSuffix, writer: writer}
	return &Slot{Path: path, Checkpoint: checkpoint, writer: writer, replace: atomicfile.Write}
}

// Slot returns that of a claimed task. Different tasks may be written at once.
func (f *Folder) Slot(task int) *Slot {
	slot := newSlot(f.path(task), &f.writer)
	slot.variant = f.Key(task).Variant
	slot.replace = replaceWithoutSync
	return slot
}

// replaceWithoutSync does not wait for the disk: a task that is torn by a power cut fails its
// checksums, and is solved again. The claim makes a fixed temporary name safe,
// and with it a killed run leaves nothing that the next does not reuse.
func replaceWithoutSync(path string, fill func(io.Writer) error) error {
	partial, err := os.Create(path + partSuffix)
	if err != nil {
		return err
	}
	return place(partial, fill(partial), func(name string) error { return os.Rename(name, path) })
}

// ClaimFile returns the slot at a path for a game. It fails if another solve or a sweep is at work there.
// The caller must close it.
func ClaimFile(path string, game *model.Game, warn func(string)) (*Slot, error) {
	slot := newSlot(path, new(Writer))
	if atomicfile.IsStream(path) {
		slot.Checkpoint = nil
		return slot, nil
	}
	if !slot.lockBeside() || !slot.claimInFolder(game, warn) {
		slot.Close()
		return nil, fmt.Errorf("another process is solving into %s: wait for it, or choose another file", path)
	}
	return slot, nil
}

// lockBeside locks a hidden file that lasts as long as the claim. It reports false only if another holds
// the lock: a place that has no locks can still be written to.
func (s *Slot) lockBeside() bool {
	name := filepath.Join(filepath.Dir(s.Path), "."+filepath.Base(s.Path)+".lock")
	lock, err := os.OpenFile(name, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return true
	}
	if isLocked, err := lockBytes(lock, 0, 1); !isLocked && err == nil {
		_ = lock.Close() // it is empty
		return false
	}
	opened, _ := lock.Stat()
	if named, _ := os.Stat(name); opened != nil && !os.SameFile(opened, named) { // its last holder has just removed it
		_ = filelock.Close(lock)
		return s.lockBeside()
	}
	s.locks = append(s.locks, func() {
		err := os.Remove(name)
		_ = filelock.Close(lock)
		if err != nil {
			_ = os.Remove(name) // Windows removes no file that is open
		}
	})
	return true
}

// claimInFolder also takes the lock of the task that the path is the file of, if it lies in a sweep's folder.
func (s *Slot) claimInFolder(game *model.Game, warn func(string)) bool {
	dir := filepath.Dir(s.Path)
	m, err := readManifest(dir)
	if err != nil {
		return true
	}
	for task := range m.Tasks() {
		if m.fileName(task) != filepath.Base(s.Path) {
			continue
		}
		if wanted := m.goal(task).Identity; wanted == game.Identity() {
			s.variant = m.Key(task).Variant
		} else if wanted != "" && game.Poker != nil {
			warn(fmt.Sprintf("%s is the file of a task of a sweep, which will refuse it: this is another game", s.Path))
		}
		lock, err := os.OpenFile(filepath.Join(dir, lockName), os.O_RDWR, 0)
		if err != nil {
			return true
		}
		s.locks = append(s.locks, func() { _ = filelock.Close(lock) })
		isLocked, err := lockBytes(lock, firstTaskByte+task, 1)
		return isLocked || err != nil
	}
	return true
}

// Close gives up the claim.
func (s *Slot) Close() {
	for _, release := range s.locks {
		release()
	}
	s.locks = nil
}

// Put stores an answer, unless the slot holds a better solution of the same game. It then returns that one.
func (s *Slot) Put(ctx context.Context, a Answer) (better *Solution, err error) {
	if !s.variant.IsPlain() {
		a.Result.Variant = s.variant
	}
	if old := s.Earlier(ctx, a.Game); old != nil {
		if old.outdoes(&a) && !s.Force {
			return old, nil
		}
		if a.Result.IsPlain() {
			a.Result.Variant = old.Variant
		}
	}
	fill := func(w io.Writer) error { return s.writer.Write(ctx, w, a) }
	err = s.replace(s.Path, fill)
	if !atomicfile.IsFull(err) || s.Checkpoint == nil || !s.Checkpoint.exists() {
		return nil, err
	}
	// The answer holds all that the checkpoint does, so that can make room.
	if s.Checkpoint.Remove() != nil {
		return nil, err
	}
	if err = s.replace(s.Path, fill); err != nil {
		err = errors.Join(err, s.Checkpoint.Put(ctx, a), s.Checkpoint.Wait())
	}
	return nil, err
}

// outdoes reports that a solution is better than an answer to the same game. Exploitabilities compare only
// if both keep as many rivers. Otherwise an exact solve stays, or else a finished draft, or else the larger one.
func (s *Solution) outdoes(a *Answer) bool {
	switch own, other := s.Solver.Rivers(), a.Solver.Rivers(); {
	case own == other && s.Reached() == a.Result.Reached():
		return s.HasProof() && !a.Result.HasProof()
	case own == other:
		return s.Reached() < a.Result.Reached()
	case own == AllRivers:
		return true
	case s.Converged != a.Result.Converged:
		return s.Converged
	default:
		return own > other
	}
}

// KeepProof writes what has been proved of the draft in the slot into its file, unless that has a closer proof.
func (s *Slot) KeepProof(ctx context.Context, draft *Solution, proved record.Evaluation) error {
	if draft.HasProof() && draft.Exploitability <= proved.Exploitability {
		return nil
	}
	game, err := draft.Outline()
	if err != nil {
		return err
	}
	a := Answer{Game: game, Source: draft, Solver: draft.Solver, Result: draft.Result, IsInterrupted: draft.IsInterrupted}
	a.Result.Evaluation = proved
	a.Result.Variant = draft.Variant
	return atomicfile.Write(s.Path, func(w io.Writer) error { return s.writer.Write(ctx, w, a) })
}

// Earlier returns the sound solution of a game that the slot holds, or nil. A checkpoint is none.
func (s *Slot) Earlier(ctx context.Context, game *model.Game) *Solution {
	if s.Checkpoint == nil {
		return nil // a stream cannot be read back
	}
	old, err := OpenFile(s.Path)
	if err != nil || old.IsCheckpoint || !old.Solves(ctx, game) {
		return nil
	}
	old, _ = OpenVerified(s.Path)
	return old
}
