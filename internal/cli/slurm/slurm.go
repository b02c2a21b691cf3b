// Package slurm runs the shards of a sweep as a Slurm job array, followed by
// one job that merges them.
//
// The merge job depends on the array by afterany, so it also runs, and can
// name what is missing, when a shard fails or is cancelled.
package slurm

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
)

// MaxShards is the highest array index that Slurm accepts by default.
const MaxShards = 1000

// MergeLog is the name of the merge job's log.
const MergeLog = "merge.log"

const arrayName = "metanash-sweep"

// A Plan describes the two jobs.
type Plan struct {
	WorkDir string   // where the commands run; absolute
	LogDir  string   // absolute, and must exist when the jobs start
	Sweep   []string // the command of a shard, less its --shard flag
	Merge   []string
	Shards  int   // how many the sweep is cut into
	Pending []int // the shards to run, ascending, counted from 1
	CPUs    int   // for each shard
	Memory  int64 // the bytes to ask for each shard, or 0 to leave that to Slurm
}

// Scripts are the batch scripts of a Plan. Array is empty if no shard is pending.
type Scripts struct{ Array, Merge string }

// Scripts writes the plan as batch scripts.
func (p Plan) Scripts() (Scripts, error) {
	// A directive ends with its line, and a backslash in a file name pattern
	// turns off %a, so that all shards would share one log.
	if strings.ContainsAny(p.LogDir, "\\\n\r") {
		return Scripts{}, fmt.Errorf("sbatch cannot write logs to %q: the path holds a backslash or a line break",
			p.LogDir)
	}
	var scripts Scripts
	if len(p.Pending) > 0 {
		options := []string{"--array=" + indexList(p.Pending), "--cpus-per-task=" + strconv.Itoa(p.CPUs)}
		if p.Memory > 0 {
			options = append(options, fmt.Sprintf("--mem=%dM", (p.Memory+1<<20-1)>>20))
		}
		scripts.Array = p.script(arrayName, "shard-%a.log",
			fmt.Sprintf(`%s "--shard=${SLURM_ARRAY_TASK_ID}/%d"`, shellLine(p.Sweep), p.Shards), options...)
	}
	scripts.Merge = p.script("metanash-merge", MergeLog, shellLine(p.Merge))
	return scripts, nil
}

func (p Plan) script(name, logPattern, command string, options ...string) string {
	log := filepath.Join(strings.ReplaceAll(p.LogDir, "%", "%%"), logPattern)
	common := []string{"--job-name=" + name, "--output=" + directiveWord(log)}
	common = append(common, "--open-mode=append") // a requeued job keeps its log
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
