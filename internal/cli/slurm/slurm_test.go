//go:build unix

package slurm

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The reference for quoting is the system's own shell.
func TestArgumentsReachTheCommandUnchanged(t *testing.T) {
	words := []string{"plain", "", "two words", "it's", `"q"`, "$HOME", "`id`", "a;b", "*", "~", "a\nb", "a\r\nb", `\`, "#x", "J♠", "50%,a"}
	dir := filepath.Join(t.TempDir(), "it's $here")
	if err := os.Mkdir(dir, 0o755); err != nil {
		t.Fatal(err)
	}
	plan := Plan{WorkDir: dir, LogDir: "/logs", Sweep: append([]string{"printf", `%s\0`}, words...), Shards: 4, Pending: []int{3}, CPUs: 1}
	scripts, err := plan.Scripts()
	if err != nil {
		t.Fatal(err)
	}
	if strings.Contains(scripts.Array, "\r\n") {
		t.Error("the script has a DOS line break, which sbatch refuses")
	}
	shell := exec.Command("sh", "-c", scripts.Array)
	shell.Env = append(os.Environ(), "SLURM_ARRAY_TASK_ID=3")
	out, err := shell.Output()
	if err != nil {
		t.Fatal(err)
	}
	if got, want := strings.Split(string(out), "\x00"), append(words, "--shard=3/4", ""); !slices.Equal(got, want) {
		t.Errorf("the command got %q, want %q", got, want)
	}
}

func TestDirectives(t *testing.T) {
	plan := Plan{WorkDir: "/w", LogDir: `/a b/50%j "x"`, Shards: 9, Pending: []int{1, 2, 3, 5, 8, 9}, CPUs: 2, Memory: 3<<20 + 1}
	scripts, err := plan.Scripts()
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{`--output="/a b/50%%j \"x\"/shard-%a.log"`, "--array=1-3,5,8-9", "--cpus-per-task=2", "--mem=4M", "--open-mode=append"} {
		if !strings.Contains(scripts.Array, "\n#SBATCH "+want+"\n") {
			t.Errorf("no directive %s in\n%s", want, scripts.Array)
		}
	}
	for _, dir := range []string{"/a\nb", `/a\b`} {
		if _, err := (Plan{LogDir: dir}).Scripts(); err == nil {
			t.Errorf("log folder %q was accepted", dir)
		}
	}
}

func TestSubmit(t *testing.T) {
	tests := []struct {
		name, sbatch string
		want         Jobs
		wantErr      string
	}{
		{"federation", `case "$*" in *--clusters=east*afterany:7) echo '8;east';; *) echo welcome; echo '7;east';; esac`, Jobs{"7", "8", "east"}, ""},
		{"environment", `echo "$SLURM_MEM_PER_CPU$SBATCH_ARRAY_INX$SBATCH_TIMELIMIT"`, Jobs{Array: "30", Merge: "30"}, ""},
		{"refused", `echo 'no such partition' >&2; exit 1`, Jobs{}, "no such partition"},
		{"merge refused", `case "$*" in *afterany*) exit 1;; *) echo 7;; esac`, Jobs{Array: "7"}, "queued as job 7"},
		{"no id", `echo hello`, Jobs{}, "in place of a job id"},
	}
	t.Setenv("SBATCH_ARRAY_INX", "1-9")
	t.Setenv("SLURM_MEM_PER_CPU", "5")
	t.Setenv("SBATCH_TIMELIMIT", "30")
	for _, test := range tests {
		t.Run(test.name, func(t *testing.T) {
			dir := t.TempDir()
			if err := os.WriteFile(filepath.Join(dir, "sbatch"), []byte("#!/bin/sh\n"+test.sbatch+"\n"), 0o755); err != nil {
				t.Fatal(err)
			}
			t.Setenv("PATH", dir)
			jobs, err := Scripts{"array", "merge"}.Submit(t.Context())
			if jobs != test.want || (err == nil) != (test.wantErr == "") || err != nil && !strings.Contains(err.Error(), test.wantErr) {
				t.Errorf("got %v, %v; want %v, %q", jobs, err, test.want, test.wantErr)
			}
		})
	}
}

func TestGoRunsProgramsAreKnown(t *testing.T) {
	for program, want := range map[string]bool{
		"/tmp/go-build123/b001/exe/metanash":                           true,
		"/home/a/cache/3f/" + strings.Repeat("3f", 32) + "-d/metanash": true,
		"/home/a/go/bin/metanash":                                      false,
		"/opt/exe/metanash":                                            false,
	} {
		if isTemporary(program) != want {
			t.Errorf("%s: want %v", program, want)
		}
	}
}
