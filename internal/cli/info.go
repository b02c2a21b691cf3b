package cli

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/text/textio"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/view/terminal"
	"github.com/metanash/metanash/study"
)

type infoFlags struct {
	request
	tree, json, pio bool
}

func infoCommand() *cobra.Command {
	var f infoFlags
	cmd := &cobra.Command{
		Use:   "info GAME|FILE|DIR",
		Short: "Print a game's size, or its betting tree",
		Long: "Print a game's size and the memory that solve would take with the same flags,\n" +
			"without solving it. A saved solution stands for its game.\n\n" + gameHelp,
		Example: `  metanash info river
  metanash info river --stack 3000 --bets 33%,75% --raises 3x --tree
  metanash info leduc --json`,
		Args: cobra.MaximumNArgs(1),
		RunE: promptly(f.run),
	}
	f.addGameFlags(cmd)
	f.addSolverFlags(cmd)
	cmd.Flags().BoolVar(&f.tree, "tree", false, "print the betting tree too")
	cmd.Flags().BoolVar(&f.pio, "pio", false, "print the spot as a PioSOLVER tree config instead")
	cmd.Flags().BoolVar(&f.json, "json", false, "print one JSON object")
	return cmd
}

// processBytes is about what the command takes before it has any game. It is part of
// an estimate that is shown, but does not count against the limit.
const processBytes = 21 << 20

func (f *infoFlags) run(cmd *cobra.Command, args []string) error {
	if f.tree && f.json {
		return usage.Errorf("--tree prints text, so it cannot go with --json")
	}
	if f.pio && (f.tree || f.json) {
		return usage.Errorf("--pio prints nothing else, so it cannot go with --tree or --json")
	}
	f.complete(cmd, args)
	f.acceptSaved()
	plan, err := study.NewPlan(cmd.Context(), f.spec, f.options)
	if other, ok := errors.AsType[*model.Unsolvable](err); ok && !f.tree && !f.pio {
		return f.describeUnsolvable(cmd, other)
	}
	switch {
	case err != nil:
		return err
	case f.tree && plan.Game.Tree == nil:
		return usage.Errorf("--tree prints the betting of a poker spot, and %s is a general game", plan.Game.Name)
	case f.pio:
		return plan.Game.WritePio(cmd.OutOrStdout())
	}
	info, err := plan.Info()
	if err != nil {
		return err
	}
	info.Memory += processBytes
	if _, refusal := plan.Memory(); refusal != nil {
		warnf(cmd, "solving this game would be refused: %v", refusal)
	}
	if f.json {
		return terminal.WriteJSON(cmd.OutOrStdout(), info)
	}
	if err := terminal.PrintInfo(cmd.OutOrStdout(), plan.Game, info); err != nil || !f.tree {
		return err
	}
	out := bufio.NewWriter(cmd.OutOrStdout())
	fmt.Fprintln(out)
	return cmp.Or(plan.Game.Tree.Print(out), out.Flush())
}

func (f *infoFlags) describeUnsolvable(cmd *cobra.Command, game *model.Unsolvable) error {
	o := game.Outline
	if f.json {
		return terminal.WriteJSON(cmd.OutOrStdout(), struct {
			Name       string     `json:"game"`
			Kind       model.Kind `json:"kind"`
			Players    []string   `json:"players"`
			Decisions  []int      `json:"decision_points"`
			Actions    []int      `json:"actions"`
			Leaves     int        `json:"leaves"`
			Unsolvable string     `json:"unsolvable"`
		}{
			Name: game.Name, Kind: model.General, Players: o.Players, Decisions: o.InfoSets,
			Actions: o.Actions, Leaves: o.Leaves, Unsolvable: game.Error(),
		})
	}
	each := func(counts []int) string {
		return strings.ReplaceAll(strings.Trim(fmt.Sprint(counts), "[]"), " ", " / ")
	}
	var sheet terminal.Sheet
	sheet.Add("game", "%s: %q", textio.Printable(game.Name), o.Title)
	sheet.Add("players", "%s", textio.Printable(strings.Join(o.Players, " / ")))
	sheet.Add("decision points", "%s", each(o.InfoSets))
	sheet.Add("actions", "%s", each(o.Actions))
	sheet.Add("leaves", "%d", o.Leaves)
	sheet.Add("not for solve", "%s", textio.Printable(game.Error()))
	return sheet.Print(cmd.OutOrStdout())
}
