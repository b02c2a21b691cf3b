package cli

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/atomicfile"
)

type exportFlags struct {
	stack  int64
	format model.Format
	out    string
	json   bool
}

func exportCommand() *cobra.Command {
	var f exportFlags
	cmd := &cobra.Command{
		Use:   "export FILE|DIR",
		Short: "Write a saved solution as CSV or JSON, with reach, equity and EV",
		Long: `Stream a saved solution: the probability and EV of each action, with each hand's
reach and equity. From a sweep's folder, --stack chooses the solution.`,
		Example: `  metanash export river.mns --out river.csv
  metanash export results --stack 1000 --format json`,
		Args: cobra.ExactArgs(1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.Var(newFlag(&f.stack, parseStack), "stack", "export the sweep's solution for `CHIPS` behind")
	flags.Var(newFlag(&f.format, oneOf(model.CSV, model.JSON)), "format", "the `FORMAT`: csv or json (default by the name of --out, else csv)")
	flags.Var(newFlag(&f.out, nonEmpty), "out", "write to `FILE` (default standard output)")
	flags.BoolVar(&f.json, "json", false, "short for --format json")
	completeWith(cmd, "format", "csv", "json")
	return cmd
}

func (f *exportFlags) run(cmd *cobra.Command, args []string) error {
	if f.json {
		if f.format == model.CSV {
			return exit.Usagef("--json cannot go with --format csv")
		}
		f.format = model.JSON
	}
	byName, _ := formatOf(f.out) // any other name leaves the default
	format := cmp.Or(f.format, byName, model.CSV)
	saved, err := nearestSolution(args[0], f.stack)
	if err != nil {
		return err
	}
	if f.stack != 0 && saved.Stack != f.stack {
		return fmt.Errorf("%s has no solution for --stack %d; the nearest is %s", args[0], f.stack, saved.Path)
	}
	if err := checkOutput("--out", f.out, saved.Path); err != nil {
		return err
	}
	game, profile, err := saved.Load(cmd.Context())
	if err != nil {
		return err
	}
	write := func(w io.Writer) error {
		return game.WriteAnalysis(cancellableWriter{cmd.Context(), w}, profile, format)
	}
	if f.out != "" {
		return atomicfile.Write(f.out, write)
	}
	out := bufio.NewWriterSize(cmd.OutOrStdout(), 64<<10)
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}

// A cancellableWriter lets Ctrl-C end a long export.
type cancellableWriter struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellableWriter) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}
