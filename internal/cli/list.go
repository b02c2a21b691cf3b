package cli

import (
	"github.com/spf13/cobra"

	"github.com/metanash/metanash/internal/view/terminal"
	"github.com/metanash/metanash/study"
)

func listCommand() *cobra.Command {
	var json bool
	cmd := &cobra.Command{
		Use:   "list [DIR]",
		Short: "List the saved solutions and sweeps by date, board and spot",
		Long: `List the solutions and sweeps under DIR, or the current folder, three levels deep.
The newest comes first.`,
		Example: "  metanash list",
		Args:    cobra.MaximumNArgs(1),
	}
	cmd.RunE = promptly(func(cmd *cobra.Command, args []string) error {
		works, err := study.List(cmd.Context(), append(args, ".")[0])
		if err != nil {
			return err
		}
		if !json {
			return terminal.PrintWorks(cmd.OutOrStdout(), works)
		}
		for _, work := range works {
			if err := terminal.WriteJSON(cmd.OutOrStdout(), work); err != nil {
				return err
			}
		}
		return nil
	})
	cmd.Flags().BoolVar(&json, "json", false, "print a JSON object for each")
	return cmd
}
