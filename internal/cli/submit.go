package cli

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/slurm"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/system/await"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/internal/view/terminal"
	"github.com/metanash/metanash/study"
)

// submit hands the unfinished shards of the sweep to Slurm.
func (f *sweepFlags) submit(cmd *cobra.Command, args []string) error {
	ctx := cmd.Context()
	f.options.Threads = cmp.Or(f.options.Threads, 1)
	sweep, err := study.NewSweepPlan(ctx, f.spec, f.family, f.options)
	if err = cmp.Or(err, atomicfile.CheckRereadable("--slurm", f.inputs())); err != nil {
		return err
	}
	var arguments []string
	for _, name := range args {
		if strings.HasPrefix(name, "-") {
			name = "./" + name
		}
		arguments = append(arguments, name)
	}
	arguments = append(arguments, givenFlags(cmd, "slurm", "dry-run", "json", "threads", "profile")...)
	plan, err := await.Value(ctx, func() (slurm.Plan, error) { return slurm.NewPlan(ctx, sweep, f.options, f.slurm, arguments) })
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
	s := submission{Shards: plan.Pending, Logs: plan.LogDir}
	err = sweep.Reserve(ctx, func(inUse error) (err error) {
		s.Jobs, err = plan.Queue(ctx, f.options.Out, inUse, f.options.Warn)
		return err
	})
	if err != nil {
		return err
	}
	return f.printSubmission(cmd.OutOrStdout(), s, plan.Shards)
}

// submission is what sweep --slurm --json prints.
type submission struct {
	slurm.Jobs
	Shards []int  `json:"shards"`
	Logs   string `json:"logs"`
}

func (f *sweepFlags) printSubmission(w io.Writer, s submission, shards int) error {
	if f.json {
		return terminal.WriteJSON(w, s)
	}
	var sheet terminal.Sheet
	if s.Array != "" {
		sheet.Add("array job", "%s, for %d of %s", s.Array, len(s.Shards), words.Count(shards, "shard"))
	} else {
		sheet.Add("array job", "none: every task is stored already")
	}
	sheet.Add("merge job", "%s", s.Merge)
	if s.Cluster != "" {
		sheet.Add("cluster", "%s", textio.Printable(s.Cluster))
	}
	sheet.Add("logs", "%s", textio.Printable(s.Logs))
	return sheet.Print(w)
}
