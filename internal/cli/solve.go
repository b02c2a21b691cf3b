package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/efg"
	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/cli/progress"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/meta"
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
	registerPlot(cmd, &f.plot.path, "the gap against the iterations")
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	return cmd
}

func (f *solveFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.checkOutputs(args); err != nil {
		return err
	}
	game, start, err := f.problem(cmd, args)
	if err != nil {
		return err
	}
	s, err := f.solver.solver(cmd, game.Model, game.Stack())
	if err != nil {
		return err
	}
	if err := s.checkMemory(game); err != nil {
		return err
	}
	s.settings.Start = start
	bar := progress.Start(cmd.ErrOrStderr(), progress.Unknown, "solving")
	if bar != nil {
		s.settings.Progress = func(p efg.Progress) {
			bar.Describe(fmt.Sprintf("iteration %d: exploitability %s", p.Iterations, amountText(game.Model, p.Gap/2)))
		}
	}
	f.plot.watch(&s.settings)
	began := time.Now()
	solved, solveErr := s.method.Solve(cmd.Context(), game.Game, s.settings)
	bar.Stop()
	if solveErr != nil && (!errors.Is(solveErr, context.Canceled) || solved.Strategy[0] == nil) {
		return solveErr
	}
	result := s.result(game, solved, time.Since(began), s.settings.Threads)

	// One output that fails does not hold back the others.
	saveErr := errors.Join(f.save(cmd.Context(), game, solved.Strategy, s.saved, result), f.plot.save(game.Model, result, s.settings.Target))
	printErr := f.print(cmd.OutOrStdout(), game, result)
	switch {
	case saveErr != nil:
		return saveErr
	case printErr != nil && !isClosedPipe(printErr):
		return printErr
	case solved.Converged:
		return nil
	case solveErr != nil:
		return exit.Unfinishedf("interrupted after %s", count(solved.Iterations, "iteration"))
	}
	cause := "the solver can get no closer"
	if solved.Iterations >= f.solver.iterations && f.solver.iterations > 0 {
		cause = "--iterations ran out"
	}
	return exit.Unfinishedf("stopped before the target of %s: %s", amountText(game.Model, s.settings.Target), cause)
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

// problem returns the game to solve, and where to start.
func (f *solveFlags) problem(cmd *cobra.Command, args []string) (game *model.Game, start efg.Start, err error) {
	if f.warm == "" || isNamed(cmd, args) {
		m, err := f.game.open(cmd, args)
		if err != nil {
			return nil, start, err
		}
		if game, err = f.game.build(m); err != nil || f.warm == "" {
			return game, start, err
		}
		f.game.stack = game.Stack()
	}
	saved, err := nearestSolution(f.warm, f.game.stack)
	if err != nil {
		return nil, start, err
	}
	from, profile, err := saved.Load(cmd.Context())
	if err != nil {
		return nil, start, err
	}
	if game == nil {
		m, err := f.game.reopen(cmd, from)
		if err != nil {
			return nil, start, err
		}
		if game, err = f.game.build(m); err != nil {
			return nil, start, err
		}
	}
	start.Strategy, err = transfer(game, from, profile)
	if err != nil {
		return nil, start, fmt.Errorf("--warm: %s: %w", saved.Path, err)
	}
	return game, start, nil
}

func transfer(to, from *model.Game, profile efg.Profile) (efg.Profile, error) {
	if to.Model.Kind() != from.Model.Kind() {
		return efg.Profile{}, fmt.Errorf("it solves a %s game, and %s is a %s game", from.Model.Kind(), to.Model.Name, to.Model.Kind())
	}
	toLanes, fromLanes := to.LaneNames(), from.LaneNames()
	if !slices.Equal(toLanes[0], fromLanes[0]) || !slices.Equal(toLanes[1], fromLanes[1]) {
		return efg.Profile{}, errors.New("it solves a spot with another board or other hands; only the stack, pot, sizes and weights may change")
	}
	return meta.Transfer(to.Game, from.Game, profile)
}

func (f *solveFlags) save(ctx context.Context, game *model.Game, strategy efg.Profile, solver store.Solver, result store.Result) error {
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
