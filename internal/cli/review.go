package cli

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/cli/progress"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/internal/view/terminal"
	"github.com/metanash/metanash/study"
	"github.com/metanash/metanash/study/record"
)

type reviewFlags struct {
	request
	hero string
	json bool
}

// reviewedFlags are the flags of a game that a review takes, with a usage of their own if that differs.
var reviewedFlags = map[string]string{
	"oop":   "the `RANGE` out of position on the flop (default by the betting before it)",
	"ip":    "the `RANGE` in position on the flop",
	"sizes": "start from the tree of this `NAME` (default small); the bets that were made are added to it",
	"bets":  "bet `SIZES`, as in solve", "raises": "raise `SIZES`, as in solve",
	"max-raises": "allow at most `N` raises on a street", "donk": "oop's bet `SIZES` after a call, for the streets to come",
	"add-allin": "", "force-allin": "", "allin-at": "", "merge": "", "rake": "", "rake-cap": "",
	"tremble": "give every action at least this `PROBABILITY`, so that any play can be judged (default 0.001)",
}

func reviewCommand() *cobra.Command {
	var f reviewFlags
	cmd := &cobra.Command{
		Use:   "review FILE",
		Short: "Find what each decision in played hands has lost",
		Long: `Read hands in PokerStars' text or in PHH, from FILE or from - (standard input). Solve each
that is heads-up from the flop, street by street, with the bets that were made added
to the tree. Print the EV that each of the hero's decisions lost, the costliest first.

With --out, the same command carries on after any interruption.`,
		Example: `  metanash review hands.txt --out reviewed
  metanash review hands.txt --oop 22-99,A2s-AJs,KQ --ip 22+,A2+,K9+ --json`,
		Args: cobra.ExactArgs(1),
		RunE: f.run,
	}
	flags := cmd.Flags()
	flags.SortFlags = false
	flags.Var(textFlag(&f.hero), "hero", "judge the player of this `NAME` (default the one whose history it is)")
	for _, flag := range specFlags {
		if usage, ok := reviewedFlags[flag[0]]; ok {
			f.addSpecFlag(cmd, flag[0], cmp.Or(usage, flag[1]))
		}
	}
	f.addEffortFlags(cmd, "0.3%")
	flags.Lookup("draft").Usage = "draft each flop with `N` rivers under each turn card, as by default; 48 solves it exactly"
	flags.Var(textFlag(&f.options.Out), "out", "keep each hand's result in the folder `DIR`, and take up those that are there")
	flags.BoolVar(&f.json, "json", false, "print a JSON object for each decision")
	return cmd
}

func (f *reviewFlags) run(cmd *cobra.Command, args []string) error {
	f.complete(cmd, nil)
	text, name := cmd.InOrStdin(), "stdin"
	if args[0] != "-" {
		file, err := os.Open(args[0])
		if err != nil {
			return err
		}
		defer file.Close()
		text, name = file, args[0]
	}
	f.options.Counted = func(done, total int) {
		if done == 0 {
			f.bar.Store(progress.Start(cmd.ErrOrStderr(), total, "reviewing"))
		}
		f.bar.Load().Set(done)
	}
	review, err := study.Review(cmd.Context(), text, name, study.Reviewing{Spec: f.spec, Hero: f.hero}, f.options)
	if bar := f.bar.Load(); bar != nil {
		bar.Stop()
	}
	if review == nil {
		return err
	}
	for _, skipped := range review.Skipped {
		warnf(cmd, "passing over hand %s: %s", skipped.Hand, skipped.Reason)
	}
	printErr := f.print(cmd.OutOrStdout(), review)
	if errors.Is(err, context.Canceled) {
		return exit.Unfinishedf("interrupted after %s", words.Count(len(review.Hands), "hand"))
	}
	return cmp.Or(err, printErr)
}

// A reviewRow is a decision, with what was assumed for its hand.
type reviewRow struct {
	record.Play
	BigBlind float64   `json:"big_blind"`
	Pot      float64   `json:"flop_pot"`
	Stack    float64   `json:"flop_stack"`
	Ranges   [2]string `json:"ranges"`
	Roles    [2]string `json:"roles"`
	Commands []string  `json:"commands"`
}

func (f *reviewFlags) print(w io.Writer, review *record.Review) error {
	if !f.json {
		return terminal.PrintReview(w, review)
	}
	var rows []reviewRow
	for _, h := range review.Hands {
		for _, play := range h.Plays {
			rows = append(rows, reviewRow{
				Play: play, BigBlind: h.BigBlind, Pot: h.Pot, Stack: h.Stack, Ranges: h.Ranges, Roles: h.Roles, Commands: h.Commands,
			})
		}
	}
	slices.SortStableFunc(rows, func(a, b reviewRow) int { return cmp.Compare(b.Loss, a.Loss) })
	for _, row := range rows {
		if err := terminal.WriteJSON(w, row); err != nil {
			return err
		}
	}
	return nil
}
