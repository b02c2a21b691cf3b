package slurm

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"time"
)

// Jobs are the ids of submitted jobs.
type Jobs struct {
	Array string `json:"array_job,omitzero"` // empty if there was none
	Merge string `json:"merge_job"`
	// Cluster is empty unless sbatch chose one among several.
	Cluster string `json:"cluster,omitzero"`
}

// clusterOption returns what makes a command of Slurm go to the jobs' cluster.
func (j Jobs) clusterOption() []string {
	if j.Cluster == "" {
		return nil
	}
	return []string{"--clusters=" + j.Cluster}
}

// CancelCommand returns the command line that cancels the jobs.
func (j Jobs) CancelCommand() string {
	return shellLine(slices.Concat([]string{"scancel"}, j.clusterOption(), strings.Fields(j.Array+" "+j.Merge)))
}

// Submit hands the scripts to sbatch.
func (s Scripts) Submit(ctx context.Context) (jobs Jobs, err error) {
	if s.Array == "" {
		jobs.Merge, jobs.Cluster, err = sbatch(ctx, s.Merge)
		return jobs, err
	}
	if jobs.Array, jobs.Cluster, err = sbatch(ctx, s.Array); err != nil {
		return jobs, err
	}
	// A job id means something only on its own cluster.
	options := append(jobs.clusterOption(), "--dependency=afterany:"+jobs.Array)
	if jobs.Merge, _, err = sbatch(ctx, s.Merge, options...); err != nil {
		return jobs, fmt.Errorf("the shards are queued as job %s, but the merge job is not: %w", jobs.Array, err)
	}
	return jobs, nil
}

// ignoredVariables are kept from sbatch. The first three would win over the scripts'
// directives. The others describe a job that this process runs in, and the new jobs
// would inherit them as their own limits.
var ignoredVariables = []string{
	"SBATCH_ARRAY_INX", "SBATCH_OUTPUT", "SBATCH_OPEN_MODE", "SLURM_MEM_PER_NODE", "SLURM_MEM_PER_CPU",
}

func sbatch(ctx context.Context, script string, options ...string) (id, cluster string, err error) {
	command := exec.CommandContext(ctx, "sbatch", append([]string{"--parsable"}, options...)...)
	command.Stdin = strings.NewReader(script)
	command.Env = slices.DeleteFunc(command.Environ(), func(setting string) bool {
		name, _, _ := strings.Cut(setting, "=")
		return slices.Contains(ignoredVariables, name)
	})
	answer, err := output(command)
	if errors.Is(err, exec.ErrNotFound) {
		return "", "", errors.New("sbatch is not on the PATH: run this on a Slurm login node, or add --dry-run to see the scripts")
	} else if err != nil {
		return "", "", err
	}
	// --parsable prints "id" or "id;cluster", after anything a site's wrapper says.
	id, cluster, _ = strings.Cut(answer[strings.LastIndexByte(answer, '\n')+1:], ";")
	if _, err := strconv.ParseUint(id, 10, 64); err != nil {
		return "", "", fmt.Errorf("sbatch answered %q in place of a job id", answer)
	}
	return id, cluster, nil
}

func output(command *exec.Cmd) (string, error) {
	var stderr bytes.Buffer
	command.Stderr = &stderr
	out, err := command.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed (%w): %s", command.Args[0], err, bytes.TrimSpace(stderr.Bytes()))
	}
	return strings.TrimSpace(string(out)), nil
}

// query runs a command that only asks, and does not wait long for a controller that is down.
func query(ctx context.Context, name string, arguments ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	command := exec.CommandContext(ctx, name, arguments...)
	// A user's own defaults, such as SQUEUE_STATES, would filter the answer.
	isDefault := func(setting string) bool { return strings.HasPrefix(setting, strings.ToUpper(name)+"_") }
	command.Env = slices.DeleteFunc(command.Environ(), isDefault)
	return output(command)
}

// IsQueued reports whether any task of the array is still waiting or running.
func (j Jobs) IsQueued(ctx context.Context) (bool, error) {
	if j.Array == "" {
		return false, nil
	}
	options := append(j.clusterOption(), "--noheader", "--format=%F", "--name="+arrayName, "--jobs="+j.Array)
	answer, err := query(ctx, "squeue", options...)
	if err != nil && strings.Contains(err.Error(), "Invalid job id") { // it ended long ago
		return false, nil
	}
	isOfArray := func(id string) bool { return id == j.Array || strings.HasPrefix(id, j.Array+"_") }
	return slices.ContainsFunc(strings.Fields(answer), isOfArray), err
}

// IgnoresMemory reports that no node has its memory configured. Each then claims 1 MiB, and
// sbatch refuses any request for more.
func IgnoresMemory(ctx context.Context) bool {
	answer, err := query(ctx, "sinfo", "--noheader", "--Node", "--format=%m")
	isConfigured := func(mebibytes string) bool { return mebibytes != "1" }
	return err == nil && answer != "" && !slices.ContainsFunc(strings.Fields(answer), isConfigured)
}
