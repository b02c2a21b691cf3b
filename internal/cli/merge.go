package cli

import (
	"cmp"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/cli/exit"
	"github.com/metanash/metanash/internal/study/store"
	"github.com/metanash/metanash/internal/system/atomicfile"
	"github.com/metanash/metanash/internal/text/words"
	"github.com/metanash/metanash/internal/view/terminal"
	"github.com/metanash/metanash/study"
)

func mergeCommand() *cobra.Command {
	var table terminal.Table
	cmd := &cobra.Command{
		Use:   "merge DIR",
		Short: "Gather the shards of a sweep, and name what is missing",
		Long: `Check every task in a sweep's folder, print their table, and write their results
to DIR/` + store.MergedName + `. Tasks that are missing or damaged are named, with exit status 3.
It solves nothing.`,
		Example: "  metanash merge results",
		Args:    cobra.ExactArgs(1),
		RunE:    promptly(func(cmd *cobra.Command, args []string) error { return merge(cmd, args[0], &table) }),
	}
	cmd.Flags().BoolVar(&table.IsJSON, "json", false, "print a line of JSON for each task")
	return cmd
}

func merge(cmd *cobra.Command, dir string, table *terminal.Table) error {
	if _, err := store.OpenFolder(dir); err != nil { // a single file will not do
		return err
	}
	folder, err := study.OpenFolder(dir, warner(cmd))
	if err != nil {
		return err
	}
	unconverged := 0
	for _, s := range folder.Solutions {
		table.IsGeneralSum = table.IsGeneralSum || s.Raked != nil
		table.HasLockCost = table.HasLockCost || s.LockCost != nil
		if !s.Converged {
			unconverged++
		}
	}
	write := func(w io.Writer, table *terminal.Table) (err error) {
		for _, s := range folder.Solutions {
			err = table.Print(w, s.Result)
		}
		return err
	}
	err = atomicfile.Write(filepath.Join(dir, store.MergedName), func(w io.Writer) error {
		return write(w, &terminal.Table{IsJSON: true})
	})
	if printErr := write(cmd.OutOrStdout(), table); !isClosedPipe(printErr) {
		err = cmp.Or(err, printErr)
	}
	return cmp.Or(err, missingError(folder), unconvergedError(unconverged, len(folder.Solutions)+len(folder.Missing)))
}

// unconvergedError reports the tasks that ended before their target, if any.
func unconvergedError(unconverged, total int) error {
	if unconverged == 0 {
		return nil
	}
	return exit.Unfinishedf("%d of %s stopped before the target", unconverged, words.Count(total, "task"))
}
