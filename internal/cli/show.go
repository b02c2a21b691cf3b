package cli

import (
	"io"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/view/terminal"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

type showFlags struct {
	task       taskFlags
	query      study.Query
	scale      scaleFlags
	json, grid bool
}

func showCommand() *cobra.Command {
	var f showFlags
	cmd := &cobra.Command{
		Use:   "show FILE|DIR",
		Short: "Show how a saved solution plays at a line",
		Long: `Show a decision of a saved solution: how often each action is taken, with its EV and
equity, and on a terminal the grid of hands in colour. Where a card comes, show
a row for each. For a general game, list the information sets.`,
		Example: `  metanash show river.mns
  metanash show river.mns --line 'check bet50%' --hand AK,QQ+
  metanash show river.mns --hand top-pair+ --from-decision --big-blind 100
  metanash show flop.mns --line 'check check'
  metanash show results --stack 1000 --json`,
		Args: cobra.ExactArgs(1),
		RunE: promptly(func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) }),
	}
	f.task.register(cmd)
	flags := cmd.Flags()
	flags.Var(textFlag(&f.query.Line), "line",
		"the `LINE`: r:x:b250:c:7d, or 'check bet75% call 7d' (default the first decision)")
	flags.Var(handFlag(cmd, &f.query.Filter), "hand", "show only the hands of a `RANGE`, such as AK,QQ+ or top-pair, each in a row")
	flags.BoolVar(&f.grid, "grid", false, "print the grid of hands even if the output is no terminal")
	flags.BoolVar(&f.query.AllEVs, "ev", false,
		"give the EV under every turn card of a large flop too, which reads all of its file")
	f.scale.register(cmd)
	flags.BoolVar(&f.json, "json", false, "print one JSON object")
	return cmd
}

func (f *showFlags) run(cmd *cobra.Command, path string) error {
	solution, err := study.OpenTask(path, f.task.key, warner(cmd))
	if err != nil {
		return err
	}
	play, err := solution.Play(cmd.Context())
	if err != nil {
		return err
	}
	defer play.Close()
	if play.General != nil {
		return f.showSets(cmd, play)
	}
	line, err := play.At(cmd.Context(), f.query)
	if err != nil {
		return err
	}
	scale, err := f.scale.choose(cmd, f.json)
	if err != nil {
		return err
	}
	for i, d := range line.Decisions {
		line.Decisions[i] = d.Scaled(scale)
	}
	if line.LacksEVs {
		warnf(cmd, "the EVs are left out, as they take every river; --ev works them out")
	}
	if strings.Contains(line.Line, "*") {
		return f.showCards(cmd.OutOrStdout(), line)
	}
	return f.showDecision(cmd.OutOrStdout(), line.Decisions[0])
}

func (f *showFlags) showCards(w io.Writer, line record.Line) error {
	if !f.json {
		return terminal.PrintCards(w, line)
	}
	for i := range line.Decisions {
		line.Decisions[i].Hands = nil
	}
	return terminal.WriteJSON(w, line)
}

func (f *showFlags) showDecision(w io.Writer, d record.Decision) error {
	hasHands := f.query.Filter != nil
	if f.json && !hasHands {
		d.Hands = nil
	}
	if f.json {
		return terminal.WriteJSON(w, d)
	}
	switch err := terminal.PrintDecision(w, d); {
	case err != nil:
		return err
	case hasHands:
		return terminal.PrintHands(w, d)
	case terminal.HasColour(os.Stdout): // the command's own writer would spell out the codes of the colours
		return terminal.PaintGrid(os.Stdout, d)
	case f.grid:
		return terminal.PrintGrid(w, d)
	}
	return nil
}

// showSets lists the information sets of a general game whose labels have --line in them.
func (f *showFlags) showSets(cmd *cobra.Command, play *study.Play) error {
	const most = 200
	if err := refusePokerFlags(cmd, play.Game, "hand", "grid", "ev", "from-decision", "big-blind", "remember"); err != nil {
		return err
	}
	if f.json {
		return play.WriteJSON(cmd.Context(), cmd.OutOrStdout(), poker.WithValues)
	}
	sets, err := play.InfoSets()
	if err != nil {
		return err
	}
	sets = slices.DeleteFunc(sets, func(s record.InfoSet) bool { return !strings.Contains(s.Label, f.query.Line) })
	if len(sets) > most {
		const advice = "--line keeps those whose labels have its text, and export writes all"
		warnf(cmd, "showing %d of %d information sets; %s", most, len(sets), advice)
	}
	return terminal.PrintInfoSets(cmd.OutOrStdout(), play.Game, sets[:min(len(sets), most)])
}
