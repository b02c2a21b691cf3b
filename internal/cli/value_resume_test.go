//go:build unix

package cli

import (
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// An unfinishedSolve is what Ctrl-C left of a solve with a cap on its iterations.
type unfinishedSolve struct {
	flags      []string // all but --out
	iterations int      // the cap
	file       []byte
}

// interruptSolve tries later signals and longer solves until a signal comes in the middle of one.
func interruptSolve(t *testing.T, spot smallSpot, iterations int) unfinishedSolve {
	for delay := 50 * time.Millisecond; delay < time.Minute; {
		flags := spot.flags("--target=0", "--threads=1", fmt.Sprint("--iterations=", iterations))
		path := filepath.Join(t.TempDir(), "unfinished.mns")
		process := start(t, slices.Concat([]string{"solve", "--json", "--out", path}, flags)...)
		time.Sleep(delay)
		_ = process.Process.Signal(os.Interrupt) // it may have ended
		stdout, err := io.ReadAll(process.stdout)
		failOn(t, err)
		_ = process.Wait() // its output tells how far it got
		done := 0
		if len(stdout) > 0 {
			done = decode[printedResult](t, string(stdout)).Iterations
		}
		switch {
		case done < 10:
			delay *= 2
		case done >= iterations:
			iterations *= 2
		default:
			file, err := os.ReadFile(path)
			failOn(t, err)
			return unfinishedSolve{flags: flags, iterations: iterations, file: file}
		}
	}
	t.Fatal("no signal came in the middle of a solve")
	return unfinishedSolve{}
}

// solveBeside runs the solve again into out.mns, in a folder that holds one file. It also
// reports whether the solve carried on from that file.
func (u unfinishedSolve) solveBeside(t *testing.T, name string, file []byte, more ...string) (printedResult, bool) {
	t.Helper()
	dir := t.TempDir()
	path := filepath.Join(dir, "out.mns")
	failOn(t, os.WriteFile(filepath.Join(dir, name), file, 0o666))
	stdout, stderr := metanash(t, 0, slices.Concat([]string{"solve", "--json", "--out", path}, u.flags, more)...)
	carriesOn := strings.Contains(stderr, "carrying on from") && !strings.Contains(stderr, "not carrying on")
	return decode[printedResult](t, stdout), carriesOn
}

// expectColdStart relies on a solve on one thread giving the same bits every time.
func (u unfinishedSolve) expectColdStart(t *testing.T, checkpoint []byte, more ...string) {
	t.Helper()
	got, carriesOn := u.solveBeside(t, "out.mns.checkpoint", checkpoint, more...)
	want := resultOf(t, "solve", u.flags, more...)
	if carriesOn || got.Value != want.Value || got.Exploitability != want.Exploitability {
		t.Errorf("beside the checkpoint (used: %v) the result is\n%+v, and without it\n%+v", carriesOn, got, want)
	}
}

func TestValueAfterACheckpoint(t *testing.T) {
	t.Parallel()
	u := interruptSolve(t, smallTurn, 2000)

	for _, name := range []string{"out.mns", "out.mns.checkpoint"} {
		t.Run("the cap counts the run in "+name, func(t *testing.T) {
			got, carriesOn := u.solveBeside(t, name, u.file)
			if !carriesOn || got.Iterations != u.iterations {
				t.Errorf("%d iterations, want %d (carried on: %v)", got.Iterations, u.iterations, carriesOn)
			}
		})
	}
	// Each of these games has a tree of the same shape, which the checkpoint would fit.
	for _, flag := range []string{"--stack=210", "--oop=AsAh,KhQh:0.25,JsTs", "--bets=river=40%"} {
		t.Run("another game "+flag, func(t *testing.T) { u.expectColdStart(t, u.file, flag) })
	}
	t.Run("a changed bit", func(t *testing.T) {
		damaged := slices.Clone(u.file)
		damaged[len(damaged)*3/4] ^= 1
		u.expectColdStart(t, damaged)
	})
}
