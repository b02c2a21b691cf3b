package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/efg/poker"
	"github.com/metanash/metanash/internal/cli/choice"
	"github.com/metanash/metanash/internal/study/model"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/usage"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/study"
)

type exportFlags struct {
	task   taskFlags
	format format
	out    string
	json   bool
	marks  bool
	player string
	part   poker.Selection
}

func exportCommand() *cobra.Command {
	var f exportFlags
	cmd := &cobra.Command{
		Use:   "export FILE|DIR",
		Short: "Write a saved solution as CSV or JSON, with reach, equity and EV",
		Long: `Stream a saved solution: the probability and EV of each action, with each hand's
reach and equity. From a sweep's folder, --stack, --board and --vary choose the solution.

A whole flop can be billions of rows: --line, --street and --hand choose a part.`,
		Example: `  metanash export river.mns --out river.csv
  metanash export flop.mns --street flop
  metanash export flop.mns --line r:x:x:7d --hand AK,QQ+
  metanash export river.mns --line r:x:b1000:c --format range
  metanash export results --stack 1000 --format json`,
		Args: cobra.ExactArgs(1),
		RunE: promptly(f.run),
	}
	flags := cmd.Flags()
	f.task.register(cmd)
	flags.Var(textFlag(&f.part.Line), "line",
		"export only the decision at `LINE`, such as r:x:b33:c:7d; with --street, that street's from there on")
	flags.Var(newFlag(&f.part.Cards, model.ParseStreet), "street",
		"export only the decisions on one `STREET`: flop, turn or river")
	flags.Var(handFlag(cmd, &f.part.Filter), "hand", "export only the hands of a `RANGE`, such as AsKs, QQ+,AK or flush-draw")
	choice.Complete(cmd, "street", streetNames...)
	flags.Var(newFlag(&f.format, words.OneOf(csvFormat, jsonFormat, rangeFormat, pioFormat, sizesFormat)), "format",
		"the `FORMAT`: csv or json (default by the name of --out, else csv); range, the hands that get\nto --line, as text; pio, the spot as a PioSOLVER tree config; sizes, its tree for --sizes")
	flags.Var(newFlag(&f.player, words.OneOf("oop", "ip")), "player",
		"with --format range, the `PLAYER` (default who acts at the line, or else who acted last)")
	flags.BoolVar(&f.marks, "marks", false, "add the CSV columns rare, for lines whose EVs mean little, and locked")
	flags.Var(textFlag(&f.out), "out", "write to `FILE` (default -, standard output)")
	flags.BoolVar(&f.json, "json", false, "short for --format json")
	choice.Complete(cmd, "format", "csv", "json", "range", "pio", "sizes")
	return cmd
}

func (f *exportFlags) run(cmd *cobra.Command, args []string) error {
	if f.json {
		if f.format != "" && f.format != jsonFormat {
			return usage.Errorf("--json cannot go with --format %s", f.format)
		}
		f.format = jsonFormat
	}
	f.out = cmp.Or(f.out, atomicfile.Stdout)
	byName, _ := parseTableFile(f.out) // any other name leaves the default
	f.format = cmp.Or(f.format, byName.format, csvFormat)
	solution, err := study.OpenTask(args[0], f.task.key, warner(cmd))
	if err != nil {
		return err
	}
	if err := atomicfile.CheckOutput("--out", f.out, solution.Path); err != nil {
		return err
	}
	play, err := solution.Play(cmd.Context())
	if err != nil {
		return err
	}
	defer play.Close()
	switch {
	case f.format == rangeFormat:
		return f.writeRange(cmd.Context(), play)
	case f.player != "":
		return usage.Errorf("--player goes with --format range")
	case f.format == pioFormat:
		return atomicfile.Write(f.out, play.WritePio)
	case f.format == sizesFormat:
		return atomicfile.Write(f.out, play.WriteSizes)
	}
	if err := f.selectPart(cmd, play); err != nil {
		return err
	}
	detail := poker.WithValues
	if f.marks {
		detail = poker.WithMarks
	}
	return writePlay(cmd.Context(), tableFile{f.out, f.format}, play, detail)
}

// The formats that hold no strategy.
const (
	rangeFormat format = "range"
	pioFormat   format = "pio"
	sizesFormat format = "sizes"
)

func (f *exportFlags) writeRange(ctx context.Context, play *study.Play) error {
	if play.Poker == nil || f.part.Cards != 0 {
		return usage.Errorf("--format range is for one --line of a poker spot")
	}
	line := cmp.Or(f.part.Line, "r")
	ranges, player, err := play.Poker.WithContext(ctx).Ranges(line)
	if err != nil {
		return usage.Errorf("--line: %w", err)
	}
	if f.player != "" {
		player = slices.Index([]string{"oop", "ip"}, f.player)
	}
	if f.part.Filter != nil {
		board, err := play.Tree.BoardAt(line)
		if err != nil {
			return err
		}
		for h, weight := range f.part.Filter.On(board) {
			if weight == 0 {
				ranges[player][h] = 0
			}
		}
	}
	text := ranges[player].Brief(play.Setup.Spot.Board)
	if text == "" {
		return fmt.Errorf("%s gets to %s with no hand", poker.PlayerName(player), line)
	}
	return atomicfile.Write(f.out, func(w io.Writer) error {
		_, err := fmt.Fprintln(w, text)
		return err
	})
}

// manyRows is the size of an export that is worth a warning.
const manyRows = 100_000_000

// selectPart leaves what --line, --street and --hand choose of the play.
func (f *exportFlags) selectPart(cmd *cobra.Command, play *study.Play) (err error) {
	if play.Poker == nil {
		return refusePokerFlags(cmd, play.Game, "line", "street", "hand")
	}
	if play.Poker, err = play.Poker.Select(f.part); err != nil {
		return usage.Errorf("%s: %w", firstGiven(cmd, "line", "street"), err)
	}
	size := play.Tree.Size().Sequences
	if last := play.Poker.LastStreet(); play.Poker.Draft() > 0 {
		warnf(cmd, "this is a draft of the flop; a turn that --line or --street asks for is solved in full")
	} else if last < model.RiverCards {
		const remedy = "where --line or --street asks for it, it is solved again, outside the proof"
		warnf(cmd, "the play after the %s was not saved; %s", model.StreetNames[last], remedy)
	} else if rows := size[0] + size[1]; rows > manyRows && f.part == (poker.Selection{}) {
		warnf(cmd, "writing all %d rows; --line, --street and --hand choose fewer", rows)
	}
	return nil
}
