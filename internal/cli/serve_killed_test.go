//go:build unix

package cli

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/metanash/metanash/internal/view/app"
	"github.com/metanash/metanash/study"
)

// awaitCheckpoint returns the iterations of the checkpoint that the app's one solve keeps.
func awaitCheckpoint(t *testing.T, dir string) int {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		paths, _ := filepath.Glob(filepath.Join(dir, ".metanash-unsaved", "*", "*.checkpoint"))
		if len(paths) > 0 {
			checkpoint, err := study.Open(paths[0])
			failOn(t, err)
			return checkpoint.Iterations
		}
	}
	t.Fatal("the solve keeps no checkpoint")
	return 0
}

func (s served) kill(t *testing.T) {
	failOn(t, s.Process.Kill())
	s.finish(t, -1)
}

func (s served) quit(t *testing.T) {
	failOn(t, s.Process.Signal(syscall.SIGINT))
	s.finish(t, 0)
}

// The lock is made hand by hand from a solution that the later servers never see.
func TestAnUnsavedSolveWaitsForTheNextServer(t *testing.T) {
	t.Parallel()
	first := serve(t, t.TempDir())
	free := first.await(post(first, "solve", first.formOf("", smallRiver.flags("--target=0.01%")...)))
	form := first.formOf("", smallRiver.flags("--target=0.01%", "--lock=r:b40=f:+20%")...)
	form.From = free.ID
	locked := first.await(post(first, "solve", form))
	base := filepath.Join(first.dir, "free.mns")
	post(first, "studies/"+free.ID+"/save", map[string]string{"name": "free"})

	beside := serve(t, first.dir)
	if taken := beside.get("state").Studies; len(taken) > 0 {
		t.Fatalf("a server beside the first takes %+v", taken)
	}
	first.kill(t)
	idle := serve(t, first.dir)
	idle.get("state")
	idle.quit(t)
	if !strings.Contains(idle.stderr.String(), locked.Name) {
		t.Errorf("the next server says: %s", &idle.stderr)
	}

	last := serve(t, first.dir)
	left := last.get("state").Studies
	if len(left) != 1 || left[0].State != "interrupted" {
		t.Fatalf("it finds %+v", left)
	}
	carried := last.await(post(last, "studies/"+left[0].ID+"/carry-on", struct{}{}))
	if carried.State != "done" || carried.Form.Fields["lock"] != locked.Form.Fields["lock"] {
		t.Fatalf("%+v was carried on as %+v", locked, carried)
	}
	if again := post(last, "plan", app.Form{Fields: carried.Form.Fields}); again.Error != "" {
		t.Errorf("its form: %s", again.Error)
	}
	last.quit(t)
	rescued := []string{filepath.Join(last.dir, "unsaved-1.mns")}
	got := resultOf(t, "eval", rescued)
	want := resultOf(t, "solve", []string{"--warm", base, "--lock=r:b40=f:+20%", "--target=0.01%"})
	expectNear(t, "the value", got.Value, want.Value, 4*want.Target)
	if files, _ := os.ReadDir(last.dir); len(files) != 2 {
		t.Errorf("the folder is left with %v", files)
	}
}

func TestASolveKilledBeforeItsFirstCheckpointKeepsItsSpot(t *testing.T) {
	t.Parallel()
	first := serve(t, t.TempDir())
	form := first.formOf("turn", "target=1e-9")
	post(first, "solve", form)
	first.kill(t)
	second := serve(t, first.dir)
	left := second.get("state").Studies
	if len(left) != 1 || left[0].Form.Fields["oop"] != form.Fields["oop"] {
		t.Fatalf("it finds %+v", left)
	}
	if carried := post(second, "studies/"+left[0].ID+"/carry-on", struct{}{}); carried.State != "working" {
		t.Errorf("carrying on gives %+v", carried)
	}
	closeStudy(second, left[0].ID)
	if files, _ := os.ReadDir(second.dir); len(files) != 0 {
		t.Errorf("closing it leaves %v", files)
	}
}

func TestTheAppKeepsNoCheckpointsThroughALink(t *testing.T) {
	t.Parallel()
	dir, outside := t.TempDir(), t.TempDir()
	failOn(t, os.Symlink(outside, filepath.Join(dir, ".metanash-unsaved")))
	s := serve(t, dir)
	solved := s.await(post(s, "solve", s.formOf("", smallRiver.flags()...)))
	if solved.State != "done" || !strings.Contains(strings.Join(solved.Notes, " "), "keeps no checkpoints") {
		t.Errorf("the solve gives %+v", solved)
	}
	if files, _ := os.ReadDir(outside); len(files) > 0 {
		t.Errorf("it wrote %v", files)
	}
}
