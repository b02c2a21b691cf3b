package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/cli/progress"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/system/await"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/internal/view/plots"
	"github.com/metanash/metanash/internal/view/terminal"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

type solveFlags struct {
	request
	strategy tableFile
	plot     string
	json     bool
}

func solveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve GAME",
		Short: "Solve one game",
		Long: `Solve one game, and print its value with a proven bracket. Ctrl-C stops early and
still writes the results. With --out, the same command carries on after any
interruption.

` + gameHelp + "\nWith --warm and no GAME, the saved game is solved again.",
		Example: `  metanash solve river --stack 5000 --strategy river.csv --out river.mns
  metanash solve flop --target 2% --out flop.mns
  metanash solve flop --draft --out draft.mns
  metanash solve --warm river.mns --target 0.01%
  metanash solve --warm flop.mns --from 'check check 7d' --bets 33%,125%
  metanash solve --board JsKs5cQs7d --pot 1000 --stack 2000 --oop 99+,AK --ip 55+,AQ+,KQs
  metanash solve leduc --target 1e-6 --json`,
		Args: cobra.MaximumNArgs(1),
		RunE: f.run,
	}
	f.addGameFlags(cmd)
	f.addSolverFlags(cmd)
	flags := cmd.Flags()
	flags.Var(newFlag(&f.options.Warm, parseSource), "warm",
		"start from the solution in `PATH`: a saved file, or the nearest stack of a sweep")
	flags.Var(newFlag(&f.strategy, parseTableFile), "strategy",
		"write the strategy to `FILE`.csv or .json, or as CSV to - (standard output)")
	flags.Var(textFlag(&f.options.Out), "out", "save the solution in `FILE`, for export, eval, report and --warm")
	flags.BoolVar(&f.options.Force, "force", false, "let --out replace a better solution of the same game")
	f.addOutcomeFlags(cmd)
	addPlotFlag(cmd, &f.plot, "the gap against the iterations")
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	return cmd
}

func (f *solveFlags) run(cmd *cobra.Command, args []string) error {
	f.complete(cmd, args)
	facts, err := f.checkOutputs(cmd)
	if err != nil {
		return err
	}
	var gaps plots.Gaps
	f.options.Progress = func(p record.Progress) {
		if f.plot != "" {
			gaps.Add(p)
		}
		f.describe(p)
	}
	ctx := cmd.Context()
	plan, err := study.NewPlan(ctx, f.spec, f.options)
	if err != nil {
		return err
	}
	f.bar.Store(progress.Start(cmd.ErrOrStderr(), progress.Unknown, "solving"))
	solution, err := plan.Solve(ctx)
	f.bar.Load().Stop()
	if solution == nil {
		return err
	}
	isInterrupted := errors.Is(err, context.Canceled)
	if isInterrupted {
		err = nil
	}

	// One output that fails does not hold back the others.
	saveErr := errors.Join(err, f.saveStrategy(ctx, solution), gaps.Save(f.plot, plan.Game, solution.Result))
	printErr := f.print(facts, plan.Game, solution)
	switch {
	case saveErr != nil:
		return saveErr
	case printErr != nil && !isClosedPipe(printErr) && !isInterrupted: // a hang-up takes the terminal with it
		return printErr
	case solution.Converged:
		return nil
	case isInterrupted:
		return exit.Unfinishedf("interrupted after %s", words.Count(solution.Iterations, "iteration"))
	}
	target := solution.Describe(solution.Target, solution.Pot)
	return exit.Unfinishedf("stopped before the target of %s: %s", target, solution.Shortfall)
}

// checkOutputs returns where the result is printed.
func (f *solveFlags) checkOutputs(cmd *cobra.Command) (io.Writer, error) {
	out := f.options.Out
	facts, err := factsWriter(cmd, output{"--out", out}, output{"--strategy", f.strategy.path}, output{"--plot", f.plot})
	if err != nil {
		return nil, err
	}
	if slices.Contains([]string{".csv", ".json", ".tsv", ".txt"}, strings.ToLower(filepath.Ext(out))) {
		warnf(cmd, "--out writes a binary solution, whatever its name; for a table of the strategy, use --strategy, or export %s", out)
	}
	inputs := append(f.spec.Files(), typed(cmd, "warm")...)
	return facts, cmp.Or(
		atomicfile.CheckOutput("--strategy", f.strategy.path, inputs...),
		atomicfile.CheckOutput("--plot", f.plot, inputs...),
	)
}

// saveStrategy writes --strategy. The Ctrl-C that ended the solve does not end that too.
func (f *solveFlags) saveStrategy(ctx context.Context, solution *study.Solution) error {
	if f.strategy.path == "" {
		return nil
	}
	if ctx.Err() != nil {
		ctx = context.WithoutCancel(ctx)
	}
	return await.Done(ctx, func() error {
		play, err := solution.Play(ctx)
		if err != nil {
			return err
		}
		defer play.Close()
		return writePlay(ctx, f.strategy, play, poker.StrategyOnly)
	})
}

func (f *solveFlags) print(w io.Writer, game *study.Game, solution *study.Solution) error {
	if f.json {
		return terminal.WriteJSON(w, solution.Result)
	}
	saved := f.options.Out
	if atomicfile.IsStream(saved) || solution.IsOutdone {
		saved = ""
	}
	return terminal.PrintResult(w, game, solution.Result, saved)
}
