package slurm

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/system/memory"
	"github.com/metanash/metanash/study"
)

// NewPlan cuts a sweep into shards, and finds those that its folder still lacks. The arguments are those
// of the sweep command that each shard runs, but for --threads.
func NewPlan(ctx context.Context, sweep *study.SweepPlan, o study.Options, shards int, arguments []string) (_ Plan, err error) {
	program, programErr := os.Executable()
	workDir, workErr := os.Getwd()
	dir, dirErr := filepath.Abs(o.Out)
	if err := cmp.Or(programErr, workErr, dirErr); err != nil {
		return Plan{}, err
	}
	if isTemporary(program) {
		program = filepath.Join(dir, "bin", filepath.Base(program))
	}
	plan := Plan{
		WorkDir: workDir, LogDir: filepath.Join(dir, "logs"), Shards: min(shards, sweep.Tasks), CPUs: o.Threads,
		Sweep: slices.Concat([]string{program, "sweep"}, arguments, []string{"--threads=" + strconv.Itoa(o.Threads)}),
		Merge: []string{program, "merge", dir},
	}
	if plan.Pending, err = sweep.Pending(ctx, plan.Shards); err == nil && len(plan.Pending) > 0 {
		plan.Memory, err = shardMemory(ctx, sweep, o, plan.Shards)
	}
	return plan, err
}

// jobsName is the file, among the logs, that names the jobs of the last submission.
const jobsName = "jobs.json"

// Queue submits the jobs, unless others are already at work on the folder. inUse is not nil if a
// process is writing there.
func (p Plan) Queue(ctx context.Context, folder string, inUse error, warn func(string)) (jobs Jobs, err error) {
	record := filepath.Join(p.LogDir, jobsName)
	var last Jobs
	if text, err := os.ReadFile(record); err == nil && json.Unmarshal(text, &last) == nil {
		if isQueued, err := last.IsQueued(ctx); isQueued {
			const problem = "job %s is still queued or running for %s: wait for it, or end it with %s"
			return jobs, fmt.Errorf(problem, last.Array, folder, last.CancelCommand())
		} else if err != nil {
			warn(fmt.Sprintf("cannot tell whether job %s is still queued: %v", last.Array, err))
		}
	}
	// The jobs would find another writer only after waiting in the queue.
	if err := cmp.Or(inUse, os.MkdirAll(p.LogDir, 0o777), copyProgram(p.Sweep[0])); err != nil {
		return jobs, err
	}
	_ = os.Remove(filepath.Join(p.LogDir, MergeLog)) // what it calls missing is about to be solved
	jobs, err = p.submit(ctx)
	if err != nil && jobs.Array == "" && p.Memory > 0 && strings.Contains(strings.ToLower(err.Error()), "memory") {
		if !IgnoresMemory(ctx) {
			return jobs, fmt.Errorf("%w; each shard asks for %s", err, memory.Format(p.Memory))
		}
		p.Memory = 0
		jobs, err = p.submit(ctx)
	}
	if jobs.Array == "" {
		return jobs, err
	}
	if err := atomicfile.Write(record, func(w io.Writer) error { return json.NewEncoder(w).Encode(jobs) }); err != nil {
		warn(fmt.Sprintf("submitting again will not notice job %s: %v", jobs.Array, err))
	}
	return jobs, err
}

func (p Plan) submit(ctx context.Context) (Jobs, error) {
	scripts, err := p.Scripts()
	if err != nil {
		return Jobs{}, err
	}
	return scripts.Submit(ctx)
}
