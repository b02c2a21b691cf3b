package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/cli/progress"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/atomicfile"
)

type solveFlags struct {
	game                gameFlags
	solver              solverFlags
	strategy, out, warm string
	format              model.Format
	plot                gapPlot
	json                bool
}

func solveCommand() *cobra.Command {
	var f solveFlags
	cmd := &cobra.Command{
		Use:   "solve GAME",
		Short: "Solve one game",
		Long: "Solve one game, and print its value with a proven bracket. Ctrl-C stops early and\nstill writes the results.\n\n" + gameHelp +
			"\nWith --warm and no GAME, the saved game is solved again.",
		Example: `  metanash solve river --stack 5000 --strategy river.csv --out river.mns
  metanash solve flop --target 2% --out flop.mns
  metanash solve --warm river.mns --target 0.01%
  metanash solve --board JsKs5cQs7d --pot 1000 --stack 2000 --oop 99+,AK --ip 55+,AQ+,KQs
  metanash solve leduc --target 1e-6 --json`,
		Args: cobra.MaximumNArgs(1),
		RunE: f.run,
	}
	f.game.register(cmd)
	f.solver.register(cmd)
	flags := cmd.Flags()
	flags.Var(newFlag(&f.warm, nonEmpty), "warm", "start from the solution in `PATH`: a saved file, or the nearest stack of a sweep")
	flags.Var(newFlag(&f.strategy, func(path string) (_ string, err error) {
		f.format, err = formatOf(path)
		return path, err
	}), "strategy", "write the strategy to `FILE`.csv or .json")
	flags.Var(newFlag(&f.out, nonEmpty), "out", "save the solution in `FILE`, for export, eval, report and --warm")
	f.solver.registerKeep(cmd)
	registerPlot(cmd, &f.plot.path, "the gap against the iterations")
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	return cmd
}

func (f *solveFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.checkOutputs(args); err != nil {
		return err
	}
	game, warm, err := f.problem(cmd, args)
	if err != nil {
		return err
	}
	defer warm.close()
	s, err := f.solver.solver(cmd, game, warm.formFor(game))
	if err != nil {
		return err
	}
	if game, err = s.prepare(game); err != nil {
		return err
	}
	starts, err := warm.start(s, game)
	if err != nil {
		return err
	}
	bar := progress.Start(cmd.ErrOrStderr(), progress.Unknown, "solving")
	s.showProgress(bar, game.Model)
	f.plot.watch(&s.settings)
	began := time.Now()
	solved, solveErr := s.solve(cmd.Context(), game, starts...)
	bar.Stop()
	warm.close() // --out may replace it
	if solveErr != nil && (!errors.Is(solveErr, context.Canceled) || !solved.hasStrategy()) {
		return warm.blame(solveErr)
	}
	result := s.result(game, solved, time.Since(began), s.settings.Threads)

	// One output that fails does not hold back the others.
	saveErr := errors.Join(f.save(cmd.Context(), game, solved.strategy, s.saved, result), f.plot.save(game.Model, result, s.settings.Target))
	printErr := f.print(cmd.OutOrStdout(), game, result)
	switch {
	case saveErr != nil:
		return saveErr
	case printErr != nil && !isClosedPipe(printErr):
		return printErr
	case solved.converged:
		return nil
	case solveErr != nil:
		return exit.Unfinishedf("interrupted after %s", count(solved.iterations, "iteration"))
	}
	return exit.Unfinishedf("stopped before the target of %s: %s", amountText(game.Model, s.settings.Target), s.shortfall(game.Model, solved))
}

func (f *solveFlags) checkOutputs(args []string) error {
	if f.out != "" && filepath.Clean(f.out) == filepath.Clean(f.strategy) {
		return exit.Usagef("--out and --strategy name the same file")
	}
	if f.out != "" && filepath.Clean(f.out) == filepath.Clean(f.plot.path) {
		return exit.Usagef("--out and --plot name the same file")
	}
	inputs := f.game.inputs(args)
	return cmp.Or(checkOutput("--strategy", f.strategy, append(inputs, f.warm)...), checkOutput("--out", f.out, inputs...),
		checkOutput("--plot", f.plot.path, append(inputs, f.warm)...))
}

// problem returns the outline of the game to solve, and the solution of --warm or nil.
func (f *solveFlags) problem(cmd *cobra.Command, args []string) (game *model.Game, warm *warmStart, err error) {
	if f.warm == "" || isNamed(cmd, args) {
		m, err := f.game.open(cmd, args)
		if err != nil {
			return nil, nil, err
		}
		if game, err = f.game.outline(m); err != nil || f.warm == "" {
			return game, nil, err
		}
		f.game.stack = game.Stack()
	}
	if warm, err = openWarmStart(cmd.Context(), f.warm, f.game.stack); err != nil || game != nil {
		return game, warm, err
	}
	m, err := f.game.reopen(cmd, warm.Game)
	if err == nil {
		game, err = f.game.outline(m)
	}
	if err != nil {
		warm.close()
		return nil, nil, err
	}
	return game, warm, nil
}

func (f *solveFlags) save(ctx context.Context, game *model.Game, strategy model.Strategy, solver store.Solver, result store.Result) error {
	var outErr, strategyErr error
	if f.out != "" {
		outErr = atomicfile.Write(f.out, func(w io.Writer) error {
			return new(store.Writer).Write(ctx, w, game, strategy, solver, result)
		})
	}
	if f.strategy != "" {
		strategyErr = atomicfile.Write(f.strategy, func(w io.Writer) error { return game.WriteStrategy(w, strategy, f.format) })
	}
	return errors.Join(outErr, strategyErr)
}

func (f *solveFlags) print(w io.Writer, game *model.Game, result store.Result) error {
	if f.json {
		return writeJSON(w, result)
	}
	var sheet factSheet
	sheet.addEvaluation(game, result.Evaluation)
	sheet.add("iterations", "%d in %.3g s (%s, %s, %s)", result.Iterations, result.Seconds, result.Algo, result.Kernel, count(result.Threads, "thread"))
	return sheet.print(w)
}
