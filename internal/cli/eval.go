package cli

import (
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/progress"
	"github.com/metanash/metanash/internal/study/job"
	"github.com/metanash/metanash/internal/study/spec"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/internal/view/terminal"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

type evalFlags struct {
	request
	strategy string
	json     bool
}

func evalCommand() *cobra.Command {
	var f evalFlags
	cmd := &cobra.Command{
		Use:   "eval FILE|DIR | eval GAME --strategy FILE.csv",
		Short: "Recompute the exploitability of a saved solution or a strategy CSV",
		Long: `Recompute value and exploitability with exact best responses: of a saved solution,
of every solution in a sweep's folder, or of a strategy CSV from any solver. The
CSV needs its game and tree flags, or a saved solution of the same game.

A draft is evaluated by solving its full game twice, with each player's flop locked
in turn. The bracket is then kept in its file.

` + gameHelp,
		Example: `  metanash eval river.mns
  metanash eval draft.mns --target 0.2%
  metanash eval river --stack 5000 --strategy river.csv --json`,
		Args: cobra.MaximumNArgs(1),
		RunE: promptly(f.run),
	}
	f.addGameFlags(cmd)
	cmd.Flags().Var(textFlag(&f.strategy), "strategy", "evaluate the CSV in `FILE`, or - for standard input")
	cmd.Flags().Var(textFlag(&f.options.Target), "target",
		"stop each of a draft's two solves at this `EXPLOITABILITY`: 0.5% of the pot, or chips (default 0.1%)")
	cmd.Flags().Var(newFlag(&f.options.Iterations, words.Between(1, math.MaxInt32)), "iterations",
		"stop each of a draft's two solves after `N` iterations (default no cap)")
	cmd.Flags().Var(newFlag(&f.options.Threads, words.Between(1, job.MaxThreads)), "threads",
		"evaluate a draft on `N` threads (default one for each CPU)")
	cmd.Flags().BoolVar(&f.json, "json", false, "print a JSON object for each strategy")
	return cmd
}

func (f *evalFlags) run(cmd *cobra.Command, args []string) error {
	if f.strategy != "" {
		warnOfDraftFlags(cmd)
		return f.evalCSV(cmd, args)
	}
	if len(args) == 0 {
		return usage.Errorf("name a saved solution, or a game and --strategy")
	}
	if flag := firstGiven(cmd, slices.Concat([]string{"engine"}, spec.SpotFlags, spec.TreeFlags)...); flag != "" {
		return usage.Errorf("%s needs --strategy: a saved solution holds its own game", flag)
	}
	folder, err := openFolder(cmd, args[0])
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(folder.Solutions, func(s *study.Solution) bool { return s.Draft > 0 }) {
		warnOfDraftFlags(cmd, "max-memory")
	}
	f.complete(cmd, nil)
	f.options.Progress = f.describe
	for i, solution := range folder.Solutions {
		e, err := f.prove(cmd, solution)
		if err != nil {
			return err
		}
		game, err := solution.Game()
		if err != nil {
			return err
		}
		if i > 0 && !f.json {
			fmt.Fprintln(cmd.OutOrStdout())
		}
		if err := f.print(cmd.OutOrStdout(), game, e); err != nil {
			return err
		}
	}
	return missingError(folder)
}

// warnOfDraftFlags is for when no draft is evaluated.
func warnOfDraftFlags(cmd *cobra.Command, more ...string) {
	if flag := firstGiven(cmd, append(more, "target", "iterations", "threads")...); flag != "" {
		warnf(cmd, "%s has no effect: it is for evaluating a draft", flag)
	}
}

func (f *evalFlags) prove(cmd *cobra.Command, solution *study.Solution) (record.Evaluation, error) {
	if solution.Draft > 0 {
		f.bar.Store(progress.Start(cmd.ErrOrStderr(), progress.Unknown, "solving the full game"))
		defer f.bar.Load().Stop()
	}
	return solution.Prove(cmd.Context(), f.options)
}

func (f *evalFlags) evalCSV(cmd *cobra.Command, args []string) error {
	f.complete(cmd, args)
	f.acceptSaved()
	if f.spec.Game == "-" && f.strategy == "-" {
		return usage.Errorf("the game and --strategy cannot both come from standard input")
	}
	game, err := study.NewGame(cmd.Context(), f.spec, f.options)
	if err != nil {
		return err
	}
	text, name := cmd.InOrStdin(), "stdin"
	if f.strategy != "-" {
		file, err := os.Open(f.strategy)
		if err != nil {
			return err
		}
		defer file.Close()
		text, name = file, f.strategy
	}
	e, err := game.Evaluate(cmd.Context(), text, name)
	if err != nil {
		return err
	}
	return f.print(cmd.OutOrStdout(), game, e)
}

func (f *evalFlags) print(w io.Writer, game *study.Game, e record.Evaluation) error {
	if f.json {
		return terminal.WriteJSON(w, e)
	}
	return terminal.PrintEvaluation(w, game, e)
}
