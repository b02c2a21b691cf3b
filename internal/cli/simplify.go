package cli

import (
	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/choice"
	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/cli/progress"
	"github.com/metanash/metanash/internal/view/terminal"
	"github.com/metanash/metanash/study"
)

type simplifyFlags struct {
	request
	task taskFlags
	how  study.Simplification
	json bool
}

func simplifyCommand() *cobra.Command {
	var f simplifyFlags
	cmd := &cobra.Command{
		Use:   "simplify FILE|DIR --player oop|ip",
		Short: "Make a strategy that a person can play, and prove what it costs",
		Long: `Round one player's probabilities on the first street, or keep only the best of their
bet sizes there, or both. The rest of the game is solved again around that, and
the cost to the player gets a proven bound.

Every solve is exact unless --draft is given, so a draft is first solved in full.`,
		Example: `  metanash simplify river.mns --player oop
  metanash simplify river.mns --player ip --one-size --step 50% --out simple.mns`,
		Args: cobra.ExactArgs(1),
		RunE: promptly(f.run),
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(textFlag(&f.how.Player), "player", "the `PLAYER` whose strategy is made simpler: oop or ip")
	flags.Var(textFlag(&f.how.Step), "step",
		"round each hand's probabilities to multiples of `PERCENT` (default 25%, or with --one-size no rounding)")
	flags.BoolVar(&f.how.OneSize, "one-size", false, "solve with each bet size alone, and keep the best")
	flags.Var(textFlag(&f.options.Out), "out", "save the simpler solution in `FILE`")
	f.addEffortFlags(cmd, "the solution's own")
	f.task.register(cmd)
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	choice.Complete(cmd, "player", "oop", "ip")
	return cmd
}

func (f *simplifyFlags) run(cmd *cobra.Command, args []string) error {
	f.complete(cmd, nil)
	facts, err := factsWriter(cmd, output{"--out", f.options.Out})
	if err != nil {
		return err
	}
	solution, err := study.OpenTask(args[0], f.task.key, warner(cmd))
	if err != nil {
		return err
	}
	f.options.Progress = f.describe
	f.bar.Store(progress.Start(cmd.ErrOrStderr(), progress.Unknown, "solving"))
	simpler, found, err := solution.Simplify(cmd.Context(), f.how, f.options)
	f.bar.Load().Stop()
	if err != nil {
		return err
	}
	game, err := simpler.Game()
	if err != nil {
		return err
	}
	if f.json {
		err = terminal.WriteJSON(facts, found)
	} else {
		err = terminal.PrintSimplified(facts, game, found, f.options.Out)
	}
	if err == nil && !simpler.Converged {
		target := simpler.Describe(simpler.Target, simpler.Pot)
		return exit.Unfinishedf("stopped before the target of %s: %s", target, simpler.Shortfall)
	}
	return err
}
