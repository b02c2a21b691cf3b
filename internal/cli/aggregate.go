package cli

import (
	"cmp"
	"io"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/choice"
	"github.com/metanash/metanash/internal/cli/progress"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/internal/view/terminal"
	"github.com/metanash/metanash/study"
)

type aggregateFlags struct {
	query  study.Query
	out    string
	format format
	json   bool
}

func aggregateCommand() *cobra.Command {
	var f aggregateFlags
	cmd := &cobra.Command{
		Use:   "aggregate DIR",
		Short: "Tabulate one decision across the tasks of a sweep",
		Long: `Print, for each task of a poker sweep, how often each action is taken at a line, with
the EV, the equity and its realization. Their weighted mean follows, and for
boards the mean of each texture.`,
		Example: `  metanash aggregate rivers
  metanash aggregate rivers --line 'check bet50%' --out facing.csv
  metanash aggregate rivers --hand top-pair`,
		Args: cobra.ExactArgs(1),
		RunE: promptly(func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) }),
	}
	flags := cmd.Flags()
	flags.Var(textFlag(&f.query.Line), "line",
		"the decision at `LINE`, with bets by their sizes: r:x:b50%, 'bet{x}%' (default the first)")
	flags.Var(handFlag(cmd, &f.query.Filter), "hand", "count only the hands of a `RANGE`, such as top-pair or AK")
	flags.Var(newFlag(&f.format, words.OneOf(csvFormat, jsonFormat)), "format",
		"the `FORMAT`: csv or json (default by the name of --out, else a table)")
	flags.Var(textFlag(&f.out), "out", "write to `FILE` (default -, standard output)")
	flags.BoolVar(&f.json, "json", false, "short for --format json")
	choice.Complete(cmd, "format", "csv", "json")
	return cmd
}

func (f *aggregateFlags) run(cmd *cobra.Command, dir string) error {
	folder, err := openFolder(cmd, dir)
	if err != nil {
		return err
	}
	if err := checkOutputBeside(folder, f.out); err != nil {
		return err
	}
	bar := progress.Start(cmd.ErrOrStderr(), len(folder.Solutions), "reading")
	a, err := folder.AggregateAt(cmd.Context(), f.query, bar.Set)
	bar.Stop()
	if err != nil {
		return err
	}
	if len(a.Lacking) > 0 {
		lacked := "that line"
		if f.query.Filter != nil {
			lacked += " or those hands"
		}
		warnf(cmd, "leaving out the %s without %s, such as %s", words.Count(len(a.Lacking), "task"), lacked, a.Lacking[0])
	}
	if f.json {
		f.format = jsonFormat
	} else if f.format == "" && f.out != "" && f.out != atomicfile.Stdout {
		byName, _ := parseTableFile(f.out) // any other name gets the table
		f.format = byName.format
	}
	err = atomicfile.Write(cmp.Or(f.out, atomicfile.Stdout), func(w io.Writer) error {
		switch f.format {
		case jsonFormat:
			return terminal.WriteJSON(w, a)
		case csvFormat:
			return terminal.WriteAggregateCSV(w, a)
		}
		return terminal.PrintAggregate(w, a)
	})
	return cmp.Or(err, missingError(folder))
}
