package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/cli/slurm"
	"github.com/metanash/metanash/internal/study/store"
)

// submit hands the unfinished shards of the sweep to Slurm.
func (f *sweepFlags) submit(cmd *cobra.Command, args []string, list *taskList, s *solver) error {
	if err := f.checkRereadable(args); err != nil {
		return err
	}
	manifest, err := f.manifest(cmd.Context(), list, s)
	if err != nil {
		return err
	}
	folder, err := store.Inspect(f.out, manifest)
	if err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	plan, err := f.plan(cmd, args, folder)
	if err != nil {
		return err
	}
	scripts, err := plan.Scripts()
	if err != nil {
		return fmt.Errorf("--out: %w", err)
	}
	if f.dryRun {
		_, err := fmt.Fprint(cmd.OutOrStdout(), scripts)
		return err
	}

	if folder, err = createFolder(cmd.Context(), f.out, manifest); err != nil {
		return err
	}
	// Fail now if another process is writing these tasks. The jobs would find that
	// out only after waiting in the queue.
	if err := errors.Join(folder.Claim(0, list.size()), folder.Close(), os.MkdirAll(plan.LogDir, 0o777)); err != nil {
		return err
	}
	jobs, err := scripts.Submit(cmd.Context())
	if err != nil {
		return err
	}
	if f.json {
		return writeJSON(cmd.OutOrStdout(), submission{jobs.Array, plan.Pending, jobs.Merge, plan.LogDir})
	}
	var sheet factSheet
	if jobs.Array != "" {
		sheet.add("array job", "%s, for %d of %s", jobs.Array, len(plan.Pending), count(plan.Shards, "shard"))
	} else {
		sheet.add("array job", "none: every task is stored already")
	}
	sheet.add("merge job", "%s", jobs.Merge)
	sheet.add("logs", "%s", plan.LogDir)
	return sheet.print(cmd.OutOrStdout())
}

// submission is what sweep --slurm --json prints.
type submission struct {
	ArrayJob string `json:"array_job,omitzero"`
	Shards   []int  `json:"shards"`
	MergeJob string `json:"merge_job"`
	Logs     string `json:"logs"`
}

// checkRereadable refuses input that only this process can read.
func (f *sweepFlags) checkRereadable(args []string) error {
	for _, name := range f.game.inputs(args) {
		_, err := os.Stat(name)
		isStream := err == nil && (!isRegular(name) || strings.HasPrefix(name, "/dev/"))
		if name == "-" || isStream {
			return exit.Usagef("--slurm needs its input in files that the nodes can read, and %s is a stream", name)
		}
	}
	return nil
}

func (f *sweepFlags) plan(cmd *cobra.Command, args []string, folder *store.Folder) (slurm.Plan, error) {
	program, programErr := os.Executable()
	workDir, workErr := os.Getwd()
	dir, dirErr := filepath.Abs(f.out)
	if err := cmp.Or(programErr, workErr, dirErr); err != nil {
		return slurm.Plan{}, err
	}
	plan := slurm.Plan{
		WorkDir: workDir, LogDir: filepath.Join(dir, "logs"), Merge: []string{program, "merge", dir},
		Shards: min(f.slurm, folder.Tasks()), Pending: []int{}, CPUs: cmp.Or(f.solver.threads, 1),
	}
	plan.Sweep = []string{program, "sweep"}
	for _, name := range args {
		if strings.HasPrefix(name, "-") {
			name = "./" + name
		}
		plan.Sweep = append(plan.Sweep, name)
	}
	plan.Sweep = append(plan.Sweep, givenFlags(cmd, "slurm", "dry-run", "json", "threads", "profile")...)
	plan.Sweep = append(plan.Sweep, "--threads="+strconv.Itoa(plan.CPUs))
	for index := 1; index <= plan.Shards; index++ {
		for task, end := (shard{index, plan.Shards}).span(folder.Tasks()); task < end; task++ {
			if _, err := folder.Task(task); errors.Is(err, fs.ErrNotExist) || errors.Is(err, store.ErrDamaged) {
				plan.Pending = append(plan.Pending, index)
				break
			} else if err != nil {
				return plan, err
			}
		}
	}
	return plan, nil
}
