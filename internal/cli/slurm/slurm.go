// Package slurm runs the shards of a sweep as a Slurm job array, followed by
// one job that merges them.
//
// The merge job depends on the array by afterany, so it also runs, and can
// name what is missing, when a shard fails or is cancelled.
package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// MaxShards is the highest array index that Slurm accepts by default.
const MaxShards = 1000

// A Plan describes the two jobs.
type Plan struct {
	WorkDir string   // where the commands run; absolute
	LogDir  string   // absolute, and must exist when the jobs start
	Sweep   []string // the command of a shard, less its --shard flag
	Merge   []string
	Shards  int   // how many the sweep is cut into
	Pending []int // the shards to run, ascending, counted from 1
	CPUs    int   // for each shard
}

// Scripts are the batch scripts of a Plan. Array is empty if no shard is pending.
type Scripts struct{ Array, Merge string }

// Scripts writes the plan as batch scripts.
func (p Plan) Scripts() (Scripts, error) {
	// A directive ends with its line, and a backslash in a file name pattern
	// turns off %a, so that all shards would share one log.
	if strings.ContainsAny(p.LogDir, "\\\n\r") {
		return Scripts{}, fmt.Errorf("sbatch cannot write logs to %q: the path holds a backslash or a line break", p.LogDir)
	}
	var scripts Scripts
	if len(p.Pending) > 0 {
		scripts.Array = p.script("sweep", "shard-%a.log",
			fmt.Sprintf(`%s "--shard=${SLURM_ARRAY_TASK_ID}/%d"`, shellLine(p.Sweep), p.Shards),
			"--array="+indexList(p.Pending), "--cpus-per-task="+strconv.Itoa(p.CPUs))
	}
	scripts.Merge = p.script("merge", "merge.log", shellLine(p.Merge))
	return scripts, nil
}

func (p Plan) script(name, logPattern, command string, options ...string) string {
	log := filepath.Join(strings.ReplaceAll(p.LogDir, "%", "%%"), logPattern)
	common := []string{"--job-name=metanash-" + name, "--output=" + directiveWord(log), "--open-mode=truncate"}
	var b strings.Builder
	b.WriteString("#!/bin/sh\n")
	for _, option := range append(common, options...) {
		b.WriteString("#SBATCH " + option + "\n")
	}
	// With --chdir, Slurm falls back on /tmp if a node lacks the folder.
	fmt.Fprintf(&b, "cd %s || exit 1\nexec %s\n", shellWord(p.WorkDir), command)
	return b.String()
}

// String shows the scripts, and how Submit would hand them over.
func (s Scripts) String() string {
	if s.Array == "" {
		return "# Every task is stored. The merge job: sbatch --parsable\n" + s.Merge
	}
	return "# The job array: sbatch --parsable\n" + s.Array +
		"\n# The merge job: sbatch --parsable --dependency=afterany:ARRAY_JOB_ID\n" + s.Merge
}

// Jobs are the ids of submitted jobs. Array is empty if there was none.
type Jobs struct{ Array, Merge string }

// Submit hands the scripts to sbatch.
func (s Scripts) Submit(ctx context.Context) (Jobs, error) {
	var jobs Jobs
	var err error
	if s.Array == "" {
		jobs.Merge, err = sbatch(ctx, s.Merge)
		return jobs, err
	}
	if jobs.Array, err = sbatch(ctx, s.Array); err != nil {
		return jobs, err
	}
	if jobs.Merge, err = sbatch(ctx, s.Merge, "--dependency=afterany:"+jobs.Array); err != nil {
		return jobs, fmt.Errorf("the shards are queued as job %s, but the merge job is not: %w", jobs.Array, err)
	}
	return jobs, nil
}

func sbatch(ctx context.Context, script string, options ...string) (string, error) {
	command := exec.CommandContext(ctx, "sbatch", append([]string{"--parsable"}, options...)...)
	command.Stdin = strings.NewReader(script)
	// In sbatch the environment wins over a script's directives, and these three are ours to set.
	command.Env = slices.DeleteFunc(command.Environ(), func(setting string) bool {
		name, _, _ := strings.Cut(setting, "=")
		return name == "SBATCH_ARRAY_INX" || name == "SBATCH_OUTPUT" || name == "SBATCH_OPEN_MODE"
	})
	var stderr bytes.Buffer
	command.Stderr = &stderr
	out, err := command.Output()
	if errors.Is(err, exec.ErrNotFound) {
		return "", errors.New("sbatch is not on the PATH: run this on a Slurm login node, or add --dry-run to see the scripts")
	}
	if err != nil {
		return "", fmt.Errorf("sbatch failed (%w): %s", err, bytes.TrimSpace(stderr.Bytes()))
	}
	// --parsable prints "id" or "id;cluster", after anything a site's wrapper says.
	answer := strings.TrimSpace(string(out))
	id, _, _ := strings.Cut(answer[strings.LastIndexByte(answer, '\n')+1:], ";")
	if _, err := strconv.ParseUint(id, 10, 64); err != nil {
		return "", fmt.Errorf("sbatch answered %q in place of a job id", answer)
	}
	return id, nil
}
