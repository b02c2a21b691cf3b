package store

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"syscall"
	"testing"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/study/record"
)

func answerAt(game *model.Game, exploitability float64) Answer {
	a := uniformAnswer(game)
	a.Result.Exploitability = record.Figure(exploitability)
	return a
}

func claim(t *testing.T, path string, game *model.Game) *Slot {
	slot := must(ClaimFile(path, game, func(string) {}))
	t.Cleanup(slot.Close)
	return slot
}

func namesIn(dir string) (names []string) {
	for _, entry := range must(os.ReadDir(dir)) {
		names = append(names, entry.Name())
	}
	return names
}

func TestOnlyASoundBetterSolutionOfTheSameGameIsKept(t *testing.T) {
	game, other := builtin(t, "river", 100), builtin(t, "river", 200)
	slot := claim(t, filepath.Join(t.TempDir(), "out.mns"), game)
	for i, step := range []struct {
		answer Answer
		want   float64
	}{
		{answerAt(game, 2), 2}, {answerAt(game, 3), 2}, {answerAt(game, 1), 1}, {answerAt(other, 5), 5}, {answerAt(game, 4), 4},
	} {
		better := must(slot.Put(t.Context(), step.answer))
		got := must(OpenFile(slot.Path)).Reached()
		if got != step.want || (better != nil) != (got != step.answer.Result.Reached()) {
			t.Errorf("step %d: the file has %v, want %v (kept: %v)", i, got, step.want, better != nil)
		}
	}
	data := must(os.ReadFile(slot.Path))
	data[len(data)-1] ^= 1
	if err := os.WriteFile(slot.Path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	if better := must(slot.Put(t.Context(), answerAt(game, 9))); better != nil {
		t.Error("a damaged file was kept")
	}
}

func TestACheckpointMakesRoomOnAFullDisk(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("a full disk has another number there")
	}
	game := builtin(t, "river", 100)
	for _, fits := range []bool{true, false} {
		dir := t.TempDir()
		slot := claim(t, filepath.Join(dir, "out.mns"), game)
		slot.replace = func(path string, fill func(io.Writer) error) error {
			if !fits || atomicfile.IsRegular(slot.Checkpoint.Path) {
				return &fs.PathError{Op: "write", Path: path, Err: syscall.ENOSPC}
			}
			return atomicfile.Write(path, fill)
		}
		if err := errors.Join(slot.Checkpoint.Put(t.Context(), uniformAnswer(game)), slot.Checkpoint.Wait()); err != nil {
			t.Fatal(err)
		}
		_, err := slot.Put(t.Context(), uniformAnswer(game))
		slot.Close()
		want := map[bool]string{true: "out.mns", false: "out.mns.checkpoint"}[fits]
		if got := namesIn(dir); (err == nil) != fits || !slices.Equal(got, []string{want}) {
			t.Errorf("got %v and the files %q, want only %s", err, got, want)
		}
	}
}

func TestASlotHasOneWriter(t *testing.T) {
	if runtime.GOOS != "linux" && runtime.GOOS != "windows" {
		t.Skip("a process does not conflict with itself here")
	}
	dir, game := t.TempDir(), builtin(t, "river", 200)
	folder := createSample(t, dir)
	task := filepath.Join(dir, "stack-200.mns")
	first := claim(t, task, game)
	if _, err := ClaimFile(task, game, nil); err == nil {
		t.Error("two solves claimed one file")
	}
	if err := folder.Claim(1, 2); err == nil {
		t.Error("a sweep claimed the file of a solve")
	}
	first.Close()
	if err := folder.Claim(1, 2); err != nil {
		t.Error(err)
	}
	if _, err := ClaimFile(task, game, nil); err == nil {
		t.Error("a solve claimed the task of a sweep")
	}
	if got := namesIn(dir); !slices.Equal(got, []string{lockName, manifestName}) {
		t.Errorf("the folder holds %q", got)
	}
}

// Windows cannot replace the checkpoint that a solve is reading from.
func TestTheNewestCheckpointIsFoundWhileAnOlderOneIsOpen(t *testing.T) {
	dir, game := t.TempDir(), builtin(t, "river", 100)
	slot := claim(t, filepath.Join(dir, "out.mns"), game)
	put := func(iterations int) {
		a := uniformAnswer(game)
		a.Result.Iterations = iterations
		if err := errors.Join(slot.Checkpoint.Put(t.Context(), a), slot.Checkpoint.Wait()); err != nil {
			t.Fatal(err)
		}
	}
	put(1)
	reading := must(must(slot.Checkpoint.Open()).Open(t.Context()))
	put(2)
	put(3)
	for range 2 { // while it is open, and after
		if got := must(slot.Checkpoint.Open()).Iterations; got != 3 {
			t.Errorf("found the checkpoint of iteration %d", got)
		}
		reading.Close()
	}
	if err := slot.Checkpoint.Remove(); err != nil {
		t.Error(err)
	}
	slot.Close()
	if left := namesIn(dir); left != nil {
		t.Errorf("%q is left", left)
	}
}
