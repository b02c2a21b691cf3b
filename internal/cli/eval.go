package cli

import (
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/study/spec"
	"github.com/metanash/metanash/internal/text/usage"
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

` + gameHelp,
		Example: `  metanash eval river.mns
  metanash eval river --stack 5000 --strategy river.csv --json`,
		Args: cobra.MaximumNArgs(1),
		RunE: promptly(f.run),
	}
	f.addGameFlags(cmd)
	cmd.Flags().Var(textFlag(&f.strategy), "strategy", "evaluate the CSV in `FILE`, or - for standard input")
	cmd.Flags().BoolVar(&f.json, "json", false, "print a JSON object for each strategy")
	return cmd
}

func (f *evalFlags) run(cmd *cobra.Command, args []string) error {
	if f.strategy != "" {
		return f.evalCSV(cmd, args)
	}
	if len(args) == 0 {
		return usage.Errorf("name a saved solution, or a game and --strategy")
	}
	if flag := firstGiven(cmd, slices.Concat([]string{"engine", "max-memory"}, spec.SpotFlags, spec.TreeFlags)...); flag != "" {
		return usage.Errorf("%s needs --strategy: a saved solution holds its own game", flag)
	}
	folder, err := openFolder(cmd, args[0])
	if err != nil {
		return err
	}
	for i, solution := range folder.Solutions {
		e, err := solution.Evaluate(cmd.Context())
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
