//go:build unix

package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/metanash/metanash/internal/study/store"
)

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
	sweep := []string{"sweep", "river", "--stacks=100:600:100", "--bets=50%, a", "--out=a b%a", "--slurm=3", "--json"}
	submit := func() submission {
		stdout, _ := metanash(t, 0, sweep...)
		return decode[submission](t, stdout)
	}
	mergeLog := func(jobs submission) string {
		for deadline := time.Now().Add(2 * time.Minute); slices.Contains(strings.Fields(run("squeue", "--noheader", "--format=%A")), jobs.Merge); {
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
	if _, stderr := metanash(t, 1, sweep...); !strings.Contains(stderr, "job "+jobs.Array+" is still queued") {
		t.Errorf("a second submission was told: %s", stderr)
	}
	if asked := run("squeue", "--noheader", "--format=%m", "--jobs="+jobs.Array); !strings.HasPrefix(asked, "2") || !strings.HasSuffix(asked, "M") {
		t.Errorf("a shard asks for %q of memory, want between 256M and 300M", asked)
	}
	run("scancel", jobs.Array+"_2")
	run("scancel", blocker)
	if log := mergeLog(jobs); !strings.HasSuffix(log, "Missing: stack 300, stack 400") {
		t.Fatalf("the first merge says:\n%s", log)
	}
	before := run("cat", filepath.Join("a b%a", store.MergedName))

	if jobs = submit(); !slices.Equal(jobs.Shards, []int{2}) {
		t.Errorf("shards %v were submitted again, want only 2", jobs.Shards)
	}
	if log := mergeLog(jobs); strings.Contains(log, "Missing") {
		t.Fatalf("the second merge says:\n%s", log)
	}
	after := strings.Split(run("cat", filepath.Join("a b%a", store.MergedName)), "\n")
	if len(after) != 6 || strings.Join(slices.Delete(after, 2, 4), "\n") != before {
		t.Errorf("the merged results went from\n%s\nto\n%s", before, after)
	}
	if log := run("cat", filepath.Join(jobs.Logs, "shard-2.log")); !strings.Contains(log, "solved 2 tasks") {
		t.Errorf("shard 2 says:\n%s", log)
	}
}
