//go:build unix

package cli

import (
	"bufio"
	"bytes"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"
)

func smallSweep(stacks string, flags ...string) []string {
	return append([]string{"sweep", "--board=JsKs5cQs7d", "--pot=100", "--oop=AA,KQs,66", "--ip=AKs,JJ,88", "--bets=50%,a", "--target=1%",
		"--stacks=" + stacks, "--threads=1", "--json"}, flags...)
}

// A running is a process whose output is not read unless the test does so.
// With more than a pipeful to print, it cannot end before the test lets it.
type running struct {
	*exec.Cmd
	pipe   io.Closer
	stdout *bufio.Reader
	stderr bytes.Buffer
}

func start(t *testing.T, args ...string) *running {
	needBinary(t)
	r := &running{Cmd: exec.CommandContext(t.Context(), "metanash", args...)}
	r.Stderr = &r.stderr
	pipe, err := r.StdoutPipe()
	if err == nil {
		err = r.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	r.pipe, r.stdout = pipe, bufio.NewReader(pipe)
	return r
}

func (r *running) lines(t *testing.T, n int) (text string) {
	for range n {
		line, err := r.stdout.ReadString('\n')
		if err != nil {
			t.Fatalf("%v: %v\n%s", err, r.Wait(), &r.stderr)
		}
		text += line
	}
	return text
}

func (r *running) finish(t *testing.T, want int) string {
	rest, _ := io.ReadAll(r.stdout)
	if err := r.Wait(); statusOf(err) != want {
		t.Fatalf("%v, want status %d\n%s", err, want, &r.stderr)
	}
	return string(rest)
}

func TestKilledSweepCarriesOn(t *testing.T) {
	t.Parallel()
	args := smallSweep("1:500:1", "--out", t.TempDir())
	first := start(t, args...)
	before := first.lines(t, 20)
	if _, stderr := metanash(t, 1, args...); !strings.Contains(stderr, "another process is writing") {
		t.Errorf("a second writer was told: %s", stderr)
	}
	first.Process.Kill()
	first.finish(t, -1)

	// The lines hold each solve's time, which a second solve would not repeat.
	after, _ := metanash(t, 0, args...)
	if !strings.HasPrefix(after, before) || len(results(t, after)) != 500 {
		t.Errorf("the second run has %d lines, and should start with\n%s", len(results(t, after)), before)
	}
}

func TestShardsWriteSideBySide(t *testing.T) {
	t.Parallel()
	dir := filepath.Join(t.TempDir(), "new")
	a, b := start(t, smallSweep("1:600:1", "--out", dir, "--shard=1/2")...), start(t, smallSweep("1:600:1", "--out", dir, "--shard=2/2")...)
	fromA, fromB := a.lines(t, 1), b.lines(t, 1)
	want := fromA + a.finish(t, 0) + fromB + b.finish(t, 0)
	if got, _ := metanash(t, 0, "merge", dir, "--json"); got != want || len(results(t, got)) != 600 {
		t.Errorf("merge printed %d lines, which differ from the shards' %d", len(results(t, got)), len(results(t, want)))
	}
}

func TestFullDiskLosesNothing(t *testing.T) {
	t.Parallel()
	needBinary(t)
	dir := t.TempDir()
	args := []string{"sweep", "river", "--stacks=1,2,19000", "--target=1%", "--init=last", "--json", "--out", dir}
	// A cap on file size fails a write halfway, as a full disk does. Only the last task is past it.
	before, err := exec.Command("sh", append([]string{"-c", `ulimit -f 48 && exec metanash "$@"`, "sh"}, args...)...).Output()
	if statusOf(err) != 1 || len(results(t, string(before))) != 2 {
		t.Fatalf("%v, after printing\n%s", err, before)
	}
	if left, _ := filepath.Glob(filepath.Join(dir, "stack-19000*")); len(left) > 0 {
		t.Errorf("the failed write left %q", left)
	}
	if after, _ := metanash(t, 0, args...); !strings.HasPrefix(after, string(before)) || len(results(t, after)) != 3 {
		t.Errorf("got\n%s\nwant three lines that start with\n%s", after, before)
	}
}

func TestInterruptedSweepKeepsItsResults(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	sweep := start(t, "sweep", "river", "--stacks=1:20000:1", "--threads=2", "--json", "--out", dir)
	printed := sweep.lines(t, 1)
	sweep.Process.Signal(os.Interrupt)
	printed += sweep.finish(t, 3)
	if stored, _ := metanash(t, 3, "merge", dir, "--json"); stored != printed || !strings.Contains(sweep.stderr.String(), "interrupted") {
		t.Errorf("printed\n%s%s\nbut stored\n%s", printed, &sweep.stderr, stored)
	}
}

func TestInterruptedSolveWritesItsResults(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	input, saved := filepath.Join(dir, "game"), filepath.Join(dir, "saved")
	if err := syscall.Mkfifo(input, 0o600); err != nil {
		t.Fatal(err)
	}
	solve := start(t, "solve", input, "--target=0", "--iterations=2000000000", "--json", "--out", saved)
	// Once it has opened its input, the process is handling signals.
	if err := os.WriteFile(input, []byte(`NFG 1 R "" {"A" "B"} {2 2} 2 -2 -1 1 -1 1 1 -1`), 0); err != nil {
		t.Fatal(err)
	}
	time.Sleep(50 * time.Millisecond) // to let it iterate; the outcome must be the same if it has not
	solve.Process.Signal(os.Interrupt)
	got := results(t, solve.finish(t, 3))
	again, _ := metanash(t, 0, "eval", saved, "--json")
	if len(got) != 1 || got[0].Converged || results(t, again)[0].Evaluation != got[0].Evaluation {
		t.Errorf("printed %+v, saved %s", got, again)
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	saved, folder := filepath.Join(dir, "saved"), filepath.Join(dir, "folder")
	metanash(t, 0, "solve", "river", "--stack=100", "--out", saved)
	for _, args := range [][]string{{"export", saved}, smallSweep("1:500:1"), smallSweep("1:500:1", "--out", folder)} {
		process := start(t, args...)
		process.lines(t, 1)
		process.pipe.Close()
		if process.finish(t, 0); process.stderr.Len() > 0 {
			t.Errorf("%q complained: %s", args, &process.stderr)
		}
	}
	metanash(t, 0, "merge", folder) // a sweep with a folder still fills it
}

// TestRealSlurm cancels one task of a job array, and submits the sweep again.
func TestRealSlurm(t *testing.T) {
	if os.Getenv("METANASH_SLURM") == "" || os.Getenv("SLURM_CONF") == "" {
		t.Skip("needs the Slurm of .ci/slurm: set METANASH_SLURM=1 and SLURM_CONF")
	}
	dir := filepath.Join(t.TempDir(), `it's "50%j" of $HOME #1`)
	if err := os.Mkdir(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	t.Chdir(dir)
	run := func(args ...string) string {
		out, err := exec.Command(args[0], args[1:]...).CombinedOutput()
		if err != nil {
			t.Fatalf("%q: %v\n%s", args, err, out)
		}
		return strings.TrimSpace(string(out))
	}
	submit := func() submission {
		stdout, _ := metanash(t, 0, "sweep", "river", "--stacks=100:600:100", "--bets=50%, a", "--out=a b%a", "--slurm=3", "--json")
		return decode[submission](t, stdout)
	}
	mergeLog := func(jobs submission) string {
		for deadline := time.Now().Add(2 * time.Minute); slices.Contains(strings.Fields(run("squeue", "--noheader", "--format=%A")), jobs.MergeJob); {
			if time.Now().After(deadline) {
				t.Fatalf("the merge job has not ended:\n%s", run("squeue"))
			}
			time.Sleep(200 * time.Millisecond)
		}
		return run("cat", filepath.Join(jobs.Logs, "merge.log"))
	}

	// A job that takes the whole node keeps the array queued until its task is cancelled.
	blocker := run("sbatch", "--parsable", "--exclusive", "--output=/dev/null", "--wrap=sleep 300")
	jobs := submit()
	run("scancel", jobs.ArrayJob+"_2")
	run("scancel", blocker)
	if log := mergeLog(jobs); !strings.HasSuffix(log, "Missing: stack 300, stack 400") {
		t.Fatalf("the first merge says:\n%s", log)
	}
	before := run("cat", filepath.Join("a b%a", mergedName))

	if jobs = submit(); !slices.Equal(jobs.Shards, []int{2}) {
		t.Errorf("shards %v were submitted again, want only 2", jobs.Shards)
	}
	if log := mergeLog(jobs); strings.Contains(log, "Missing") {
		t.Fatalf("the second merge says:\n%s", log)
	}
	after := strings.Split(run("cat", filepath.Join("a b%a", mergedName)), "\n")
	if len(after) != 6 || strings.Join(slices.Delete(after, 2, 4), "\n") != before {
		t.Errorf("the merged results went from\n%s\nto\n%s", before, after)
	}
	if log := run("cat", filepath.Join(jobs.Logs, "shard-2.log")); !strings.Contains(log, "solved 2 tasks") {
		t.Errorf("shard 2 says:\n%s", log)
	}
}
